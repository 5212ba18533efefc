"""The least cost left in a function, over the current domains.

Each kind of function answers for a box of values. What is left of a tuple's cost is the function's
own cost less the cost differences; a cost of k or more stays forbidden.
"""

from rnamotif.runtime.jit.decorators import call, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.distance import distance_minimum
from rnamotif.wcsp.kernels.domains import is_fixed, segment
from rnamotif.wcsp.kernels.ends import bias_minimum, cut_minimum
from rnamotif.wcsp.kernels.gapped import gapped_minimum
from rnamotif.wcsp.kernels.helix import helix_minimum
from rnamotif.wcsp.kernels.layers import layers_minimum
from rnamotif.wcsp.kernels.skipping import skipped_minimum
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.kernels.string import string_minimum
from rnamotif.wcsp.structs import (
    BIAS,
    CUT,
    DISTANCE,
    GAPPED,
    HELIX,
    LAYERS,
    STRING,
    TABLE,
    TOP,
    Callback,
    Function,
    Solver,
    Table,
)


@kernel
def callback_minimum(
    callback: Callback, x_low: int, x_high: int, y_low: int, y_high: int
) -> tuple[int, int, int]:
    """Along a variable with a single peak, only the two ends can be least (Theorems 3 and 4)."""
    x_step = max(x_high - x_low, 1) if callback.semi_convex_x else 1
    y_step = max(y_high - y_low, 1) if callback.semi_convex_y else 1
    best = TOP, x_low, y_low
    for x in range(x_low, x_high + 1, x_step):
        for y in range(y_low, y_high + 1, y_step):
            cost = call(callback.address, x, y)
            if cost < best[0]:
                best = cost, x, y
                if cost == 0:
                    return best
    return best


@kernel
def table_minimum(
    table: Table, x_low: int, x_high: int, y_low: int, y_high: int
) -> tuple[int, int, int]:
    best = TOP, x_low, y_low
    for x in range(x_low, x_high + 1):
        row = table.costs + ((x - table.first_x) * table.width - table.first_y)
        for y in range(y_low, y_high + 1):
            if row[y] < best[0]:
                best = row[y], x, y
                if row[y] == 0:
                    return best
    return best


@inline
def _box_minimum(
    function: Function, x_low: int, x_high: int, y_low: int, y_high: int
) -> tuple[int, int, int]:
    if function.kind == DISTANCE:
        return distance_minimum(function.distance, x_low, x_high, y_low, y_high)
    if function.kind == TABLE:
        return table_minimum(function.table, x_low, x_high, y_low, y_high)
    return callback_minimum(function.callback, x_low, x_high, y_low, y_high)


@kernel
def _binary_minimum(solver: Solver, function: Function, floor: int) -> int:
    """Cost differences are constant on a segment. Two intervals give Theorem 4's nine boxes."""
    low, high, found, allowed = solver.low, solver.high, solver.found, function.distance
    scope, fields, memory = function.scope, function.fields, solver.memory
    best = TOP
    x, last_x = max(low[0], low[1] - allowed.high), min(high[0], high[1] - allowed.low)
    while x <= last_x and not is_stopped(solver.cancelled, 1):
        x, x_high, x_cell = segment(solver, scope[0], x, last_x)
        if x > last_x:
            break
        y, last_y = max(low[1], x + allowed.low), min(high[1], x_high + allowed.high)
        while y <= last_y:
            y, y_high, y_cell = segment(solver, scope[1], y, last_y)
            if y > last_y:
                break
            cost, at_x, at_y = _box_minimum(function, x, x_high, y, y_high)
            left = cost - memory[x_cell + fields[0]] - memory[y_cell + fields[1]]
            if cost < solver.k and left < best:
                best, found[0], found[1], found[2] = left, cost, at_x, at_y
                if best == floor:
                    return best
            y = y_high + 1
        x = x_high + 1
    return best


@kernel
def _minimum_in_box(solver: Solver, index: int) -> int:
    function, floor = solver.functions[index], solver.deltas[index]
    if function.kind == HELIX:
        best = helix_minimum(solver, function, floor)
    elif function.kind == STRING:
        best = string_minimum(solver, function, floor)
    elif function.kind == LAYERS:
        best = layers_minimum(solver, function, floor)
    elif function.kind == GAPPED:
        best = gapped_minimum(solver, function, floor)
    elif function.kind == CUT:
        best = cut_minimum(solver, function)
    elif function.kind == BIAS:
        best = bias_minimum(solver, function, floor)
    else:
        best = _binary_minimum(solver, function, floor)
    if function.skipping.allowed:
        best = skipped_minimum(solver, function, best)
    return best - floor if best < TOP else TOP


@kernel
def minimum(solver: Solver, index: int, place: int, low: int, high: int) -> int:
    """The least left in a function, with the variable at `place` (if not -1) held to a range.

    The tuple that has it is put in `solver.found`.
    """
    function = solver.functions[index]
    for each in range(function.arity):
        domain = solver.domains[function.scope[each]]
        solver.low[each] = low if each == place else domain.lb
        solver.high[each] = high if each == place else domain.ub
    return _minimum_in_box(solver, index)


@kernel
def minimum_at(solver: Solver, index: int, values: Ints) -> int:
    """What is left in a function at values that lie within the bounds."""
    function = solver.functions[index]
    for each in range(function.arity):
        solver.low[each] = solver.high[each] = values[function.scope[each]]
    return _minimum_in_box(solver, index)


@inline
def is_in_force(solver: Solver, function: Function) -> bool:
    """A function in an optional arm waits until the arm is known to be there."""
    domains = solver.domains
    if function.in_arm and domains[function.arm_last].lb <= domains[function.arm_first].ub:
        return False
    for place in range(function.arity if function.is_deferred else 0):
        if not is_fixed(solver, function.scope[place]):
            return False
    return True


@inline
def own_cost(solver: Solver, x: int, low: int, high: int) -> int:
    """The least of a variable's unary function on a range."""
    unary = solver.variables[x].unary
    return 0 if unary < 0 else _box_minimum(solver.functions[unary], low, high, 0, 0)[0]


@inline
def unary_cost(solver: Solver, x: int, low: int, high: int, cell: int) -> int:
    """The paper's c_i, at its least on a range of values that share a cell."""
    return own_cost(solver, x, low, high) + solver.memory[cell] - solver.domains[x].delta


@kernel
def unary_minimum(solver: Solver, x: int, low: int, high: int) -> tuple[int, int]:
    """The least unary cost on a range, and the start of the segment that has it."""
    best = TOP, low
    while low <= high and best[0] > 0:
        low, last, cell = segment(solver, x, low, high)
        if low > high:
            break
        cost = unary_cost(solver, x, low, last, cell)
        if cost < best[0]:
            best = cost, low
        low = last + 1
    return best


@kernel
def range_bound(solver: Solver, x: int, low: int, high: int) -> int:
    """A lower bound on every assignment that has `x` in a range."""
    variable = solver.variables[x]
    bound = solver.c0 + unary_minimum(solver, x, low, high)[0]
    for each in range(variable.degree):
        if bound >= solver.k:
            break
        if is_in_force(solver, solver.functions[variable.functions[each]]):
            bound += minimum(solver, variable.functions[each], variable.places[each], low, high)
    return bound
