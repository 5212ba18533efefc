"""The inside pass: the least cost of each subtree, from the leaves up.

It is exact for the functions in the tree. A cell is dropped when its cost, with the least of every
subtree beside it, reaches k.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Pointer
from rnamotif.wcsp.kernels.charts import (
    close_chart,
    cost_at,
    ends,
    holds,
    live_ends,
    open_chart,
    row,
    set_box,
)
from rnamotif.wcsp.kernels.distance import distance_cost
from rnamotif.wcsp.kernels.lengths import costs_by_length, length_index, other_lengths
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.structs import (
    CLOSING_STRAND,
    ENCLOSURE,
    LEAF,
    NO_ROOM,
    SEQUENCE,
    TOP,
    Chart,
    Solver,
    Subtree,
)


@kernel
def _fill_leaf(solver: Solver, subtree: Subtree, chart: Chart) -> None:
    for start in range(chart.box.start_low, chart.box.start_high + 1):
        target = row(chart, start)
        first, last = ends(chart, start)
        if subtree.function < 0:
            for end in range(first, last + 1):
                target[end] = distance_cost(subtree.distance, end - start)
        else:
            aligner = solver.functions[subtree.function].aligner
            costs, count = costs_by_length(solver, aligner, start, 0)
            for end in range(first, min(last + 1, start + aligner.shortest + count)):
                target[end] = costs[end - start - aligner.shortest]


@kernel
def _fill_sequence(solver: Solver, chart: Chart, left: Chart, right: Chart, limit: int) -> None:
    worth = limit - right.least
    for start in range(chart.box.start_low, chart.box.start_high + 1):
        target, before = row(chart, start), row(left, start)
        first, last = live_ends(left, start)
        for middle in range(max(first, right.live.start_low), min(last, right.live.start_high) + 1):
            cost = before[middle]
            if cost < worth:
                after = row(right, middle)
                first_end, last_end = live_ends(right, middle)
                for end in range(first_end, last_end + 1):
                    target[end] = min(target[end], cost + after[end])
        if is_stopped(solver.cancelled, 64):
            return


@kernel
def _fill_enclosure(
    solver: Solver, subtree: Subtree, chart: Chart, inner: Chart, limit: int
) -> None:
    aligner = solver.functions[subtree.function].aligner
    for opened in range(inner.live.start_low, inner.live.start_high + 1):
        enclosed = row(inner, opened)
        first, last = live_ends(inner, opened)
        for five in range(aligner.shortest, aligner.longest + 1):
            fewest, most = other_lengths(aligner, five)
            for three in range(fewest, most + 1):
                start, index = opened - five, length_index(aligner, five, three)
                for closed in range(first, last + 1):
                    end = closed + three
                    if enclosed[closed] < limit and holds(chart.box, start, end):
                        costs, count = costs_by_length(solver, aligner, start, end)
                        if index < count:
                            target = row(chart, start)
                            target[end] = min(target[end], enclosed[closed] + costs[index])
        if is_stopped(solver.cancelled, 64):
            return


@kernel
def _fill_strand(solver: Solver, subtree: Subtree, chart: Chart, opening: Chart) -> None:
    """One strand of a crossing helix, at its least over the places of the other.

    The closing strand gets only what the opening one has left, so no cost counts twice. Once
    either strand is fixed, the two add up to the helix's cost.
    """
    function, low, high = solver.functions[subtree.function], solver.tree.low, solver.tree.high
    aligner, scope, loop = function.aligner, function.scope, function.distance
    is_closing = subtree.kind == CLOSING_STRAND
    for start in range(low[scope[0]], high[scope[0]] + 1):
        first_end = max(low[scope[3]], start + 2 * aligner.shortest + loop.low)
        for end in range(first_end, min(high[scope[3]], start + function.reach) + 1):
            costs, count = costs_by_length(solver, aligner, start, end)
            for five in range(aligner.shortest, aligner.longest + 1 if count else 0):
                fewest, most = other_lengths(aligner, five)
                for three in range(fewest, most + 1):
                    index = length_index(aligner, five, three)
                    first, last = (end - three, end) if is_closing else (start, start + five)
                    taken = cost_at(opening, start, start + five) if is_closing else 0
                    if (
                        index < count
                        and max(costs[index], taken) < TOP
                        and low[scope[1]] <= start + five <= high[scope[1]]
                        and low[scope[2]] <= end - three <= high[scope[2]]
                        and loop.low <= end - three - start - five <= loop.high
                        and holds(chart.box, first, last)
                    ):
                        target = row(chart, first)
                        target[last] = min(target[last], costs[index] - taken)
        if is_stopped(solver.cancelled, 64):
            return


@inline
def _choose_box(solver: Solver, subtree: Subtree, chart: Chart, left: Chart, right: Chart) -> None:
    low, high, box = solver.tree.low, solver.tree.high, chart.box
    chart.shortest, chart.longest = subtree.distance.low, subtree.distance.high
    set_box(box, low[subtree.first], high[subtree.first], low[subtree.last], high[subtree.last])
    if subtree.kind == SEQUENCE:
        set_box(
            box, left.live.start_low, left.live.start_high, right.live.end_low, right.live.end_high
        )
    elif subtree.kind == ENCLOSURE:
        aligner = solver.functions[subtree.function].aligner
        box.start_low = max(box.start_low, left.live.start_low - aligner.longest)
        box.start_high = min(box.start_high, left.live.start_high - aligner.shortest)
        box.end_low = max(box.end_low, left.live.end_low + aligner.shortest)
        box.end_high = min(box.end_high, left.live.end_high + aligner.longest)


@kernel
def fill_charts(solver: Solver, charts: Pointer[Chart], k: int) -> int:
    """A lower bound within the tree's domains: TOP if it is k or more, or else NO_ROOM."""
    tree = solver.tree
    total = 0  # of the least costs of the subtrees that have no parent yet
    for index in range(tree.count):
        subtree, chart = tree.subtrees[index], charts[index]
        left, right = charts[subtree.left], charts[subtree.right]
        _choose_box(solver, subtree, chart, left, right)
        if not open_chart(tree, chart):
            return NO_ROOM
        if subtree.kind == LEAF:
            _fill_leaf(solver, subtree, chart)
        elif subtree.kind == SEQUENCE:
            total -= left.least + right.least
            _fill_sequence(solver, chart, left, right, k - total)
        elif subtree.kind == ENCLOSURE:
            total -= left.least
            _fill_enclosure(solver, subtree, chart, left, k - total)
        else:
            _fill_strand(solver, subtree, chart, left)
        close_chart(chart, k - total)
        total += chart.least
        if total >= k or solver.cancelled[0]:
            return TOP
    return total
