"""A stem as two words: the paper's projection, from a pair of letters onto each of the two.

Take a column with GC=0, AU=8, CG=8, UA=8 and 10 for the rest. Charge 4 for any 5' letter but G, and
4 for any 3' letter but C. No pair then pays more than its own cost, so the charges are a lower
bound. They need no pairing, so the work for a helix no longer grows with the lengths of its loop.
What the charges leave of each pair's cost is the *remainder*: 0 for GC and AU, and 6 for GA.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import exp
from typing import NamedTuple

from rnamotif.scan.exact.filter.pieces import NEVER, Contact, Piece, Row, Stem, as_gap, rigid_word

Costs = tuple[int, ...]


class Projection(NamedTuple):
    five: Piece
    three: Piece


def project(stem: Stem, tilt: float) -> Projection:
    """A stem with several alignments gives two gaps."""
    charges = _charges(stem, tilt)
    strands = [five for five, _ in charges], [three for _, three in reversed(charges)]
    five, three = (
        rigid_word([Row(costs=costs, errors=bytes(4)) for costs in strand])
        if any(map(any, strand))
        else as_gap(stem)
        for strand in strands
    )
    return Projection(five, three)


def remainder(stem: Stem, tilt: float) -> Stem:
    if not (charges := _charges(stem, tilt)):
        return stem
    rows = [
        row._replace(
            costs=tuple(
                cost if cost == NEVER else cost - five[pair // 4] - three[pair % 4]
                for pair, cost in enumerate(row.costs)
            )
        )
        for row, (five, three) in zip(stem.variants[0], charges, strict=True)
    ]
    return replace(stem, variants=[rows])


def _charges(stem: Stem, tilt: float) -> list[tuple[Costs, Costs]]:
    if not stem.is_rigid or isinstance(stem, Contact):
        return []
    return [_best_charges(row.costs, tilt) for row in stem.variants[0]]


@lru_cache(256)
def _best_charges(costs: Costs, tilt: float) -> tuple[Costs, Costs]:
    """The 5' letter starts with none, half or all of what it could take."""
    by_five = [costs[4 * base : 4 * base + 4] for base in range(4)]
    by_three = [costs[base::4] for base in range(4)]
    choices = []
    for halves in 1, 0, 2:
        three = _most_left(by_three, [min(line) * halves // 2 for line in by_five])
        choices.append((_most_left(by_five, three), three))

    def weight(charges: Costs) -> float:
        return sum([exp(-tilt * cost) for cost in charges if cost != NEVER])

    return min(choices, key=lambda choice: weight(choice[0]) * weight(choice[1]))


def _most_left(lines: Sequence[Costs], taken: Sequence[int]) -> Costs:
    """What each base can be charged, when its partners have been charged `taken`."""
    return tuple(
        min([NEVER if cost == NEVER else cost - it for cost, it in zip(line, taken, strict=True)])
        for line in lines
    )
