"""The tree's bound at a node of the search: a consistency stronger than BAC*, and slower."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.domains import narrow
from rnamotif.wcsp.kernels.inside import fill_charts
from rnamotif.wcsp.kernels.outside import keep_values_below
from rnamotif.wcsp.kernels.projection import projected_from
from rnamotif.wcsp.structs import NO_ROOM, TOP, Solver


@kernel
def narrow_by_tree(solver: Solver, fixed: int) -> bool:
    """Say whether a solution below k may remain. `fixed` variables of the order are fixed."""
    tree = solver.tree
    for x in range(solver.size):
        tree.low[x], tree.high[x] = solver.domains[x].lb, solver.domains[x].ub
    charts = tree.charts + tree.count
    k = solver.k - projected_from(solver, tree.others, tree.other_count)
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
