"""Which columns become strings and helices, and where spacers go between them.

Strings and helices have one length, which makes them cheap to scan for. So they take only the
columns that nearly every row has, and end wherever rows differ in length. A *block* is a stretch
of kept columns from one spacer to the next.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from rnamotif.learn.alignment import Alignment, Floats, Integers
from rnamotif.learn.columns import RARE_GAP, Columns
from rnamotif.learn.lengths import uncertainty

IDLE_BITS = 0.1
"""An unpaired column that tells less is given to a spacer beside it."""
FLANK_BITS = 0.15
"""What an unpaired flank must tell for each of its columns."""
COVERAGE = 0.65
"""A hit should cover most of the RNA: below this share, more of the weak ends are kept."""
MOST_COLUMNS = 130
"""With more, a member's cost would pass what the filter holds in a byte."""
MOST_SPACERS = 12
"""The solver's work grows steeply with their number."""
FEW_SPACERS = 6
AMPLE_BITS = 45
SPACER_PRICE = 4
"""In bits: the most that is given up for one step towards few spacers."""

Block = tuple[int, ...]


@dataclass(frozen=True)
class Run:
    """The columns of a string or of one strand of a helix."""

    columns: Block
    partners: Block
    """The column that each pairs with. Empty in a string."""
    after_spacer: bool


class Layout(NamedTuple):
    runs: list[Run]
    """5' to 3'. Empty if no column is worth keeping."""
    bits: float
    """What the runs tell, less the uncertainty of the spacers."""
    is_domain: bool
    """Whether the RNA was too large, so that the runs are only its most telling stretch."""


def lay_out(alignment: Alignment) -> Layout:
    for strictness in 1, 0.5, 0.25:
        draft = _Draft(alignment, strictness)
        draft.prune()
        kept = draft.columns.kept
        within = slice(kept[0], kept[-1] + 1) if kept else slice(0)
        if alignment.present[:, within].sum() >= COVERAGE * alignment.present.sum():
            break
    if outside := draft.outside_best_domain():
        draft.columns.drop(outside)
        draft.prune()
    draft.simplify()
    return Layout(draft.runs(), draft.bits(), bool(outside))


