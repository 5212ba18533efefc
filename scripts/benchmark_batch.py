#!/usr/bin/env python3
"""Time a batch of small genomes against the same bases in one file, and print a Markdown table."""

import shutil
import tempfile
from collections.abc import Iterator
from itertools import cycle, islice, product
from pathlib import Path
from statistics import median

import click
from _bench.corpus import LINE, Corpus
from _bench.measure import RNAMOTIF, ROOT, machine, run, search, table

MOTIFS = {"cloverleaf": ROOT / "benchmarks/motifs/cloverleaf.des", "trna": Path("trna")}
HEADS = "motif", "nt a genome", "threads", "batch, ms a genome", "one file, ms a genome", "ratio"
AS_INSTALLED = {"PYTHONDONTWRITEBYTECODE": ""}


def write_genomes(folder: Path, count: int, size: int) -> None:
    """Consecutive pieces of E. coli, as genomes/*.fa and as the records of one.fa."""
    lines = Corpus(folder, [], 0).ecoli().read_bytes().splitlines()[1:]
    shutil.rmtree(folder / "genomes", ignore_errors=True)
    (folder / "genomes").mkdir()
    endless = cycle(lines)
    with (folder / "one.fa").open("wb") as joined:
        for number in range(count):
            letters = b"".join(islice(endless, size // len(lines[0]) + 2))[:size]
            rows = (letters[start : start + LINE] + b"\n" for start in range(0, size, LINE))
            record = b">genome%d\n%b" % (number, b"".join(rows))
            (folder / "genomes" / f"{number}.fa").write_bytes(record)
            joined.write(record)


def compare(folder: Path, motif: Path, threads: int, repeats: int) -> tuple[float, float]:
    """Median seconds of the batch and of the one search, which take turns after a warm-up."""
    out, hits = folder / "out", folder / "hits.tsv"
    batch = [*RNAMOTIF, "batch", motif, folder / "genomes", "-o", out, "--threads", threads]
    alone = search(motif, folder / "one.fa", "-o", str(hits), threads=threads)
    times = []
    for _ in range(1 + repeats):
        shutil.rmtree(out, ignore_errors=True)
        times.append((run(batch, AS_INSTALLED).seconds, run(alone, AS_INSTALLED).seconds))
    rows = (row for path in out.glob("hits/*") for row in path.read_bytes().splitlines()[1:])
    if sorted(rows) != sorted(hits.read_bytes().splitlines()):
        raise click.ClickException(f"the batch and the search differ on {motif}")
    return median(each[0] for each in times[1:]), median(each[1] for each in times[1:])


@click.command(help=__doc__)
@click.option("--genomes", "count", default=200, show_default=True)
@click.option(
    "--size", "sizes", multiple=True, default=[10_000, 100_000, 1_000_000], show_default=True
)
@click.option("--motif", "motifs", multiple=True, type=click.Choice(MOTIFS), default=["cloverleaf"])
@click.option("--repeats", default=3, show_default=True)
def main(count: int, sizes: tuple[int, ...], motifs: tuple[str, ...], repeats: int) -> None:
    def rows(folder: Path) -> Iterator[tuple[object, ...]]:
        for size in sizes:
            write_genomes(folder, count, size)
            for name, threads in product(motifs, (1, 2)):
                batch, alone = compare(folder, MOTIFS[name], threads, repeats)
                yield name, size, threads, 1e3 * batch / count, 1e3 * alone / count, batch / alone

    print(f"{machine()}. Whole processes, both strands, median of {repeats} runs.")
    with tempfile.TemporaryDirectory() as scratch:
        table(f"A batch of {count} genomes", HEADS, rows(Path(scratch)))


if __name__ == "__main__":
    main()
