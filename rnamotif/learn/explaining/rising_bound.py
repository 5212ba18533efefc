"""Probes under a rising bound on the cost, until one finds something.

A probe is fast while the filter rules out most places, and can take minutes once it no longer
does. So the looser probes drop out as the bound rises: before a search, by the filter's estimate,
and after one, by the nodes that it took. A limit on counted work is the last resort, for repeats
and the like, where the estimate is far off. None of these depends on the machine's speed.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from math import log2

from rnamotif.learn.explaining.finder import STEPS_A_SEARCH, Finder
from rnamotif.learn.explaining.limits import Limits
from rnamotif.learn.explaining.probe import Slack, highest_cost, probe, reach, unit_cost
from rnamotif.learn.explaining.stretches import Stretch
from rnamotif.motif.counted_gaps import with_counted_gaps
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.exact.filter.planner import expected_share

SLACKS = {
    Slack(errors=6, gaps=2, pairs=2, nucleotides=100): 200,
    Slack(errors=3, gaps=1, pairs=1, nucleotides=20): 1_000,
    Slack(errors=3, gaps=0, pairs=1, nucleotides=20): 1_000,
    Slack(errors=3, gaps=0, pairs=0, nucleotides=3): 1_000,
    Slack(errors=3, gaps=0, pairs=0, nucleotides=0): 20_000,
}
"""Loosest first, each with the nodes of a fruitless search after which it drops out."""
CANDIDATES = 4
STEPS_A_STRETCH = 3 * STEPS_A_SEARCH
FINE_UNITS = 40
"""Past this many units the bound doubles from rung to rung."""
EASY_BITS = 36
"""The solver alone copes with 2 ** this many ways to choose the parts' lengths."""
BITS_A_HALVING = 8
"""For each this many more, the filter has to pass half as many places."""


class RisingBound:
    def __init__(self, motif: Motif, finder: Finder) -> None:
        self._motif, self._finder, self._unit = motif, finder, unit_cost(motif)
        self._probe, self._rung = cache(self._new_probe), cache(self._new_rung)

    def climb(self, stretch: Stretch) -> tuple[list[Hit], Limits] | None:
        """The cheapest few placements of a probe, and that probe's limits."""
        slacks, steps = list(SLACKS), 0
        for bound in self._bounds():
            attempt = None
            while attempt is None:
                if not slacks or steps >= STEPS_A_STRETCH:
                    return None
                if rung := self._rung(slacks[0], bound):
                    if len(stretch.codes) < rung.extent[0]:
                        return None
                    attempt = self._finder.attempt(rung, stretch, CANDIDATES)
                    steps += attempt.steps if attempt else STEPS_A_SEARCH
                if attempt and attempt.hits:
                    return attempt.hits, self._probe(slacks[0])[1]
                if attempt is None or attempt.nodes > SLACKS[slacks[0]]:
                    del slacks[0]
        return None

    def _bounds(self) -> Iterator[int]:
        highest, bound = highest_cost(self._probe(next(iter(SLACKS)))[0]), 2 * self._unit
        while bound < highest:
            yield bound
            # Far below max-cost little fits, so longer steps are safe, and each saves a scanner.
            step = max(self._unit, min(((self._motif.max_cost or 0) - bound) // 4, 4 * self._unit))
            bound += step if bound < FINE_UNITS * self._unit else bound
        yield highest

    def _new_probe(self, slack: Slack) -> tuple[Motif, Limits]:
        limits = reach(self._motif, slack)
        return probe(self._motif, limits), limits

    def _new_rung(self, slack: Slack, bound: int) -> Motif | None:
        """None if it would be slow."""
        rung = replace(self._probe(slack)[0], max_cost=bound)
        bits = sum(log2(part.extent[1] - part.extent[0] + 1) for part in rung.parts)
        if bits <= EASY_BITS:
            return rung
        is_rare = expected_share(with_counted_gaps(rung, bound), bound) <= 2 ** (
            (EASY_BITS - bits) / BITS_A_HALVING
        )
        return rung if is_rare else None
