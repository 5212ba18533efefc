"""Drops each hit that is another with some of its helices unzipped at their ends."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, islice

from rnamotif.compat.descr.hit_lines import HitLines, Output

BLOCK = 1000
"""Hits are compared only within blocks of this many."""


def prune(output: Output) -> Iterator[bytes]:
    yield b"".join(output.head)
    kinds = [kind for kind, _ in output.elements]
    duplexes = list(_duplexes(output.elements))
    fixed = [at for at, kind in enumerate(kinds) if kind[:1] in b"ptq"]
    for _, hits in groupby(output.hits(), lambda hit: hit.name.partition(b".")[0]):
        while block := list(islice(hits, BLOCK)):
            kept = [hit for group in _groups(block) for hit in _survivors(group, duplexes, fixed)]
            yield b"".join([hit.title + hit.line for hit in kept])


def _duplexes(elements: Sequence[tuple[bytes, bytes]]) -> Iterator[tuple[int, int]]:
    opened: dict[bytes, list[int]] = {}
    for index, (kind, tag) in enumerate(elements):
        if kind == b"h5":
            opened.setdefault(tag, []).append(index)
        elif kind == b"h3" and opened.get(tag):
            yield opened[tag].pop(), index


def _start(hit: HitLines) -> int:
    """Along its own strand."""
    return -hit.position if hit.strand else hit.position


def _groups(block: Iterable[HitLines]) -> Iterator[list[HitLines]]:
    """Runs of hits on one strand that lie within the first of them."""
    group: list[HitLines] = []
    strand = low = high = -1
    for hit in block:
        start = _start(hit)
        if hit.strand != strand or start < low or start + hit.length > high:
            yield group
            group, strand, low, high = [], hit.strand, start, start + hit.length
        group.append(hit)
    yield group


def _survivors(
    group: list[HitLines], duplexes: Sequence[tuple[int, int]], fixed: Sequence[int]
) -> list[HitLines]:
    if len(group) < 2 or not duplexes or not group[0].title:
        return group
    # Only hits whose helices lie on the same diagonals can be related.
    kin: dict[tuple[int, ...], list[tuple[int, list[tuple[int, int]]]]] = {}
    for index, hit in enumerate(group):
        edges = list(accumulate(map(len, hit.letters), initial=_start(hit)))
        diagonals = [
            edges[five + side] + edges[three + 1 - side]
            for five, three in duplexes
            for side in (0, 1)
        ]
        others = [edges[at + side] for at in fixed for side in (0, 1)]
        strands = [(edges[five], edges[five + 1]) for five, _ in duplexes]
        kin.setdefault((*diagonals, *others), []).append((index, strands))
    dropped = set()
    for family in kin.values():
        for at in range(len(family) - 1, 0, -1):
            later, its_strands = family[at]
            for earlier, strands in reversed(family[:at]):
                if later in dropped:
                    break
                if earlier not in dropped and (vote := _vote(strands, its_strands)):
                    dropped.add(earlier if vote > 0 else later)
    return [hit for index, hit in enumerate(group) if index not in dropped]


def _vote(earlier: Sequence[tuple[int, int]], later: Sequence[tuple[int, int]]) -> int:
    """1 if the later hit's helices extend the earlier one's, -1 for the reverse, or else 0."""
    votes = set()
    for (start, stop), (later_start, later_stop) in zip(earlier, later, strict=True):
        outer, inner = start - later_start, later_stop - stop
        if outer and inner < 0:
            return 0
        if outer or inner:
            votes.add(1 if (outer or inner) > 0 else -1)
    return sum(votes)
