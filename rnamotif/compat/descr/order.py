"""The order in which RNAMotif reports placements, as a sort key over their edges.

Element `i` lies between edges `i` and `i + 1`. A *unit* is a single strand, or a helix with all
that it encloses or crosses. Units are decided from left to right: first where the unit ends, then
its helices, then what lies between their strands. For `h5 ss ss h3` the key is edge 0 ascending,
4 descending, 1 ascending, 3 (which is then known) and 2 descending.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from rnamotif.compat.descr.language.model import Descriptor, Helix

ASCENDING, DESCENDING = 1, -1
Key = tuple[int, int]


def sort_key(descriptor: Descriptor) -> dict[int, int]:
    """Every edge of the hit, counted from its start, with the direction in which it sorts."""
    core, key = descriptor.core, {0: ASCENDING}
    for edge, direction in _units(descriptor.helices, core.start, core.stop):
        key.setdefault(edge - core.start, direction)
    return key


def _units(helices: Sequence[Helix], first: int, stop: int) -> Iterator[Key]:
    while first < stop:
        knot = _knot(helices, first)
        strands = sorted(strand for helix in knot for strand in helix.strands) or [first]
        yield strands[-1] + 1, DESCENDING
        for helix in knot:
            yield from _helix(helix)
        for before, after in pairwise(strands):
            yield from _units(helices, before + 1, after)
        first = strands[-1] + 1


def _knot(helices: Sequence[Helix], first: int) -> list[Helix]:
    """The helix that opens at `first`, and all that cross it, directly or through others."""
    knot = [helix for helix in helices if helix.strands[0] == first]
    for member in knot:
        knot += [it for it in helices if it not in knot and _cross(it, member)]
    return sorted(knot, key=lambda helix: helix.strands)


def _cross(one: Helix, other: Helix) -> bool:
    outer, inner = sorted((one.strands, other.strands))
    return any(inner[0] < strand < inner[-1] for strand in outer)


def _helix(helix: Helix) -> Iterator[Key]:
    first, *middle, last = helix.strands
    yield first, ASCENDING
    yield last + 1, DESCENDING
    yield first + 1, ASCENDING if helix.kind in "hq" else DESCENDING
    yield last, ASCENDING
    if helix.kind == "q":
        yield middle[0], ASCENDING
    for strand in middle:
        yield strand + 1, DESCENDING
        yield strand, DESCENDING
