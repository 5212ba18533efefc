"""Ranks the hits of different motifs against each other, for --compete."""

from collections.abc import Hashable
from math import log2
from operator import attrgetter

from rnamotif.motif.hit import Hit
from rnamotif.motif.seed import PER_BIT
from rnamotif.scan.selection import Contest

MOST_SHARED, SHARE = 5, 20
"""Neighbouring genes often share a few letters. So a hit does not compete for this many at each
end, or for one in so many of its length if that is fewer."""
MOST_DISPENSABLE = 1 / 3
"""A better hit on the middle third of a hit is always a rival for the same gene."""
TRNA_OVERLAP = 50
"""The `overlap` of a descriptor that reports an anticodon and has no such line. Descriptors before
format 4 rely on it, since many families' alignments take in the end of a tRNA."""
_RAREST = 1e-300


def by_bits(within_clans: bool) -> Contest:
    """A motif without a `bits` line scores by how rare so cheap a hit is in random sequence."""
    rarity: dict[tuple[str, int], float] = {}

    def rank(hit: Hit) -> tuple[float, int, int, int]:
        bits = rarity.get((hit.motif, hit.cost)) if hit.bits is None else hit.bits
        if bits is None:
            bits = rarity[hit.motif, hit.cost] = _rarity(hit)
        # The score must come first, since --top reads it there. Ties go to the cheaper hit, then
        # to the longer one, and then to the one that starts first.
        return -bits, hit.cost, hit.start - hit.end, hit.start

    return Contest(_clan_track if within_clans else attrgetter("strand"), rank, _claimed, _needed)


def _rarity(hit: Hit) -> float:
    from rnamotif.motif.counted_gaps import with_counted_gaps
    from rnamotif.scan.exact.filter.planner import expected_share

    return -log2(max(expected_share(with_counted_gaps(hit.model, hit.cost), hit.cost), _RAREST))


def _clan_track(hit: Hit) -> Hashable:
    return hit.strand, hit.model.clan, "" if hit.model.clan else hit.motif


def _claimed(hit: Hit) -> list[tuple[int, int]]:
    """Returns the letters that a hit keeps from weaker ones. Its introns may hold other genes."""
    ranges, margin = hit.exons, min((hit.end - hit.start + 1) // SHARE, MOST_SHARED)
    ranges[0] = hit.start + margin, ranges[0][1]
    ranges[-1] = ranges[-1][0], hit.end - margin
    return [(start, end) for start, end in ranges if start <= end]


def _needed(hit: Hit) -> list[tuple[int, int]]:
    """Returns the letters that a hit cannot leave to a better one: the middle of each exon."""
    share, found = _dispensable_share(hit), []
    for start, end in _claimed(hit) if share < 0.5 else hit.exons:
        middle, margin = (start + end) // 2, int(share * (end + 1 - start))
        found.append((middle, middle) if share == 0.5 else (start + margin, end - margin))
    return found


def _dispensable_share(hit: Hit) -> float:
    """Returns how much of each end a hit may share with a better one, and still be a finding.

    Unless its descriptor says, a learned motif's hit may share as much of its length as it has
    score to spare above its cutoff.
    """
    motif = hit.model
    if motif.overlap is not None:
        return motif.overlap / 100
    if any(label.name == "anticodon" for label in motif.labels):
        return TRNA_OVERLAP / 100
    if not (motif.band and hit.bits and hit.bits > 0) or motif.max_cost is None:
        return 0
    return min(max(motif.max_cost - hit.cost, 0) / PER_BIT / hit.bits, MOST_DISPENSABLE)
