#!/usr/bin/env python3
"""Measure rnamotif's speed and memory, beside its peers, and print the tables as Markdown.

Name some sections to run only those. With --work and --resume, a run that was stopped goes on.
"""

import compileall
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import click
from _bench import alone, duplexes, families, growing, library, measure, peers, same
from _bench.corpus import Corpus, Scope, default_genomes
from _bench.journal import Journal
from _bench.measure import ROOT, machine, run, search

SECTIONS = {
    section.__name__: section
    for section in (
        *(peers.ecoli, peers.seven, peers.trna),
        *(library.genomes, library.annotation, library.mammal, library.reads, library.batch),
        *(families.families, duplexes.duplexes, growing.growing),
        *(alone.shapes, alone.spacers, alone.inputs, alone.repeats, alone.startup),
        same.same,
    )
}
SCOPE = Scope()
TRNA_MODEL = Path("/usr/share/doc/infernal/examples/testsuite/tRNA.c.cm")
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def their_rnamotif() -> str | None:
    """Macke and Case's program has our name, and is the one that is no script."""
    found = shutil.which("rnamotif")
    return found if found and not Path(found).read_bytes().startswith(b"#!") else None


@click.command(
    help=__doc__,
    context_settings={"show_default": True},
    epilog="\n\n".join(f"{k}: {v.__doc__}" for k, v in SECTIONS.items()),
)
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--mnt", default=100.0, help="Millions of nucleotides.")
@click.option("--genome", "genomes", type=FILE, multiple=True, help="FASTA to draw them from.")
@click.option("--work", type=click.Path(path_type=Path), help="Keep the inputs in this folder.")
@click.option(
    "--resume", is_flag=True, help="Keep the times in --work, but ours if our code changed."
)
@click.option("--data", type=Path, default=SCOPE.data, help="Genomes, rRNAs and Rfam's seeds.")
@click.option(
    "--smalt", type=Path, default=SCOPE.smalt, help="The data of Debian's smalt-examples."
)
@click.option("--most-mnt", default=SCOPE.most_mnt, help="Sample any genome that is longer.")
@click.option("--sample-mnt", default=SCOPE.sample_mnt, help="Of a genome, for a slow peer.")
@click.option("--families", default=SCOPE.families, help="The random families beside cmsearch.")
@click.option("--reads", default=SCOPE.reads, help="The reads of the section `reads`.")
@click.option("--batch", default=SCOPE.batch, help="The genomes of the section `batch`.")
@click.option("--cpu-time", is_flag=True, help="Report CPU time; it shows no gain from threads.")
@click.option("--rnarobo", type=FILE, default=shutil.which("rnarobo"))
@click.option("--rnamotif", type=FILE, default=their_rnamotif(), help="Macke and Case's.")
@click.option("--rnamotif-descriptor", type=FILE, help="Its trna.general.descr; set EFNDATA too.")
@click.option("--aragorn", type=FILE, default=shutil.which("aragorn"))
@click.option("--cmsearch", type=FILE, default=shutil.which("cmsearch"))
@click.option("--trna-model", type=FILE, default=TRNA_MODEL if TRNA_MODEL.exists() else None)
@click.option(
    "--models", type=FOLDER, help="Keep cmbuild's models here, as in accuracy.py's --work."
)
@click.option("--earlier", type=FILE, help="The program of an earlier release of rnamotif.")
def main(
    sections: tuple[str, ...],
    mnt: float,
    genomes: tuple[Path, ...],
    work: Path | None,
    resume: bool,
    cpu_time: bool,
    **given: Any,
) -> None:
    if resume and not work:
        raise click.UsageError("--resume needs --work.")
    scope = Scope(**{name: given.pop(name) for name in Scope._fields})
    measure.USES_CPU_TIME = cpu_time
    sources, others = genomes or default_genomes(scope.data), peers.Peers(**given)
    with tempfile.TemporaryDirectory() as scratch:
        folder = work or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        corpus = Corpus(folder, sources, int(mnt * 1e6), scope)
        measure.JOURNAL = Journal(folder / "times.jsonl", ROOT, resume)
        print(f"{machine()}. {mnt:g} Mnt from {len(sources)} files, both strands.")
        compileall.compile_dir(ROOT / "rnamotif", quiet=1)
        try:
            run(search("ire", corpus.ecoli()))
            peers.check_rnarobo(corpus, others)
            for name in sections or SECTIONS:
                SECTIONS[name](corpus, others)
        except subprocess.CalledProcessError as error:
            raise click.ClickException(str(error)) from None
        if count := measure.JOURNAL.resumed:
            print(f"\n{count} of the measurements are from an earlier run.")


if __name__ == "__main__":
    main()
