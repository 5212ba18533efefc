"""The chance rates of a motif with a band: counted, and below that an exponential tail.

Log-odds scores of random sequence fall off by about half for each bit. The tail starts at the
cheapest loci that were counted. Its slope is their own, drawn towards that usual one.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import exp, log

from rnamotif.banded.plan import BandPlan
from rnamotif.banded.structs import INFINITE
from rnamotif.chance.composition import Composition
from rnamotif.chance.rates import MNT, TRUSTED, Calibration
from rnamotif.chance.windows import WindowSampler
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT

WORK = 2e8
KEPT_WINDOWS = 400
_LOWEST_BITS = 4
_USUAL_SCALE = PER_BIT / (0.95 * log(2))
"""The cost over which the rate falls e times."""
_USUAL_WEIGHT = 20
"""In loci."""


@dataclass(frozen=True)
class TailCalibration(Calibration):
    counts: Counter[int]
    loci: Counter[int]
    ceiling: int
    """The counts are complete below it. The rate is taken to rise no further."""
    mnt: float
    is_exact: bool
    """False if the counts are those of a looser seed."""

    def rate(self, cost: int) -> float:
        start, scale = self._tail
        count = sum(n for each, n in self.counts.items() if each <= max(cost, start))
        return max(count, 1) / self.mnt * exp(min(cost - start, 0) / scale)

    def is_extrapolated(self, cost: int) -> bool:
        is_counted = self.is_exact and self.loci.total() >= TRUSTED
        return not (is_counted and self._tail[0] <= cost < self.ceiling)

    def costs(self) -> list[int]:
        return list(range(max(self.counts, default=self._tail[0]) + 1))

    @cached_property
    def _tail(self) -> tuple[int, float]:
        """The cost at which it starts, and its scale."""
        costs = sorted(self.loci.elements())
        start = costs[TRUSTED - 1] if len(costs) >= TRUSTED else self.ceiling - 1
        if start >= INFINITE - 1:
            start = max(costs, default=0)
        below = [start - cost + 0.5 for cost in costs if cost <= start]
        return start, (sum(below) + _USUAL_WEIGHT * _USUAL_SCALE) / (len(below) + _USUAL_WEIGHT)


def sample_tail(
    motif: Motif,
    plan: BandPlan,
    strands: Sequence[Composition],
    *,
    up_to: int = 0,
    seed: int = 0,
    effort: float = 1,
    kept: int = KEPT_WINDOWS,
) -> tuple[TailCalibration, TailCalibration]:
    """For occurrences and for loci. Hits that score next to nothing count only within `up_to`."""
    ceiling = (
        INFINITE
        if motif.bits is None
        else max(int((motif.bits - _LOWEST_BITS) * PER_BIT), up_to) + 1
    )
    sampler, ceiling = WindowSampler(plan, seed), min(ceiling, INFINITE)
    sample = sampler.loci(strands, ceiling, kept, WORK * effort)
    is_exact = sample.loci.total() >= TRUSTED or not sampler.loosen_seed(strands[0])
    if not is_exact:
        # A strict seed hides the low scores from which the tail starts. A looser one only adds.
        sample = sampler.loci(strands, ceiling, kept, WORK * effort)
    mnt = sample.length / len(strands) / MNT
    hits, loci = (
        TailCalibration(counts, sample.loci, sample.ceiling, mnt, is_exact)
        for counts in (sample.hits, sample.loci)
    )
    return hits, loci
