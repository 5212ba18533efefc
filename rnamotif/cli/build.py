"""rnamotif build"""

from functools import partial
from math import isnan
from typing import TYPE_CHECKING, Literal

import click

from rnamotif.cli.options import note, threads_option
from rnamotif.errors import SequenceError

if TYPE_CHECKING:
    from rnamotif.learn.building.build import Built

_WEAK = 0.8
"""Below this share of its own sequences, a motif gets advice."""
_MOST_SUMMARIES = 20


@click.command("build", short_help="Learn a descriptor from an alignment or one structure.")
@click.argument("alignment", nargs=-1)
@click.option("--sequence", metavar="LETTERS", help="One sequence, in place of a file.")
@click.option("--structure", metavar="BRACKETS", help="The dot-bracket structure of --sequence.")
@click.option("--name", help="The motif's name.  [default: the alignment's ID, or its file's name]")
@click.option("--fold", is_flag=True, help="Predict a missing structure, with ViennaRNA.")
@click.option("--ignore-rf", is_flag=True, help="Choose the positions, whatever an RF line marks.")
@click.option(
    "--rate",
    type=click.FloatRange(0, 1000, min_open=True),
    metavar="R",
    help="Allow at most R chance loci per Mnt.  [default: 0.05, or 0.002 for members]",
)
@click.option(
    "--threshold",
    type=click.Choice(["chance", "members"]),
    default="chance",
    show_default=True,
    help="Find all that chance allows, or only what scores like the known members.",
)
@click.option("--genome", metavar="FILE", help="Estimate chance for this genome's composition.")
@threads_option
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(
    alignment: tuple[str, ...],
    sequence: str | None,
    structure: str | None,
    name: str | None,
    fold: bool,
    ignore_rf: bool,
    rate: float | None,
    threshold: Literal["chance", "members"],
    genome: str | None,
    threads: int | None,
    output: str | None,
) -> None:
    """Print a commented descriptor with learned costs and a calibrated max-cost.

    ALIGNMENT is Stockholm, Clustal, aligned FASTA, A2M, CT, BPSEQ, or what RNAfold prints;
    "-" is standard input. Each alignment gives one motif.

    \b
    Try:  rnamotif build family.sto -o family.des
    """
    if (sequence is None) != (structure is None) and not (fold and structure is None):
        raise click.UsageError("--sequence goes together with --structure or --fold.")
    if bool(alignment) == (sequence is not None):
        raise click.UsageError("Give either an ALIGNMENT, or --sequence and --structure.")
    if rate and isnan(rate):
        raise click.BadParameter("nan is not a number.", param_hint="'--rate'")

    from rnamotif.formats.alignments.read import families_in, single_sequence
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.learn.building.build import build_motif
    from rnamotif.learn.building.families import build_each, named, notes_on, prepared
    from rnamotif.runtime.cores import usable_cores
    from rnamotif.runtime.progress import tracked
    from rnamotif.scan.chance.composition import Composition

    families = families_in(alignment, note)
    if sequence is not None:
        families.append(single_sequence(sequence, structure))
    composition = Composition.of(Reader(notify=note).files([genome])) if genome else None
    if composition and not composition.length:
        raise SequenceError(f"{genome}: no A, C, G or T to take the composition from")
    build = partial(build_motif, rate=rate, composition=composition, basis=threshold)
    results = build_each(
        prepared(named(families, name), ignore_rf, fold), build, threads or usable_cores()
    )
    written = 0
    with open_output(output) as sink:
        for result in tracked(results, "Families", len(families) * (len(families) > 1)):
            if isinstance(result, SequenceError):
                if len(families) == 1:
                    raise result
                note(f"skipped: {result}")
                continue
            sink.write(("\n" * bool(written) + result.descriptor()).encode())
            written += 1
            for each in notes_on(result.alignment):
                note(each)
            if len(families) <= _MOST_SUMMARIES:
                note(f"{result.motif.name}: {result.summary}")
            _advise(result)
        if not written:
            raise SequenceError(f"none of the {len(families):,} families could be built")
    if written < len(families):
        raise SequenceError(
            f"{len(families) - written:,} of the {len(families):,} families were skipped. "
            f"The other {written:,} are written."
        )


def _advise(built: "Built") -> None:
    name, chosen = built.motif.name, built.threshold
    if chosen.is_too_common:
        note(f"warning: {name} has too little information to be as rare as --rate asks")
    elif chosen.found < _WEAK * chosen.tried:
        note(f"warning: {name} misses many of its own sequences; a higher --rate finds more")
