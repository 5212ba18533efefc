"""The stages that could test a chain, each with its estimated work and pass rate.

A stage tests an *excerpt*: a run of *units*. A unit is a gap, a word, a word left free, or a stem
with all that it encloses. Pairing a stem rules out more than its two projected strands do, and is
more work. The planner settles that for each of several *prices*, the cycles that it will pay to
lower the log rate by 1.

Say that pairing a hairpin lowers the log rate by 6 and takes 300 cycles. At a price of 20 that is
worth 120 cycles, so the hairpin stays two words. At a price of 60 it is worth 360, and is paired.
Each price gives a row of units, and each run of units in that row is a candidate.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import log
from operator import add, sub
from typing import NamedTuple

from rnamotif.runtime.jit.sizes import LANES
from rnamotif.scan.exact.filter import prices
from rnamotif.scan.exact.filter.levels import Levels
from rnamotif.scan.exact.filter.pieces import Gap, Piece, Stem, as_gap, length_count, ranges
from rnamotif.scan.exact.filter.selectivity import Weights

PRICES = [6 * 3.0**power for power in range(13)]
MOST_EDGES = 32
"""Of a longer row of units, only this many are tried as either end of an excerpt."""
COLLISIONS = 2e-4
"""The share of anchors that pass a lookup by accident."""
LEAST_LOG_RATE = -21
"""An excerpt that has got this far is not made longer."""


class Unit(NamedTuple):
    first: int
    pieces: Sequence[Piece]
    weights: Weights
    cycles: float
    """For one vector of anchors."""

    @property
    def stop(self) -> int:
        return self.first + len(self.pieces)

    @property
    def is_gap(self) -> bool:
        return isinstance(self.pieces[0], Gap)


class Candidate(NamedTuple):
    cycles: float
    """For each anchor."""
    log_rate: float
    units: Sequence[Unit]
    levels: Levels


class Candidates:
    """Dense or sparse stages that hold the anchor. With no anchor, all dense ones."""

    def __init__(self, levels: Levels, anchor: int | None, is_dense: bool) -> None:
        self._levels, self._anchor, self._is_dense = levels, anchor, is_dense
        self._selectivity = levels.selectivity
        self._spreads = [high - low for low, high in ranges(levels.pieces, 0)]
        places = ranges(levels.pieces, anchor or 0)
        self._widths = [1 if is_dense else high - low + 1 for low, high in places]
        self._choices = [[self._single(*each)] for each in enumerate(levels.unpaired)]
        for index, piece in enumerate(levels.unpaired):
            if not isinstance(piece, Gap) and index != anchor:
                self._choices[index].append(self._single(index, as_gap(piece)))
        for first, last in levels.stems:
            # A dense stage shares its grids among anchors, so its anchor is outside all stems.
            if not (is_dense and anchor is not None and first < anchor <= last):
                self._choices[first].append(self._enclosure(first, last + 1))

    def __iter__(self) -> Iterator[Candidate]:
        known: list[Unit] = []
        for price in PRICES:
            if (units := self._units(price)) != known:
                yield from self._excerpts(units)
                known = units
        for first, last in self._levels.stems if self._is_dense else ():
            if self._anchor in (None, first) and self._lengths(first + 1, last) > 8:
                yield from self._lookups(first, last)

    def unpaired(self) -> Candidate:
        """The whole chain, with no stem paired."""
        units = [choices[0] for choices in self._choices]
        rate = self._selectivity.log_rate(self._selectivity.total(it.weights for it in units))
        return self._candidate(sum(it.cycles for it in units), rate, units)

    def _candidate(self, cycles: float, log_rate: float, units: Sequence[Unit]) -> Candidate:
        """`cycles` are those for one vector."""
        each = prices.for_each_anchor(cycles / LANES, self._is_dense, self._levels.is_packed)
        return Candidate(cycles=each, log_rate=log_rate, units=units, levels=self._levels)

    def _units(self, price: float) -> list[Unit]:
        """The row of units that is worth the most, by dynamic programming from the 3' end."""
        size, tilt = len(self._choices), self._levels.tilt
        worth, chosen = [0.0] * (size + 1), {}
        for index in reversed(range(size)):
            choices = self._choices[index]
            worths = [worth[it.stop] - price * it.weights[tilt] - it.cycles for it in choices]
            worth[index] = max(worths)
            chosen[index] = choices[worths.index(worth[index])]
        units = [chosen[0]]
        while units[-1].stop < size:
            units.append(chosen[units[-1].stop])
        return units

    def _excerpts(self, units: Sequence[Unit]) -> Iterator[Candidate]:
        tests = [index for index, unit in enumerate(units) if not unit.is_gap]
        step = len(tests) // MOST_EDGES + 1
        firsts, lasts = tests[::step], tests[::-step][::-1]
        if self._anchor is not None:
            middle = next(index for index, unit in enumerate(units) if self._anchor < unit.stop)
            if units[middle].is_gap:
                return
            firsts = [*(index for index in firsts if index < middle), middle]
            lasts = [middle, *(index for index in lasts if index > middle)]
        cycles = [0.0, *accumulate(unit.cycles for unit in units)]
        weights = [self._selectivity.total([])]
        for unit in units:
            weights.append([*map(add, weights[-1], unit.weights)])
        for first in firsts:
            for last in lasts:
                if last >= first:
                    rate = self._selectivity.log_rate(map(sub, weights[last + 1], weights[first]))
                    work = cycles[last + 1] - cycles[first] + 2 * prices.LOOP
                    yield self._candidate(work, rate, units[first : last + 1])
                    if rate < LEAST_LOG_RATE:
                        break

    def _lookups(self, first: int, last: int) -> Iterator[Candidate]:
        if lookup := self._levels.lookup(first):
            lengths = self._lengths(first + 1, last) + 2 * lookup.trailing
            rate = log(lengths * 0.25**lookup.size + COLLISIONS)
            pieces: list[Piece] = [
                lookup,
                *map(as_gap, self._levels.pieces[first + 1 : last]),
                lookup,
            ]
            weights = self._selectivity.of(lookup)
            unit = Unit(first=first, pieces=pieces, weights=weights, cycles=prices.LOOKUP)
            yield self._candidate(prices.LOOKUP, rate, [unit])

    def _single(self, index: int, piece: Piece) -> Unit:
        if isinstance(piece, Gap):
            line = self._vectors(index) * prices.gap_cycles(piece)
        else:
            line = self._vectors(index) * prices.fold_cycles(length_count(piece))
        cycles = line + self._word_cycles(index, piece) + self._gathering([piece])
        return Unit(first=index, pieces=[piece], weights=self._selectivity.of(piece), cycles=cycles)

    def _enclosure(self, first: int, stop: int) -> Unit:
        pieces = self._levels.paired(first, stop)
        cycles = self._gathering(pieces) + 2 * prices.TERM * self._cells(first, stop)
        opened: list[int] = []
        for index, piece in enumerate(pieces, first):
            start = index
            if not isinstance(piece, Stem):
                cycles += self._word_cycles(index, piece)
            elif index < self._levels.partner[index]:
                opened.append(index)
                continue
            else:
                start, share = opened.pop(), self._selectivity.share_read(piece)
                vectors = self._cells(start, index + 1) / self._lengths(start, index + 1)
                inner = self._lengths(start + 1, index)
                cycles += vectors * prices.stem_cycles(piece, share, inner)
            if opened and start > opened[-1] + 1:
                terms = self._cells(opened[-1] + 1, start) * self._cells(start, index + 1)
                cycles += terms / self._widths[start] * prices.JOIN
        weights = self._selectivity.of_chain(pieces)
        return Unit(first=first, pieces=pieces, weights=weights, cycles=cycles)

    def _word_cycles(self, index: int, piece: Piece) -> float:
        if isinstance(piece, Gap):
            return 0
        share, bound = self._selectivity.share_read(piece), self._levels.bound
        return self._vectors(index) * prices.word_cycles(piece, share, bound, self._is_dense)

    def _gathering(self, pieces: Sequence[Piece]) -> float:
        return 0 if self._is_dense else prices.GATHER * sum(piece.longest for piece in pieces)

    def _vectors(self, index: int) -> int:
        return min(self._widths[index], self._widths[index + 1])

    def _lengths(self, first: int, stop: int) -> int:
        return self._spreads[stop] - self._spreads[first] + 1

    def _cells(self, first: int, stop: int) -> int:
        """Of the grid between two boundaries."""
        starts, ends, lengths = self._widths[first], self._widths[stop], self._lengths(first, stop)
        return lengths if self._is_dense else min(starts * ends, min(starts, ends) * lengths)
