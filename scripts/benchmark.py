#!/usr/bin/env python3
"""Measure rnamotif's speed and memory, beside its peers, and print the tables as Markdown."""

import compileall
import shutil
import subprocess
import tempfile
from pathlib import Path

import click
from _bench import alone, learned, measure, peers
from _bench.corpus import Corpus, default_genomes
from _bench.measure import ROOT, machine, run, search

SECTIONS = {
    section.__name__: section
    for section in (
        *(peers.ecoli, peers.seven, peers.trna),
        *(learned.large, learned.families, learned.library),
        *(alone.shapes, alone.spacers, alone.inputs, alone.repeats, alone.startup),
    )
}
TRNA_MODEL = Path("/usr/share/doc/infernal/examples/testsuite/tRNA.c.cm")
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def their_rnamotif() -> str | None:
    """Macke and Case's program has our name, and is the one that is no script."""
    found = shutil.which("rnamotif")
    return found if found and not Path(found).read_bytes().startswith(b"#!") else None


@click.command(help=__doc__, epilog="\n\n".join(f"{k}: {v.__doc__}" for k, v in SECTIONS.items()))
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--mnt", default=100.0, show_default=True, help="Millions of nucleotides.")
@click.option("--genome", "genomes", type=FILE, multiple=True, help="FASTA to draw them from.")
@click.option("--work", type=click.Path(path_type=Path), help="Keep the inputs in this folder.")
@click.option("--cpu-time", is_flag=True, help="Report CPU time; it shows no gain from threads.")
@click.option("--rnarobo", type=FILE, default=shutil.which("rnarobo"))
@click.option("--rnamotif", type=FILE, default=their_rnamotif(), help="Macke and Case's.")
@click.option("--rnamotif-descriptor", type=FILE, help="Its trna.general.descr; set EFNDATA too.")
@click.option("--aragorn", type=FILE, default=shutil.which("aragorn"))
@click.option("--cmsearch", type=FILE, default=shutil.which("cmsearch"))
@click.option("--trna-model", type=FILE, default=TRNA_MODEL if TRNA_MODEL.exists() else None)
@click.option("--models", type=FOLDER, help="Calibrated Rfam models, named as RF00013.cm.")
@click.option("--families", type=FOLDER, help="Motifs to time beside those, named as RF00013.des.")
def main(
    sections: tuple[str, ...],
    mnt: float,
    genomes: tuple[Path, ...],
    work: Path | None,
    cpu_time: bool,
    **programs: Path | None,
) -> None:
    measure.USES_CPU_TIME = cpu_time
    sources, others = genomes or default_genomes(), peers.Peers(**programs)
    with tempfile.TemporaryDirectory() as scratch:
        folder = work or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        corpus = Corpus(folder, sources, int(mnt * 1e6))
        print(f"{machine()}. {mnt:g} Mnt from {len(sources)} files, both strands.")
        compileall.compile_dir(ROOT / "rnamotif", quiet=1)
        try:
            run(search("ire", corpus.ecoli()))
            peers.check_rnarobo(corpus, others)
            for name in sections or SECTIONS:
                SECTIONS[name](corpus, others)
        except subprocess.CalledProcessError as error:
            raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
