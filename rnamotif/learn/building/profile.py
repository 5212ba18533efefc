"""Scores by position, as a motif's elements with their costs.

A cost is what a choice scores below the best one, in quarter bits. So a deletion costs its own
price plus the best score of the position that it leaves out.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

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
"""A gap cost that differs less from its element's usual one is not worth a word."""

_RARE_PAIR = 0.04
_IS_CANONICAL = np.array([a + b in model.CANONICAL for a, b in product(BASES, repeat=2)])


class Profile:
    """Scores in bits, by position. Those of a pair are kept at its 5' position."""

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
        """Of a hit that costs nothing."""

    def parts(
        self, name: str, insertions: Mapping[int, Length], columns: NDArray[np.intp], unit: str
    ) -> tuple[tuple[Part, ...], dict[str, str]]:
        """With a comment for each element, which says what `columns` it comes from."""
        parts: list[tuple[float, Part]] = []
        comments, numbers = {}, Counter[str]()
        for run in self._runs:
            kind = "knot" if run.is_knot else "stem" if run.three else "seq"
            numbers[kind] += 1
            element = self._element(f"{kind}{numbers[kind]}", run)
            parts += [(run.five[0], element), *self._spacers(element.name, run)]
            parts += [(run.three[-1], Close(element))] if isinstance(element, Helix) else []
            strands = (sorted(columns[[it[0], it[-1]]] + 1) for it in run[:2] if it)
            comments[element.name] = f"{unit} " + " with ".join(range_text(*it) for it in strands)
        ends = {max(strand) for run in self._runs for strand in run[:2] if strand}
        for number, position in enumerate(sorted(ends & insertions.keys()), 1):
            parts.append((position + 0.75, Spacer(f"insertion{number}", insertions[position])))
        if len(parts) > limits.MAX_PARTS or len(columns) > limits.MAX_BANDED_LENGTH:
            raise SequenceError(
                f"{name}: with {len(columns):,} positions in {len(parts):,} strings and strands it "
                f"is too large for a motif, which has up to {limits.MAX_BANDED_LENGTH:,} in "
                f"{limits.MAX_PARTS:,}. Cut the alignment down to a domain."
            )
        return tuple(part for _, part in sorted(parts, key=lambda it: it[0])), comments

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
        """At best."""
        own = sum(self._best[position] - self._delete.none[position] for position in run.five)
        return float(own - self._insert.none[[*run.five, *run.three]].sum())

    def _insertion(self, position: int) -> Gap:
        return Gap(*(_quarters(each[position]) for each in self._insert[:2]))

    def _gaps(self, run: Run) -> tuple[Gaps, ...]:
        inserts = _levelled([self._insertion(position) for position in (*run.five, *run.three)])
        deletes = []
        for position in run.five:
            best, (first, further, none) = (
                self._best[position],
                (it[position] for it in self._delete),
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
    """Those near the median become the median."""
    usual = Gap(*(sorted(costs)[len(gaps) // 2] for costs in zip(*gaps, strict=True)))

    def is_near(gap: Gap) -> bool:
        return abs(gap.open - usual.open) < NOTICEABLE and 2 * gap.extend > usual.extend

    return [usual if is_near(gap) else gap for gap in gaps]


def _tidied(pair: Floats) -> Floats:
    """Which of the rare mispairs were seen is noise, and one cost for all reads better."""
    rare = ~_IS_CANONICAL & (pair < _RARE_PAIR)
    return np.where(rare, pair[rare].sum() / max(rare.sum(), 1), pair)


def _costs(chances: Floats) -> tuple[int, ...]:
    return tuple(np.rint(PER_BIT * np.log2(chances.max() / chances)).astype(int).tolist())


def _letter(chances: Floats) -> int:
    """The bases that come within a bit of the likeliest. Three of them are no consensus."""
    likely = np.flatnonzero(2 * chances > chances.max())
    return int((1 << likely).sum()) if len(likely) < 3 else ANY


def _letters(pair: Floats) -> tuple[int, int]:
    grid = pair.reshape(4, 4)
    return _letter(grid.max(axis=1)), _letter(grid.max(axis=0))
