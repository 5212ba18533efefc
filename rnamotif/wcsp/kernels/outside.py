"""The outside pass: from the root down, the values that lie on some assignment below k.

A cell's *budget* is k less the least cost of everything outside its subtree. Only a cell that costs
less than its budget hands budgets on to its children, so under a tight k few cells are visited.
A budget is set back to 0 once it is used, which leaves the memory ready for the next pass.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Pointer
from rnamotif.wcsp.kernels.charts import cost_at, live_ends, row
from rnamotif.wcsp.kernels.lengths import costs_by_length, length_index, other_lengths
from rnamotif.wcsp.structs import ENCLOSURE, FAR, SEQUENCE, Chart, Solver, Subtree, Tree


@inline
def _keep(tree: Tree, x: int, value: int) -> None:
    tree.low[x], tree.high[x] = min(tree.low[x], value), max(tree.high[x], value)


@inline
def _grant(tree: Tree, index: int, chart: Chart, start: int, end: int, budget: int) -> None:
    if tree.subtrees[index].kind <= ENCLOSURE:
        budgets = row(chart, start) + tree.capacity
        budgets[end] = max(budgets[end], budget)


@inline
def _split_sequence(
    tree: Tree, charts: Pointer[Chart], subtree: Subtree, start: int, end: int, budget: int
) -> None:
    left, right = charts[subtree.left], charts[subtree.right]
    first, last = live_ends(left, start)
    for middle in range(max(first, end - right.longest), min(last, end - right.shortest) + 1):
        before, after = row(left, start)[middle], cost_at(right, middle, end)
        if before + after < budget:
            _keep(tree, tree.subtrees[subtree.left].last, middle)
            _grant(tree, subtree.left, left, start, middle, budget - after)
            _grant(tree, subtree.right, right, middle, end, budget - before)


@inline
def _open_enclosure(
    solver: Solver, inner: Chart, subtree: Subtree, start: int, end: int, budget: int
) -> None:
    tree, function = solver.tree, solver.functions[subtree.function]
    aligner = function.aligner
    costs, count = costs_by_length(solver, aligner, start, end)
    for five in range(aligner.shortest, aligner.longest + 1):
        fewest, most = other_lengths(aligner, five)
        for three in range(fewest, most + 1):
            index = length_index(aligner, five, three)
            if index < count and costs[index] + cost_at(inner, start + five, end - three) < budget:
                _keep(tree, function.scope[1], start + five)
                _keep(tree, function.scope[2], end - three)
                _grant(tree, subtree.left, inner, start + five, end - three, budget - costs[index])


@kernel
def _hand_down(solver: Solver, charts: Pointer[Chart], index: int) -> None:
    tree = solver.tree
    subtree, chart, low, high = tree.subtrees[index], charts[index], tree.low, tree.high
    first_start = max(low[subtree.first], chart.live.start_low)
    for start in range(first_start, min(high[subtree.first], chart.live.start_high) + 1):
        budgets = row(chart, start) + tree.capacity
        first, last = live_ends(chart, start)
        for end in range(max(first, low[subtree.last]), min(last, high[subtree.last]) + 1):
            budget, budgets[end] = budgets[end], 0
            if not budget or solver.cancelled[0]:
                continue
            if subtree.kind == SEQUENCE:
                _split_sequence(tree, charts, subtree, start, end, budget)
            else:
                _open_enclosure(solver, charts[subtree.left], subtree, start, end, budget)


@kernel
def keep_values_below(solver: Solver, charts: Pointer[Chart], k: int) -> None:
    """Narrow the tree's domains. Only those of its first and last variable are read."""
    tree, last = solver.tree, solver.size - 1
    root = charts[tree.count - 1]
    start_low, start_high = tree.low[0], tree.high[0]
    end_low, end_high = tree.low[last], tree.high[last]
    for x in range(solver.size):
        tree.low[x], tree.high[x] = FAR, -FAR
    for start in range(start_low, start_high + 1):
        for end in range(max(end_low, start), min(end_high, start + root.longest) + 1):
            if cost_at(root, start, end) < k:
                _keep(tree, 0, start)
                _keep(tree, last, end)
                _grant(tree, tree.count - 1, root, start, end, k)
    for index in range(tree.count - 1, -1, -1):
        if tree.subtrees[index].kind <= ENCLOSURE:
            _hand_down(solver, charts, index)
