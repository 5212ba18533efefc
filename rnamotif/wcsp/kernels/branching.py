"""Which variable to branch on, and which of its values to try first."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.domains import cell_of
from rnamotif.wcsp.kernels.minima import range_bound, unary_cost
from rnamotif.wcsp.structs import ASCENDING, CHEAPEST_BOUND, FAR, Solver

WIDE = 256


@kernel
def choose_variable(solver: Solver, position: int) -> int:
    """The order is fixed up to `position`. The keys always come before the rest."""
    chosen, narrowest = solver.order[position], FAR
    if solver.dynamic:
        for later in range(position, solver.keys if position < solver.keys else solver.size):
            domain = solver.domains[solver.order[later]]
            if 0 < domain.ub - domain.lb < narrowest:
                chosen, narrowest = solver.order[later], domain.ub - domain.lb
    return chosen


@kernel
def choose_values(solver: Solver, x: int, is_key: bool) -> tuple[int, int]:
    """The range to try first. It holds one bound of the domain and not the other."""
    lb, ub = solver.domains[x].lb, solver.domains[x].ub
    # Every value of a key is visited anyway, and along a genome one sweep does that fastest.
    if solver.value_order == ASCENDING or (is_key and ub - lb > WIDE):
        return lb, lb
    if solver.value_order == CHEAPEST_BOUND:
        at_lb = unary_cost(solver, x, lb, lb, cell_of(solver, x, lb))
        at_ub = unary_cost(solver, x, ub, ub, cell_of(solver, x, ub))
        return (lb, lb) if at_lb <= at_ub else (ub, ub)
    middle = (lb + ub) >> 1
    if is_key or range_bound(solver, x, lb, middle) <= range_bound(solver, x, middle + 1, ub):
        return lb, middle
    return middle + 1, ub
