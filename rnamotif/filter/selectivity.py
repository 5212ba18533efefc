"""Estimates of the share of anchors that pass a stage, on uniform random sequence.

By Chernoff's bound, for any tilt t, the expected number of placements within the bound is at most
exp(t * bound) times the product of each piece's weight: its sum of chance * exp(-t * cost). So
the logarithms of weights add up along a window, for a few tilts side by side.
"""

from collections import Counter
from functools import cache
from math import comb, exp, log

from rnamotif.filter.pieces import Gap, Piece, Row, Stem, Word
from rnamotif.filter.structs import DEAD

Weights = list[float]

EXPONENTS = (0, 1.5, 3, 6, 11, 20, 36)
"""Each is a tilt times the bound."""
MOST_ERRORS = 12
LEAST = 1e-300


class Selectivity:
    def __init__(self, bound: int) -> None:
        self._exponents = EXPONENTS if bound else EXPONENTS[:1]
        self._tilts = [exponent / max(bound, 1) for exponent in self._exponents]
        self.neutral: Weights = [0.0] * len(self._tilts)
        self.of = cache(self._weights)
        self._outcomes = cache(self._row_outcomes)

    def log_rate(self, weights: Weights) -> float:
        # The bound overshoots, the more so the steeper the tilt.
        return min(w + e - log(1 + e) for w, e in zip(weights, self._exponents, strict=True))

    def rate(self, weights: Weights) -> float:
        return 1 - exp(-exp(min(self.log_rate(weights), 9))) or exp(self.log_rate(weights))

    def promise(self, weights: Weights) -> float:
        """Ranks pieces that are too weak to rule out anything yet: the lower the better."""
        return weights[len(weights) // 2]

    def _weights(self, piece: Piece) -> Weights:
        if isinstance(piece, Word):
            return [log(max(self._word(piece, tilt), LEAST)) for tilt in self._tilts]
        return [log(max(self._gap(piece, tilt), LEAST)) for tilt in self._tilts]

    @staticmethod
    def _gap(gap: Gap, tilt: float) -> float:
        counts = Counter(gap.costs) or {0: gap.longest - gap.shortest + 1}
        return sum(count * exp(-tilt * cost) for cost, count in counts.items())

    @staticmethod
    def _row_outcomes(row: Row, tilt: float) -> list[float]:
        """The row's weight with 0, 1, 2 and 3 errors."""
        weights = [0.0] * 4
        for cost, errors in zip(*row, strict=True):
            if cost != DEAD:
                weights[errors] += exp(-tilt * cost) / len(row.costs)
        return weights

    def _word(self, word: Word, tilt: float) -> float:
        total, is_counted = 0.0, word.errors <= MOST_ERRORS
        for rows in word.variants:
            by_errors = [1.0] + [0.0] * (word.errors * is_counted)
            sums = [1.0]
            for row in rows:
                w0, w1, w2, w3 = self._outcomes(row, tilt)
                if is_counted:
                    earlier = zip(by_errors, [0, *by_errors], [0, 0, *by_errors], strict=False)
                    by_errors = [a * w0 + b * w1 + c * (w2 + w3) for a, b, c in earlier]
                else:
                    by_errors = [by_errors[0] * (w0 + w1 + w2 + w3)]
                sums.append(sum(by_errors))
            if isinstance(word, Stem):
                counts = range(len(rows) - word.trailing, len(rows) + 1)
                total += sum(sums[n] * exp(-tilt * word.column_costs[n]) for n in counts)
            else:
                total += sums[-1]
        # Alignments with gaps in neighbouring places share most rows, so they count for less.
        one_gap = exp(-tilt * word.gap_cost) * (1.2 + word.deletions)
        places = len(word.variants[0])
        return total * sum(comb(places, gaps) * one_gap**gaps for gaps in range(word.gaps + 1))
