"""What a relaxed motif is made of: gaps, words and stems, with costs that fit a byte."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rnamotif.filter.structs import DEAD


class Row(NamedTuple):
    """By base for a letter, and by pair for a column."""

    costs: bytes
    errors: bytes

    @property
    def is_free(self) -> bool:
        return not any(self.costs) and not any(self.errors)


class Gap(NamedTuple):
    shortest: int
    longest: int
    costs: bytes = b""
    """By length from the shortest; empty if all are free."""
    spacing: int = 1


@dataclass(frozen=True, eq=False)
class Word:
    shortest: int
    longest: int
    variants: Sequence[Sequence[Row]]
    """One for each choice of optional positions."""
    errors: int
    gaps: int
    gap_cost: int
    deletions: bool = False


@dataclass(frozen=True, eq=False)
class Stem(Word):
    """Stands twice in a chain, once for each strand."""

    trailing: int = 0
    """The last rows of every variant, which are optional."""
    column_costs: bytes = b""


@dataclass(frozen=True, eq=False)
class Contact(Stem):
    """Has no length, and tests letters at fixed distances from the two places where it stands."""

    offsets: Sequence[tuple[int, int]] = ()
    """By row: one letter's distance from the first place, and the other's from the second."""


Piece = Gap | Word


class Scale:
    """Rounds costs down, so far that max-cost fits a byte."""

    def __init__(self, max_cost: int | None) -> None:
        self._max_cost = max_cost
        self._unit = (max_cost or 0) // DEAD + 1
        self.bound = (max_cost or 0) // self._unit

    def __call__(self, cost: int) -> int:
        if self._max_cost is None:
            return 0
        return DEAD if cost > self._max_cost else cost // self._unit

    def affordable(self, count: int, cost: int) -> int:
        """How many of `count` errors max-cost can pay for."""
        return count if self._max_cost is None or not cost else min(count, self._max_cost // cost)


def partners(pieces: Sequence[Piece]) -> dict[int, int]:
    """For each strand of a stem, the index of the other. A word is its own partner."""
    first: dict[Word, int] = {}
    found = {}
    for index, piece in enumerate(pieces):
        if isinstance(piece, Word):
            other = first.setdefault(piece, index)
            found[index], found[other] = other, index
    return found
