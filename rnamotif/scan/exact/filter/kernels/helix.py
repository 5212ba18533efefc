"""A helix around what it encloses, from the outside inwards: one pass serves all its lengths."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import Lanes, add, load, lower, splat
from rnamotif.scan.exact.filter.kernels.grids import byte_count, cell, length_cost, put, starts
from rnamotif.scan.exact.filter.kernels.rows import (
    add_row,
    all_dead,
    coarse,
    get_state,
    is_checkpoint,
    is_hopeless,
    or_gap_from,
    reset_states,
    set_state,
    within_limit,
)
from rnamotif.scan.exact.filter.structs import DEAD, Stage, StageStep


@inline
def _or_closed(
    stage: Stage,
    step: StageStep,
    columns: int,
    length: int,
    start: int,
    at: int,
    cost: Lanes,
    best: Lanes,
) -> Lanes:
    """The better of `best`, and of stopping here, around a stretch of this length and start."""
    inner = step.left
    first, last = starts(inner, length)
    if not (inner.shortest <= length <= inner.longest and first <= start <= last):
        return best
    extra = min(stage.tables[step.column_costs + columns] + length_cost(stage, inner, length), DEAD)
    return lower(best, add(add(cost, splat(extra)), load(cell(stage, inner, length, start) + at)))


@inline
def _start_and_lane(stage: Stage, first: int, at: int) -> tuple[int, int]:
    """A dense stage has its anchor outside every helix, so all its starts are alike."""
    return (first, at) if stage.stride == 1 else (first + at // LANES, 0)


@kernel
def _wrap_exactly(stage: Stage, step: StageStep, length: int, columns: int) -> None:
    """The usual case, where a length leaves one number of columns, has nothing to decide."""
    grid, inner, stride, inside = step.target, step.left, stage.stride, length - 2 * columns
    first = max(starts(grid, length)[0], starts(inner, inside)[0] - columns)
    last = min(starts(grid, length)[1], starts(inner, inside)[1] - columns)
    extra = min(stage.tables[step.column_costs + columns] + length_cost(stage, inner, inside), DEAD)
    target, enclosed = cell(stage, grid, length, first), cell(stage, inner, inside, first + columns)
    plane, unchecked = stage.plane + first * stride, step.first_check
    if unchecked + 2 >= columns:
        unchecked = columns
    for at in range(0, byte_count(stage, first, last), LANES):
        five, three = plane + at, plane + (at + (length - 1) * stride)
        cost, errors = add(load(enclosed + at), splat(extra)), splat(0)
        row, stop = 0, unchecked
        while True:
            while row < stop:
                cost, errors = add_row(stage, step, cost, errors, row, five, three)
                five, three, row = five + stride, three + -stride, row + 1
            cost, stop = within_limit(step, cost, errors), min(stop + 3, columns)
            if row == columns or all_dead(stage, cost):
                break
        put(step, target + at, cost)


@kernel
def wrap_helix(stage: Stage, step: StageStep) -> None:
    grid, stride = step.target, stage.stride
    for length in range(grid.shortest, grid.longest + 1):
        if stage.cancelled[0]:
            return
        fewest = max(step.length, (length - step.left.longest + 1) >> 1)
        most = min(step.rows, (length - step.left.shortest) >> 1)
        if fewest == most and not step.fraction_bits:
            _wrap_exactly(stage, step, length, most)
            continue
        first, last = starts(grid, length)
        target, plane = cell(stage, grid, length, first), stage.plane + first * stride
        for at in range(0, byte_count(stage, first, last) if fewest <= most else 0, LANES):
            start, lane = _start_and_lane(stage, first, at)
            five, three = plane + at, plane + (at + (length - 1) * stride)
            cost, errors, best = splat(0), splat(0), splat(DEAD)
            for row in range(most + 1):
                if row >= fewest:
                    own = within_limit(step, coarse(step, cost), errors)
                    best = _or_closed(
                        stage, step, row, length - 2 * row, start + row, lane, own, best
                    )
                    if row == most:
                        break
                if is_checkpoint(step, row, most) and is_hopeless(stage, step, cost, errors):
                    break
                cost, errors = add_row(stage, step, cost, errors, row, five, three)
                five, three = five + stride, three + -stride
            put(step, target + at, best)


@inline
def _add_column(
    stage: Stage, step: StageStep, row: int, gaps: int, five: Bytes, three: Bytes
) -> Lanes:
    """States count the bulges on each strand. Returns the least cost of any."""
    least, gaps = splat(DEAD), min(gaps, row)
    for a in range(gaps, -1, -1):
        for b in range(gaps - a, -1, -1):
            cost, errors = get_state(stage, step, a, b)
            cost, errors = or_gap_from(stage, step, a - 1, b, cost, errors)
            cost, errors = or_gap_from(stage, step, a, b - 1, cost, errors)
            one, other = five + (row + a) * stage.stride, three + -(row + b) * stage.stride
            cost, errors = add_row(stage, step, cost, errors, row, one, other)
            cost = within_limit(step, cost, errors)
            set_state(stage, step, a, b, cost, errors)
            least = lower(least, cost)
    return least


@kernel
def wrap_bulged_helix(stage: Stage, step: StageStep) -> None:
    grid = step.target
    for length in range(grid.shortest, grid.longest + 1):
        room = length - step.left.shortest
        gaps, most = min(step.gaps, room - 2 * step.length), min(step.rows, room >> 1)
        first, last = starts(grid, length)
        target, plane = cell(stage, grid, length, first), stage.plane + first * stage.stride
        for at in range(0, byte_count(stage, first, last) if gaps >= 0 else 0, LANES):
            start, lane = _start_and_lane(stage, first, at)
            five, three = plane + at, plane + (at + (length - 1) * stage.stride)
            best = splat(DEAD)
            reset_states(stage, step, gaps)
            for row in range(most + 1):
                for a in range(gaps + 1 if row >= step.length else 0):
                    for b in range(gaps - a + 1):
                        inside, cost = length - 2 * row - a - b, get_state(stage, step, a, b)[0]
                        best = _or_closed(
                            stage, step, row, inside, start + row + a, lane, cost, best
                        )
                if row == most or all_dead(stage, _add_column(stage, step, row, gaps, five, three)):
                    break
            put(step, target + at, best)
            if stage.cancelled[0]:
                return
