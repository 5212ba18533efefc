"""What each base at a string's letter, or each pair at a helix's column, amounts to."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from rnamotif.motif.alphabet import BASES
from rnamotif.motif.model import WOBBLE, Column, Helix, Letter, Multiplex, Pairs, Site, String

_PAIRS = [(five, three, BASES[five] + BASES[three]) for five in range(4) for three in range(4)]


class Outcome(NamedTuple):
    mismatches: int
    mispairs: int
    cost: int


def letter_outcomes(string: String, letter: Letter) -> list[Outcome]:
    """For A, C, G and T."""
    outcomes = []
    for base, cost in enumerate(letter.costs or (0,) * 4):
        wrong = ~letter.code >> base & 1
        if not (string.gaps and letter.costs):
            cost += wrong * string.mismatch_cost
        outcomes.append(Outcome(wrong, 0, cost))
    return outcomes


def column_outcomes(helix: Helix, column: Column) -> list[Outcome]:
    """At 4 * (5' base) + (3' base)."""
    outcomes = []
    for (five, three, pair), cost in zip(_PAIRS, column.costs or (0,) * 16, strict=True):
        wrong, wrong_three = ~column.five >> five & 1, ~column.three >> three & 1
        unpaired = int(pair not in helix.pairs)
        if helix.close_mismatch_is_mispair:
            unpaired |= wrong_three
        else:
            wrong += wrong_three
        if not (helix.gaps and column.costs):
            cost += helix.mispair_cost if unpaired else helix.wobble_cost * (pair in WOBBLE)
            cost += wrong * helix.mismatch_cost
        outcomes.append(Outcome(wrong, unpaired, cost))
    return outcomes


def layer_outcomes(multiplex: Multiplex) -> list[tuple[Outcome, ...]]:
    """For each layer, by combination of bases in alphabetical order."""
    unpriced = (None,) * (multiplex.length.high - len(multiplex.costs))
    return [
        _layer(multiplex.strands, multiplex.pairs, multiplex.mispair_cost, costs)
        for costs in (*multiplex.costs, *unpriced)
    ]


@lru_cache(256)
def _layer(
    strands: int, pairs: Pairs, mispair_cost: int, costs: tuple[int, ...] | None
) -> tuple[Outcome, ...]:
    unpaired = [int("".join(bases) not in pairs) for bases in product(BASES, repeat=strands)]
    return tuple(
        Outcome(0, wrong, cost + wrong * mispair_cost)
        for wrong, cost in zip(unpaired, costs or (0,) * len(unpaired), strict=True)
    )


def site_outcomes(site: Site) -> tuple[Outcome, ...]:
    """By combination of bases, in alphabetical order."""
    mispair = Outcome(0, 1, site.mispair_cost)
    return tuple(mispair if cost is None else Outcome(0, 0, cost) for cost in site.costs)


def allowed_costs(element: String | Helix) -> list[tuple[int | None, ...]]:
    """By position, the cost of each base or pair. None where that alone passes a hard limit."""
    if isinstance(element, String):
        if element.gaps and all(letter.costs for letter in element.letters):
            return [letter.costs or () for letter in element.letters]
        outcomes, mispairs = [letter_outcomes(element, it) for it in element.letters], 0
    else:
        if element.gaps and all(column.costs for column in element.columns):
            return [column.costs or () for column in element.columns]
        outcomes, mispairs = (
            [column_outcomes(element, it) for it in element.columns],
            element.mispairs,
        )

    def is_allowed(it: Outcome) -> bool:
        return bool(element.gaps) or (
            it.mismatches <= element.mismatches and it.mispairs <= mispairs
        )

    return [tuple(it.cost if is_allowed(it) else None for it in each) for each in outcomes]
