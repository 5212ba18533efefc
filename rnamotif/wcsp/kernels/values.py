"""NC* and AC* (Algorithm 1), on a domain that has a cell for every value."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.domains import remove, segment, value_cell, write
from rnamotif.wcsp.kernels.minima import unary_cost
from rnamotif.wcsp.kernels.projection import project, project_unary
from rnamotif.wcsp.structs import Solver


@kernel
def _next_value(solver: Solver, x: int, start: int, stop: int) -> tuple[int, int]:
    """The next value and its cell. The holes on the way are crossed in one step from now on."""
    domain = solver.domains[x]
    start = max(start, domain.lb)
    value, _, cell = segment(solver, x, start, min(stop, domain.ub))
    if start < value <= stop and solver.memory[value_cell(solver, x, start)] != start - value:
        write(solver, value_cell(solver, x, start), start - value)
    return value, cell


@kernel
def set_node_consistency(solver: Solver, x: int) -> bool:
    domain = solver.domains[x]
    slack = solver.k - solver.c0 + domain.delta
    # A projection tests its own value, so all need a look only when the slack has shrunk.
    if slack < domain.checked_slack:
        domain.checked_slack, last = slack, domain.ub
        value, cell = _next_value(solver, x, domain.lb, last)
        while value <= last:
            too_costly = solver.c0 + unary_cost(solver, x, value, value, cell) >= solver.k
            if too_costly and not remove(solver, x, value):
                return False
            value, cell = _next_value(solver, x, value + 1, last)
    return project_unary(solver, x)


@kernel
def set_value_support(solver: Solver, function: int, place: int, low: int, high: int) -> bool:
    """Support the values from `low` to `high` of one variable of a function."""
    x = solver.functions[function].scope[place]
    high = min(high, solver.domains[x].ub)
    value, cell = _next_value(solver, x, low, high)
    while value <= high:
        if not project(solver, function, place, value, cell, 0) and not remove(solver, x, value):
            return False
        if solver.cancelled[0]:
            return False
        value, cell = _next_value(solver, x, value + 1, high)
    return True
