"""What each column of an alignment tells, in bits, and which ones are worth keeping."""

from collections.abc import Collection

from rnamotif.learn.alignment import Alignment
from rnamotif.learn.profile import base_frequencies, information, pair_frequencies

GAP_BITS = 12
"""About what a row loses when a deletion shifts part of an element out of register."""
RARE_GAP = 0.02
"""Up to this share of the rows, an insertion or deletion gets no spacer."""


class Columns:
    """The columns still kept. What one tells is net of what its deletions lose."""

    def __init__(self, alignment: Alignment, strictness: float) -> None:
        self._alignment = alignment
        self.partner: dict[int, int] = {}
        self._paired: dict[int, float] = {}
        """Half of what the column's pair tells."""
        self._alone: dict[int, float] = {}
        for five, three in alignment.pairs:
            self._weigh_pair(five, three, strictness)
        for column in range(alignment.codes.shape[1]):
            self._weigh_base(column)
        self.kept = sorted({*self._paired, *self._alone})

    def bits(self, column: int) -> float:
        return self._paired[column] if column in self.partner else self._alone[column]

    def bits_alone(self, column: int) -> float:
        """What it would tell if its partner were dropped."""
        return self._alone.get(column, 0)

    def loss(self, dropped: Collection[int]) -> float:
        partners = (self.partner[column] for column in dropped if column in self.partner)
        widowed = (self.bits(c) - self.bits_alone(c) for c in partners if c not in dropped)
        return sum(map(self.bits, dropped)) + sum(widowed)

    def drop(self, dropped: Collection[int]) -> None:
        self.partner = {a: b for a, b in self.partner.items() if not (a in dropped or b in dropped)}
        self.kept = [
            column
            for column in self.kept
            if column not in dropped and (column in self.partner or column in self._alone)
        ]

    def _weigh_pair(self, five: int, three: int, strictness: float) -> None:
        if (deleted := self._deleted(five, three)) is not None:
            told = information(pair_frequencies(self._alignment, five, three))
            if (gain := told - GAP_BITS * strictness * deleted) > 0:
                self.partner |= {five: three, three: five}
                self._paired |= {five: gain / 2, three: gain / 2}

    def _weigh_base(self, column: int) -> None:
        if (deleted := self._deleted(column)) is not None:
            gain = information(base_frequencies(self._alignment, column)) - GAP_BITS * deleted
            if gain > 0 or deleted < RARE_GAP:
                self._alone[column] = gain

    def _deleted(self, *columns: int) -> float | None:
        """The share of rows with a deletion there, or None if most rows have no letter."""
        rows = self._alignment
        absent = ~rows.present[:, columns]
        if rows.share(absent) >= 0.5:
            return None
        return rows.share(absent & rows.covered[:, columns])
