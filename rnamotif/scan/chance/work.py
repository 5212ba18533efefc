"""Estimates the time of a search for a motif with a band, in nanoseconds.

The search has four steps, each for what the last let through: an ungapped scan, a gapped test, a
rough alignment, and the tables of a window. The estimates choose seeds and bound random samples.
"""

from rnamotif.constants import (
    GAPPED_NS,
    GAPPED_POSITION_NS,
    HIT_NS,
    LETTER_NS,
    NODE_NS,
    ROUGH_NS,
    SCAN_NS,
    VECTOR_NS,
)
from rnamotif.motif.model import Motif
from rnamotif.scan.stats import Stats


def length_of(motif: Motif) -> int:
    return motif.consensus_offsets[-1]


def scan_work(motif: Motif) -> float:
    """Returns the time for each diagonal of the sequence."""
    return SCAN_NS * length_of(motif)


def gapped_work(motif: Motif) -> float:
    """Returns the time for each diagonal that reaches the seed's ungapped score."""
    return GAPPED_NS + GAPPED_POSITION_NS * length_of(motif)


def rough_work(motif: Motif) -> float:
    """Returns the time for each diagonal that reaches the gapped score, if there is a corridor."""
    return ROUGH_NS + VECTOR_NS * length_of(motif) * ((motif.band or 0) // 8 + 2)


def window_work(motif: Motif) -> float:
    """Returns the time for the tables of a window. In random sequence its corridor is wide."""
    width = 2 * min(motif.band or 0, 24 if motif.corridor else 127) + 1
    return length_of(motif) * width * -(-width // 16) * (2 + width / 50)


def work_of(motif: Motif, stats: Stats) -> float:
    """Returns the time of a finished search of random letters, with that of making them."""
    letters = stats.positions * (LETTER_NS + scan_work(motif)) + stats.seeds * gapped_work(motif)
    return letters + stats.vectors * VECTOR_NS + stats.found * HIT_NS + stats.nodes * NODE_NS
