"""An alignment's consensus columns, its sequence weights, and what each column holds."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import FILLED, Alignment, Flags, Floats, Integers
from rnamotif.motif.alphabet import BASES, BASES_OF
from rnamotif.motif.model import CANONICAL


def pair_readings(five: int, three: int) -> list[tuple[int, int]]:
    """Returns the bases that two paired IUPAC codes stand for: those that can pair, if any can."""
    every = [*product(BASES_OF[five], BASES_OF[three])]
    return [(a, b) for a, b in every if BASES[a] + BASES[b] in CANONICAL] or every


def _shares(readings: Sequence[object], outcomes: Iterable[object]) -> list[float]:
    return [(outcome in readings) / (len(readings) or 1) for outcome in outcomes]


_SHARES = np.array([_shares(bases, range(4)) for bases in BASES_OF[:16]])
_PAIR_SHARES = np.array(
    [_shares(pair_readings(*codes), product(range(4), repeat=2)) for codes in np.ndindex(16, 16)]
).reshape(16, 16, 16)
"""What a letter counts for each base, and two letters for each pair. A gap counts for none."""


class GapCounts(NamedTuple):
    """The weighted share of the rows that do each of these things at each position."""

    opened: Floats
    not_opened: Floats
    extended: Floats
    closed: Floats


class Consensus:
    """A *position* is one of the alignment's reference columns. If it has none, it is a column in
    which at least half of the rows that reach it have a letter."""

    def __init__(self, alignment: Alignment) -> None:
        self.alignment = alignment
        present, covered = alignment.present, alignment.covered
        self.weights = _position_based_weights(alignment.codes[:, alignment.main_columns])
        """The weight of each row. They add up to 1."""
        self.columns = alignment.main_columns
        if alignment.reference is None:
            held, reached = self.weights @ present, self.weights @ covered
            # An end that few rows reach is flank, though those rows do have letters there.
            is_filled = held >= FILLED * reached.max().round(9)
            self.columns = np.flatnonzero((held >= reached / 2 - 1e-9) & is_filled)
        position = {column: index for index, column in enumerate(self.columns.tolist())}
        self.pairs = sorted(
            (position[five], position[three])
            for five, three in alignment.pairs
            if five in position and three in position
        )
        self._codes = alignment.codes[:, self.columns]
        self._present, self._covered = present[:, self.columns], covered[:, self.columns]

    def __len__(self) -> int:
        return len(self.columns)

    def base_counts(self, positions: list[int]) -> Floats:
        return np.asarray(np.einsum("r,rpb->pb", self.weights, _SHARES[self._codes[:, positions]]))

    def pair_counts(self, pairs: list[tuple[int, int]]) -> Floats:
        """Returns each pair's weighted counts, with the index 4 * (5' base) + (3' base)."""
        counts = np.zeros((len(pairs), 16))
        for index, (five, three) in enumerate(pairs):
            counts[index] = self.weights @ _PAIR_SHARES[self._codes[:, five], self._codes[:, three]]
        return counts

    @cached_property
    def drifts(self) -> Integers:
        """For each row, the most letters by which its gaps shift one position against another."""
        drift = self.alignment.letters_before[:, self.columns] - np.arange(len(self))
        high = np.where(self._covered, drift, -(1 << 30)).max(axis=1)
        return np.asarray(np.maximum(high - np.where(self._covered, drift, 1 << 30).min(axis=1), 0))

    def gap_counts(
        self, pairs: list[tuple[int, int]], previous: list[int]
    ) -> tuple[GapCounts, GapCounts]:
        """Counts the insertions after each position, and the deletions of it.

        A deletion goes on from the position in `previous`, if that is not -1. A pair that has lost
        one letter counts as deleted, with the other letter inserted.
        """
        partner = np.arange(len(self))
        for five, three in pairs:
            partner[five], partner[three] = three, five
        kept, known = (mask & mask[:, partner] for mask in (self._present, self._covered))
        before = self.alignment.letters_before[:, self.columns]
        inserted = np.diff(before, append=before[:, -1:] + kept[:, -1:], axis=1) - kept
        inner = known & np.roll(known, -1, axis=1)
        # One long insertion says little about the length of the next.
        further = np.clip(inserted - 1, 0, 30)
        opened = inner & (inserted > 0)
        insertions = self._weighed(opened, inner & ~opened, further * opened, opened)
        deleted = known & ~kept
        goes_on = deleted[:, previous] & (np.array(previous) >= 0)
        deletions = self._weighed(
            deleted & ~goes_on, known & kept & ~goes_on, deleted & goes_on, known & kept & goes_on
        )
        return insertions, deletions

    def _weighed(self, *marks: Flags | Integers) -> GapCounts:
        return GapCounts(*(self.weights @ each for each in marks))


def _position_based_weights(codes: "np.typing.NDArray[np.uint8]") -> Floats:
    """Returns Henikoff's weights: a column's bases share one vote, and so do each base's rows."""
    bases = np.stack([codes == 1 << base for base in range(4)])
    counts = bases.sum(axis=1)
    shares = 1 / np.maximum(counts * (counts > 0).sum(axis=0), 1)
    votes = np.einsum("brc,bc->r", bases, shares) / np.maximum(bases.sum(axis=(0, 2)), 1) + 1e-9
    return np.asarray(votes / votes.sum())
