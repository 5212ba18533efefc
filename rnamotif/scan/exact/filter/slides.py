"""The minimum across a gap, in a number of steps that grows with the logarithm of its width.

A line holds a cost for each position. From it comes a line of minima over blocks of 4 positions,
from that one of blocks of 16, and so on. A free gap of 0 to 40 then needs three terms, the blocks
of 16 at 0, 16 and 25. Where lengths have costs, each cost covers the lengths that cost no more.
Blocks may overlap, since a minimum does not mind a term twice.
"""

from functools import lru_cache
from typing import NamedTuple

from rnamotif.scan.exact.filter.pieces import Gap, length_count

RADIX = 4


class Term(NamedTuple):
    cost: int
    power: int
    """Its block has RADIX ** power lengths."""
    shortest: int


@lru_cache(256)
def terms(gap: Gap) -> list[Term]:
    """With as many sizes of block as pay for themselves."""
    choices = [_terms(gap, power) for power in range(_deepest(length_count(gap)) + 1)]
    return min(choices, key=lambda it: len(it) + (RADIX + 1) * max(term.power for term in it))


def _deepest(width: int) -> int:
    return (width.bit_length() - 1) // 2


def _terms(gap: Gap, deepest: int) -> list[Term]:
    lengths: dict[int, list[int]] = {} if gap.costs else {0: [gap.shortest, gap.longest]}
    for length, cost in enumerate(gap.costs, gap.shortest):
        lengths.setdefault(cost, []).append(length)
    found: list[Term] = []
    done = None
    for cost, some in sorted(lengths.items()):
        low, high = (min(some[0], done[0]), max(some[-1], done[1])) if done else (some[0], some[-1])
        power = min(deepest, _deepest(high - low + 1))
        size = RADIX**power
        for first, last in ((low, done[0] - 1), (done[1] + 1, high)) if done else ((low, high),):
            starts = range(first, last + 1, size)
            found += [Term(cost, power, min(start, high + 1 - size)) for start in starts]
        done = low, high
    return found
