"""Learns the library "rfam" from a file of Rfam's seed alignments, such as Rfam.seed.gz.

Each family is built as by `rnamotif build --threshold members --ignore-rf`, and then gets its
domains, former name and class. The families of the --earlier release that Rfam has since retired go
into a second file beside OUTPUT. An OUTPUT that does not end in .xz is a plain descriptor, which
every command takes in place of "rfam".
"""

import hashlib
import lzma
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from _library.facts import read_domains, with_facts

from rnamotif.descriptors import rfam
from rnamotif.descriptors.bundled import bundled_folder
from rnamotif.errors import RnamotifError, SequenceError
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.read import each_alignment
from rnamotif.learn.building.build import build_motif
from rnamotif.learn.building.families import build_each, named, prepared
from rnamotif.runtime.cores import usable_cores
from rnamotif.runtime.progress import tracked

CREDIT = "From a seed alignment of Rfam (https://rfam.org, CC0), curated by the Rfam team."
EXISTING = click.Path(exists=True, dir_okay=False, path_type=Path)


def read_families(seed: Path) -> list[Alignment]:
    families = []
    for family in prepared(named(each_alignment(str(seed))), ignore_rf=True, fold=False):
        if isinstance(family, SequenceError):
            raise family
        families.append(family)
    return families


def descriptors(families: Sequence[Alignment], work: Path, threads: int) -> list[str]:
    """Learns those that the work folder does not hold yet, and keeps them there."""
    paths = {}
    for family in families:
        content = repr((family.rows, family.pairs, family.gathering, family.name)).encode()
        paths[family.name] = work / f"{family.accession}-{hashlib.sha256(content).hexdigest()[:12]}"
    missing = [family for family in families if not paths[family.name].exists()]
    results = build_each(missing, partial(build_motif, basis="members"), threads)
    for result in tracked(results, "Families", len(missing)):
        if isinstance(result, SequenceError):
            raise result
        draft = paths[result.motif.name].with_suffix(".draft")
        draft.write_text(result.descriptor(CREDIT))
        draft.replace(paths[result.motif.name])
    return [paths[family.name].read_text() for family in families]


def write(path: Path, texts: Iterable[str]) -> None:
    data = "\n".join(texts).encode()
    path.write_bytes(lzma.compress(data) if path.suffix == ".xz" else data)


@click.command(help=__doc__)
@click.argument("seed", type=EXISTING)
@click.option("--domains", type=EXISTING, help="rfam-taxonomy's CSV of all families.")
@click.option(
    "--earlier", type=EXISTING, help="The seeds of a release whose names must still work."
)
@click.option(
    "-o", "--output", type=Path, default=bundled_folder() / rfam.FILE, help="[default: the bundled]"
)
@click.option(
    "--work",
    type=Path,
    help="Keep each learned family here, and resume from it. Empty it when the learner changes.",
)
@click.option("--threads", type=click.IntRange(1), default=usable_cores())
def main(
    seed: Path,
    domains: Path | None,
    earlier: Path | None,
    output: Path,
    work: Path | None,
    threads: int,
) -> None:
    try:
        families, old = read_families(seed), read_families(earlier) if earlier else []
        current = {family.accession for family in families}
        retired = [family for family in old if family.accession not in current]
        with TemporaryDirectory() as scratch:
            (work := work or Path(scratch)).mkdir(parents=True, exist_ok=True)
            texts = descriptors(families + retired, work, threads)
    except RnamotifError as error:
        raise click.ClickException(str(error)) from None
    table = read_domains(domains) if domains else {}
    earlier_names = {family.accession: family.name for family in old}
    texts = [with_facts(text, table, earlier_names) for text in texts]
    write(output, texts[: len(families)])
    if retired:
        write(output.with_name(f"retired-{output.name}"), texts[len(families) :])
    click.echo(f"{len(families):,} families are in {output}, and {len(retired)} retired", err=True)


if __name__ == "__main__":
    main()
