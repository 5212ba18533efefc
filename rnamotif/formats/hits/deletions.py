"""Finds which positions a hit's string or helix with priced gaps has left out.

A hit's marks say which letters are inserted. The others take the positions that cost least.
"""

from collections.abc import Sequence
from math import inf

from rnamotif.motif.alphabet import BASES_OF, CODES
from rnamotif.motif.gaps import Gap
from rnamotif.motif.hit import INSERTED, Hit
from rnamotif.motif.model import Helix, String
from rnamotif.motif.outcomes import allowed_costs

_RULED_OUT = 1 << 30


def kept_positions(element: String | Helix, hit: Hit) -> Sequence[int]:
    """For its letters or pairs that are not inserted, from the outermost on."""
    edges = [hit.boundaries[at] for at in hit.model.boundaries[element.name]]
    fives = [at for at in range(*edges[:2]) if hit.marks[at] != INSERTED]
    if len(fives) in (0, len(element.gaps)):
        return range(len(fives))
    threes = [at for at in range(edges[-2], edges[-1])[::-1] if hit.marks[at] != INSERTED]

    def cost_of(number: int, costs: Sequence[int | None], position: int) -> int:
        gaps, five, three = element.gaps[position], fives[number], threes[number]
        readings = BASES_OF[CODES[hit.sequence[five]]]
        cost = _opening(gaps.insert) * (five + 1 < edges[1] and hit.marks[five + 1] == INSERTED)
        if isinstance(element, Helix):
            readings = tuple(
                4 * a + b for a in readings for b in BASES_OF[CODES[hit.sequence[three]]]
            )
            cost += _opening(gaps.insert3) * (
                three + 1 < edges[3] and hit.marks[three + 1] == INSERTED
            )
        return cost + sum(costs[it] or 0 for it in readings) // len(readings)

    # By the letters taken, and whether the last position was left out: a cost, and the positions.
    best: dict[tuple[int, bool], tuple[int, tuple[int, ...]]] = {(0, False): (0, ())}
    for position, costs in enumerate(allowed_costs(element)):
        before, best = best, {}
        delete = element.gaps[position].delete or Gap(_RULED_OUT, _RULED_OUT)
        for (taken, was_left_out), (cost, kept) in before.items():
            choices = {(taken, True): (cost + delete[was_left_out], kept)}
            if taken < len(fives):
                choices[taken + 1, False] = (
                    cost + cost_of(taken, costs, position),
                    (*kept, position),
                )
            for key, choice in choices.items():
                best[key] = choice if choice[0] < best.get(key, (inf,))[0] else best[key]
    return min(choice for (taken, _), choice in best.items() if taken == len(fives))[1]


def _opening(gap: Gap | None) -> int:
    return gap.open if gap else _RULED_OUT
