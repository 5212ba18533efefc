"""rnamotif grow"""

from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rnamotif.cli.options import (
    check_standard_input,
    circular_option,
    context_options,
    note,
    scan_options,
    skip_masked_option,
    take_context,
    threads_option,
)

if TYPE_CHECKING:
    from rnamotif.learn.growing.state import Round


@click.command("grow", short_help="Grow a family from a few examples.")
@click.argument("examples")
@click.argument("genomes", nargs=-1, required=True)
@click.option("-o", "--output", required=True, metavar="FOLDER", help="Write the family here.")
@click.option("--name", help="The family's name.  [default: the examples' ID, or the file's name]")
@click.option(
    "-E",
    "--max-evalue",
    type=click.FloatRange(0, 100, min_open=True),
    metavar="E",
    help="The highest E-value of a member.  [default: 0.02]",
)
@click.option("--rounds", type=click.IntRange(1), metavar="N", help="At most.  [default: 12]")
@click.option(
    "--fold/--no-fold",
    default=None,
    help="Predict a missing structure.  [default: if ViennaRNA is installed]",
)
@context_options
@circular_option
@skip_masked_option
@threads_option
def command(
    examples: str,
    genomes: tuple[str, ...],
    output: str,
    name: str | None,
    skip_masked: bool,
    **given: Any,
) -> None:
    """Build a motif from EXAMPLES, search GENOMES, add what is found, and repeat.

    EXAMPLES is an alignment, with or without a structure, or FASTA with one or more unaligned
    sequences. FOLDER gets family.sto, family.des, hits.tsv, set_aside.tsv and report.html.
    A killed run resumes.

    \b
    Try:  rnamotif grow examples.sto genomes/*.fa.gz -o family
    """
    from rnamotif.cli.terminal import prepare_plans
    from rnamotif.formats.hits.markup import counted
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.learn.growing.examples import read_examples
    from rnamotif.learn.growing.grow import Growth, grow
    from rnamotif.loading import load_motifs

    if isnan(given["max_evalue"] or 0):
        raise click.UsageError("--max-evalue takes a number.")
    if output == "-":
        raise click.UsageError("grow writes a folder, not to standard output.")
    check_standard_input(examples, *set(genomes), given["regions"], given["annotation"])
    own = read_examples(examples, name, note)
    chosen = {key: given.pop(key) for key in ("max_evalue", "rounds", "fold")} | take_context(given)
    options = scan_options(False, True, **given)
    growth = Growth.of(options, **chosen)
    blocks = Reader(options.block_size, skip_masked, note, not options.circular).files(genomes)
    prepare_plans(load_motifs("rfam"))
    family = grow(own, blocks, Path(output), growth, note, _say)
    members, rows = (
        counted(len(family.members), "member"),
        counted(len(family.alignment.rows), "row"),
    )
    report = Path(output) / "report.html"
    note(f"{members}; the alignment has {rows}, for the examples and each distinct member")
    note(f"see {report}")


def _say(it: "Round") -> None:
    changes = [f"{it.new:,} new", *[f"{it.dropped:,} dropped"] * bool(it.dropped)]
    aside = f", {it.set_aside:,} set aside" * bool(it.set_aside)
    note(
        f"round {it.number}: learned from {it.learned_from:,}, "
        f"found {it.members:,} ({', '.join(changes)}){aside}"
    )
