"""A string's cost at every start."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import add, load, lower, pair_index, splat
from rnamotif.scan.exact.filter.kernels.grids import byte_count, cell, put, starts
from rnamotif.scan.exact.filter.kernels.rows import (
    add_entry,
    add_row,
    all_dead,
    coarse,
    get_state,
    is_hopeless,
    or_gap_from,
    reset_states,
    set_state,
    within_limit,
)
from rnamotif.scan.exact.filter.structs import DEAD, Stage, StageStep


@inline
def _match_gapless(stage: Stage, step: StageStep, is_dense: bool) -> None:
    """One row takes two letters. In a dense stage they are neighbours, which one load gives."""
    first, last = starts(step.target, step.length)
    target, plane = cell(stage, step.target, step.length, first), stage.plane + first * stage.stride
    offsets, rows, before = (
        stage.numbers + step.offsets,
        step.rows,
        stage.scratch + step.left.offset,
    )
    unchecked = step.first_check if step.first_check + 2 < rows else rows
    for at in range(0, byte_count(stage, first, last), LANES):
        cost, errors, row, stop = splat(0), splat(0), 0, unchecked
        letters = plane + (at + stage.to_second * is_dense)
        while True:
            while row < stop:
                index = load(letters + offsets[2 * row])
                if not is_dense:
                    index = pair_index(index, load(letters + offsets[2 * row + 1]))
                cost, errors = add_entry(stage, step, cost, errors, row, index)
                row += 1
            if row == rows or is_hopeless(stage, step, cost, errors):
                break
            stop = min(stop + 3, rows)
        cost = within_limit(step, coarse(step, cost), errors)
        put(step, target + at, add(cost, load(before + at)))


@kernel
def match_string(stage: Stage, step: StageStep) -> None:
    _match_gapless(stage, step, False)


@kernel
def match_dense_string(stage: Stage, step: StageStep) -> None:
    _match_gapless(stage, step, True)


@inline
def _align(
    stage: Stage, step: StageStep, letters: Bytes, most_inserted: int, most_deleted: int
) -> bool:
    """States count insertions and deletions. False if every lane of every state is dead."""
    reset_states(stage, step, step.gaps)
    for row in range(step.rows):
        for inserted in range(1, most_inserted + 1 if row else 1):
            for deleted in range(min(most_deleted, step.gaps - inserted) + 1):
                cost, errors = get_state(stage, step, inserted, deleted)
                cost, errors = or_gap_from(stage, step, inserted - 1, deleted, cost, errors)
                set_state(stage, step, inserted, deleted, cost, errors)
        least = splat(DEAD)
        for inserted in range(most_inserted + 1):
            for deleted in range(min(most_deleted, step.gaps - inserted, row + 1), -1, -1):
                letter = letters + max(row + inserted - deleted, 0) * stage.stride
                cost, errors = get_state(stage, step, inserted, deleted)
                cost, errors = add_row(stage, step, cost, errors, row, letter, letter)
                cost, errors = or_gap_from(stage, step, inserted, deleted - 1, cost, errors)
                cost = within_limit(step, cost, errors)
                set_state(stage, step, inserted, deleted, cost, errors)
                least = lower(least, cost)
        if all_dead(stage, least):
            return False
    return True


@kernel
def _match_lengths(stage: Stage, step: StageStep, shortest: int, longest: int) -> None:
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
                best = lower(best, get_state(stage, step, deleted + surplus, deleted)[0])
            put(step, cell(stage, step.target, length, first) + at, best)
        if stage.cancelled[0]:
            return


@kernel
def match_gapped_string(stage: Stage, step: StageStep) -> None:
    """Gaps and errors are both counted."""
    shortest = max(step.length - step.gaps * step.deletions, 0)
    longest = step.length + step.gaps
    if starts(step.target, shortest) == starts(step.target, longest):
        _match_lengths(stage, step, shortest, longest)
    else:
        for length in range(shortest, longest + 1):
            _match_lengths(stage, step, length, length)
