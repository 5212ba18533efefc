"""A first bound for --top.

Under a loose max-cost, the first stretches would be searched with no bound to speak of, and for a
large soft motif that is where all the time goes. So the beginning of the input is tried under
rising ceilings, from where chance is expected to give the hits that are wanted. Any ceiling under
which it really has that many holds for the whole input.
"""

from collections.abc import Iterator, Sequence
from math import isqrt

from rnamotif.scan.exact.filter.planner import expected_share
from rnamotif.scan.exact.query import Query

MOST_TRIALS = 10
GROWTH = 1.08
EXCESS = 16
"""With fewer hits expected than this for each one wanted, trials would save nothing."""
HIGHEST = 1 << 24


def trial_ceilings(queries: Sequence[Query], positions: int, wanted: int) -> Iterator[int]:
    def expected(ceiling: int) -> float:
        limits = (it.for_filter(min(ceiling, it.ceiling)) for it in queries)
        return positions * sum(expected_share(*limit) for limit in limits)

    last = max(query.ceiling for query in queries)
    if expected(last) < EXCESS * wanted:
        return
    low, high = 1, min(last, HIGHEST)
    while high > low * GROWTH + 1:
        middle = max(isqrt(low * high), low + 1)
        low, high = (middle, high) if expected(middle) <= wanted else (low, middle)
    for _ in range(MOST_TRIALS):
        if low < last:
            yield low
        low = int(low * GROWTH) + 1
