"""The shortcuts of a motif with a band: which diagonals are aligned in full, and where."""

from typing import NamedTuple

PER_BIT = 4
"""Wherever costs are compared with bits, a cost is a quarter of a bit."""


class Seed(NamedTuple):
    """Scores are in quarter bits, and ignore pairing."""

    ungapped: int
    gapped: int
    width: int = 12
    """How far the gapped alignment may stray from the diagonal."""
    word: int = 0
    """If not 0, what twelve positions in a row must score."""


class Corridor(NamedTuple):
    """Boundaries lie only where a good alignment of the letters alone puts them."""

    slack: int
    """How far such an alignment may score below the best, in quarter bits."""
    least: int | None = None
    """What the best must score."""
    paired: int | None = None
    """What the motif must score, with its base pairs, close to the best."""
