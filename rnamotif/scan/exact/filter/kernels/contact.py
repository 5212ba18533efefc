"""A contact around what it encloses: pairs of letters at fixed distances from the two ends."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import add, load, splat
from rnamotif.scan.exact.filter.kernels.grids import byte_count, cell, length_cost, put, starts
from rnamotif.scan.exact.filter.kernels.rows import add_row, within_limit
from rnamotif.scan.exact.filter.structs import Stage, StageStep


@kernel
def wrap_contact(stage: Stage, step: StageStep) -> None:
    grid, inner, offsets = step.target, step.left, stage.numbers + step.offsets
    for length in range(grid.shortest, grid.longest + 1):
        first = max(starts(grid, length)[0], starts(inner, length)[0])
        last = min(starts(grid, length)[1], starts(inner, length)[1])
        target, enclosed = cell(stage, grid, length, first), cell(stage, inner, length, first)
        start = stage.plane + first * stage.stride
        end, extra = start + length * stage.stride, length_cost(stage, inner, length)
        for at in range(0, byte_count(stage, first, last), LANES):
            cost, errors = add(load(enclosed + at), splat(extra)), splat(0)
            for row in range(step.rows):
                one, other = start + (at + offsets[2 * row]), end + (at + offsets[2 * row + 1])
                cost, errors = add_row(stage, step, cost, errors, row, one, other)
            put(step, target + at, within_limit(step, cost, errors))
