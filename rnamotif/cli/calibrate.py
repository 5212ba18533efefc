"""rnamotif calibrate"""

import math

import click

from rnamotif.cli.options import note, scan_options, target_option, threads_option


@click.command("calibrate", short_help="Count chance hits at each cost; suggest a max-cost.")
@click.argument("motif")
@click.argument("genome", nargs=-1)
@click.option(
    "--rate",
    type=click.FloatRange(0, min_open=True),
    default=0.1,
    metavar="R",
    help="Suggest the max-cost for R chance loci per Mnt.  [default: 0.1, one in 10 Mnt]",
)
@click.option(
    "--max-cost", type=click.IntRange(0), metavar="N", help="List the costs up to this one."
)
@click.option("--skip-masked", is_flag=True, help="Ignore lower-case regions of GENOME.")
@click.option(
    "--effort",
    type=click.IntRange(1, 10_000),
    default=1,
    metavar="N",
    help="Scan N times as much, to extrapolate less.",
)
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="[default: 0]")
@target_option
@threads_option
def command(
    motif: str,
    genome: tuple[str, ...],
    rate: float,
    max_cost: int | None,
    skip_masked: bool,
    effort: int,
    seed: int,
    target: str | None,
    threads: int | None,
) -> None:
    """Print how many hits MOTIF has by chance in a million nucleotides, at each cost.

    The sequence is random, with the dinucleotide content of GENOME, or uniform without one.
    """
    if math.isnan(rate):
        raise click.BadParameter("it is not a number.", param_hint="--rate")
    if motif == "-" and "-" in genome:
        raise click.UsageError("The motif and the genome cannot both come from standard input.")

    from rnamotif.errors import SequenceError
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.loading import load_motifs
    from rnamotif.motif.translated import refuse_chance_rates
    from rnamotif.scan.chance.calibration import calibrate_both
    from rnamotif.scan.chance.composition import Composition
    from rnamotif.scan.chance.table import HEADER, rate_table
    from rnamotif.scan.scanner import check_targets

    motifs = load_motifs(motif, notify=note)
    refuse_chance_rates(motifs[0])
    composition = Composition.of(Reader(skip_masked=skip_masked, notify=note).files(genome))
    if genome and not composition.length:
        raise SequenceError(f"{', '.join(genome)}: no A, C, G or T to take the composition from")
    options = scan_options(every=False, best=False, threads=threads, target=target)
    check_targets(motifs, options)
    with open_output(None) as sink:
        sink.write(HEADER.encode())
        for each in motifs:
            occurrences, loci = calibrate_both(each, composition, options, max_cost, seed, effort)
            sink.write(rate_table(each, occurrences, loci, rate, max_cost).encode())
