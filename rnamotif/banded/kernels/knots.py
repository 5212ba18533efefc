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

from rnamotif.banded.kernels.cells import cell, fill_pair_costs, position_of, read, stored, write
from rnamotif.banded.kernels.tables import BLOCK, clear
from rnamotif.banded.structs import INFINITE, KNOT_OPEN, Plan, Window
from rnamotif.jit.decorators import kernel
from rnamotif.jit.short_vectors import add, least, load, lower, splat, store, subtract

NO_KNOT = -1


@kernel
def price_knots(window: Window, plan: Plan) -> None:
    for index in range(plan.step_count):
        step = plan.steps[index]
        if step.kind != KNOT_OPEN:
            continue
        table, close = stored(window, plan.step_count + step.knot), plan.steps[step.other]
        for drift in range(window.width + 1):
            window.knots[step.knot].excluded[drift] = 0
        for pair in range(step.size):
            fives = window.codes + (step.left + pair)
            threes = window.codes + (close.left + step.size - 1 - pair)
            fill_pair_costs(window, position_of(plan, step, pair), fives, threes)
            for left in range(window.width):
                row = table + left * window.stride
                costs = window.pair_costs + fives[left] * window.stride
                for at in range(0, window.row_size, BLOCK):
                    so_far = load((row if pair else window.beyond) + at)
                    store(row + at, add(so_far, load(costs + at)))


@kernel
def project_knots(window: Window, plan: Plan) -> None:
    for index in range(plan.knot_count):
        knot, table = window.knots[index], stored(window, plan.step_count + index)
        clear(knot.three, window.row_size)
        for left in range(window.width):
            row, cheapest = table + left * window.stride, splat(INFINITE)
            for at in range(0, 0 if knot.excluded[left] else window.row_size, BLOCK):
                cheapest = lower(cheapest, load(row + at))
            share = least(cheapest)
            write(knot.five, left, share)
            for at in range(0, 0 if share == INFINITE else window.row_size, BLOCK):
                rest = subtract(load(row + at), splat(share))
                store(knot.three + at, lower(load(knot.three + at), rest))


@kernel
def most_underpriced(window: Window, plan: Plan) -> tuple[int, int]:
    """The helix that the last traceback underpriced most, or NO_KNOT, and the drift it gave it."""
    worst, most = (NO_KNOT, 0), 0
    for index in range(plan.knot_count):
        knot = window.knots[index]
        five, three = knot.five_drift, knot.three_drift
        if max(five, three) == window.width:
            five, excess = window.width, INFINITE * (five != three)
        else:
            excess = cell(window, stored(window, plan.step_count + index), five, three)
            excess -= read(knot.five, five) + read(knot.three, three)
        if excess > most:
            worst, most = (index, five), excess
    return worst
