"""A string's cost at every start."""

from rnamotif.filter.kernels.grids import byte_count, cell, put, starts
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
from rnamotif.filter.structs import DEAD, Stage, Step
from rnamotif.jit.decorators import inline, kernel
from rnamotif.jit.memory import Bytes
from rnamotif.jit.sizes import LANES
from rnamotif.jit.vectors import lower, splat


@kernel
def match_string(stage: Stage, step: Step) -> None:
    """Without gaps, one row takes two letters."""
    first, last = starts(step.target, step.length)
    target, plane = cell(step.target, step.length, first), stage.plane + first * stage.stride
    offsets, rows = step.offsets, step.rows
    for at in range(0, byte_count(stage, first, last), LANES):
        cost, errors = splat(0), splat(0)
        for row in range(rows):
            if is_checkpoint(row, rows) and all_dead(stage, within_limit(step, cost, errors)):
                break
            one, other = plane + (at + offsets[2 * row]), plane + (at + offsets[2 * row + 1])
            cost, errors = add_row(step, cost, errors, row, one, other)
        put(step, target + at, within_limit(step, cost, errors))


@inline
def _align(stage: Stage, step: Step, letters: Bytes, most_inserted: int, most_deleted: int) -> bool:
    """States count insertions and deletions. False if every lane of every state is dead."""
    reset_states(stage, step.gaps)
    for row in range(step.rows):
        for inserted in range(1, most_inserted + 1 if row else 1):
            for deleted in range(min(most_deleted, step.gaps - inserted) + 1):
                cost, errors = get_state(stage, inserted, deleted)
                cost, errors = or_gap_from(stage, step, inserted - 1, deleted, cost, errors)
                set_state(stage, inserted, deleted, cost, errors)
        least = splat(DEAD)
        for inserted in range(most_inserted + 1):
            for deleted in range(min(most_deleted, step.gaps - inserted, row + 1), -1, -1):
                letter = letters + max(row + inserted - deleted, 0) * stage.stride
                cost, errors = get_state(stage, inserted, deleted)
                cost, errors = add_row(step, cost, errors, row, letter, letter)
                cost, errors = or_gap_from(stage, step, inserted, deleted - 1, cost, errors)
                cost = within_limit(step, cost, errors)
                set_state(stage, inserted, deleted, cost, errors)
                least = lower(least, cost)
        if all_dead(stage, least):
            return False
    return True


@kernel
def _match_lengths(stage: Stage, step: Step, shortest: int, longest: int) -> None:
    """Lengths that have the same starts, from one alignment."""
    first, last = starts(step.target, shortest)
    plane, deletions = stage.plane + first * stage.stride, step.gaps * step.deletions
    most_inserted = min((step.gaps + longest - step.length) >> 1, step.gaps)
    most_deleted = min((step.gaps - shortest + step.length) >> 1, deletions)
    for at in range(0, byte_count(stage, first, last), LANES):
        is_alive = _align(stage, step, plane + at, most_inserted, most_deleted)
        for length in range(shortest, longest + 1):
            best, surplus = splat(DEAD), length - step.length
            most = min((step.gaps - surplus) >> 1, deletions) if is_alive else -1
            for deleted in range(max(-surplus, 0), most + 1):
                best = lower(best, get_state(stage, deleted + surplus, deleted)[0])
            put(step, cell(step.target, length, first) + at, best)


@kernel
def match_gapped_string(stage: Stage, step: Step) -> None:
    shortest = max(step.length - step.gaps * step.deletions, 0)
    longest = step.length + step.gaps
    if starts(step.target, shortest) == starts(step.target, longest):
        _match_lengths(stage, step, shortest, longest)
    else:
        for length in range(shortest, longest + 1):
            _match_lengths(stage, step, length, length)
