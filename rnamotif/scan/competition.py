"""Ranks the hits of different motifs against each other, for --compete."""

from collections.abc import Hashable
from math import log2
from operator import attrgetter

from rnamotif.motif.hit import Hit
from rnamotif.scan.selection import Contest

MOST_SHARED, SHARE = 5, 20
"""Neighbouring genes often share a few letters. So a hit does not compete for this many at each
end, or for one in so many of its length if that is fewer."""
_RAREST = 1e-300


def by_bits(within_clans: bool) -> Contest:
    """A motif without a `bits` line scores by how rare so cheap a hit is in random sequence."""
    rarity: dict[tuple[str, int], float] = {}

    def rank(hit: Hit) -> tuple[float, int, int, int]:
        bits = rarity.get((hit.motif, hit.cost)) if hit.bits is None else hit.bits
        if bits is None:
            bits = rarity[hit.motif, hit.cost] = _rarity(hit)
        return -bits, hit.cost, hit.start - hit.end, hit.start

    return Contest(_clan_track if within_clans else attrgetter("strand"), rank, _core, _stakes)


def _rarity(hit: Hit) -> float:
    from rnamotif.motif.counted_gaps import with_counted_gaps
    from rnamotif.scan.exact.filter.planner import expected_share

    return -log2(max(expected_share(with_counted_gaps(hit.model, hit.cost), hit.cost), _RAREST))


def _clan_track(hit: Hit) -> Hashable:
    return hit.strand, hit.model.clan, "" if hit.model.clan else hit.motif


def _stakes(hit: Hit) -> list[tuple[int, int]]:
    """A tRNA yields only to a hit on the middle of an exon.

    Its intron may hold another gene, and many families' seeds take in the end of a tRNA.
    """
    is_trna = any(label.name == "anticodon" for label in hit.model.labels)
    return [((start + end) // 2,) * 2 for start, end in hit.exons] if is_trna else []


def _core(hit: Hit) -> tuple[int, int]:
    margin = min((hit.end - hit.start + 1) // SHARE, MOST_SHARED)
    return hit.start + margin, hit.end - margin
