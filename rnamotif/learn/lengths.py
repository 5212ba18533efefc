"""A spacer's range and costs from the lengths that were seen."""

from itertools import combinations_with_replacement, product

import numpy as np

from rnamotif.learn.alignment import Floats, Integers
from rnamotif.learn.profile import UNITS_PER_BIT
from rnamotif.motif.model import Length

OUTLIERS = 0.02
"""The share of rows, on each side, that may fall outside the range before its margin is added."""
MARGIN = 0.2
REACH = 4
"""How far past the margin an outlier may stretch the range. Each length slows the search."""
SLOPES = (1, 2, 3, 4, 6, 8, 12)
CAPS = (2, 4, 6, 8, 10, 12, 14, 16, 20)


def quantile(values: Integers, weights: Floats, share: float) -> int:
    order = np.argsort(values)
    reached = np.cumsum(weights[order]) / weights.sum()
    return int(values[order][min(int(np.searchsorted(reached, share)), len(values) - 1)])


def fit_length(lengths: Integers, weights: Floats) -> Length:
    """The semi-convex cost under which the lengths are likeliest."""
    allowed = _allowed(lengths, weights)
    low, high = int(allowed[0]), int(allowed[-1])
    seen = _smoothed(lengths, weights, allowed)

    corners = {quantile(allowed, seen, share) for share in np.linspace(0.05, 0.95, 10)}
    ideals = combinations_with_replacement(sorted(corners), 2)
    choices = np.array(
        [(*ideal, *rest) for ideal in ideals for rest in product(SLOPES, SLOPES, CAPS)]
    )
    first, last, short, long, cap = choices.T[:, :, None]
    costs = np.maximum((first - allowed) * short, (allowed - last) * long).clip(0, cap)
    bits = costs / UNITS_PER_BIT
    surprise = bits @ seen + np.log2(np.exp2(-bits).sum(axis=1))
    return _plain(Length(low, high, *choices[surprise.round(9).argmin()].tolist()))


def uncertainty(lengths: Integers, weights: Floats) -> float:
    """In bits: what a motif loses by not knowing this length."""
    shares = _smoothed(lengths, weights, _allowed(lengths, weights))
    return float(-shares @ np.log2(shares))


def _allowed(lengths: Integers, weights: Floats) -> Integers:
    """The usual lengths with a margin, and the rare ones that lie near them."""
    least, most = (quantile(lengths, weights, share) for share in (OUTLIERS, 1 - OUTLIERS))
    margin = max(round(MARGIN * (most - least)), 1)
    reach = REACH + margin
    near = lengths[(least - reach <= lengths) & (lengths <= most + reach)]
    return np.arange(max(min(least - margin, near.min()), 0), max(most + margin, near.max()) + 1)


def _smoothed(lengths: Integers, weights: Floats, allowed: Integers) -> Floats:
    """The share of each allowed length. The fewer the rows, the more goes to their neighbours."""
    distance = np.abs(allowed - lengths.clip(allowed[0], allowed[-1])[:, None])
    near = np.exp2(-distance / (0.5 + len(allowed) / 10))
    near /= near.sum(axis=1, keepdims=True)
    counts = weights @ (distance == 0) + weights @ near / weights.sum()
    return np.asarray(counts / counts.sum())


def _plain(length: Length) -> Length:
    """The same costs, with the options that do nothing at their defaults."""
    low, high, first, last = length.low, length.high, length.ideal_low, length.ideal_high
    short, long = length.short if first > low else 1, length.long if last < high else 1
    uncapped = Length(low, high, first, last, short, long)
    if uncapped.highest_cost == length.highest_cost:
        return uncapped
    return Length(low, high, first, last, short, long, length.cap)
