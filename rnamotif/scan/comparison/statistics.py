"""Exact one-sided tests of whether too many records of a set have a hit.

Both tests take the total number of records with a hit as given, and ask how it would be shared
out by chance. The count in the set is then a sum of binomial variables.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, stats

Floats = NDArray[np.float64]

LEAST_P = 1e-300
"""A smaller p-value is given as this, since floating point ends soon after."""
_CUTOFF_GROWTH = 1.5
"""A cutoff is worth trying if it admits this many times the records of the one before."""
_CLASSES_PER_E = 50
"""Records whose lengths differ by less than 2% are taken as equally long."""


def cutoffs(costs: Iterable[int]) -> list[int]:
    """Chooses the cutoffs to try, from the best costs of the records on both sides together.

    They do not depend on which side a record is on, so their number is all that `p` must pay for.
    """
    chosen: list[int] = []
    admitted = last = 0
    counts = sorted(Counter(costs).items())
    for cost, count in counts:
        admitted += count
        if admitted >= _CUTOFF_GROWTH * last or cost == counts[-1][0]:
            chosen.append(cost)
            last = admitted
    return chosen


def p_among_shuffles(observed: int, hits_by_record: Iterable[int], shuffles: int) -> float:
    """Tests a set against its shuffles, given how many of each record and its shuffles have a hit.

    By chance a record is like any of its shuffles. So if it and its 20 shuffles have 3 hits, it is
    one of those with a chance of 3 in 21, whatever its length and composition.
    """
    groups = Counter(hits_by_record)
    chances = _sum_of_binomials((count, hits / (shuffles + 1)) for hits, count in groups.items())
    return float(chances[observed:].sum())


def p_against_control(observed: int, in_control: int, room: Floats, control_room: Floats) -> float:
    """Tests a set against a control. A record's room is the number of places for a hit in it.

    By chance, hits come at one rate on both sides. If all records are equally long, this is
    Fisher's exact test. If hits are rare, it is the binomial test on the sides' shares of the room.
    """
    total = observed + in_control
    if not observed or total == len(room) + len(control_room):
        return 1.0
    rate = _rate(total, np.concatenate([room, control_room]))
    own, other = (_count_with_hit(side, rate, total) for side in (room, control_room))
    joint = own * other[::-1]
    return float(joint[observed:].sum() / joint.sum())


def expected_from_control(in_control: float, room: Floats, control_room: Floats) -> float:
    """Returns how many records of the set would have a hit at the control's rate."""
    if in_control >= len(control_room):
        return float(len(room))
    return float(-np.expm1(-_rate(in_control, control_room) * room).sum())


def q_values(p_values: Sequence[float]) -> list[float]:
    """Returns Benjamini and Hochberg's false discovery rates."""
    return [*map(float, stats.false_discovery_control(p_values))]


def differ(counts: Sequence[int], others: Sequence[int], least_distance: float) -> bool:
    """Whether two tables of counts differ beyond chance, and by this much in total variation."""
    table = np.array([counts, others], float) + 1
    shares = table / table.sum(axis=1, keepdims=True)
    distance = np.abs(shares[0] - shares[1]).sum() / 2
    return bool(distance >= least_distance and stats.chi2_contingency(table).pvalue < 0.001)


def _rate(with_hit: float, room: Floats) -> float:
    """Returns the hits per place at which so many of the records are expected to have one."""

    def excess(log_rate: float) -> float:
        return float(-np.expm1(-np.exp(log_rate) * room).sum() - with_hit)

    return float(np.exp(optimize.brentq(excess, -50, 10)))


def _count_with_hit(room: Floats, rate: float, most: int) -> Floats:
    """Returns the chances that 0, 1 and so on up to `most` of the records have a hit."""
    _, classes, counts = np.unique(
        np.round(np.log(room) * _CLASSES_PER_E), return_inverse=True, return_counts=True
    )
    means = np.bincount(classes, -np.expm1(-rate * room)) / counts
    chances = _sum_of_binomials(zip(counts, np.minimum(means, 1), strict=True), most)
    return np.pad(chances, (0, most + 1 - len(chances)))


def _sum_of_binomials(groups: Iterable[tuple[int, float]], most: int = 1 << 62) -> Floats:
    """Returns the distribution of a sum, from each term's trials and chance, as far as `most`."""
    terms = (stats.binom.pmf(np.arange(min(n, most) + 1), n, chance) for n, chance in groups)

    def added(first: Floats, second: Floats) -> Floats:
        return np.convolve(first, np.trim_zeros(second, "b"))[: most + 1]

    return reduce(added, terms, np.ones(1))
