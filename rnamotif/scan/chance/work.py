"""What the search for a motif with a band takes, in rough nanoseconds.

Work is counted and never timed, so that the same call gives the same result.
"""

from rnamotif.motif.model import Motif
from rnamotif.scan.stats import Stats

VECTOR = 4.0
"""Of cells, in a table or a rough alignment."""
WORD = 40.0
"""For each entry of the index that a letter's word meets."""
_HIT, _NODE = 30_000, 20_000


def length_of(motif: Motif) -> int:
    return motif.consensus_offsets[-1]


def scan_work(motif: Motif) -> float:
    """For each diagonal."""
    return 0.0035 * length_of(motif)


def gapped_work(motif: Motif) -> float:
    """For each diagonal that reaches the ungapped score."""
    return 60 + 0.5 * length_of(motif)


def rough_work(motif: Motif) -> float:
    """For each diagonal that reaches the gapped score, if there is a corridor."""
    return 500 + VECTOR * length_of(motif) * ((motif.band or 0) // 8 + 2)


def window_work(motif: Motif) -> float:
    """For each that goes on to the tables. In random sequence a corridor is wide."""
    width = 2 * min(motif.band or 0, 24 if motif.corridor else 127) + 1
    return length_of(motif) * width * -(-width // 16) * (2 + width / 50)


def work_of(motif: Motif, stats: Stats) -> float:
    """Of a search, making its random letters included."""
    letters = stats.positions * (3 + scan_work(motif)) + stats.seeds * gapped_work(motif)
    return letters + stats.vectors * VECTOR + stats.found * _HIT + stats.nodes * _NODE
