"""RNABOB's rows: from, to, name and description. From is the 5' end."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from operator import attrgetter

from rnamotif.formats.hits.style import Style
from rnamotif.motif.hit import Hit


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(map(row, batch))


def row(hit: Hit) -> str:
    five, three = (hit.start, hit.end) if hit.strand == "+" else (hit.end, hit.start)
    return f"{five:6d} {three:6d} {hit.seq_id:>12} {hit.description}\n"


def element_line(hit: Hit) -> str:
    """What `-F` adds: each element's letters, between bars."""
    return f"|{'|'.join(hit.sequence[left:right] for left, right in pairwise(hit.boundaries))}|\n"


def in_rnabob_order(placements: Iterable[Hit], skip_overlaps: bool) -> Iterator[Hit]:
    """One placement an occurrence: a record's plus strand, then its minus strand, each from 5'.

    Of placements with one 5' end, RNABOB finds that with the shortest elements, from 5' on.
    """
    for _, hits in groupby(placements, attrgetter("record")):
        first: dict[tuple[str, int, int], Hit] = {}
        for hit in hits:
            key = hit.strand, hit.start, hit.end
            if key not in first or hit.boundaries < first[key].boundaries:
                first[key] = hit
        free_from: dict[str, int] = {}
        for hit in sorted(first.values(), key=lambda x: (x.strand, _five_prime(x), x.boundaries)):
            five = _five_prime(hit)
            if not skip_overlaps or five >= free_from.get(hit.strand, five):
                free_from[hit.strand] = five + len(hit.sequence)
                yield hit


def _five_prime(hit: Hit) -> int:
    """Rises along the hit's own strand."""
    return hit.start if hit.strand == "+" else -hit.end