def spacer_lengths(alignment: Alignment, left: Block, right: Block) -> tuple[Integers, Floats]:
    """The room between two runs when each lies where most of its letters do, with weights.

    Fragments that do not reach across are left out, unless all rows are such.
    """

    def start(columns: Block) -> Integers:
        starts = alignment.letters_before[:, columns] - np.arange(len(columns))
        return np.sort(starts, axis=1)[:, len(columns) // 2]

    whole = alignment.covered[:, [left[-1], right[0]]].all(axis=1)
    whole |= not whole.any()
    return np.maximum(start(right) - start(left) - len(left), 0)[whole], alignment.weights[whole]


class _Draft:
    def __init__(self, alignment: Alignment, strictness: float) -> None:
        self.columns = Columns(alignment, strictness)
        self._strictness = strictness

        @cache
        def needs_spacer(left: int, right: int) -> bool:
            return alignment.share(alignment.present[:, left + 1 : right]) > RARE_GAP

        @cache
        def spacer_bits(left: int, right: int) -> float:
            return uncertainty(*spacer_lengths(alignment, (left,), (right,)))

        self._needs_spacer, self._spacer_bits = needs_spacer, spacer_bits

    def prune(self) -> None:
        """Drops what tells less than it costs to find."""
        while True:
            for step in 1, -1:
                self.columns.drop(self._weak_flank(self.columns.kept[::step]))
                self.columns.drop(self._idle_beside_spacers(self.columns.kept[::step]))
            gain, dropped = max(self._removals(), key=lambda each: each[0], default=(0, set()))
            if gain <= 0:
                return
            self.columns.drop(dropped)

    def simplify(self) -> None:
        """Trades bits that the motif can spare for fewer spacers."""
        while len(self._blocks()) > FEW_SPACERS + 1:
            gain, dropped = max(self._removals(), key=lambda each: each[0])
            if -gain > min(SPACER_PRICE, self.bits() - AMPLE_BITS):
                return
            self.columns.drop(dropped)
            self.prune()

    def bits(self) -> float:
        return sum(map(self.columns.bits, self.columns.kept)) - self._between(self._blocks())

    def runs(self) -> list[Run]:
        partner, following = self.columns.partner, dict(pairwise(self.columns.kept))
        spaced = {block[0] for block in self._blocks()[1:]}

        def continues(a: int, b: int) -> bool:
            if a in partner and b in partner:
                stacked = following.get(partner[b]) == partner[a] and partner[a] != b
                return stacked and not {b, partner[a]} & spaced
            return a not in partner and b not in partner and b not in spaced

        groups: list[list[int]] = []
        for column in self.columns.kept:
            if not (groups and continues(groups[-1][-1], column)):
                groups.append([])
            groups[-1].append(column)
        return [
            Run(tuple(group), tuple(partner[c] for c in group if c in partner), group[0] in spaced)
            for group in groups
        ]

    def outside_best_domain(self) -> set[int]:
        kept = self.columns.kept
        if len(kept) <= MOST_COLUMNS and len(self._blocks()) <= MOST_SPACERS + 1:
            return set()
        _, first, stop = max(each for first in range(len(kept)) for each in self._domains(first))
        return {*kept[:first], *kept[stop:]}

    def _domains(self, first: int) -> Iterator[tuple[float, int, int]]:
        """What each stretch of the kept columns from `first` on tells, and where it lies."""
        columns, bits, spacers = self.columns, 0.0, 0
        stretch = columns.kept[first : first + MOST_COLUMNS]
        for stop, (previous, column) in enumerate(pairwise([stretch[0], *stretch]), first + 1):
            if self._needs_spacer(previous, column):
                if (spacers := spacers + 1) > MOST_SPACERS:
                    return
                bits -= self._spacer_bits(previous, column)
            if stretch[0] <= (partner := columns.partner.get(column, column)) < column:
                bits += 2 * columns.bits(column) - columns.bits_alone(partner)
            else:
                bits += columns.bits_alone(column)
            yield bits, first, stop

    def _blocks(self) -> list[Block]:
        kept = self.columns.kept
        starts = [i for i in range(len(kept)) if not i or self._needs_spacer(kept[i - 1], kept[i])]
        return [tuple(kept[first:stop]) for first, stop in pairwise([*starts, len(kept)])]

    def _between(self, blocks: list[Block]) -> float:
        return sum(self._spacer_bits(left[-1], right[0]) for left, right in pairwise(blocks))

    def _weak_flank(self, inwards: list[int]) -> set[int]:
        flank = list(takewhile(lambda column: column not in self.columns.partner, inwards))
        least = FLANK_BITS * self._strictness
        gains = np.cumsum([0, *(self.columns.bits(column) - least for column in flank)])
        return set(flank[: int(gains.argmin())])

    def _idle_beside_spacers(self, columns: list[int]) -> set[int]:
        """With these in it, a spacer has room to be shorter than in any row."""
        kept = columns[:1]
        for column in columns[1:]:
            idle = column not in self.columns.partner and self.columns.bits(column) < IDLE_BITS
            if not (idle and self._needs_spacer(*sorted((kept[-1], column)))):
                kept.append(column)
        return set(columns) - set(kept)

    def _removals(self) -> Iterator[tuple[float, set[int]]]:
        """The bits gained by dropping a block, alone or with one that it pairs with."""
        blocks, partner = self._blocks(), self.columns.partner
        block_of = {column: index for index, block in enumerate(blocks) for column in block}
        for index, block in enumerate(blocks):
            facing = {block_of[partner[column]] for column in block if column in partner}
            for other in sorted({index, *facing}):
                if index <= other and len({index, other}) < len(blocks):
                    dropped = {*block, *blocks[other]}
                    together = other - index <= 1
                    stretches = [(index, other)] if together else [(index, index), (other, other)]
                    saved = sum(self._saving(blocks, *stretch) for stretch in stretches)
                    yield saved - self.columns.loss(dropped), dropped

    def _saving(self, blocks: list[Block], first: int, last: int) -> float:
        """Without these blocks, the spacers around them are one, or none at an end."""
        around = blocks[max(first - 1, 0) : last + 2]
        bits = self._between(around)
        if first == 0 or last == len(blocks) - 1:
            return bits * self._strictness
        return bits - self._spacer_bits(around[0][-1], around[-1][0])
