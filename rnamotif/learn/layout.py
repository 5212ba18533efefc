"""Which columns become strings and helices, and where spacers go between them.

Strings and helices have one length, which makes them cheap to scan for. So they take only the
columns that nearly every row has, and end wherever rows differ in length.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rnamotif.learn.alignment import Alignment, Integers
from rnamotif.learn.profile import base_frequencies, information, pair_frequencies

GAP_BITS = 12
"""About what a row loses when a deletion shifts part of an element out of register."""
RARE_GAP = 0.02
"""Up to this share of the rows, an insertion or deletion gets no spacer."""
IDLE_BITS = 0.25
"""An unpaired column that tells less is given to a spacer beside it."""
FLANK_BITS = 0.15
"""What an unpaired flank must tell for each of its columns."""
FIRM_BITS = 2
"""What an outermost run must tell, if a spacer lets it slide."""
COVERAGE = 0.65
"""A hit should cover most of the RNA: below this share, more of the weak ends are kept."""


@dataclass(frozen=True)
class Run:
    """The columns of a string or of one strand of a helix."""

    columns: tuple[int, ...]
    partners: tuple[int, ...]
    """The column that each pairs with. Empty in a string."""
    after_spacer: bool


def lay_out(alignment: Alignment) -> list[Run]:
    """5' to 3'. Empty if no column is worth keeping."""
    for strictness in 1, 0.5, 0.25:
        runs = _Layout(alignment, strictness).trimmed_runs()
        within = slice(runs[0].columns[0], runs[-1].columns[-1] + 1) if runs else slice(0)
        if alignment.present[:, within].sum() >= COVERAGE * alignment.present.sum():
            break
    return runs


def spacer_lengths(alignment: Alignment, left: Run, right: Run) -> Integers:
    """For each row, the room between two runs when each lies where most of its letters do."""

    def start(run: Run) -> Integers:
        starts = alignment.letters_before[:, run.columns] - np.arange(len(run.columns))
        return np.sort(starts, axis=1)[:, len(run.columns) // 2]

    return np.maximum(start(right) - start(left) - len(left.columns), 0)


class _Layout:
    def __init__(self, alignment: Alignment, strictness: float) -> None:
        self.alignment, self.strictness = alignment, strictness
        self.partner: dict[int, int] = {}
        self.bits: dict[int, float] = {}
        """By column that is worth keeping: what it tells, less what its deletions lose."""
        for five, three in alignment.pairs:
            self._weigh_pair(five, three)
        for column in range(alignment.codes.shape[1]):
            if column not in self.partner:
                self._weigh_base(column)

    def trimmed_runs(self) -> list[Run]:
        columns = sorted(self.bits)
        while True:
            for _ in "5'", "3'":
                columns = self._widen_spacers(self._trim_flank(columns))[::-1]
            runs = self._runs(columns)
            if not (loose := self._loose_end(runs)):
                return runs
            columns = [column for column in columns if column not in loose]

    def _weigh_pair(self, five: int, three: int) -> None:
        if (deleted := self._deleted(five, three)) is not None:
            told = information(pair_frequencies(self.alignment, five, three))
            if (gain := told - GAP_BITS * self.strictness * deleted) > 0:
                self.partner |= {five: three, three: five}
                self.bits |= {five: gain / 2, three: gain / 2}

    def _weigh_base(self, column: int) -> None:
        if (deleted := self._deleted(column)) is not None:
            gain = information(base_frequencies(self.alignment, column)) - GAP_BITS * deleted
            if gain > 0 or deleted < RARE_GAP:
                self.bits[column] = gain

    def _deleted(self, *columns: int) -> float | None:
        """The share of rows with a deletion there, or None if most rows have no letter."""
        rows = self.alignment
        absent = ~rows.present[:, columns]
        if rows.share(absent) >= 0.5:
            return None
        return rows.share(absent & rows.covered[:, columns])

    def _trim_flank(self, columns: list[int]) -> list[int]:
        flank = next((i for i, c in enumerate(columns) if c in self.partner), len(columns))
        least = FLANK_BITS * self.strictness
        gains = np.cumsum([0, *(self.bits[column] - least for column in columns[:flank])])
        return columns[int(gains.argmin()) :]

    def _widen_spacers(self, columns: list[int]) -> list[int]:
        """With the idle columns beside it, a spacer has room to be shorter than in any row."""
        kept = columns[:1]
        for column in columns[1:]:
            idle = column not in self.partner and self.bits[column] < IDLE_BITS
            if not (idle and self._needs_spacer(*sorted((kept[-1], column)))):
                kept.append(column)
        return kept

    def _needs_spacer(self, left: int, right: int) -> bool:
        return self.alignment.share(self.alignment.present[:, left + 1 : right]) > RARE_GAP

    def _runs(self, columns: list[int]) -> list[Run]:
        partner, following = self.partner, dict(pairwise(columns))
        spaced = {b for a, b in following.items() if self._needs_spacer(a, b)}

        def continues(a: int, b: int) -> bool:
            if a in partner and b in partner:
                stacked = following.get(partner[b]) == partner[a] and partner[a] != b
                return stacked and not {b, partner[a]} & spaced
            return a not in partner and b not in partner and b not in spaced

        groups: list[list[int]] = []
        for column in columns:
            if not (groups and continues(groups[-1][-1], column)):
                groups.append([])
            groups[-1].append(column)
        return [
            Run(tuple(group), tuple(partner[c] for c in group if c in partner), group[0] in spaced)
            for group in groups
        ]

    def _loose_end(self, runs: list[Run]) -> set[int]:
        """The columns of an outermost run that would fit nearly anywhere, and blur every hit."""
        if len(runs) > 1:
            for run, slides in (runs[0], runs[1].after_spacer), (runs[-1], runs[-1].after_spacer):
                columns = {*run.columns, *run.partners}
                if slides and sum(self.bits[c] for c in columns) < FIRM_BITS * self.strictness:
                    return columns
        return set()
