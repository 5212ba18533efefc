"""What a family's bit scores mean: its curators' cutoffs, and how often chance reaches one."""

from math import log2
from typing import NamedTuple


class Cutoffs(NamedTuple):
    """In bits, as Rfam names them: gathering, trusted and noise."""

    ga: float | None = None
    tc: float | None = None
    nc: float | None = None


class Chance(NamedTuple):
    bits: float
    """Random sequence has one locus in a million nucleotides that scores this much."""
    halving: float = 1
    """The further bits that make such loci half as frequent."""

    def rate(self, bits: float) -> float:
        """Loci in a million nucleotides, on both strands together."""
        return float(2 ** min((self.bits - bits) / self.halving, 20))

    def bits_at(self, rate: float) -> float:
        return self.bits - self.halving * log2(rate)
