"""Turns the scores of a motif's positions into its elements, with their costs.

A descriptor states costs, which are what a choice scores below the best one, in quarter bits. So a
deletion costs its own price plus the best score of the position that it leaves out.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product, starmap

import numpy as np
from numpy.typing import NDArray

from rnamotif.constants import ALIKE_MISPAIR_BITS
from rnamotif.descriptors.writer import range_text
from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Floats
from rnamotif.learn.building.gap_prices import GapPrices
from rnamotif.learn.building.runs import Run
from rnamotif.motif import limits, model
from rnamotif.motif.alphabet import ANY, BASES
from rnamotif.motif.gaps import Gap, Gaps, Skip
from rnamotif.motif.model import Close, Column, Helix, Length, Letter, Part, Spacer, String
from rnamotif.motif.seed import PER_BIT

NOTICEABLE = 4
"""A gap whose cost differs less from its element's usual one gets that, and so needs no words."""

_IS_CANONICAL = np.array([a + b in model.CANONICAL for a, b in product(BASES, repeat=2)])


class Profile:
    """The scores of all positions, in bits. Those of a pair are kept at its 5' position."""

    def __init__(
        self,
        runs: Sequence[Run],
        chances: Mapping[int, Floats],
        insert: GapPrices,
        delete: GapPrices,
        replaced_bits: float,
        knot_drift: int = 0,
    ) -> None:
        self._runs, self._insert, self._delete = runs, insert, delete
        self._replaced_bits, self._knot_drift = replaced_bits, knot_drift
        self._chances = {at: _tidied(p) if len(p) > 4 else p for at, p in chances.items()}
        self._best = {at: np.log2(p.max() * len(p)) for at, p in self._chances.items()}
        self.bits = max(round(sum(map(self._score_of, runs)) * PER_BIT) / PER_BIT, 0)
        """The score of a hit that costs nothing."""

    def parts(
        self, name: str, insertions: Mapping[int, Length], columns: NDArray[np.intp], unit: str
    ) -> tuple[tuple[Part, ...], dict[str, str]]:
        """Returns the parts, and for each element a comment that names its `columns`."""
        parts: list[tuple[float, Part]] = []
        comments, numbers = {}, Counter[str]()
        for run in self._runs:
            kind = "knot" if run.is_knot else "stem" if run.three else "seq"
            numbers[kind] += 1
            element = self._element(f"{kind}{numbers[kind]}", run)
            parts += [(run.five[0], element), *self._spacers(element.name, run)]
            parts += [(run.three[-1], Close(element))] if isinstance(element, Helix) else []
            strands = (sorted(columns[[side[0], side[-1]]] + 1) for side in run[:2] if side)
            comments[element.name] = f"{unit} " + " with ".join(starmap(range_text, strands))
        ends = {max(strand) for run in self._runs for strand in run[:2] if strand}
        for number, position in enumerate(sorted(ends & insertions.keys()), 1):
            parts.append((position + 0.75, Spacer(f"insertion{number}", insertions[position])))
        if len(parts) > limits.MAX_PARTS or len(columns) > limits.MAX_BANDED_LENGTH:
            raise SequenceError(
                f"{name}: with {len(columns):,} positions in {len(parts):,} strings and strands it "
                f"is too large for a motif, which has up to {limits.MAX_BANDED_LENGTH:,} in "
                f"{limits.MAX_PARTS:,}. Cut the alignment down to a domain."
            )
        return tuple(part for _, part in sorted(parts, key=lambda entry: entry[0])), comments

    def _element(self, name: str, run: Run) -> String | Helix:
        size, chances = len(run.five), [self._chances[position] for position in run.five]
        skip = Skip(_quarters(self._score_of(run) + self._replaced_bits), size)
        if run.is_knot:
            columns = tuple(Column(costs=_costs(each)) for each in chances)
            return Helix(name, columns, Length.free(size, size), size, mispair_cost=0, skip=skip)
        gaps = self._gaps(run)
        if not run.three:
            letters = tuple(Letter(_letter(each), costs=_costs(each)) for each in chances)
            return String(name, letters, gaps=gaps, skip=skip)
        columns = tuple(Column(*_letters(each), costs=_costs(each)) for each in chances)
        return Helix(name, columns, Length.free(size, size), gaps=gaps, skip=skip)

    def _spacers(self, name: str, run: Run) -> Iterator[tuple[float, Spacer]]:
        """A crossing helix has no gaps, so a spacer takes what is inserted after its strands."""
        ends = {"5": run.five[-1], "3": run.three[0]} if run.is_knot else {}
        for strand, position in ends.items():
            first, further = self._insertion(position)
            length = Length(0, self._knot_drift, 0, 0, long=max(first, 2), cap=first + 3 * further)
            yield position + 0.5, Spacer(f"{name}-gap{strand}", length)

    def _score_of(self, run: Run) -> float:
        """Returns the score of its best letters, with no gap."""
        own = sum(self._best[position] - self._delete.none[position] for position in run.five)
        return float(own - self._insert.none[[*run.five, *run.three]].sum())

    def _insertion(self, position: int) -> Gap:
        first, further = (_quarters(each[position]) for each in self._insert[:2])
        return Gap(first, min(first, further))

    def _gaps(self, run: Run) -> tuple[Gaps, ...]:
        inserts = _levelled([self._insertion(position) for position in (*run.five, *run.three)])
        deletes = []
        for position in run.five:
            best, (first, further, none) = (
                self._best[position],
                (prices[position] for prices in self._delete),
            )
            # The motif's score has paid `none` here, for not opening a deletion. One that is open
            # already never has that choice, so a further position gets it back.
            opening, extending = _quarters(best + first), _quarters(best + further - none)
            deletes.append(Gap(opening, min(extending, opening)))
        size = len(run.five)
        threes: Sequence[Gap | None] = inserts[size:] if run.three else [None] * size
        return tuple(map(Gaps, inserts[:size], threes, _levelled(deletes)))


def _quarters(bits: float) -> int:
    return max(round(PER_BIT * float(bits)), 1)


def _levelled(gaps: Sequence[Gap]) -> list[Gap]:
    """Replaces the gaps that cost about the median by the median."""
    usual = Gap(*(sorted(costs)[len(gaps) // 2] for costs in zip(*gaps, strict=True)))

    def is_near(gap: Gap) -> bool:
        return abs(gap.open - usual.open) < NOTICEABLE and 2 * gap.extend > usual.extend

    return [usual if is_near(gap) else gap for gap in gaps]


def _tidied(pair: Floats) -> Floats:
    """Gives the mispairs that are about equally likely one probability, which reads better."""
    median = np.sort(pair[~_IS_CANONICAL])[5]
    alike = ~_IS_CANONICAL & (abs(np.log2(pair / median)) < ALIKE_MISPAIR_BITS)
    return np.where(alike, pair[alike].sum() / max(alike.sum(), 1), pair)


def _costs(chances: Floats) -> tuple[int, ...]:
    return tuple(np.rint(PER_BIT * np.log2(chances.max() / chances)).astype(int).tolist())


def _letter(chances: Floats) -> int:
    """Returns the code of the bases within a bit of the likeliest, or N if they are three."""
    likely = np.flatnonzero(2 * chances > chances.max())
    return int((1 << likely).sum()) if len(likely) < 3 else ANY


def _letters(pair: Floats) -> tuple[int, int]:
    grid = pair.reshape(4, 4)
    return _letter(grid.max(axis=1)), _letter(grid.max(axis=0))
