"""The tree's bound at a node of the search: a consistency stronger than BAC*, and slower."""

from rnamotif.jit.decorators import inline, kernel
from rnamotif.wcsp.kernels.domains import cell_of, is_fixed, narrow
from rnamotif.wcsp.kernels.inside import fill_charts
from rnamotif.wcsp.kernels.outside import keep_values_below
from rnamotif.wcsp.structs import NO_ROOM, TOP, Solver


@inline
def _cost_outside_tree(solver: Solver) -> int:
    """What BAC* has projected out of the other functions. It is all, once they are fixed."""
    cost = 0
    for each in range(solver.tree.other_count):
        index = solver.tree.others[each]
        function = solver.functions[index]
        cost += solver.deltas[index]
        for place in range(function.arity):
            x = function.scope[place]
            if is_fixed(solver, x):
                cell = cell_of(solver, x, solver.domains[x].lb)
                cost += solver.memory[cell + function.fields[place]]
    return cost


@kernel
def narrow_by_tree(solver: Solver, fixed: int) -> bool:
    """Say whether a solution below k may remain. `fixed` variables of the order are fixed."""
    tree = solver.tree
    for x in range(solver.size):
        tree.low[x], tree.high[x] = solver.domains[x].lb, solver.domains[x].ub
    charts, k = tree.charts + tree.count, solver.k - _cost_outside_tree(solver)
    tree.used = tree.used_by_window
    least = fill_charts(solver, charts, k)
    if least == NO_ROOM:
        return True
    if least == TOP:
        return False
    # Past the cutset the bound is the optimum, and no costlier placement is wanted.
    keep_values_below(solver, charts, least + 1 if fixed >= tree.cutset else k)
    for x in range(solver.size):
        if not narrow(solver, x, tree.low[x], tree.high[x]):
            return False
    return True
