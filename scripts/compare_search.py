#!/usr/bin/env python3
"""Compare the orderings and the consistencies behind the filter, and print Markdown.

Each bundled and benchmark motif that needs no target is searched for in E. coli, with one thread.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from statistics import geometric_mean
from typing import get_args

from _bench.corpus import ECOLI
from _bench.measure import SEVEN, SHAPES, machine, table

from rnamotif import load_motifs
from rnamotif.descriptors.bundled import bundled
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stats import Stats
from rnamotif.wcsp.settings import Consistency, Ordering, ValueOrder, VariableOrder

ROUNDS = 5
PATIENCE = 2
"""A choice sits out further rounds once its solver has taken this many seconds."""
FEWEST_NODES = 100
"""A motif that branches less often than this tells nothing about branching."""
LEFT_OUT = {"mito-trna"}
"""It is made for mitochondria, and is too slow in a bacterium without the tree decomposition."""
DEFAULT = ScanOptions(threads=1, decomposed=False)


def scan(scanner: Scanner, blocks: Sequence[Block]) -> Stats:
    scanner.stats = Stats()
    deque(scanner.rows(blocks), maxlen=0)
    return scanner.stats


def race(
    motif: Motif, choices: Mapping[str, ScanOptions], blocks: Sequence[Block]
) -> dict[str, Stats]:
    """Each choice's fastest pass. They take turns, since a machine's speed drifts."""
    scanners = [(name, Scanner([motif], options)) for name, options in choices.items()]
    passes: dict[str, list[Stats]] = {name: [] for name in choices}
    for name, scanner in scanners * ROUNDS:
        if sum(stats.solving for stats in passes[name]) < PATIENCE:
            passes[name].append(scan(scanner, blocks))
    return {name: min(its, key=lambda it: it.solving) for name, its in passes.items()}


def rows(
    choices: Mapping[str, ScanOptions], motifs: Sequence[Motif], blocks: Sequence[Block]
) -> Iterator[list[object]]:
    races = [race(motif, choices, blocks) for motif in motifs]
    default = next(name for name, options in choices.items() if options == DEFAULT)
    for name in choices:
        times = [each[name].solving / each[default].solving for each in races]
        nodes = geometric_mean(each[name].nodes / each[default].nodes for each in races)
        yield [name, nodes, geometric_mean(times), max(times)]


def main() -> None:
    blocks, heads = list(Reader().files([ECOLI])), ["nodes", "solver time", "worst time"]
    motifs = [
        motif
        for path in [*SEVEN, *SHAPES, *bundled().values()]
        for motif in load_motifs(str(path))
        if not motif.target and motif.name not in LEFT_OUT
        if scan(Scanner([motif], DEFAULT), blocks).nodes >= FEWEST_NODES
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
