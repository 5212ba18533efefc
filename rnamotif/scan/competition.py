"""Ranks the hits of different motifs against each other, for --compete."""

from math import log2
from operator import attrgetter

from rnamotif.filter.planner import expected_share
from rnamotif.hit import Hit
from rnamotif.motif.counted_gaps import with_counted_gaps
from rnamotif.scan.selection import Contest

_RAREST = 1e-300


def by_bits() -> Contest:
    """A motif without a `bits` line scores by how rare so cheap a hit is in random sequence."""
    rarity: dict[tuple[str, int], float] = {}

    def rank(hit: Hit) -> tuple[float, int, int, int]:
        bits = rarity.get((hit.motif, hit.cost)) if hit.bits is None else hit.bits
        if bits is None:
            share = expected_share(with_counted_gaps(hit.model, hit.cost), hit.cost)
            bits = rarity[hit.motif, hit.cost] = -log2(max(share, _RAREST))
        return -bits, hit.cost, hit.start - hit.end, hit.start

    return Contest(track=attrgetter("strand"), rank=rank)
