"""Learns the library "rfam" from a file of Rfam's seed alignments, such as Rfam.seed.gz.

Each family is built as by `rnamotif build --threshold members --ignore-rf`. An OUTPUT that does not
end in .xz is a plain descriptor, which every command takes in place of "rfam".
"""

import lzma
from functools import partial
from pathlib import Path

import click

from rnamotif.descriptors import rfam
from rnamotif.descriptors.bundled import bundled_folder
from rnamotif.errors import RnamotifError, SequenceError
from rnamotif.formats.alignments.read import each_alignment
from rnamotif.learn.building.build import build_motif
from rnamotif.learn.building.families import build_each, named, prepared
from rnamotif.runtime.cores import usable_cores
from rnamotif.runtime.progress import tracked

CREDIT = "From a seed alignment of Rfam (https://rfam.org, CC0), curated by the Rfam team."


@click.command(help=__doc__)
@click.argument("seed")
@click.option(
    "-o", "--output", type=Path, default=bundled_folder() / rfam.FILE, help="[default: the bundled]"
)
@click.option("--threads", type=click.IntRange(1), default=usable_cores())
def main(seed: str, output: Path, threads: int) -> None:
    try:
        families = list(named(each_alignment(seed)))
    except RnamotifError as error:
        raise click.ClickException(str(error)) from None
    build = partial(build_motif, basis="members")
    results = build_each(prepared(families, ignore_rf=True, fold=False), build, threads)
    texts = []
    for result in tracked(results, "Families", len(families)):
        if isinstance(result, SequenceError):
            raise click.ClickException(str(result))
        texts.append(result.descriptor(CREDIT))
    data = "\n".join(texts).encode()
    output.write_bytes(lzma.compress(data) if output.suffix == ".xz" else data)
    click.echo(f"{len(texts):,} families are in {output}", err=True)


if __name__ == "__main__":
    main()
