#!/usr/bin/env python3
"""Compare the orderings and the consistencies behind the filter, and print Markdown.

Each bundled and benchmark motif is searched for in E. coli, with one thread.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from statistics import geometric_mean
from typing import get_args

from _bench.corpus import ECOLI
from _bench.measure import SEVEN, SHAPES, machine, table

from rnamotif import load_motifs
from rnamotif.io.reader import Reader
from rnamotif.motif.load import bundled
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stats import Stats
from rnamotif.wcsp.settings import Consistency, Ordering, ValueOrder, VariableOrder

REPEATS = 3
FEWEST_NODES = 100
"""A motif that branches less often than this tells nothing about branching."""


class Trial:
    def __init__(self) -> None:
        self._blocks = list(Reader().files([ECOLI]))
        paths = [*SEVEN, *SHAPES, *bundled().values()]
        usual = {path: self._stats(path, ScanOptions(threads=1)) for path in paths}
        self.usual = {path: it for path, it in usual.items() if it.nodes >= FEWEST_NODES}

    def rows(self, choices: Mapping[str, ScanOptions]) -> Iterator[list[object]]:
        for name, options in choices.items():
            pairs = [(self._stats(path, options), usual) for path, usual in self.usual.items()]
            times = [it.solving / usual.solving for it, usual in pairs]
            nodes = geometric_mean(it.nodes / usual.nodes for it, usual in pairs)
            yield [name, nodes, geometric_mean(times), max(times)]

    def _stats(self, path: object, options: ScanOptions) -> Stats:
        scanner, passes = Scanner(load_motifs(str(path)), options), []
        while len(passes) < REPEATS and sum(it.solving for it in passes) < 2:
            scanner.stats = Stats()
            deque(scanner.rows(self._blocks), maxlen=0)
            passes.append(scanner.stats)
        return min(passes, key=lambda stats: stats.solving)


def main() -> None:
    trial, heads = Trial(), ["nodes", "solver time", "worst time"]
    print(f"{machine()}. Geometric means over {len(trial.usual)} motifs; the default is 1.")
    orderings = {
        f"{variables}, {values}": ScanOptions(threads=1, ordering=Ordering(variables, values))
        for variables in get_args(VariableOrder)
        for values in get_args(ValueOrder)
    }
    table("Orderings", ["variables, values", *heads], trial.rows(orderings))
    levels = {f"`{it}`": ScanOptions(threads=1, consistency=it) for it in get_args(Consistency)}
    table("Consistencies", ["level", *heads], trial.rows(levels))


if __name__ == "__main__":
    main()
