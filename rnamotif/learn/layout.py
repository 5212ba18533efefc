"""Cuts the consensus positions into helices and strings."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

LONGEST_STRING = 24
"""A longer unpaired stretch is cut, so that a part of it can be replaced."""
SHORTEST_KNOT = 3


class Run(NamedTuple):
    """The positions of a string, or of a helix from its outermost pair inwards."""

    five: range
    three: range = range(0)
    is_knot: bool = False

    @property
    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.five, self.three, strict=False))

    def crosses(self, other: "Run") -> bool:
        (a, b), (c, d) = sorted([self.pairs[0], other.pairs[0]])
        return a < c < b < d


def lay_out(length: int, pairs: Sequence[tuple[int, int]], most_knots: int) -> list[Run]:
    """Every position is in one run. They come 5' to 3' by their first positions."""
    helices = _with_knots(_stacks(pairs), most_knots)
    paired = {position for run in helices for position in (*run.five, *run.three)}
    strings = []
    for is_paired, group in groupby(range(length), paired.__contains__):
        if not is_paired:
            stretch = list(group)
            pieces = np.array_split(stretch, -(-len(stretch) // LONGEST_STRING))
            strings += [Run(range(piece[0], piece[-1] + 1)) for piece in pieces]
    return sorted([*helices, *strings], key=lambda run: run.five[0])


def _stacks(pairs: Sequence[tuple[int, int]]) -> list[Run]:
    stacks = []
    for _, group in groupby(enumerate(pairs), lambda it: (it[1][0] - it[0], it[1][1] + it[0])):
        (five, three), *inner = (pair for _, pair in group)
        size = 1 + len(inner)
        stacks.append(Run(range(five, five + size), range(three, three - size, -1)))
    return stacks


def _with_knots(stacks: list[Run], most: int) -> list[Run]:
    """Sets aside the stacks that cross the most pairs for their size, until the rest are nested."""
    crossed = {run: [other for other in stacks if run.crosses(other)] for run in stacks}
    knots: list[Run] = []

    def conflict(run: Run) -> float:
        return sum(len(other.five) for other in crossed[run] if other in crossed) / len(run.five)

    while crossed and conflict(worst := max(crossed, key=conflict)):
        del crossed[worst]
        knots.append(worst._replace(is_knot=True))
    knots.sort(key=lambda run: -len(run.five))
    return [*crossed, *(run for run in knots[:most] if len(run.five) >= SHORTEST_KNOT)]
