"""A string's cost at every start."""

from rnamotif.filter.kernels.grids import byte_count, cell, starts
from rnamotif.filter.kernels.rows import (
    add_row,
    all_dead,
    get_state,
    is_checkpoint,
    or_gap_from,
    reset_states,
    set_state,
    within_limit,
)
from rnamotif.filter.layout import DEAD, Stage, Step
from rnamotif.native.jit import inline, kernel
from rnamotif.native.layout import LANES
from rnamotif.native.structs import Bytes
from rnamotif.native.vectors import Lanes, load, lower, splat, store


@kernel
def match_string(stage: Stage, step: Step) -> None:
    """Without gaps, one row takes two letters."""
    first, last = starts(step.target, step.length)
    target, plane = cell(step.target, step.length, first), stage.plane + first * stage.stride
    tables, offsets, rows = step.tables, step.offsets, step.rows
    for at in range(0, byte_count(stage, first, last), LANES):
        cost, errors = splat(0), splat(0)
        for row in range(rows):
            if is_checkpoint(row, rows) and all_dead(stage, within_limit(step, cost, errors)):
                break
            one, other = plane + (at + offsets[2 * row]), plane + (at + offsets[2 * row + 1])
            cost, errors = add_row(cost, errors, tables, row, one, other)
        store(target + at, lower(load(target + at), within_limit(step, cost, errors)))


@inline
def _align(stage: Stage, step: Step, letters: Bytes, surplus: int) -> Lanes:
    """States count insertions and deletions, which end up `surplus` apart."""
    most_deleted = min((step.gaps - surplus) >> 1, step.gaps * step.deletions)
    most_inserted = most_deleted + surplus
    reset_states(stage, step.gaps)
    for row in range(step.rows):
        for inserted in range(1, most_inserted + 1 if row else 1):
            for deleted in range(most_deleted + 1):
                cost, errors = get_state(stage, inserted, deleted)
                cost, errors = or_gap_from(stage, step, inserted - 1, deleted, cost, errors)
                set_state(stage, inserted, deleted, cost, errors)
        for inserted in range(most_inserted + 1):
            for deleted in range(min(most_deleted, row + 1), -1, -1):
                letter = letters + max(row + inserted - deleted, 0) * stage.stride
                cost, errors = get_state(stage, inserted, deleted)
                cost, errors = add_row(cost, errors, step.tables, row, letter, letter)
                cost, errors = or_gap_from(stage, step, inserted, deleted - 1, cost, errors)
                set_state(stage, inserted, deleted, cost, errors)
    best = splat(DEAD)
    for deleted in range(max(-surplus, 0), most_deleted + 1):
        cost, errors = get_state(stage, deleted + surplus, deleted)
        best = lower(best, within_limit(step, cost, errors))
    return best


@kernel
def match_gapped_string(stage: Stage, step: Step) -> None:
    grid = step.target
    shortest = max(step.length - step.gaps * step.deletions, grid.shortest)
    for length in range(shortest, min(step.length + step.gaps, grid.longest) + 1):
        first, last = starts(grid, length)
        target, plane = cell(grid, length, first), stage.plane + first * stage.stride
        for at in range(0, byte_count(stage, first, last), LANES):
            cost = _align(stage, step, plane + at, length - step.length)
            store(target + at, lower(load(target + at), cost))
