#!/usr/bin/env python3
"""Repeat Figure 7 of Gaspin, Schiex and Zytnicki, and print the table as Markdown.

Each cell is one process on the plus strand, unfiltered, with the whole sequence as every domain.
"""

import gzip
import os
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import NamedTuple

import click
from _bench.corpus import ECOLI
from _bench.measure import ROOT, figure, machine, run, search, table

YEAST = ROOT / "data/yeast_chr4_1m.fa.gz"
SIZES = {"10k": 10**4, "50k": 5 * 10**4, "100k": 10**5, "500k": 5 * 10**5, "1M": 10**6}
MOTIFS = {"tight tRNA": "trna-tight", "loose tRNA": "trna-loose", "IRE": "ire"}
LEVELS = {"AC*": "ac", "BAC*": "bac-0ic"}


class Cell(NamedTuple):
    solutions: int
    nodes: int
    seconds: float
    """In the solver."""
    megabytes: int


def letters(path: Path) -> str:
    with gzip.open(path, "rt") as file:
        return "".join(line.strip() for line in file if not line.startswith(">"))


def measure(motif: str, level: str, path: Path, size: int, cap: float) -> Cell | str:
    """A cell, or why there is none."""
    flags = "--all", "--strand", "plus", "--no-filter", "--stats", "--consistency", level
    command = search(motif, path, *flags, "--chunk-size", size + 1, "-o", os.devnull)
    with subprocess.Popen([*map(str, command)], stderr=subprocess.PIPE, text=True) as process:
        timer = threading.Timer(cap, process.kill)
        timer.start()
        report = process.stderr.read() if process.stderr else ""
        timer.cancel()
        _, status, usage = os.wait4(process.pid, 0)
    if os.WIFSIGNALED(status):
        return f"over {cap:g} s"
    if status:
        if "GiB" not in report:
            raise click.ClickException(report)
        return "refused: memory"
    stats = dict(line.replace(",", "").split()[:2] for line in report.splitlines())
    counts = int(stats["found"]), int(stats["nodes"])
    return Cell(*counts, float(stats["solving"]), round(usage.ru_maxrss / 1e3))


def plot(cells: dict[tuple[str, str, int], Cell | str], path: Path) -> None:
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "rnamotif"})
    drawing, axes = pyplot.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    for panel, field, label in zip(
        axes, (2, 3), ("solver time, s", "peak memory, MB"), strict=True
    ):
        for colour, motif in enumerate(MOTIFS):
            for level, style in zip(LEVELS, ("o--", "s-"), strict=True):
                points = [
                    (key[2], cell[field])
                    for key, cell in cells.items()
                    if key[:2] == (motif, level) and isinstance(cell, Cell)
                ]
                name = f"{motif}, {level}"
                panel.loglog(
                    *zip(*points, strict=True), style, color=f"C{colour}", label=name, ms=4
                )
        panel.set(xlabel="nucleotides", ylabel=label)
    axes[1].legend(frameon=False, fontsize="small")
    drawing.savefig(path, metadata={"Date": None, "Creator": None})


@click.command(help=__doc__)
@click.option("--cap", default=60.0, show_default=True, help="Seconds for each cell.")
@click.option("--plot", "picture", type=click.Path(path_type=Path), help="Needs matplotlib.")
def main(cap: float, picture: Path | None) -> None:
    cells: dict[tuple[str, str, int], Cell | str] = {}
    sources = [(name, YEAST, size) for name, size in SIZES.items()] + [("E. coli", ECOLI, None)]
    print(machine())
    run(search("ire", YEAST))

    def row(motif: str, name: str, path: Path, size: int) -> list[object]:
        both = [measure(MOTIFS[motif], level, path, size, cap) for level in LEVELS.values()]
        cells.update({(motif, level, size): it for level, it in zip(LEVELS, both, strict=True)})
        counts = {cell.solutions for cell in both if isinstance(cell, Cell)}
        if len(counts) > 1:
            raise click.ClickException(f"The levels disagree on {motif}, {name}.")
        shown = (it if isinstance(it, str) else " / ".join(map(figure, it[1:])) for it in both)
        return [motif, name, *(counts or ["-"]), *shown]

    with tempfile.TemporaryDirectory() as folder:
        files = []
        for name, source, size in sources:
            path = Path(folder, f"{name}.fa")
            files.append((name, path, path.write_text(f">s\n{letters(source)[:size]}") - 3))
        heads = "motif", "size", "solutions", *(f"{level}: nodes / s / MB" for level in LEVELS)
        table("Figure 7", heads, (row(motif, *file) for motif in MOTIFS for file in files))
    if picture:
        plot(cells, picture)


if __name__ == "__main__":
    main()
