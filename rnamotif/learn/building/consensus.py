"""An alignment's consensus columns, its sequence weights, and what each column holds."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import FILLED, Alignment, Flags, Floats, Integers
from rnamotif.motif.alphabet import BASES_OF

_SHARES = np.array([[(b in each) / (len(each) or 1) for b in range(4)] for each in BASES_OF])
"""By code, its share of each base. A gap has none."""


class GapCounts(NamedTuple):
    """By consensus position, as shares of the weight of all rows."""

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
        """By row. They add up to 1."""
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
        """At 4 * (5' base) + (3' base)."""
        five, three = (_SHARES[self._codes[:, [pair[side] for pair in pairs]]] for side in (0, 1))
        counts = np.einsum("rpa,rpb->pab", five * self.weights[:, None, None], three)
        return np.asarray(counts.reshape(-1, 16))

    @cached_property
    def drifts(self) -> Integers:
        """By row, how far apart the diagonals of its positions lie at most."""
        drift = self.alignment.letters_before[:, self.columns] - np.arange(len(self))
        high = np.where(self._covered, drift, -(1 << 30)).max(axis=1)
        return np.asarray(np.maximum(high - np.where(self._covered, drift, 1 << 30).min(axis=1), 0))

    def gap_counts(
        self, pairs: list[tuple[int, int]], previous: list[int]
    ) -> tuple[GapCounts, GapCounts]:
        """Insertions after each position, and deletions of it.

        A deletion goes on from the position in `previous`, if that is not -1. A pair that has lost
        one letter counts as deleted, with the other letter inserted.
        """
        partner = np.arange(len(self))
        for five, three in pairs:
            partner[five], partner[three] = three, five
        kept, known = (it & it[:, partner] for it in (self._present, self._covered))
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
    """Henikoff's: in each column, the bases share one vote, and the rows with a base share its."""
    bases = np.stack([codes == 1 << base for base in range(4)])
    counts = bases.sum(axis=1)
    shares = 1 / np.maximum(counts * (counts > 0).sum(axis=0), 1)
    votes = np.einsum("brc,bc->r", bases, shares) / np.maximum(bases.sum(axis=(0, 2)), 1) + 1e-9
    return np.asarray(votes / votes.sum())
