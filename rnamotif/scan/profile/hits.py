"""The placement of a band's window, from the kernels' memory to a `Hit`."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from rnamotif.motif.alignment import unpacked_slots
from rnamotif.motif.hit import INSERTED, Hit, Overhang
from rnamotif.motif.model import BRACKETS, Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.profile.runner import Runner
from rnamotif.scan.profile.structs import NONE

_CLOSING = {pair[0]: pair[1] for pair in BRACKETS}
_CLOSERS = frozenset(_CLOSING.values())


class Drawing(NamedTuple):
    """It sorts as ties are broken: the cheapest, the longest, the earliest."""

    cost: int
    negative_length: int
    start: int
    """In the runner's codes."""
    boundaries: tuple[int, ...]
    text: bytes
    """Its letters, its structure, its marks and its slots."""
    costs: tuple[int, ...]
    missing: tuple[int, int]
    """The letters at each end that run off the known sequence."""
    motif_range: tuple[int, int]
    motif_length: int

    @classmethod
    def of(cls, runner: Runner, cost: int, costs: Any, cost_count: int = 0) -> "Drawing":
        """Of the window's `best`."""
        window: Any = runner.job.window
        plan, missing = window.plan, (0, 0)
        values = window.best[: plan.part_count + 1]
        start, length = values[0], values[-1] - values[0]
        if plan.cut_cost != NONE:
            flags = runner.is_missing[start : start + length]
            missing = flags.index(0), length - 1 - flags.rindex(0)
        count = cost_count or plan.part_count + (plan.cut_cost != NONE) + (plan.bias != NONE)
        boundaries, text = tuple([it - start for it in values]), runner.text[: 5 * length]
        known = range(missing[0], length - missing[1])
        return cls(
            *(cost, -length, window.origin + start, boundaries, text, tuple(costs[:count])),
            missing=missing,
            motif_range=_motif_range(window.parts, boundaries, text, known),
            motif_length=plan.length,
        )

    @property
    def ends(self) -> tuple[int, int]:
        return self.start + self.missing[0], self.start - self.negative_length - self.missing[1]


def _motif_range(
    parts: Any, boundaries: tuple[int, ...], text: bytes, known: range
) -> tuple[int, int]:
    """Returns the first and the last position of the motif that has a known letter, from 1.

    It reads the plan's parts, since a library's motif would have to be parsed to give its own.
    """
    length = boundaries[-1]
    marks, slots = text[2 * length : 3 * length], unpacked_slots(text[3 * length :])

    def positions(letters: range) -> Iterator[int]:
        for at in letters:
            index = bisect_right(boundaries, at) - 1
            part, size = parts[index], parts[index + 1].offset - parts[index].offset
            if size and marks[at] != ord(INSERTED):
                # A spacer's letters have no slots.
                row = min(slots[at] // 2 if slots[at] else at - boundaries[index], size - 1)
                is_three_prime = slots[at] and NONE < part.partner < index
                yield part.offset + (size - row if is_three_prime else row + 1)

    return next(positions(known), 1), next(positions(known[::-1]), 0)


def hit_of(drawing: Drawing, motif: Motif, chunk: Chunk, index: int, strand: str) -> Hit:
    record, start = chunk.place(index)
    name, _, description = chunk.header(record - chunk.first_number).decode().partition(" ")
    length = -drawing.negative_length
    text = drawing.text[: 3 * length].decode()
    sequence, structure, marks = text[:length], text[length : 2 * length], text[2 * length :]
    boundaries, overhang = drawing.boundaries, None
    if any(drawing.missing):
        first, stop = drawing.missing[0], length - drawing.missing[1]
        overhang = Overhang(marks[:first], marks[stop:], boundaries)
        before, after = bisect_right(boundaries, first), bisect_right(boundaries, stop)
        inner = [boundary - first for boundary in boundaries[before:after]]
        boundaries = (*[0] * before, *inner, *[stop - first] * (len(boundaries) - after))
        sequence, marks = sequence[first:stop], marks[first:stop]
        structure = _balanced(structure[first:stop])
    return Hit(
        name,
        start,
        start + len(sequence) - 1,
        strand,
        motif.name,
        drawing.cost,
        sequence,
        structure,
        marks,
        boundaries,
        drawing.costs,
        motif,
        description,
        record,
        bits=motif.bits_of(drawing.cost),
        overhang=overhang,
        slots=drawing.text[3 * length :],
        motif_range=drawing.motif_range,
        motif_length=drawing.motif_length,
    )


def _balanced(structure: str) -> str:
    """Returns a stretch of a structure without the brackets whose partners lie outside it."""
    symbols, opened = list(structure), defaultdict(list)
    for at, symbol in enumerate(structure):
        if symbol in _CLOSING:
            opened[_CLOSING[symbol]].append(at)
        elif opened.get(symbol):
            opened[symbol].pop()
        elif symbol in _CLOSERS:
            symbols[at] = "."
    for at in chain.from_iterable(opened.values()):
        symbols[at] = "."
    return "".join(symbols)
