"""Grids of costs, and the min-plus steps that join them.

In a packed stage a sum is an or of bits, and a minimum is an and. Lengths cost nothing there.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import Lanes, add, both, either, load, lower, splat, store
from rnamotif.scan.exact.filter.structs import DEAD, FIRST, FREE, JOIN, SOLE, Grid, Stage, StageStep


@inline
def starts(grid: Grid, length: int) -> tuple[int, int]:
    """The first and the last start that a stretch of this length can have."""
    return max(grid.start_low, grid.end_low - length), min(grid.start_high, grid.end_high - length)


@inline
def cell(stage: Stage, grid: Grid, length: int, start: int) -> Bytes:
    row = grid.offset + (length - grid.shortest) * grid.pitch
    return stage.scratch + (row + (start - starts(grid, length)[0]) * grid.stride)


@inline
def length_cost(stage: Stage, grid: Grid, length: int) -> int:
    if grid.length_costs == FREE:
        return 0
    return stage.tables[grid.length_costs + length - grid.shortest]


@inline
def byte_count(stage: Stage, first: int, last: int) -> int:
    """The bytes that hold these starts for all the anchors."""
    return (last - first) * stage.stride + stage.width if first <= last else 0


@kernel
def fill(data: Bytes, size: int, value: int) -> None:
    for at in range(0, size, LANES):
        store(data + at, splat(value))


@inline
def put(step: StageStep, target: Bytes, cost: Lanes) -> None:
    store(target, cost if step.turn == SOLE else lower(load(target), cost))


@inline
def _sum(stage: Stage, a: Lanes, b: Lanes) -> Lanes:
    return either(a, b) if stage.is_packed else add(a, b)


@inline
def _least(stage: Stage, a: Lanes, b: Lanes) -> Lanes:
    return both(a, b) if stage.is_packed else lower(a, b)


@kernel
def join(stage: Stage, step: StageStep) -> None:
    """The least cost of one stretch followed by another. JOIN_BY_START keeps no lengths apart."""
    left, right = step.left, step.right
    for a in range(left.shortest, left.longest + 1):
        if stage.cancelled[0]:
            return
        left_first, left_last = starts(left, a)
        left_cost = length_cost(stage, left, a)
        for b in range(right.shortest, right.longest + 1 if left_cost <= stage.bound else 0):
            cost = left_cost + length_cost(stage, right, b)
            if cost > stage.bound:
                continue
            right_first, right_last = starts(right, b)
            first, last = max(left_first, right_first - a), min(left_last, right_last - a)
            before, after = cell(stage, left, a, first), cell(stage, right, b, first + a)
            target = cell(stage, step.target, a + b if step.kind == JOIN else 0, first)
            extra = splat(cost)
            for at in range(0, byte_count(stage, first, last), LANES):
                whole = add(_sum(stage, load(before + at), load(after + at)), extra)
                if step.turn != SOLE:
                    whole = _least(stage, load(target + at), whole)
                store(target + at, whole)


@kernel
def fold(stage: Stage, step: StageStep) -> None:
    """Extend a line of costs by a grid. Each length has an offset into either."""
    grid, scratch, offsets = step.target, stage.scratch, stage.numbers + step.offsets
    target = scratch + grid.offset
    for at in range(0, byte_count(stage, grid.start_low, grid.start_high), LANES):
        best, here = splat(DEAD), scratch + at
        for row in range(step.rows):
            cost = _sum(stage, load(here + offsets[2 * row]), load(here + offsets[2 * row + 1]))
            best = _least(stage, best, cost)
        store(target + at, best)


@kernel
def slide(stage: Stage, step: StageStep) -> None:
    """Extend a line of costs by a gap. Each term has a cost, and an offset into a line."""
    grid, scratch, offsets = step.target, stage.scratch, stage.numbers + step.offsets
    target = scratch + grid.offset
    for at in range(0, byte_count(stage, grid.start_low, grid.start_high), LANES):
        best, here = splat(DEAD), scratch + at
        for row in range(step.rows):
            cost = add(splat(offsets[2 * row]), load(here + offsets[2 * row + 1]))
            best = _least(stage, best, cost)
        store(target + at, best)


@kernel
def add_total(stage: Stage, step: StageStep) -> None:
    """Add to each anchor's total the least cost of all before and after one boundary."""
    left, right, totals = step.left, step.right, stage.totals
    for at in range(0, stage.width, LANES):
        best = splat(DEAD)
        before, after = stage.scratch + (left.offset + at), stage.scratch + (right.offset + at)
        for _ in range(left.start_high - left.start_low + 1):
            best = _least(stage, best, _sum(stage, load(before), load(after)))
            before, after = before + left.stride, after + right.stride
        store(totals + at, best if step.turn == FIRST else _sum(stage, load(totals + at), best))
