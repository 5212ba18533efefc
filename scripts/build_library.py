"""Learns the library "rfam" from a file of Rfam's seed alignments, such as Rfam.seed.gz.

Each family is built as by `rnamotif build --threshold members --ignore-rf`. An OUTPUT that does not
end in .xz is a plain descriptor, which every command takes in place of "rfam".
"""

import lzma
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from rnamotif.cli.terminal import tracked
from rnamotif.cores import usable_cores
from rnamotif.descriptors import rfam
from rnamotif.descriptors.load import bundled_folder
from rnamotif.errors import RnamotifError, SequenceError
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.build import Built, build_motif
from rnamotif.learn.consensus import Consensus
from rnamotif.learn.families import build_each, named
from rnamotif.learn.read import each_alignment

CREDIT = "From a seed alignment of Rfam (https://rfam.org, CC0), curated by the Rfam team."


def build_family(family: Alignment, longest: int) -> Built:
    family = replace(family, reference=None)
    if (length := len(Consensus(family))) > longest:
        raise SequenceError(f"{family.name} ({family.accession}) has {length:,} positions")
    return build_motif(family, basis="members")


@click.command(help=__doc__)
@click.argument("seed")
@click.option(
    "-o", "--output", type=Path, default=bundled_folder() / rfam.FILE, help="[default: the bundled]"
)
@click.option("--longest", default=1100, show_default=True, help="Leave out longer families.")
@click.option("--threads", type=click.IntRange(1), default=usable_cores())
def main(seed: str, output: Path, longest: int, threads: int) -> None:
    try:
        families = list(named(each_alignment(seed)))
    except RnamotifError as error:
        raise click.ClickException(str(error)) from None
    results = build_each(families, partial(build_family, longest=longest), threads)
    texts, left_out = [], []
    for family, result in zip(families, tracked(results, "Families", len(families)), strict=True):
        if isinstance(result, SequenceError):
            click.echo(f"left out: {result}", err=True)
            left_out += [family] if isinstance(family, Alignment) else []
        else:
            texts.append(result.descriptor(CREDIT))
    if not texts:
        raise click.ClickException("no family could be built")
    data = "\n".join(texts).encode()
    output.write_bytes(lzma.compress(data) if output.suffix == ".xz" else data)
    if output == bundled_folder() / rfam.FILE:
        rows = (f"{family.accession}\t{family.name}\n" for family in left_out)
        output.with_name(rfam.LEFT_OUT).write_text("".join(rows))
    click.echo(f"{len(texts):,} of {len(families):,} families are in {output}", err=True)


if __name__ == "__main__":
    main()
