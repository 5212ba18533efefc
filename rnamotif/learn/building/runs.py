"""Cuts the consensus positions into helices and strings."""

from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from rnamotif.constants import LONGEST_STRING, SHORTEST_KNOT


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


def lay_out(
    length: int, pairs: Sequence[tuple[int, int]], most_knots: int, breaks: Container[int] = ()
) -> list[Run]:
    """Returns runs that hold each position once, 5' to 3' by their first positions.

    No string or nested helix goes on after a position that is in `breaks`.
    """
    helices = [
        piece
        for run in _with_knots(_stacks(pairs), most_knots)
        for piece in ([run] if run.is_knot else _stacks(run.pairs, breaks))
    ]
    paired = {position for run in helices for position in (*run.five, *run.three)}
    stretches: list[list[int]] = []
    for position in range(length):
        if position not in paired:
            if not position or position - 1 in paired or position - 1 in breaks:
                stretches.append([])
            stretches[-1].append(position)
    pieces = (
        piece
        for stretch in stretches
        for piece in np.array_split(stretch, -(-len(stretch) // LONGEST_STRING))
    )
    strings = [Run(range(piece[0], piece[-1] + 1)) for piece in pieces]
    return sorted([*helices, *strings], key=lambda run: run.five[0])


def helix_breaks(runs: Sequence[Run], most: int) -> set[int]:
    """Returns the breaks that cut each helix evenly into pieces of up to `most` pairs."""
    pieces = (np.array_split(run.five, -(-len(run.five) // most)) for run in runs if run.three)
    return {int(piece[-1]) for each in pieces for piece in each[:-1]}


def _stacks(pairs: Sequence[tuple[int, int]], breaks: Container[int] = ()) -> list[Run]:
    stacks: list[Run] = []
    for (five, three), outer in zip(pairs, [None, *pairs], strict=False):
        size = 1
        if outer == (five - 1, three + 1) and five - 1 not in breaks and three not in breaks:
            size += len(stacks.pop().five)
        stacks.append(Run(range(five + 1 - size, five + 1), range(three + size - 1, three - 1, -1)))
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
