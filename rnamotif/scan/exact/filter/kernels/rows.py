"""What strings and helices share: a cost and an error count, summed row by row.

With gaps, there is one such pair for each count of the two kinds of gap. Its halves are minimised
apart, so they may come from different alignments, and each is still a lower bound.
"""

from rnamotif.runtime.jit.decorators import inline
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import (
    Lanes,
    above,
    add,
    bits,
    either,
    load,
    lookup,
    lower,
    pair_index,
    shift_right,
    splat,
    store,
)
from rnamotif.scan.exact.filter.structs import DEAD, ROW_SIZE, Stage, StageStep


@inline
def add_entry(
    stage: Stage, step: StageStep, cost: Lanes, errors: Lanes, row: int, index: Lanes
) -> tuple[Lanes, Lanes]:
    table = stage.tables + (step.tables + row * ROW_SIZE)
    if step.errors:
        errors = add(errors, lookup(table + ROW_SIZE // 2, index))
    return add(cost, lookup(table, index)), errors


@inline
def add_row(
    stage: Stage, step: StageStep, cost: Lanes, errors: Lanes, row: int, one: Bytes, other: Bytes
) -> tuple[Lanes, Lanes]:
    return add_entry(stage, step, cost, errors, row, pair_index(load(one), load(other)))


@inline
def within_limit(step: StageStep, cost: Lanes, errors: Lanes) -> Lanes:
    return either(cost, above(errors, splat(step.errors))) if step.errors else cost


@inline
def all_dead(stage: Stage, cost: Lanes) -> bool:
    dead = above(cost, splat(stage.bound))
    return bits(dead, 0) & bits(dead, 1) == -1


@inline
def coarse(step: StageStep, cost: Lanes) -> Lanes:
    """A word's own cost, rounded down to the unit of the bound. DEAD stays DEAD."""
    if not step.fraction_bits:
        return cost
    return either(shift_right(cost, step.fraction_bits), above(cost, splat(DEAD - 1)))


@inline
def is_hopeless(stage: Stage, step: StageStep, cost: Lanes, errors: Lanes) -> bool:
    return all_dead(stage, within_limit(step, coarse(step, cost), errors))


@inline
def is_checkpoint(step: StageStep, row: int, rows: int) -> bool:
    """Whether to look for a live lane. A look costs about as much as two rows."""
    return row >= step.first_check and (row - step.first_check) & 1 == 0 and row + 2 < rows


@inline
def _state(stage: Stage, step: StageStep, a: int, b: int) -> Bytes:
    return stage.states + (a * (step.gaps + 1) + b) * 2 * LANES


@inline
def get_state(stage: Stage, step: StageStep, a: int, b: int) -> tuple[Lanes, Lanes]:
    return load(_state(stage, step, a, b)), load(_state(stage, step, a, b) + LANES)


@inline
def set_state(stage: Stage, step: StageStep, a: int, b: int, cost: Lanes, errors: Lanes) -> None:
    store(_state(stage, step, a, b), cost)
    store(_state(stage, step, a, b) + LANES, errors)


@inline
def reset_states(stage: Stage, step: StageStep, gaps: int) -> None:
    for a in range(gaps + 1):
        for b in range(gaps - a + 1):
            value = splat(DEAD if a + b else 0)
            set_state(stage, step, a, b, value, value)


@inline
def or_gap_from(
    stage: Stage, step: StageStep, a: int, b: int, cost: Lanes, errors: Lanes
) -> tuple[Lanes, Lanes]:
    """The better of a pair, and of one more gap after state (a, b)."""
    if a < 0 or b < 0:
        return cost, errors
    before = get_state(stage, step, a, b)
    return lower(cost, add(before[0], splat(step.gap_cost))), lower(errors, before[1])
