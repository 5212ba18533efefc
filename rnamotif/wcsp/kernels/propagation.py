"""The one propagation loop. The form of the domains and two switches make each consistency."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.wcsp.kernels.bounds import set_bound_node_consistency, set_bound_support
from rnamotif.wcsp.kernels.domains import is_fixed
from rnamotif.wcsp.kernels.links import propagate_links
from rnamotif.wcsp.kernels.minima import is_in_force
from rnamotif.wcsp.kernels.projection import project_binary
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.kernels.values import set_node_consistency, set_value_support
from rnamotif.wcsp.structs import FAR, Function, Solver


@inline
def _open_variables(solver: Solver, function: Function) -> int:
    count = 0
    for place in range(function.arity):
        count += not is_fixed(solver, function.scope[place])
    return count


@kernel
def _revise(solver: Solver, index: int) -> bool:
    function = solver.functions[index]
    if not is_in_force(solver, function):
        return True
    # Only values within reach of a removed one can have lost their support.
    low, high = function.changed_low - function.reach, function.changed_high + function.reach
    if function.in_arm or function.is_deferred:
        low, high = -FAR, FAR
    open_variables = _open_variables(solver, function)
    if solver.forward_checking:
        # NC* sees a function only once it has become unary.
        if open_variables > 1:
            return True
        low, high = -FAR, FAR
    if solver.empty_inverse and not project_binary(solver, index):
        return False
    for place in range(function.arity):
        x = function.scope[place]
        # The support of c0 is one for every fixed variable.
        if is_fixed(solver, x) and (
            solver.empty_inverse or solver.forward_checking * open_variables
        ):
            continue
        if solver.domains[x].enumerated:
            supported = set_value_support(solver, index, place, low, high)
        else:
            supported = set_bound_support(solver, index, place)
        if not (supported and propagate_links(solver)):
            return False
    return True


@inline
def _check_variables(solver: Solver) -> bool:
    for x in range(solver.size):
        if solver.domains[x].enumerated:
            if not set_node_consistency(solver, x):
                return False
        elif not set_bound_node_consistency(solver, x):
            return False
    return True


@kernel
def propagate(solver: Solver) -> bool:
    """Enforce the consistency, and say whether a solution below k may remain."""
    while (
        solver.c0 < solver.k
        and not is_stopped(solver.cancelled, solver.size)
        and propagate_links(solver)
    ):
        index = solver.first_pending
        while index < solver.function_count and not solver.functions[index].pending:
            index += 1
        solver.first_pending = index
        if index < solver.function_count:
            solver.functions[index].pending = 0
            if not _revise(solver, index):
                return False
        elif solver.unchecked:
            solver.unchecked = 0
            if not _check_variables(solver):
                return False
        else:
            return True
    return False
