"""Decides which samples of random sequence to scan, and at which bounds, and pools the counts.

Small samples at rising bounds find the cost where loci are common, or slow to find. Then samples
double in size, each at the highest cost that still has too few loci, until the budget is spent.
"""

from collections import Counter
from dataclasses import dataclass, field

from rnamotif.scan.chance.placements import Placements
from rnamotif.scan.chance.rates import TRUSTED
from rnamotif.scan.chance.sampler import Sampler

COMMON = 1e-3
"""Loci per nucleotide."""

_ENOUGH = 200
_FEW = 10
_PROBE, _LEAST_PROBE = 1 << 13, 1 << 6
_LONGEST = 1 << 26
_STRIDE = 8
_HOPELESS = 0.1
_BUDGET = 2.5e9
_TURNS = 12
"""The solver gets no more than this part of the budget at one bound."""


@dataclass
class Tally:
    """A sample scanned at one bound counts for every cost up to it."""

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

    def is_trusted(self, cost: int) -> bool:
        """Whether the samples that reach this cost are large enough for its rate."""
        return round(self.rate(cost) * self.exposure(cost)) >= TRUSTED

    def expected(self, placements: Placements) -> float:
        return sum(length * placements.rate(bound) for bound, length in self.scanned.items())


class Survey:
    """Hits come in clumps, so it is the loci that tell how much evidence there is."""

    def __init__(self, sampler: Sampler, placements: Placements, effort: float) -> None:
        self.hits, self.loci = Tally(), Tally()
        self._sampler, self._placements = sampler, placements
        self._budget, self._longest = _BUDGET * effort, _LONGEST * effort
        self._turn = self._budget / _TURNS
        self._probe = max(
            int(min(_PROBE, _BUDGET / _TURNS / (sampler.gap_work or 1))), _LEAST_PROBE
        )
        self._solving = 0.0
        """The solver's work for each nucleotide of the last sample."""

    def climb(self, up_to: int) -> None:
        """Raises the bound until loci are common and `up_to` is covered, if that is affordable."""
        placements = self._placements
        bound, last = placements.cost_at(COMMON / _STRIDE), placements.cost_at(float("inf"))
        while not self._would_flood(bound):
            self._sample(bound, self._probe)
            common = self.loci.rate(bound) >= COMMON
            slow = self._solving * self._probe * _STRIDE > self._turn
            if bound >= last or slow or (common and bound >= up_to):
                return
            higher = max(placements.cost_at(placements.rate(bound) * _STRIDE), bound + 1)
            bound = min(higher, up_to) if common else higher

    def descend(self) -> None:
        """Spends the rest of the budget, on ever lower costs."""
        bound, length = self.loci.bound, self._probe
        while True:
            bound = self._next_bound(bound, length)
            left = self._longest - self.loci.exposure(bound)
            price = self._sampler.letter_work + self._solving
            length = int(min(2 * length, left, self._budget / price))
            if length < self._probe or self._placements.rate(bound) * left < _HOPELESS:
                return
            self._sample(bound, length)

    def _next_bound(self, bound: int, length: int) -> int:
        """After a sample of `length`, for one of twice that."""
        placements, rate = self._placements, self._placements.rate(bound)
        lower, excess = bound, 2 * length * self._solving / self._turn
        if excess > 1 and rate:
            is_futile = self.loci.rate(bound) * length < _FEW
            cheaper = placements.cost_at(rate / max(excess, _STRIDE if is_futile else 2))
            lower = max(min(cheaper, bound - 1), placements.costs()[0])
        while self.loci.hits(lower) >= _ENOUGH:
            lower = max(cost for cost in self.loci.counts if cost <= lower) - 1
        self._solving *= placements.rate(lower) / rate if rate else 0
        return lower

    def _would_flood(self, bound: int) -> bool:
        sampler = self._sampler
        hits = min(self._placements.rate(bound), sampler.most_hits) * (
            self._probe + sampler.overhang
        )
        return hits * sampler.hit_work > max(self._budget, _BUDGET)

    def _sample(self, bound: int, length: int) -> None:
        sample = self._sampler.take(bound, length)
        for tally, counts in (self.hits, sample.hits), (self.loci, sample.loci):
            tally.counts.update(counts)
            tally.scanned[bound] += length
        # One expensive sample must not take the budget of the cheap samples that could follow.
        charged = min(sample.work, length * self._solving + self._turn)
        self._budget -= charged + length * self._sampler.letter_work
        self._solving = sample.work / length
