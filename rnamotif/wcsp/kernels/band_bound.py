"""The bound of a band's tables at a node of the search, and the placement that they propose.

The tables hold letters, pairs and priced gaps, and take the rest as free: a span, a site, a counted
error. So a placement costs at least the tables' optimum in the node's box, plus what BAC* has
projected out of those *loose* functions. If the proposal costs no more, the node is done. If it
does, some loose function was underpriced, and the search splits one of its variables.
"""

from rnamotif.runtime.jit.decorators import call, inline, kernel
from rnamotif.wcsp.kernels.domains import is_fixed
from rnamotif.wcsp.kernels.minima import minimum_at
from rnamotif.wcsp.kernels.projection import projected_from
from rnamotif.wcsp.kernels.results import NONE, result_row
from rnamotif.wcsp.structs import RESULT_COST, RESULT_VALUES, Solver


@inline
def _is_answered(solver: Solver) -> bool:
    """The best in a box is the best in every smaller box that holds it."""
    band = solver.band
    for x in range(solver.size if band.cost >= 0 else 0):
        domain = solver.domains[x]
        if not band.low[x] <= domain.lb <= band.values[x] <= domain.ub <= band.high[x]:
            return False
    return band.cost >= 0


@kernel
def ask_band(solver: Solver) -> bool:
    """Say whether the proposal for this box is a new one. `band.cost` is -1 if there is none."""
    band = solver.band
    if _is_answered(solver):
        return False
    for x in range(solver.size):
        band.low[x], band.high[x] = solver.domains[x].lb, solver.domains[x].ub
    band.cost = solver.k - projected_from(solver, band.loose, band.loose_count)
    band.cost = call(band.address, band.request, 0)
    return band.cost >= 0


@kernel
def is_promising(solver: Solver) -> bool:
    """Whether the box may hold a placement that ranks before the incumbent."""
    band, last = solver.band, solver.size - 1
    bound = band.cost + projected_from(solver, band.loose, band.loose_count)
    if band.cost < 0 or bound >= solver.ceiling or solver.incumbent == NONE:
        return band.cost >= 0 and bound < solver.ceiling
    best = result_row(solver, solver.incumbent)
    ours, theirs = band.values, best + RESULT_VALUES
    if bound != best[RESULT_COST]:
        return bound < best[RESULT_COST]
    if ours[last] - ours[0] != theirs[last] - theirs[0]:
        return ours[last] - ours[0] > theirs[last] - theirs[0]
    for x in range(solver.size):
        if ours[x] != theirs[x]:
            return ours[x] < theirs[x]
    return False


@inline
def _wider(solver: Solver, x: int, y: int) -> int:
    a, b = solver.domains[x], solver.domains[y]
    return x if a.ub - a.lb >= b.ub - b.lb else y


@kernel
def underpriced_variable(solver: Solver, otherwise: int) -> int:
    """The widest variable of the loose function that charges most for the proposal."""
    band, chosen, most = solver.band, otherwise, 0
    # A better incumbent may have let BAC* rule the proposal out since.
    if not _is_answered(solver):
        return otherwise
    for x in range(solver.size):
        for index in range(solver.variables[x].link_count):
            link = solver.variables[x].links[index]
            if not link.low <= band.values[link.other] - band.values[x] <= link.high:
                return _wider(solver, x, link.other)
    for each in range(band.loose_count):
        function = solver.functions[band.loose[each]]
        x = function.scope[0]
        for place in range(1, function.arity):
            x = _wider(solver, x, function.scope[place])
        if function.in_arm:
            if band.values[function.arm_first] == band.values[function.arm_last]:
                continue
            x = _wider(solver, x, _wider(solver, function.arm_first, function.arm_last))
        excess = 0 if is_fixed(solver, x) else minimum_at(solver, band.loose[each], band.values)
        if excess > most:
            chosen, most = x, excess
    return chosen
