"""Crossing helices, which no table of a nested motif can hold.

A helix's cost f(x, y) depends on the drifts of both strands. It is projected onto them, so that
five(x) + three(y) <= f(x, y), and each strand then enters the tables alone. For example:

    f        y=0  y=1     five
    x=0       3    9       3
    x=1       8    4       4
    three     0    0

The tables give a lower bound, which is exact once only one x is left: with x=0 alone, three is
(0, 6). So branching on x ends with the true optimum.
"""

from rnamotif.runtime.jit.decorators import as_ints, inline, kernel
from rnamotif.runtime.jit.short_vectors import (
    add,
    beyond,
    costs_at,
    least,
    load,
    lower,
    splat,
    store,
    subtract,
)
from rnamotif.scan.profile.kernels.cells import (
    BLOCK,
    cell,
    clear,
    pair_costs,
    position_of,
    read,
    row_of,
    size_of,
    take,
    write,
)
from rnamotif.scan.profile.kernels.tables import has_one_place, new_table
from rnamotif.scan.profile.structs import INFINITE, KNOT_OPEN, NONE, Window


@kernel
def lay_out_knots(window: Window) -> None:
    for index in range(window.plan.part_count if window.plan.knot_count else 0):
        if window.parts[index].kind == KNOT_OPEN:
            knot = window.knots[window.parts[index].knot]
            knot.open, knot.close = index, window.parts[index].partner
            new_table(window, knot.costs, knot.open, knot.close)
            knot.excluded = as_ints(take(window, 8 * (knot.costs.rows + 1)))
            knot.five = take(window, 2 * knot.costs.rows)
            knot.three = take(window, knot.costs.stride)


@kernel
def price_knots(window: Window) -> None:
    for index in range(window.plan.knot_count):
        knot = window.knots[index]
        table, part, size = knot.costs, window.parts[knot.open], size_of(window, knot.open)
        for left in range(table.rows + 1):
            knot.excluded[left] = 0
        for pair in range(size):
            threes = window.indices + (window.parts[knot.close + 1].offset - 1 - pair + table.right)
            for left in range(table.left, table.left + table.rows):
                row = row_of(table, left)
                costs = pair_costs(
                    window, position_of(window, part, pair), part.offset + pair + left
                )
                for at in range(0, table.stride - BLOCK, BLOCK):
                    so_far = load(row + at) if pair else beyond(table.columns - (at >> 1))
                    store(row + at, add(so_far, costs_at(costs, threes + (at >> 1))))
        if has_one_place(window, knot.open):
            # Whether it is matched or skipped is then settled, and needs no branch.
            may_skip = part.skip_longest >= size and part.skip_cost < read(table.cells, 0)
            knot.excluded[0 if may_skip else 1] = NONE


@kernel
def are_knots_settled(window: Window) -> bool:
    """Whether the tables' cost is the true one, whatever placement has it."""
    for index in range(window.plan.knot_count):
        if not has_one_place(window, window.knots[index].open):
            return False
    return True


@kernel
def project_knots(window: Window) -> None:
    for index in range(window.plan.knot_count):
        knot = window.knots[index]
        size = knot.costs.stride - BLOCK
        clear(knot.three, size)
        for left in range(knot.costs.rows):
            row, cheapest = knot.costs.cells + left * knot.costs.stride, splat(INFINITE)
            for at in range(0, 0 if knot.excluded[left] else size, BLOCK):
                cheapest = lower(cheapest, load(row + at))
            share = least(cheapest)
            write(knot.five, left, share)
            for at in range(0, 0 if share == INFINITE else size, BLOCK):
                rest = subtract(load(row + at), splat(share))
                store(knot.three + at, lower(load(knot.three + at), rest))


@inline
def _is_matched(window: Window, part: int, share: int) -> bool:
    length = window.values[part + 1] - window.values[part]
    return length == size_of(window, part) and window.paid[part] == share


@kernel
def most_underpriced(window: Window) -> tuple[int, int]:
    """The helix that the last traceback underpriced most, or NONE, and the row that it gave it."""
    worst, most = (NONE, 0), 0
    for index in range(window.plan.knot_count):
        knot, paid = window.knots[index], window.paid
        left = window.values[knot.open] - window.parts[knot.open].offset
        right = window.values[knot.close] - window.parts[knot.close].offset
        row = left - knot.costs.left
        has_five = _is_matched(window, knot.open, read(knot.five, row))
        has_three = _is_matched(window, knot.close, read(knot.three, right - knot.costs.right))
        if has_five and has_three:
            excess = cell(knot.costs, left, right) - paid[knot.open] - paid[knot.close]
        else:
            row, excess = knot.costs.rows, INFINITE * (has_five or has_three)
        if excess > most:
            worst, most = (index, row), excess
    return worst
