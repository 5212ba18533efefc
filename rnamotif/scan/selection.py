"""Which occurrences are reported: one a locus, or the cheapest few."""

import heapq
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from operator import attrgetter
from typing import NamedTuple

from rnamotif.motif.hit import Hit
from rnamotif.scan.chunks import Place

Batch = tuple[list[Hit], Place]
"""Hits in the order of output, and a place before which no later hit starts."""

_TAKEN, _OPEN, _WAITING = 1, 2, 3
"""A hit is open while one yet to come could outrank it, directly or through others."""
_CLAIMS = {
    it: bytes([it, _TAKEN, _OPEN, it]).ljust(256, b"\0") for it in (_TAKEN, _OPEN, _WAITING)
} | {_TAKEN: bytes([_TAKEN]) * 256}
"""By verdict, what becomes of a place that is free or that has each verdict."""


def _rank(hit: Hit) -> tuple[int, int, int]:
    return hit.cost, hit.start - hit.end, hit.start


def _whole(hit: Hit) -> list[tuple[int, int]]:
    return [(hit.start, hit.end)]


class Contest(NamedTuple):
    """A hit is dropped if one of lower rank, on the same track, claims a letter that it needs."""

    track: Callable[[Hit], Hashable] = attrgetter("motif", "strand")
    rank: Callable[[Hit], tuple[float, ...]] = _rank
    claimed: Callable[[Hit], list[tuple[int, int]]] = _whole
    needed: Callable[[Hit], list[tuple[int, int]]] = _whole


WITHIN_MOTIFS = Contest()


def best(batches: Iterable[Batch], contest: Contest = WITHIN_MOTIFS) -> Iterator[Batch]:
    """Holds back only hits that one yet to come could outrank, directly or through others."""
    pending: list[Hit] = []
    for hits, frontier in batches:
        pending += hits
        verdicts: dict[int, int] = {}
        for cluster in _clusters(pending, contest):
            _judge(cluster, contest, frontier, verdicts)
        settled, pending = _split(pending, verdicts)
        yield settled, frontier


def best_on_circles(
    batches: Iterable[Batch], lengths: Mapping[int, int], span: int, contest: Contest
) -> Iterator[Batch]:
    """Hits near the origin *wait* for the record's end, and so do those that they outrank.

    The others are settled as on a line, and are held only to keep the order of output.
    """
    from rnamotif.formats.hits.held_hits import HeldHits

    pending: list[Hit] = []
    waiting: list[Hit] = []

    def is_near_origin(hit: Hit) -> bool:
        return hit.start < span or hit.end > lengths.get(hit.record, hit.end)

    with HeldHits() as held:
        for hits, frontier in batches:
            pending += hits
            verdicts: dict[int, int] = {}
            ended = [hit for hit in (*waiting, *pending) if hit.record < frontier[0]]
            for track in _tracks(ended, contest):
                _judge_circle(track, contest, lengths[track[0].record], verdicts)
            for cluster in _clusters((waiting + pending)[len(ended) :], contest):
                _judge(cluster, contest, frontier, verdicts, is_near_origin)
            settled, pending = _split(pending, verdicts)
            if waiting and ended:
                for page in held.drain():
                    places = (
                        it for it in page if isinstance(it, Hit) or id(waiting[it]) in verdicts
                    )
                    yield [it if isinstance(it, Hit) else waiting[it] for it in places], frontier
                waiting = []
            ready = []
            for hit in settled:
                if verdicts[id(hit)] == _WAITING:
                    held.add(len(waiting))
                    waiting.append(hit)
                elif waiting:
                    held.add(hit)
                else:
                    ready.append(hit)
            yield ready, frontier


def _split(hits: list[Hit], verdicts: dict[int, int]) -> tuple[list[Hit], list[Hit]]:
    """Of the hits that stay, those before the first open one, and the rest."""
    hits = [hit for hit in hits if id(hit) in verdicts]
    first = next((at for at, hit in enumerate(hits) if verdicts[id(hit)] == _OPEN), len(hits))
    return hits[:first], hits[first:]


def _tracks(hits: list[Hit], contest: Contest) -> Iterable[list[Hit]]:
    tracks = defaultdict(list)
    for hit in hits:
        tracks[hit.record, contest.track(hit)].append(hit)
    return tracks.values()


def _clusters(hits: list[Hit], contest: Contest) -> Iterator[list[Hit]]:
    """Runs of hits on one track that overlap, each by rank."""
    for track in _tracks(hits, contest):
        first = reach = 0
        for index, hit in enumerate(track):
            if index and hit.start > reach:
                yield sorted(track[first:index], key=contest.rank)
                first = index
            reach = max(reach, hit.end)
        yield sorted(track[first:], key=contest.rank)


def _judge(
    cluster: list[Hit],
    contest: Contest,
    frontier: Place,
    verdicts: dict[int, int],
    waits: Callable[[Hit], bool] | None = None,
) -> None:
    """Gives a verdict to each hit that stays. Later hits start at `frontier` or after."""
    origin = min(hit.start for hit in cluster)
    covered = bytearray(max(hit.end for hit in cluster) + 1 - origin)
    for hit in cluster:
        claims = bytearray()
        for first, last in contest.needed(hit):
            claims += covered[first - origin : last + 1 - origin]
        if _TAKEN in claims:
            continue
        if (hit.record, hit.end) >= frontier or _OPEN in claims:
            verdict = _OPEN
        elif waits and (waits(hit) or _WAITING in claims):
            verdict = _WAITING
        else:
            verdict = _TAKEN
        verdicts[id(hit)] = verdict
        for first, last in contest.claimed(hit):
            own = slice(first - origin, last + 1 - origin)
            covered[own] = covered[own].translate(_CLAIMS[verdict])


def _judge_circle(
    track: list[Hit], contest: Contest, length: int, verdicts: dict[int, int]
) -> None:
    """For a record that has ended."""
    taken: list[tuple[int, int]] = []
    longest = max(hit.end - hit.start for hit in track)

    def turns(first: int, last: int) -> list[tuple[int, int]]:
        return [(first - turn, last - turn) for turn in (0, length) if last > turn]

    def is_free(start: int, end: int) -> bool:
        near = taken[bisect_left(taken, (start - longest,)) : bisect_left(taken, (end + 1,))]
        return all(last < start for _, last in near)

    for hit in sorted(track, key=contest.rank):
        if all(is_free(*turn) for needed in contest.needed(hit) for turn in turns(*needed)):
            verdicts[id(hit)] = _TAKEN
            for turn in (turn for claimed in contest.claimed(hit) for turn in turns(*claimed)):
                insort(taken, turn)


def top(
    batches: Iterable[Batch],
    count: int,
    tighten: Callable[[int], None] = lambda _: None,
    rank: Callable[[Hit], float] = attrgetter("cost"),
) -> list[Hit]:
    """The hits of lowest rank, the earlier of equals, in the order of output.

    `tighten` hears the cost of the last of them so far.
    """
    kept: list[tuple[float, int, Hit]] = []
    seen = 0
    for hits, _ in batches:
        for hit in hits:
            seen += 1
            push = heapq.heappush if len(kept) < count else heapq.heappushpop
            push(kept, (-rank(hit), -seen, hit))
        if len(kept) == count:
            tighten(kept[0][2].cost)
    return [hit for _, _, hit in sorted(kept, key=lambda entry: -entry[1])]
