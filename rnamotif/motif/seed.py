"""The shortcut of a motif with a band: which diagonals are aligned in full."""

from typing import NamedTuple

PER_BIT = 4
"""Wherever costs are compared with bits, a cost is a quarter of a bit."""


class Seed(NamedTuple):
    """Scores are in quarter bits, and ignore pairing."""

    ungapped: int
    gapped: int
    width: int = 12
    """How far the gapped alignment may stray from the diagonal."""
