"""The operations that move costs and leave every assignment's total as it was.

They are those of the paper's Algorithms 1 and 3. Each returns False on finding no solution below k.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.domains import cell_of, is_fixed, write
from rnamotif.wcsp.kernels.minima import minimum, unary_cost, unary_minimum
from rnamotif.wcsp.structs import MAX_ARITY, REMOVED, TOP, Solver

SUPPORT_SIZE = 1 + MAX_ARITY


@inline
def _raise_c0(solver: Solver, cost: int) -> bool:
    solver.c0 += cost
    solver.unchecked = 1
    return solver.c0 < solver.k


@kernel
def _still_supports(solver: Solver, index: int, support: Ints) -> bool:
    """Whether a tuple found earlier is in the domains and has no cost left."""
    function, left = solver.functions[index], support[0] - solver.deltas[index]
    if support[0] >= solver.k:
        return False
    for place in range(function.arity):
        cell = cell_of(solver, function.scope[place], support[1 + place])
        if cell == REMOVED:
            return False
        left -= solver.memory[cell + function.fields[place]]
    return left == 0


@inline
def _keep_support(solver: Solver, index: int, support: Ints) -> None:
    for field in range(1 + solver.functions[index].arity):
        support[field] = solver.found[field]


@kernel
def forget_supports(solver: Solver) -> None:
    """Supports carry their cost, so they do not outlive the sequence."""
    for index in range(solver.function_count):
        function = solver.functions[index]
        for each in range(1 + 2 * function.arity):
            function.supports[each * SUPPORT_SIZE] = TOP


@kernel
def projected_from(solver: Solver, functions: Ints, count: int) -> int:
    """What every assignment pays of these functions. It is all, once their variables are fixed."""
    cost = 0
    for each in range(count):
        function = solver.functions[functions[each]]
        cost += solver.deltas[functions[each]]
        for place in range(function.arity):
            x = function.scope[place]
            if is_fixed(solver, x):
                cell = cell_of(solver, x, solver.domains[x].lb)
                cost += solver.memory[cell + function.fields[place]]
    return cost


@kernel
def project_unary(solver: Solver, x: int) -> bool:
    """Find the unary support of `x`."""
    domain = solver.domains[x]
    if domain.enumerated:
        cell = cell_of(solver, x, domain.support)
        if cell != REMOVED and unary_cost(solver, x, domain.support, domain.support, cell) == 0:
            return True
    cost, domain.support = unary_minimum(solver, x, domain.lb, domain.ub)
    if cost == 0:
        return True
    domain.delta += cost
    return _raise_c0(solver, cost)


@kernel
def project(solver: Solver, index: int, place: int, value: int, cell: int, side: int) -> bool:
    """Find the support of one value. Here False means only that the value must go."""
    function = solver.functions[index]
    support = function.supports + (1 + 2 * place + side) * SUPPORT_SIZE
    if support[1 + place] == value and _still_supports(solver, index, support):
        return True
    cost = minimum(solver, index, place, value, value)
    if cost == TOP:
        return False
    _keep_support(solver, index, support)
    if cost == 0:
        return True
    if solver.c0 + unary_cost(solver, function.scope[place], value, value, cell) + cost >= solver.k:
        return False
    write(solver, cell, solver.memory[cell] + cost)
    field = cell + function.fields[place]
    write(solver, field, solver.memory[field] + cost)
    solver.unchecked = 1
    return True


@kernel
def project_binary(solver: Solver, index: int) -> bool:
    """Find the support of c0 in a function, of any arity: ∅-inverse consistency."""
    support = solver.functions[index].supports
    if _still_supports(solver, index, support):
        return True
    cost = minimum(solver, index, -1, 0, 0)
    if cost == TOP:
        return False
    _keep_support(solver, index, support)
    solver.deltas[index] += cost
    return cost == 0 or _raise_c0(solver, cost)
