"""What every calibration gives: a motif's chance rate at each cost."""

from abc import ABC, abstractmethod

from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions

MNT = 1e6
TRUSTED = 20
"""The fewest loci whose count is taken as a measurement."""


def stated_rate(motif: Motif, cost: int, options: ScanOptions) -> float:
    """By a motif's `chance` line: loci per Mnt of uniform sequence, over the strands searched."""
    assert motif.chance
    return motif.chance.rate(motif.bits_of(cost) or 0) / (1 if options.strand == "both" else 2)


class Calibration(ABC):
    """How often a motif has a hit in random sequence, by the hit's cost. `calibrate` returns one.

    Example:
        >>> chance = rnamotif.calibrate("ire")
        >>> chance.rate(0) < chance.rate(3), chance.is_extrapolated(3)
        (True, False)
    """

    @abstractmethod
    def rate(self, cost: int) -> float:
        """Returns the hits per Mnt that cost at most so much, over the strands searched."""

    @abstractmethod
    def is_extrapolated(self, cost: int) -> bool:
        """Says whether hits of this cost were too rare to count."""

    @abstractmethod
    def costs(self) -> list[int]:
        """Returns the costs that a hit can have, up to where hits are common."""

    def max_cost_for(self, rate: float) -> int:
        """The highest cost whose rate is within `rate`, or 0 if even that cost's is above it."""
        return max((cost for cost in self.costs() if self.rate(cost) <= rate), default=0)

    def cost_reaching(self, rate: float) -> int:
        """The lowest cost whose rate is at least `rate`, or else the highest of `costs`."""
        costs = self.costs() or [0]
        return next((cost for cost in costs if self.rate(cost) >= rate), costs[-1])
