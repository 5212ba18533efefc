"""Hits in the order and with the marks of Infernal's tables."""

from collections.abc import Sequence
from typing import NamedTuple


class Row(NamedTuple):
    """What a table says of one hit."""

    model: str
    accession: str
    model_description: str
    sequence: str
    description: str
    clan: str
    model_length: int
    sequence_length: int
    model_from: int
    model_to: int
    five: int
    three: int
    strand: str
    cut: str
    gc: float
    bits: float
    evalue: float
    is_included: bool

    @property
    def length(self) -> int:
        return abs(self.three - self.five) + 1

    @property
    def start(self) -> int:
        return min(self.five, self.three)

    def shared_with(self, other: "Row") -> int:
        return min(self.start + self.length, other.start + other.length) - max(
            self.start, other.start
        )


class Overlap(NamedTuple):
    mark: str = "*"
    """* for none, ^ if no better hit overlaps it, = if one that has ^ does, and else $."""
    best: int | None = None
    """The index of the best of the better hits that overlap it."""
    winner: int | None = None
    """The same among those with ^."""


def overlaps(rows: Sequence[Row], within_clans: bool) -> list[Overlap]:
    """For one sequence's rows, which come best first."""
    touching: list[list[int]] = [[] for _ in rows]
    reaching: list[int] = []
    for index in sorted(range(len(rows)), key=lambda it: rows[it].start):
        row = rows[index]
        reaching = [it for it in reaching if row.shared_with(rows[it]) > 0]
        for other in reaching:
            are_rivals = not within_clans or (row.clan and row.clan == rows[other].clan)
            if are_rivals and row.strand == rows[other].strand:
                touching[index].append(other)
                touching[other].append(index)
        reaching.append(index)
    found: list[Overlap] = []
    for index, others in enumerate(touching):
        better = sorted(it for it in others if it < index)
        winner = next((it for it in better if found[it].mark == "^"), None)
        mark = "*" if not others else "^" if not better else "$" if winner is None else "="
        found.append(Overlap(mark, better[0] if better else None, winner))
    return found
