"""Estimates of the share of anchors that pass a stage, on uniform random sequence.

A piece's *weight* at a tilt t is the sum, over the ways to place it, of chance * exp(-t * cost).
By Chernoff's bound, the expected number of placements within the bound is at most exp(t * bound)
times the product of the weights. So logarithms of weights add up along an excerpt, and are kept for
a few tilts side by side.

Take 20 letters, each free for one base and costing 1 for the others, and a bound of 5. At t = 2 a
letter weighs 1/4 + 3/4 * exp(-2) = 0.35, and the estimate is exp(10) * 0.35 ** 20 / 11 = 2e-6. The
true share is 4e-6. The division by 1 + t * bound makes up for the bound's overshoot.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from math import comb, exp, expm1, log
from operator import add

from rnamotif.scan.exact.filter.pieces import NEVER, Gap, Piece, Row, Stem, Word, length_count
from rnamotif.scan.exact.filter.structs import SEGMENTS

Weights = Sequence[float]
"""Logarithms, by tilt."""

EXPONENTS = (0, 2, 5, 10, 18, 32, 56)
"""Each is a tilt times the bound."""
MOST_ERRORS = 12
"""A higher limit on errors is not counted out. It gets a Chernoff bound of its own."""
ERROR_TILTS = (0, 0.1, 0.3, 0.7, 1.5, 3)
LEAST = 1e-300
LOG_ALL_LANES = -8
"""At this log rate, a whole vector of anchors nearly always fails. A look for a live lane that goes
either way by chance costs more than the rows that it saves."""


class Selectivity:
    def __init__(self, bound: int) -> None:
        self._exponents = EXPONENTS if bound else EXPONENTS[:1]
        self._corrections = [exponent - log(1 + exponent) for exponent in self._exponents]
        self.tilts = [exponent / max(bound, 1) for exponent in self._exponents]
        self.of = cache(self._weights)
        self._factors, self._by_errors = cache(self._cost_factors), cache(self._row_by_errors)

    def total(self, each: Iterable[Weights]) -> Weights:
        return [*map(sum, zip([0.0] * len(self.tilts), *each, strict=True))]

    def of_chain(self, pieces: Sequence[Piece]) -> Weights:
        """A stem counts once, though it stands twice."""
        stems = dict.fromkeys(piece for piece in pieces if isinstance(piece, Stem))
        others = (piece for piece in pieces if not isinstance(piece, Stem))
        return self.total(map(self.of, (*stems, *others)))

    def log_rate(self, weights: Iterable[float]) -> float:
        """Of the expected number of placements at an anchor."""
        return min(map(add, weights, self._corrections))  # type: ignore[no-any-return]

    def best_tilt(self, weights: Weights) -> int:
        """The index of the tilt that gives `log_rate`."""
        return [*map(add, weights, self._corrections)].index(self.log_rate(weights))

    def share_read(self, word: Word, is_packed: bool = False) -> float:
        """The share of its rows that are read before all lanes are above the bound."""
        tilted = zip(self.of(word), self._corrections, strict=True)
        enough = LOG_ALL_LANES - log(SEGMENTS) * is_packed
        return min([1.0, *((enough - c) / weight for weight, c in tilted if weight < 0)])

    def _cost_factors(self, cost: int) -> list[float]:
        return [0.0 if cost == NEVER else exp(-tilt * cost) for tilt in self.tilts]

    def _sum(self, costs: Iterable[int]) -> list[float]:
        return self.total(map(self._factors, costs))  # type: ignore[return-value]

    def _weights(self, piece: Piece) -> Weights:
        if not isinstance(piece, Gap):
            weights = [self._word(piece, tilt) for tilt in range(len(self.tilts))]
        elif piece.costs:
            weights = self._sum(piece.costs)
        else:
            weights = [length_count(piece)] * len(self.tilts)
        return [log(max(weight, LEAST)) for weight in weights]

    def _row_by_errors(self, row: Row) -> list[tuple[float, ...]]:
        """By tilt, the row's weight with no error, with one, and with more."""
        costs: tuple[list[int], ...] = [], [], []
        for cost, errors in zip(*row, strict=True):
            costs[min(errors, 2)].append(cost)
        none, size = [0.0] * len(self.tilts), len(row.costs)
        shares = ([it / size for it in self._sum(some)] if some else none for some in costs)
        return [*zip(*shares, strict=True)]

    def _prefixes(self, rows: Sequence[Row], errors: int, tilt: int) -> list[float]:
        """The weight of the first 0, 1, 2 ... rows, with at most so many errors."""
        weights = [self._by_errors(row)[tilt] for row in rows]
        if 0 < errors <= MOST_ERRORS:
            counts, sums = [1.0] + [0.0] * errors, [1.0]
            for w0, w1, w2 in weights:
                earlier = zip(counts, [0, *counts], [0, 0, *counts], strict=False)
                counts = [a * w0 + b * w1 + c * w2 for a, b, c in earlier]
                sums.append(sum(counts))
            return sums
        bounds = []
        for error_tilt in ERROR_TILTS if errors else ERROR_TILTS[:1]:
            one, logs = exp(-error_tilt), [error_tilt * errors]
            for w0, w1, w2 in weights:
                logs.append(logs[-1] + log(w0 + (w1 + w2 * one) * one + LEAST))
            bounds.append(logs)
        return [exp(min(logs)) for logs in zip(*bounds, strict=True)]

    def _word(self, word: Word, tilt: int) -> float:
        total = 0.0
        for rows in word.variants:
            prefixes = self._prefixes(rows, word.errors, tilt)
            if isinstance(word, Stem):
                counts = range(len(rows) - word.trailing, len(rows) + 1)
                total += sum(
                    prefixes[n] * self._factors(word.column_costs[n])[tilt] for n in counts
                )
            else:
                total += prefixes[-1]
        # Alignments with gaps in neighbouring places share most rows, so they count for less.
        one_gap = self._factors(word.gap_cost)[tilt] * (1.2 + word.deletions)
        places = len(word.variants[0])
        total *= sum(comb(places, gaps) * one_gap**gaps for gaps in range(word.gaps + 1))
        # However many alignments a length has, it counts once.
        return min(total, 0.9 * length_count(word) ** (1 + isinstance(word, Stem)))


def share_passing(log_rate: float) -> float:
    """The chance that an anchor has at least one placement."""
    return -expm1(-exp(min(log_rate, 9)))
