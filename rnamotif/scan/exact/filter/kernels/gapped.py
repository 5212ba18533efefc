"""Strings with gaps whose errors are not counted, aligned along diagonals.

Diagonal d reads each letter of the pattern d nucleotides later, after d more insertions than
deletions. A string is aligned from the end that is nearer to the anchor, since all its lengths
have that end in common.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import Lanes, add, load, lookup, lower, splat, store
from rnamotif.scan.exact.filter.kernels.grids import byte_count, cell, fill, put, starts
from rnamotif.scan.exact.filter.kernels.rows import all_dead, coarse
from rnamotif.scan.exact.filter.structs import DEAD, ROW_SIZE, Stage, StageStep


@inline
def _beginning(stage: Stage, step: StageStep) -> tuple[Bytes, Bytes, int]:
    """The first letter and the first row to be read, and the direction: 1 or -1."""
    grid, tables = step.target, stage.tables + step.tables
    if starts(grid, grid.shortest) == starts(grid, grid.longest):
        return stage.plane + grid.start_low * stage.stride, tables, 1
    return stage.plane + (grid.end_low - 1) * stage.stride, tables + (step.rows - 1) * ROW_SIZE, -1


@inline
def _put_length(stage: Stage, step: StageStep, length: int, at: int, cost: Lanes) -> None:
    grid = step.target
    if length >= grid.shortest:
        put(step, cell(stage, grid, length, starts(grid, length)[0]) + at, coarse(step, cost))


@kernel
def match_one_gap(stage: Stage, step: StageStep) -> None:
    """The usual case, whose three diagonals stay in registers."""
    plane, tables, direction = _beginning(stage, step)
    first, last = starts(step.target, step.length)
    stride, rows = direction * stage.stride, step.rows
    for at in range(0, byte_count(stage, first, last), LANES):
        letter, table = plane + at, tables
        straight, inserted, deleted = lookup(table, load(letter)), splat(DEAD), splat(0)
        for row in range(1, rows):
            if row >= step.first_check and (row - step.first_check) & 3 == 0:
                least = coarse(step, lower(straight, lower(inserted, deleted)))
                if all_dead(stage, least):
                    straight = inserted = deleted = splat(DEAD)
                    break
            letter, table = letter + stride, table + direction * ROW_SIZE
            inserted = add(lower(inserted, straight), lookup(table, load(letter + stride)))
            deleted = lower(add(deleted, lookup(table, load(letter + -stride))), straight)
            straight = add(straight, lookup(table, load(letter)))
        _put_length(stage, step, rows, at, straight)
        _put_length(stage, step, rows + 1, at, add(inserted, splat(step.gap_cost)))
        if step.deletions:
            _put_length(stage, step, rows - 1, at, add(deleted, splat(step.gap_cost)))


@inline
def _align_row(
    stage: Stage, step: StageStep, row: int, letter: Bytes, table: Bytes, stride: int
) -> Lanes:
    """`letter` is on diagonal 0. Returns the least cost on any diagonal."""
    lowest = -min(step.gaps, row) * step.deletions
    insertion = splat(step.gap_cost if row else DEAD)
    deletion = splat(step.gap_cost if step.deletions else DEAD)
    reached, matched, least = splat(DEAD), splat(DEAD), splat(DEAD)
    state = stage.states + (1 + step.gaps + lowest) * LANES
    for diagonal in range(lowest, step.gaps + 1):
        reached = lower(load(state), add(reached, insertion))
        store(state + -LANES, lower(matched, add(reached, deletion)))
        matched = add(reached, lookup(table, load(letter + diagonal * stride)))
        least, state = lower(least, reached), state + LANES
    store(state + -LANES, matched)
    return least


@kernel
def match_banded(stage: Stage, step: StageStep) -> None:
    """Gaps are paid for but not counted, so the work is linear in their limit."""
    plane, tables, direction = _beginning(stage, step)
    first, last = starts(step.target, step.length)
    stride, middle = direction * stage.stride, stage.states + (1 + step.gaps) * LANES
    for at in range(0, byte_count(stage, first, last), LANES):
        fill(stage.states, (2 * step.gaps + 2) * LANES, DEAD)
        store(middle, splat(0))
        is_alive = True
        for row in range(step.rows):
            letter, table = plane + (at + row * stride), tables + row * direction * ROW_SIZE
            least = _align_row(stage, step, row, letter, table, stride)
            if row >= step.first_check and all_dead(stage, coarse(step, least)):
                is_alive = False
                break
        for diagonal in range(-step.gaps * step.deletions, step.gaps + 1):
            cost = load(middle + diagonal * LANES) if is_alive else splat(DEAD)
            _put_length(stage, step, step.rows + diagonal, at, cost)
        if stage.cancelled[0]:
            return
