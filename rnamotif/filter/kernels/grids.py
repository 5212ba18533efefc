"""Grids of costs, and the min-plus steps that join them."""

from rnamotif.filter.structs import DEAD, FIRST, JOIN, KEEP_END, SOLE, Grid, Stage, Step
from rnamotif.jit.decorators import inline, kernel
from rnamotif.jit.memory import Bytes
from rnamotif.jit.sizes import LANES
from rnamotif.jit.vectors import Lanes, add, load, lower, splat, store


@inline
def starts(grid: Grid, length: int) -> tuple[int, int]:
    """The first and the last start that a stretch of this length can have."""
    return max(grid.start_low, grid.end_low - length), min(grid.start_high, grid.end_high - length)


@inline
def cell(grid: Grid, length: int, start: int) -> Bytes:
    row = (length - grid.shortest) * grid.pitch
    return grid.data + (row + (start - starts(grid, length)[0]) * grid.stride)


@inline
def byte_count(stage: Stage, first: int, last: int) -> int:
    """The bytes that hold these starts for all the anchors."""
    return (last - first) * stage.stride + stage.width if first <= last else 0


@kernel
def fill(data: Bytes, size: int, value: int) -> None:
    for at in range(0, size, LANES):
        store(data + at, splat(value))


@inline
def put(step: Step, target: Bytes, cost: Lanes) -> None:
    store(target, cost if step.turn == SOLE else lower(load(target), cost))


@inline
def _joined_cell(step: Step, start: int, length: int) -> Bytes:
    """Where only one end matters, the target has a single row, of length 0."""
    if step.kind == JOIN:
        return cell(step.target, length, start)
    return cell(step.target, 0, start + length if step.kind == KEEP_END else start)


@kernel
def join(stage: Stage, step: Step) -> None:
    """The least cost of one stretch followed by another."""
    left, right = step.left, step.right
    for a in range(left.shortest, left.longest + 1, left.spacing):
        left_first, left_last = starts(left, a)
        for b in range(right.shortest, right.longest + 1, right.spacing):
            cost = left.length_costs[a - left.shortest] + right.length_costs[b - right.shortest]
            right_first, right_last = starts(right, b)
            first, last = max(left_first, right_first - a), min(left_last, right_last - a)
            if cost > stage.bound:
                continue
            before, after = cell(left, a, first), cell(right, b, first + a)
            target, extra = _joined_cell(step, first, a + b), splat(cost)
            for at in range(0, byte_count(stage, first, last), LANES):
                put(step, target + at, add(add(load(before + at), load(after + at)), extra))


@kernel
def add_total(stage: Stage, step: Step) -> None:
    """Add to each anchor's total the least cost of all before and after one boundary."""
    left, right = step.left, step.right
    for at in range(0, stage.width, LANES):
        best = splat(DEAD)
        for start in range(left.start_low, left.start_high + 1):
            before, after = cell(left, 0, start), cell(right, 0, start)
            best = lower(best, add(load(before + at), load(after + at)))
        store(stage.totals + at, best if step.turn == FIRST else add(load(stage.totals + at), best))
