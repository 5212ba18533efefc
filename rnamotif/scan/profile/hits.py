"""The placement of a band's window, from the kernels' memory to a `Hit`."""

from typing import Any, NamedTuple

from rnamotif.motif.hit import Hit, Overhang
from rnamotif.motif.model import BRACKETS, Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.profile.runner import Runner
from rnamotif.scan.profile.structs import NONE

_OPENING = {pair[1]: pair[0] for pair in BRACKETS}


class Drawing(NamedTuple):
    """It sorts as ties are broken: the cheapest, the longest, the earliest."""

    cost: int
    negative_length: int
    start: int
    """In the runner's codes."""
    boundaries: tuple[int, ...]
    text: bytes
    """Its letters, its structure and its marks."""
    costs: tuple[int, ...]
    missing: tuple[int, int]
    """The letters at each end that run off the known sequence."""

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
        boundaries, text = tuple([it - start for it in values]), runner.text[: 3 * length]
        return cls(
            cost, -length, window.origin + start, boundaries, text, tuple(costs[:count]), missing
        )

    @property
    def ends(self) -> tuple[int, int]:
        return self.start + self.missing[0], self.start - self.negative_length - self.missing[1]


def hit_of(drawing: Drawing, motif: Motif, chunk: Chunk, index: int, strand: str) -> Hit:
    record, start = chunk.place(index)
    name, _, description = chunk.header(record - chunk.first_number).decode().partition(" ")
    text, length = drawing.text.decode(), -drawing.negative_length
    sequence, structure, marks = text[:length], text[length : 2 * length], text[2 * length :]
    boundaries, overhang = drawing.boundaries, None
    if any(drawing.missing):
        first, stop = drawing.missing[0], length - drawing.missing[1]
        overhang = Overhang(marks[:first], marks[stop:], boundaries)
        boundaries = tuple(min(max(it, first), stop) - first for it in boundaries)
        sequence, marks = sequence[first:stop], marks[first:stop]
        structure = _balanced(structure, range(first, stop))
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
    )


def _balanced(structure: str, kept: range) -> str:
    """That part of it, without the brackets whose partners are not."""
    symbols, opened = list(structure), {opening: list[int]() for opening in _OPENING.values()}
    for at, symbol in enumerate(structure):
        if symbol in opened:
            opened[symbol].append(at)
        elif symbol in _OPENING:
            partner = opened[_OPENING[symbol]].pop()
            if not (partner in kept and at in kept):
                symbols[partner] = symbols[at] = "."
    return "".join(symbols[kept.start : kept.stop])
