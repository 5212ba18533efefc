"""Decides which samples of random sequence to scan, and at which bounds, and pools the counts.

Small samples at rising bounds find the cost where hits are common. Then samples double in
size, each at the highest cost that still has too few hits, until the budget is spent. Work is
counted, never timed, so that the same call gives the same result.
"""

from collections import Counter
from dataclasses import dataclass, field, replace

from rnamotif.chance.background import Background
from rnamotif.chance.placements import Placements
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

COMMON = 1e-3
"""Hits per nucleotide."""

_ENOUGH = 200
_PROBE = 1 << 13
_LONGEST = 1 << 26
_BUDGET = 1e9
_HIT = 1000
_STRIDE = 8
_HOPELESS = 0.1


@dataclass
class Tally:
    """A sample scanned at one bound tells of every cost up to it."""

    counts: Counter[int] = field(default_factory=Counter)
    """Hits by cost."""
    scanned: Counter[int] = field(default_factory=Counter)
    """Nucleotides by bound."""

    @property
    def bound(self) -> int:
        return max(self.scanned, default=-1)

    def exposure(self, cost: int) -> int:
        return sum(length for bound, length in self.scanned.items() if bound >= cost)

    def hits(self, cost: int) -> int:
        """At or below `cost`."""
        return sum(count for each, count in self.counts.items() if each <= cost)

    def rate(self, cost: int) -> float:
        """Per nucleotide, at or below `cost`."""
        return sum(n / self.exposure(each) for each, n in self.counts.items() if each <= cost)

    def expected(self, placements: Placements) -> float:
        return sum(length * placements.rate(bound) for bound, length in self.scanned.items())


class Survey:
    def __init__(
        self, motif: Motif, background: Background, options: ScanOptions, effort: float
    ) -> None:
        self.tally = Tally()
        self._motif, self._background, self._options = motif, background, options
        self._budget, self._longest = _BUDGET * effort, _LONGEST * effort
        self._probe = max(_PROBE, 2 * motif.extent[1])
        self._price = 0.0
        """The work for each nucleotide of the last sample."""

    def climb(self, placements: Placements, up_to: int) -> None:
        """Raises the bound until hits are common and `up_to` is covered, if that is affordable."""
        bound, last = placements.cost_at(COMMON / _STRIDE), placements.cost_at(float("inf"))
        while not self._would_flood(placements, bound):
            self._sample(bound, self._probe)
            common = self.tally.rate(bound) >= COMMON
            slow = self._price * self._probe * _STRIDE > self._budget
            if bound >= last or slow or (common and bound >= up_to):
                return
            higher = max(placements.cost_at(placements.rate(bound) * _STRIDE), bound + 1)
            bound = min(higher, up_to) if common else higher

    def descend(self, placements: Placements) -> None:
        """Spends the rest of the budget, on ever lower costs."""
        bound, length = self.tally.bound, self._probe
        while True:
            while self.tally.hits(bound) >= _ENOUGH:
                bound = max(cost for cost in self.tally.counts if cost <= bound) - 1
            left = self._longest - self.tally.exposure(bound)
            length = int(min(2 * length, left, self._budget / max(self._price, 1)))
            if length < self._probe or placements.rate(bound) * left < _HOPELESS:
                return
            self._sample(bound, length)

    def _would_flood(self, placements: Placements, bound: int) -> bool:
        rate = placements.rate(bound)
        if self._options.report != "all":
            shortest, longest = self._motif.extent
            rate = min(rate, 2 * (longest - shortest + 1))
        return rate * self._probe * _HIT > self._budget

    def _sample(self, bound: int, length: int) -> None:
        scanner = Scanner([self._motif], replace(self._options, max_cost=bound))
        counts = scanner.count_costs(self._background.blocks(length))
        self.tally.counts.update({cost: count for (_, cost), count in counts.items()})
        self.tally.scanned[bound] += length
        work = length + _HIT * counts.total()
        self._budget -= work
        self._price = work / length
