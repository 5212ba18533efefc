"""Hard limits on distances. They go first, so that no support is sought among far values."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.domains import narrow
from rnamotif.wcsp.structs import Solver


@kernel
def propagate_links(solver: Solver) -> bool:
    """Classic bound consistency, from the variables whose bounds moved."""
    while solver.moved_count:
        x = solver.moved[solver.moved_head]
        solver.moved_head = solver.moved_head + 1 if solver.moved_head + 1 < solver.size else 0
        solver.moved_count -= 1
        variable, domain = solver.variables[x], solver.domains[x]
        variable.moved = 0
        for index in range(variable.link_count):
            link = variable.links[index]
            low, high, other = (
                domain.lb + link.low,
                domain.ub + link.high,
                solver.domains[link.other],
            )
            if (low > other.lb or high < other.ub) and not narrow(solver, link.other, low, high):
                return False
        if solver.cancelled[0]:
            return False
    return True
