"""What a relaxed motif is made of: gaps, words and stems."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

NEVER = 1 << 60
"""The cost of what is forbidden, or is above max-cost."""

Range = tuple[int, int]


class Row(NamedTuple):
    """By base for a letter, and by 4 * (5' base) + (3' base) for a column."""

    costs: tuple[int, ...]
    errors: bytes

    @property
    def is_free(self) -> bool:
        return not any(self.costs) and not any(self.errors)

    def uncounted(self) -> "Row":
        return Row(self.costs, bytes(len(self.errors)))


FREE_LETTER = Row(costs=(0, 0, 0, 0), errors=bytes(4))


class Gap(NamedTuple):
    """Any letters."""

    shortest: int
    longest: int
    costs: tuple[int, ...] = ()
    """By length from the shortest, with one valley. Empty if all lengths are free."""


@dataclass(frozen=True, eq=False)
class Word:
    shortest: int
    longest: int
    variants: Sequence[Sequence[Row]]
    """It costs the least of these: one for each choice of optional positions."""
    errors: int = 0
    """The most allowed, or 0 if the rows count none."""
    gaps: int = 0
    gap_cost: int = 0
    deletions: bool = False

    @property
    def is_rigid(self) -> bool:
        """Whether it has only one alignment."""
        return self.shortest == self.longest and len(self.variants) == 1 and not self.gaps


@dataclass(frozen=True, eq=False)
class Stem(Word):
    """Stands twice in a chain, once for each strand."""

    trailing: int = 0
    """The last rows of every variant, which are optional."""
    column_costs: tuple[int, ...] = ()
    """By number of columns."""


@dataclass(frozen=True, eq=False)
class Contact(Stem):
    """Has no length, and tests letters at fixed distances from the two places where it stands."""

    offsets: Sequence[tuple[int, int]] = ()
    """By row: one letter's distance from the first place, and the other's from the second."""


@dataclass(frozen=True, eq=False)
class Lookup(Stem):
    """A stem whose first letters on one strand spell those on the other, and are found by hash."""

    size: int = 0
    """How many letters."""
    partners: bytes = b""
    """By 3' base, the one 5' base that it pairs with."""


Piece = Gap | Word


class Budget:
    """Gives costs in multiples of `unit`, and NEVER for those above max-cost."""

    def __init__(self, max_cost: int | None, unit: int = 1) -> None:
        self._max_cost, self._unit = max_cost, unit
        self.bound = (max_cost or 0) // unit

    def __call__(self, cost: int) -> int:
        if self._max_cost is None:
            return 0
        return NEVER if cost > self._max_cost else cost // self._unit

    def affordable(self, count: int, cost: int) -> int:
        """How many of `count` errors max-cost can pay for."""
        return count if self._max_cost is None or not cost else min(count, self._max_cost // cost)


def rigid_word(rows: Sequence[Row]) -> Word:
    return Word(shortest=len(rows), longest=len(rows), variants=[rows])


def as_gap(piece: Piece) -> Gap:
    return Gap(piece.shortest, piece.longest)


def length_count(piece: Piece) -> int:
    return piece.longest - piece.shortest + 1


def partners(pieces: Sequence[Piece]) -> dict[int, int]:
    """For each strand of a stem, the index of the other."""
    first: dict[Stem, int] = {}
    found = {}
    for index, piece in enumerate(pieces):
        if isinstance(piece, Stem) and (other := first.setdefault(piece, index)) != index:
            found[index], found[other] = other, index
    return found


def ranges(pieces: Sequence[Piece], anchor: int) -> list[Range]:
    """Where each boundary between pieces can lie, when the one at `anchor` is at 0."""
    least = [0, *accumulate(piece.shortest for piece in pieces)]
    most = [0, *accumulate(piece.longest for piece in pieces)]
    pairs = ((a - least[anchor], b - most[anchor]) for a, b in zip(least, most, strict=True))
    return [(a, b) if a <= b else (b, a) for a, b in pairs]
