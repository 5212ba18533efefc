"""A placement as a row of an alignment whose consensus columns are the motif's positions."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from rnamotif.formats.hits.columns import slots
from rnamotif.motif.alignment import CUT_OFF, positions_in
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Close, Helix, Motif, Multiplex, Part, Spacer, Strand


class Row(NamedTuple):
    name: str
    cells: list[str]
    """Each position's letter or nothing, between the insertions before and after it."""


def row_of(name: str, hit: Hit, motif: Motif, before: str = "", after: str = "") -> Row:
    """The hit may be one of `motif` with looser limits. The flanks become insertions."""
    cells = [before.lower()]
    for part, own in zip(motif.parts, slots(hit), strict=True):
        first, *rest = _fitted(part, [slot.replace(CUT_OFF, "") for slot in own])
        cells[-1] += first
        cells += rest
    cells[-1] += after.lower()
    return Row(name, cells)


def position_count(motif: Motif) -> int:
    return sum(map(_size, motif.parts))


def paired_positions(motif: Motif) -> Iterator[tuple[int, int]]:
    offsets = [0, *accumulate(map(_size, motif.parts))]
    for helix in motif.parts:
        if isinstance(helix, Helix) and not helix.is_duplex:
            first, *_, last = (offsets[it] for it in motif.boundaries[helix.name])
            yield from ((first + at, last - 1 - at) for at in range(_size(helix)))


def _size(part: Part) -> int:
    """A spacer has as many positions as its shortest free length."""
    return part.length.ideal_low if isinstance(part, Spacer) else positions_in(part)


def _fitted(part: Part, own: list[str]) -> list[str]:
    """As many cells as the part has room for. Further pairs of a looser helix are insertions."""
    size = _size(part)
    if isinstance(part, Spacer):
        letters = own[0].upper()
        kept = min(len(letters), size)
        left, right = letters[: (kept + 1) // 2], letters[len(letters) - kept // 2 :]
        cells = ["", *(it for x in [*left, *[""] * (size - kept), *right] for it in (x, ""))]
        cells[2 * len(left)] = letters[len(left) : len(letters) - len(right)].lower()
        return cells
    surplus = len(own) - 2 * size
    if isinstance(part, Close) or (isinstance(part, Multiplex | Strand) and part.is_backward):
        return ["".join(own[:surplus]).lower(), *own[surplus:]]
    return [*own[: 2 * size], "".join(own[2 * size :]).lower()]
