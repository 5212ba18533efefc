"""A hit's alignment to its motif: for each letter its position, with insertions and deletions.

The search that finds a hit aligns it, and records the result as one *slot* for each letter. A
string or helix strand of n positions has 2n + 1 slots. The odd ones are its positions, and the
even ones, between and around them, hold inserted letters:

    pattern      G     N     R     A
    slot      0  1  2  3  4  5  6  7  8
    letters      G  uu C           A        R is deleted

Both strands of a helix count their slots from the outermost pair, so partners have the same slot.
This module turns the slots into the columns that writers and users read.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rnamotif.motif.model import Close, Helix, Multiplex, Part, Spacer, Strand, String

if TYPE_CHECKING:
    from rnamotif.motif.hit import Hit

INSERTED = "+"
"""The mark of an insertion in a string, or a bulge in a helix."""
DELETED, CUT_OFF = "-", "~"
"""In place of a letter: the hit skips this position, or its sequence ends before it."""


class AlignmentColumn(NamedTuple):
    """One column of the alignment between a hit and its motif."""

    part: int
    """The index of the string, spacer or strand in `Hit.elements`."""
    position: int | None
    """In that part, from 1 at its 5' end. None for an inserted letter, and in a spacer."""
    letter: str
    """The hit's letter. It is "-" for a deleted position, and "~" for one that is cut off."""
    mark: str
    """As in `Hit.marks`. It is empty where the hit has no letter."""


def packed_slots(slots: Iterable[int]) -> bytes:
    """Returns them as `Hit.slots` holds them."""
    return array("H", slots).tobytes()


def unpacked_slots(slots: bytes) -> Sequence[int]:
    return array("H", slots)


def positions_in(part: Part) -> int:
    """Counts a part's positions, optional ones included. A spacer has none."""
    if isinstance(part, Spacer):
        return 0
    if isinstance(part, String):
        return len(part.letters)
    if isinstance(part, Multiplex | Strand):
        return part.extent[1]
    return len((part if isinstance(part, Helix) else part.helix).columns)


def alignment_of(hit: "Hit") -> Iterator[AlignmentColumn]:
    """Yields a column for each letter of the hit and each position of its motif, 5' to 3'."""
    five, three, boundaries = hit.overhang or ("", "", hit.boundaries)
    letters = CUT_OFF * len(five) + hit.sequence + CUT_OFF * len(three)
    marks, slots = five + hit.marks + three, unpacked_slots(hit.slots)
    for index, part in enumerate(hit.model.parts):
        own, size, done = slice(*boundaries[index : index + 2]), positions_in(part), 0
        placed = _slots_from_five_prime(part, marks[own], slots[own])
        for letter, mark, slot in zip(letters[own], marks[own], placed, strict=True):
            for position in range(done, slot // 2):
                yield AlignmentColumn(index, position + 1, DELETED, "")
            done = (slot + 1) // 2
            if slot % 2:
                yield AlignmentColumn(index, done, letter, mark * (letter != CUT_OFF))
            elif letter != CUT_OFF:
                yield AlignmentColumn(index, None, letter, mark)
        for position in range(done, size):
            yield AlignmentColumn(index, position + 1, DELETED, "")


def _slots_from_five_prime(part: Part, marks: str, slots: Sequence[int]) -> Sequence[int]:
    if isinstance(part, Spacer):
        return [0] * len(marks)
    size = positions_in(part)
    if isinstance(part, Multiplex | Strand):
        first = size - len(marks) if part.is_backward else 0
        return range(2 * first + 1, 2 * (first + len(marks)), 2)
    if isinstance(part, Close):
        return [2 * size - slot for slot in _slots(part.helix, marks[::-1], slots[::-1])][::-1]
    return _slots(part, marks, slots)


def _slots(element: String | Helix, marks: str, slots: Sequence[int]) -> Sequence[int]:
    """Completes the slots of an element that counts its errors, from its outer end inwards.

    The solver does not record where its insertions lie, since they cost the same anywhere. An
    element without any slots leaves out its last optional positions.
    """
    if element.gaps and slots:
        return slots
    positions = element.letters if isinstance(element, String) else element.columns
    if any(slots):
        order = element.alignment_order if isinstance(element, Helix) else range(len(positions))
        taken = sorted(order[slot // 2] for slot in slots if slot % 2)
    else:
        spare_first = sorted(range(len(positions)), key=lambda at: positions[at].optional)
        taken = sorted(spare_first[: len(marks) - marks.count(INSERTED)])
    found, remaining, previous = [], iter(taken), -1
    for mark in marks:
        if mark != INSERTED:
            at = next(remaining)
            # Neighbouring optional positions are alike, so the first of them are the ones used.
            while at - 1 > previous and positions[at].optional and positions[at - 1].optional:
                at -= 1
            previous = at
        found.append(2 * previous + 1 + (mark == INSERTED))
    return found
