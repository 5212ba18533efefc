"""Which occurrences are reported: one a locus, or the cheapest few."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from operator import attrgetter
from typing import NamedTuple

from rnamotif.hit import Hit
from rnamotif.scan.chunks import Place

Batch = tuple[list[Hit], Place]
"""Hits in the order of output, and a place before which no later hit starts."""

_TAKEN, _OPEN = 1, 2


def _rank(hit: Hit) -> tuple[int, int, int]:
    return hit.cost, hit.start - hit.end, hit.start


class Contest(NamedTuple):
    """Of hits that overlap on one track of a record, the one with the lowest rank stays."""

    track: Callable[[Hit], Hashable] = attrgetter("motif", "strand")
    rank: Callable[[Hit], tuple[float, ...]] = _rank


WITHIN_MOTIFS = Contest()


def best(
    batches: Iterable[Batch],
    circles: Mapping[int, int] | None = None,
    contest: Contest = WITHIN_MOTIFS,
) -> Iterator[Batch]:
    """Holds back only hits that one yet to come could outrank, directly or through others.

    `circles` has the lengths of circular records, which are held back whole.
    """
    pending: list[Hit] = []
    for hits, frontier in batches:
        pending += hits
        if circles is not None and (not pending or pending[0].record == frontier[0]):
            continue
        verdicts: dict[int, int] = {}
        for cluster in _clusters(pending, contest, whole_records=circles is not None):
            cluster.sort(key=contest.rank)
            if cluster[0].record < frontier[0]:
                _judge(cluster, None, circles[cluster[0].record] if circles else None, verdicts)
            else:
                _judge(cluster, frontier[1] if circles is None else 0, None, verdicts)
        pending = [hit for hit in pending if id(hit) in verdicts]
        is_open = (verdicts[id(hit)] == _OPEN for hit in pending)
        settled = next((index for index, flag in enumerate(is_open) if flag), len(pending))
        yield pending[:settled], frontier
        del pending[:settled]


def _clusters(hits: list[Hit], contest: Contest, whole_records: bool) -> Iterator[list[Hit]]:
    """Runs of hits on one track that overlap."""
    tracks = defaultdict(list)
    for hit in hits:
        tracks[hit.record, contest.track(hit)].append(hit)
    for track in tracks.values():
        first = reach = 0
        for index, hit in enumerate(track):
            if index and hit.start > reach and not whole_records:
                yield track[first:index]
                first = index
            reach = max(reach, hit.end)
        yield track[first:]


def _judge(
    cluster: list[Hit], frontier: int | None, circle: int | None, verdicts: dict[int, int]
) -> None:
    """Gives a verdict to each hit, by rank, that stays. Later hits start at `frontier` or after."""
    origin = 1 if circle else min(hit.start for hit in cluster)
    covered = bytearray((2 * circle if circle else max(hit.end for hit in cluster)) + 1 - origin)
    for hit in cluster:
        start, stop = hit.start - origin, hit.end + 1 - origin
        if covered.find(_TAKEN, start, stop) >= 0:
            continue
        may_lose = frontier is not None and hit.end >= frontier
        verdict = _OPEN if may_lose or covered.find(_OPEN, start, stop) >= 0 else _TAKEN
        verdicts[id(hit)] = verdict
        for turn in (-circle, 0, circle) if circle else (0,):
            low, high = max(start + turn, 0), min(stop + turn, len(covered))
            if low < high:
                covered[low:high] = bytes([verdict]) * (high - low)


def top(batches: Iterable[Batch], count: int, tighten: Callable[[int], None]) -> list[Hit]:
    """The cheapest hits, the earlier of equals, in the order of output.

    `tighten` hears the cost that a later hit must be below.
    """
    kept: list[tuple[int, int, Hit]] = []
    seen = 0
    for hits, _ in batches:
        for hit in hits:
            seen += 1
            push = heapq.heappush if len(kept) < count else heapq.heappushpop
            push(kept, (-hit.cost, -seen, hit))
        if len(kept) == count:
            tighten(-kept[0][0])
    return [hit for _, _, hit in sorted(kept, key=lambda entry: -entry[1])]
