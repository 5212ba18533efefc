"""What strings and helices share: a cost and an error count, summed row by row.

With gaps, there is one such pair for each count of the two kinds of gap. Its halves are minimised
apart, so they may come from different alignments, and each is still a lower bound.
"""

from rnamotif.filter.structs import DEAD, MAX_GAPS, ROW_SIZE, Stage, Step
from rnamotif.jit.decorators import inline
from rnamotif.jit.memory import Bytes
from rnamotif.jit.sizes import LANES
from rnamotif.jit.vectors import (
    Lanes,
    above,
    add,
    bits,
    either,
    load,
    lookup,
    lower,
    pair_index,
    splat,
    store,
)

FIRST_CHECK = 6
"""The rows after which a whole vector is likely to be dead, if errors are dear."""


@inline
def add_row(
    step: Step, cost: Lanes, errors: Lanes, row: int, one: Bytes, other: Bytes
) -> tuple[Lanes, Lanes]:
    table, index = step.tables + row * ROW_SIZE, pair_index(load(one), load(other))
    if step.errors:
        errors = add(errors, lookup(table + ROW_SIZE // 2, index))
    return add(cost, lookup(table, index)), errors


@inline
def within_limit(step: Step, cost: Lanes, errors: Lanes) -> Lanes:
    return either(cost, above(errors, splat(step.errors)))


@inline
def all_dead(stage: Stage, cost: Lanes) -> bool:
    dead = above(cost, splat(stage.bound))
    return bits(dead, 0) & bits(dead, 1) == -1


@inline
def is_checkpoint(row: int, rows: int) -> bool:
    """Whether to look for a live lane. A look costs about as much as two rows."""
    return row >= FIRST_CHECK and row & 1 == 0 and row + 2 < rows


@inline
def _state(stage: Stage, a: int, b: int) -> Bytes:
    return stage.states + (a * (MAX_GAPS + 1) + b) * 2 * LANES


@inline
def get_state(stage: Stage, a: int, b: int) -> tuple[Lanes, Lanes]:
    return load(_state(stage, a, b)), load(_state(stage, a, b) + LANES)


@inline
def set_state(stage: Stage, a: int, b: int, cost: Lanes, errors: Lanes) -> None:
    store(_state(stage, a, b), cost)
    store(_state(stage, a, b) + LANES, errors)


@inline
def reset_states(stage: Stage, gaps: int) -> None:
    for a in range(gaps + 1):
        for b in range(gaps - a + 1):
            value = splat(DEAD if a + b else 0)
            set_state(stage, a, b, value, value)


@inline
def or_gap_from(
    stage: Stage, step: Step, a: int, b: int, cost: Lanes, errors: Lanes
) -> tuple[Lanes, Lanes]:
    """The better of a pair, and of one more gap after state (a, b)."""
    if a < 0 or b < 0:
        return cost, errors
    before = get_state(stage, a, b)
    return lower(cost, add(before[0], splat(step.gap_cost))), lower(errors, before[1])
