"""What each position of a motif scores in a seed, where letters are judged one at a time.

A cost of 4 more is half as likely, so a position's costs give the chance of each letter there.
The letter's score compares that chance with 1/4, in quarter bits. For `A=0 G=4 else=8` the chances
are 1/2, 1/4, 1/8 and 1/8, and the scores 4, 0, -4 and -4. Each letter of a pair is scored by its
chance whatever its partner.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import log2
from typing import NamedTuple

from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Close, Helix, Motif, String, consensus_length
from rnamotif.motif.outcomes import allowed_costs
from rnamotif.motif.seed import PER_BIT

LOWEST = -63
"""Two of these still fit in a signed byte."""


class SeedPosition(NamedTuple):
    scores: tuple[int, ...]
    """For A, C, G and T."""
    insert: Gap | None = None
    """What a gap takes off the score."""
    delete: Gap | None = None


def has_fixed_positions(element: object) -> bool:
    """Whether it is a string or helix with no optional position and no counted gap."""
    if isinstance(element, String):
        return not element.indels and consensus_length(element) == len(element.letters)
    return (
        isinstance(element, Helix)
        and not element.bulges
        and element.length.low == element.length.high
    )


def seed_positions(motif: Motif) -> Iterator[SeedPosition]:
    """5' to 3'. The positions of any other kind of part score nothing."""
    for part in motif.parts:
        element = part.helix if isinstance(part, Close) else part
        if not (isinstance(element, String | Helix) and has_fixed_positions(element)):
            yield from [SeedPosition((0,) * 4)] * consensus_length(part)
            continue
        costs = allowed_costs(element)
        rows = list(zip(costs, element.gaps or [Gaps()] * len(costs), strict=True))
        is_close = isinstance(part, Close)
        for each, gaps in reversed(rows) if is_close else rows:
            five, three, best = _scores(each)
            # A deletion's cost includes the score of the best letter or pair, which it forgoes.
            delete = gaps.delete and Gap(*(max(cost - best, 0) for cost in gaps.delete))
            yield SeedPosition(
                three if is_close else five, gaps.insert3 if is_close else gaps.insert, delete
            )


def worth_of(part: object) -> int:
    """What the best letters and pairs of a string or helix score. Its close counts for nothing."""
    if not (isinstance(part, String | Helix) and has_fixed_positions(part)):
        return 0
    return sum(_scores(costs)[2] for costs in allowed_costs(part))


@lru_cache(1 << 14)
def _scores(costs: tuple[int | None, ...]) -> tuple[tuple[int, ...], tuple[int, ...], int]:
    """Those of the 5' letter and the 3' letter, and what a cost of 0 scores."""
    odds = [0 if cost is None else 2 ** (-cost / PER_BIT) for cost in costs]
    mean = sum(odds) / len(odds)
    if not mean:
        return (LOWEST,) * 4, (LOWEST,) * 4, 0
    best = round(-PER_BIT * log2(mean))
    if len(odds) == 4:
        return _rounded(odds), (), best
    five = [sum(odds[4 * base : 4 * base + 4]) for base in range(4)]
    return _rounded(five), _rounded([sum(odds[base::4]) for base in range(4)]), best


def _rounded(odds: Sequence[float]) -> tuple[int, ...]:
    total = sum(odds)
    ratios = (4 * each / total for each in odds)
    return tuple(max(round(PER_BIT * log2(it)), LOWEST) if it else LOWEST for it in ratios)
