#!/usr/bin/env python3
"""Compare the orderings and the consistencies behind the filter, and print Markdown.

Each bundled and benchmark motif is searched for in E. coli, with one thread.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import get_args

from _bench.corpus import ECOLI
from _bench.measure import SEVEN, SHAPES, machine, table

from rnamotif import load_motifs
from rnamotif.descriptors.load import bundled
from rnamotif.readers.block import Block
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stats import Stats
from rnamotif.wcsp.settings import Consistency, Ordering, ValueOrder, VariableOrder

ROUNDS = 5
PATIENCE = 2
"""A choice sits out further rounds once its solver has taken this many seconds."""
FEWEST_NODES = 100
"""A motif that branches less often than this tells nothing about branching."""
DEFAULT = ScanOptions(threads=1, decomposed=False)


def scan(scanner: Scanner, blocks: Sequence[Block]) -> Stats:
    scanner.stats = Stats()
    deque(scanner.rows(blocks), maxlen=0)
    return scanner.stats


def race(
    motif: Path, choices: Sequence[ScanOptions], blocks: Sequence[Block]
) -> dict[ScanOptions, Stats]:
    """Each choice's fastest pass. They take turns, since a machine's speed drifts."""
    scanners = [Scanner(load_motifs(str(motif)), options) for options in choices]
    passes: dict[ScanOptions, list[Stats]] = {options: [] for options in choices}
    for scanner in scanners * ROUNDS:
        if sum(stats.solving for stats in passes[scanner.options]) < PATIENCE:
            passes[scanner.options].append(scan(scanner, blocks))
    return {options: min(its, key=lambda it: it.solving) for options, its in passes.items()}


def rows(
    choices: Mapping[str, ScanOptions], motifs: Sequence[Path], blocks: Sequence[Block]
) -> Iterator[list[object]]:
    races = [race(motif, list(choices.values()), blocks) for motif in motifs]
    for name, options in choices.items():
        times = [each[options].solving / each[DEFAULT].solving for each in races]
        nodes = geometric_mean(each[options].nodes / each[DEFAULT].nodes for each in races)
        yield [name, nodes, geometric_mean(times), max(times)]


def main() -> None:
    blocks, heads = list(Reader().files([ECOLI])), ["nodes", "solver time", "worst time"]
    motifs = [
        path
        for path in [*SEVEN, *SHAPES, *bundled().values()]
        if scan(Scanner(load_motifs(str(path)), DEFAULT), blocks).nodes >= FEWEST_NODES
    ]
    print(f"{machine()}. Geometric means over {len(motifs)} motifs; the default is 1.")
    orderings = {
        f"{variables}, {values}": ScanOptions(
            threads=1, decomposed=False, ordering=Ordering(variables, values)
        )
        for variables in get_args(VariableOrder)
        for values in get_args(ValueOrder)
    }
    table("Orderings", ["variables, values", *heads], rows(orderings, motifs, blocks))
    levels = {
        f"`{it}`": ScanOptions(threads=1, decomposed=False, consistency=it)
        for it in get_args(Consistency)
    }
    table("Consistencies", ["level", *heads], rows(levels, motifs, blocks))


if __name__ == "__main__":
    main()
