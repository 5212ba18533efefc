"""How far a hit's base composition is from uniform.

With counts c of the four bases and n in all, the skew is the sum of c * log2(4 * c / n) bits: what
a hit would score on its composition alone. It is 0 for ACGU, and 8 bits for AAAA.
"""

from array import array
from functools import lru_cache
from math import log2

from rnamotif.motif.seed import PER_BIT

FRACTION = 20
"""Kernels have integers only, so the terms have this many bits after the binary point."""


def skew_terms(longest: int) -> "array[int]":
    """c * log2(c) in quarter bits, for every count c up to at least `longest`."""
    return _terms(1 << longest.bit_length())


@lru_cache(16)
def _terms(count: int) -> "array[int]":
    unit = PER_BIT << FRACTION
    return array("q", (round(c * log2(c or 1) * unit) for c in range(count)))
