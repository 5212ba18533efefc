"""What an unknown letter costs in a motif with a `partial` line.

It should say nothing for or against a hit. `A=0 else=8` gives the four bases the odds 1, 1/4, 1/4
and 1/4, whose mean is 7/16, or a cost of 4.8: that is the position's *worth*. An unknown letter
costs it. The worths are scaled to add up to the motif's `bits`, so N alone scores nothing however
long the motif is.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import log2

from rnamotif.motif.model import Helix, Motif, String
from rnamotif.motif.outcomes import allowed_costs
from rnamotif.motif.seed import PER_BIT

Costs = tuple[int, ...]


def costs_with_unknown(motif: Motif) -> dict[str, list[Costs]]:
    """By element and position: five costs for a letter, the unknown one last, and 25 for a pair.

    Where errors are counted, these are the `at` costs alone.
    """
    graded = {it.name: _graded(it) for it in motif.elements if isinstance(it, String | Helix)}
    total = sum(_worth(costs) for each in graded.values() for costs in each)
    scale = PER_BIT * motif.bits / total if motif.bits is not None and total else 1
    found: dict[str, list[Costs]] = {name: [] for name in graded}
    so_far = 0.0
    for name, each in graded.items():
        for costs in each:
            # The running sum is what is rounded, so that thousands of positions add no error.
            before, so_far = so_far, so_far + _worth(costs) * scale
            found[name].append(_extended(costs, round(so_far) - round(before)))
    return found


def _graded(element: String | Helix) -> list[Costs]:
    if element.gaps:
        return allowed_costs(element)  # type: ignore[return-value]
    if isinstance(element, String):
        return [it.costs or (0,) * 4 for it in element.letters]
    return [it.costs or (0,) * 16 for it in element.columns]


@lru_cache(1 << 14)
def _worth(costs: Sequence[int]) -> float:
    least = min(costs)
    mean = sum(2 ** ((least - cost) / PER_BIT) for cost in costs) / len(costs)
    return least - PER_BIT * log2(mean)


@lru_cache(1 << 14)
def _extended(costs: Costs, unknown: int) -> Costs:
    if len(costs) == 4:
        return (*costs, unknown)

    def one_known(partners: Costs) -> int:
        return max(round(_worth(partners) + (unknown - _worth(costs)) / 2), 0)

    rows = [costs[start : start + 4] for start in range(0, 16, 4)]
    known_five = [cost for row in rows for cost in (*row, one_known(row))]
    return (*known_five, *(one_known(costs[base::4]) for base in range(4)), unknown)
