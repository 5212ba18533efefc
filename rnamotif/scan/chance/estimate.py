"""A rough chance rate that is cheap enough to work out before every search: no NumPy, no scan.

It takes the bases as uniform and errs low, since a false alarm is worse than none: of all
placements it counts one for each total length, without insertions or bulges.
"""

from collections.abc import Iterator, Sequence
from math import erfc, sqrt
from typing import NamedTuple

from rnamotif.motif.alphabet import ANY
from rnamotif.motif.model import Helix, Length, Motif, Multiplex, Spacer, String
from rnamotif.motif.outcomes import (
    Outcome,
    column_outcomes,
    layer_outcomes,
    letter_outcomes,
    site_outcomes,
)

EVERYWHERE = 0.1
"""Occurrences for each position of a strand."""
MOST_POSITIONS = 500


class _Fit(NamedTuple):
    """The chance that an element keeps its hard limits, and its cost's moments if it does."""

    chance: float
    mean: float
    variance: float


def matches_nearly_everywhere(motif: Motif, max_cost: int | None = None) -> bool:
    """`max_cost` overrides the motif's own."""
    if motif.band or motif.target or motif.has_gap_costs or _positions(motif) > MOST_POSITIONS:
        return False
    bound = motif.max_cost if max_cost is None else max_cost
    rate = float(_total_lengths(motif, bound))
    mean = variance = 0.0
    for fit in _fits(motif):
        rate *= fit.chance
        mean, variance = mean + fit.mean, variance + fit.variance
        if rate < EVERYWHERE:
            return False
    if bound is not None:
        rate *= erfc((mean - bound - 0.5) / sqrt(2 * max(variance, 1e-9))) / 2
    return rate >= EVERYWHERE


def _positions(motif: Motif) -> int:
    """Those that say something. With many, the estimate is slow, and hardly ever an alarm."""
    letters = (x for it in motif.elements if isinstance(it, String) for x in it.letters)
    columns = (x for it in motif.elements if isinstance(it, Helix) for x in it.columns)
    return sum(x.code != ANY or bool(x.costs) for x in letters) + sum(1 for _ in columns)


def _free_lengths(length: Length, bound: int | None) -> tuple[int, int]:
    if bound is None or length.highest_cost == 0:
        return length.low, length.high
    return length.ideal_low, length.ideal_high


def _total_lengths(motif: Motif, bound: int | None) -> int:
    slack = 0
    for element in motif.elements:
        if isinstance(element, String):
            slack += sum(letter.optional for letter in element.letters)
        elif isinstance(element, Spacer):
            low, high = _free_lengths(element.length, bound)
            slack += high - low
    if motif.spans:
        slack = min(slack, motif.extent[1] - motif.extent[0])
    return slack + 1


def _fits(motif: Motif) -> Iterator[_Fit]:
    for site in motif.sites:
        yield _fit([site_outcomes(site)], 0, site.mispairs)
    for element in motif.elements:
        if isinstance(element, String):
            letters = (x for x in element.letters if x.code != ANY or x.costs)
            # A letter that does not fit may be left out instead.
            allowed = element.mismatches + element.indels * element.deletions
            yield _fit([letter_outcomes(element, letter) for letter in letters], allowed, 0)
        elif isinstance(element, Helix):
            columns = (column for column in element.columns if not column.optional)
            outcomes = [column_outcomes(element, column) for column in columns]
            fit = _fit(outcomes, element.mismatches, element.mispairs)
            yield fit._replace(mean=fit.mean + element.length.cost(element.length.low))
        elif isinstance(element, Multiplex):
            fit = _fit(layer_outcomes(element)[: element.length.low], 0, element.mispairs)
            yield fit._replace(mean=fit.mean + element.length.cost(element.length.low))


def _fit(positions: Sequence[Sequence[Outcome]], mismatches: int, mispairs: int) -> _Fit:
    # By the errors so far: the chance, and its products with the cost and the cost squared.
    states = {(0, 0): [1.0, 0.0, 0.0]}
    for outcomes in positions:
        kinds: dict[tuple[int, int], list[float]] = {}
        share = 1 / len(outcomes)
        for wrong, unpaired, cost in outcomes:
            # A limit that cannot be passed needs no count.
            errors = (
                wrong * (mismatches < 2 * len(positions)),
                unpaired * (mispairs < len(positions)),
            )
            _add(kinds, errors, share, share * cost, share * cost * cost)
        before, states = states, {}
        for (a, b), (p, p1, p2) in before.items():
            for (c, d), (q, q1, q2) in kinds.items():
                if a + c <= mismatches and b + d <= mispairs:
                    _add(
                        states,
                        (a + c, b + d),
                        p * q,
                        p1 * q + p * q1,
                        p2 * q + 2 * p1 * q1 + p * q2,
                    )
    chance, first, second = (sum(state[i] for state in states.values()) for i in range(3))
    if not chance:
        return _Fit(0.0, 0.0, 0.0)
    return _Fit(chance, first / chance, second / chance - (first / chance) ** 2)


def _add(
    sums: dict[tuple[int, int], list[float]], errors: tuple[int, int], *moments: float
) -> None:
    total = sums.setdefault(errors, [0.0, 0.0, 0.0])
    total[0] += moments[0]
    total[1] += moments[1]
    total[2] += moments[2]
