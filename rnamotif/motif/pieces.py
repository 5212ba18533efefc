"""The `pieces` line, with which a hit may start and end anywhere in its motif."""

from typing import NamedTuple

LONG_END = 25
"""So many positions at an end of the motif must score above zero to be kept. A hit that lacks so
many is partial there, however it came to lack them."""
POSITIONS_A_QUARTER_BIT = 2
"""A piece grows only while it gains a quarter bit in so many positions, since gaps let unrelated
letters gain a little too. It is fitted to E. coli's genes, cut and joined to other DNA."""
STRONG_SEED = 180
"""A seed with this gapped score, which is 45 bits, is always worth trying as a piece."""
READ_FACTOR = 4
"""Where the motif is so many times as long as a record, gaps may shift the record's letters by only
one part in so many of its length. That keeps a read cheap, and a longer gap leaves two pieces."""


class Pieces(NamedTuple):
    cost: int
    """Of each end at which the hit stops short of the motif, though the sequence goes on."""
    intron: int | None = None
    """An insertion of at least this many letters is reported as an intron."""
    read: int | None = None
    """In quarter bits, what a hit must score in a read: a record that is shorter by READ_FACTOR."""
