"""rnamotif build"""

from contextlib import suppress
from math import isnan
from pathlib import Path

import click

from rnamotif.cli.options import note
from rnamotif.errors import OutputError

_WEAK = 0.8
"""Below this share of held-out sequences, a motif gets advice."""


@click.command("build", short_help="Learn a descriptor from an alignment or one structure.")
@click.argument("alignment", nargs=-1)
@click.option("--sequence", metavar="LETTERS", help="One sequence, in place of a file.")
@click.option("--structure", metavar="BRACKETS", help="The dot-bracket structure of --sequence.")
@click.option("--name", help="The motif's name.  [default: the alignment's ID, or its file's name]")
@click.option(
    "--rate",
    type=click.FloatRange(0, 1000, min_open=True),
    metavar="R",
    help="Allow at most R chance loci per Mnt.  [default: 0.05, one in 20 Mnt]",
)
@click.option("--genome", metavar="FILE", help="Reckon chance for this genome's composition.")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(
    alignment: tuple[str, ...],
    sequence: str | None,
    structure: str | None,
    name: str | None,
    rate: float | None,
    genome: str | None,
    output: str | None,
) -> None:
    """Print a commented descriptor with learned costs and a calibrated max-cost.

    ALIGNMENT is Stockholm, Clustal or FASTA with a structure, CT, BPSEQ, or what RNAfold prints;
    "-" is standard input. Each alignment gives one motif.

    \b
    Try:  rnamotif build family.sto -o family.des
    """
    if (sequence is None) != (structure is None):
        raise click.UsageError("--sequence and --structure go together.")
    if bool(alignment) == (sequence is not None):
        raise click.UsageError("Give either an ALIGNMENT, or --sequence and --structure.")
    if rate and isnan(rate):
        raise click.BadParameter("nan is not a number.", param_hint="'--rate'")
    if output not in (None, "-"):
        for path in (*alignment, genome or ""):
            with suppress(OSError, ValueError):
                if Path(path).is_file() and Path(path).samefile(output or ""):
                    raise OutputError(f"will not write to {output}: it is one of the inputs")

    from rnamotif.chance.composition import Composition
    from rnamotif.learn.build import DEFAULT_RATE, build_motif, named
    from rnamotif.learn.read import read_alignments, single_sequence
    from rnamotif.readers.reader import Reader
    from rnamotif.writers.target import open_output

    alignments = [each for path in alignment for each in read_alignments(path)]
    if sequence is not None and structure is not None:
        alignments.append(single_sequence(sequence, structure))
    composition = Composition.of(Reader(notify=note).files([genome])) if genome else None
    rate = rate or DEFAULT_RATE
    with open_output(output) as sink:
        for index, each in enumerate(named(alignments, name)):
            built = build_motif(each, rate, composition)
            sink.write(("\n" * bool(index) + built.descriptor()).encode())
            for remark in (*built.notes, built.summary):
                note(f"{each.name}: {remark}")
            if built.threshold.rate > rate:
                note(f"warning: {each.name} says too little to be as rare as --rate asks")
            elif built.threshold.found < _WEAK * built.threshold.held_out:
                note(f"warning: {each.name} misses many; more sequences or a higher --rate help")
