"""Branch and bound with forward checking, which lists every solution and keeps the best by key.

BAC* pays at each node for bounds that prune. Where the filter has left few placements, or solutions
are dense, there is little to prune, and it is enough to check each function as its variables are
placed. If that takes many tries for each result, the window goes to BAC*.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.alignment import best_alignment, look_up
from rnamotif.wcsp.kernels.distance import distance_cost
from rnamotif.wcsp.kernels.layers import least_cost
from rnamotif.wcsp.kernels.lengths import (
    costs_by_length,
    gapless_cost,
    length_index,
    most_columns_outwards,
)
from rnamotif.wcsp.kernels.results import offer
from rnamotif.wcsp.structs import (
    BULGED,
    CANCELLED,
    DISTANCE,
    FINISHED,
    HELIX,
    LAYERS,
    OUT_OF_NODES,
    RESULTS_FULL,
    RIGID,
    RULED_OUT,
    TOP,
    Check,
    Function,
    ListingStep,
    Solver,
)

TRIES_A_VALUE, TRIES_A_RESULT = 32, 256
"""What BAC* would spend on each value of a domain, and on each solution, in tries of a value.
A solution also takes it a few passes over the domains."""
MOST_SAVED = 1 << 22


@inline
def _lengths(solver: Solver, function: Function, values: Ints) -> tuple[Ints, int]:
    end = values[function.scope[3]] if function.kind == HELIX else 0
    return costs_by_length(solver, function.aligner, values[function.scope[0]], end)


@inline
def _fails_at_once(solver: Solver, helix: Function, values: Ints) -> bool:
    """Most outer ends do, and need no place in the cache."""
    entry = look_up(solver, helix.aligner, 0, values[helix.scope[0]], values[helix.scope[3]] - 1)
    return entry == RULED_OUT and not helix.aligner.optional[0]


@inline
def _cost(solver: Solver, check: Check, values: Ints) -> int:
    """A lower bound on the function, which is exact in its last check."""
    function = solver.functions[check.function]
    scope, aligner = function.scope, function.aligner
    if check.way == RIGID:
        end = values[scope[function.arity - 1]]
        return gapless_cost(solver, aligner, values[scope[0]], end, aligner.rows)
    five = three = values[scope[1]] - values[scope[0]]
    if function.kind == DISTANCE:
        return distance_cost(function.distance, five)
    if function.kind == LAYERS:
        layers = function.layers
        for index in range(check.strands):
            layers.tracks[index].start = values[scope[2 * index]]
            if values[scope[2 * index + 1]] - layers.tracks[index].start != five:
                return TOP
        return least_cost(solver, layers, 0, check.strands - 1, five if layers.has_width else 1)
    if check.way == BULGED:
        end = values[scope[3]]
        three = end - values[scope[2]]
        if five + three - 2 * aligner.rows > aligner.gaps:
            return TOP
        if five + three == 2 * aligner.rows:
            return gapless_cost(solver, aligner, values[scope[0]], end, five)
        return best_alignment(solver, aligner, values[scope[0]], end, five, three)[0]
    if function.kind == HELIX and _fails_at_once(solver, function, values):
        return TOP
    costs, count = _lengths(solver, function, values)
    if not check.is_last:
        return 0 if count else TOP
    if function.kind == HELIX:
        three = values[scope[3]] - values[scope[2]]
    index = length_index(aligner, five, three)
    return costs[index] if 0 <= index < count and abs(five - three) <= aligner.gaps else TOP


@inline
def _begin(solver: Solver, step: ListingStep, values: Ints) -> None:
    """Set the range of values that those placed before leave."""
    low, high = step.low, step.high
    for index in range(step.link_count):
        link = step.links[index]
        low, high = (
            max(low, values[link.other] - link.high),
            min(high, values[link.other] - link.low),
        )
    if step.has_twin:
        only = values[step.twin[0]] + values[step.twin[1]] - values[step.twin[2]]
        low, high = max(low, only), min(high, only)
    elif step.opened >= 0:
        function = solver.functions[step.opened]
        count = _lengths(solver, function, values)[1]
        high = min(high, values[function.scope[0]] + function.aligner.shortest + count - 1)
    elif step.growing >= 0:
        helix = solver.functions[step.growing]
        five, three = values[helix.scope[1]], values[helix.scope[2]]
        count = most_columns_outwards(solver, helix.aligner, step.lenient_row, five, three)
        low = max(low, five - count)
    step.next, step.last = low, high


@inline
def _cost_with(solver: Solver, step: ListingStep, values: Ints) -> int:
    """Of all functions that are whole with this step, or TOP."""
    total = step.cost_before
    for index in range(step.check_count):
        cost = _cost(solver, step.checks[index], values)
        if total + cost >= solver.ceiling:
            return TOP
        total += cost * step.checks[index].is_last
    return total


@kernel
def list_solutions(solver: Solver, low: Ints, high: Ints) -> int:
    """Add the solutions within these intervals to the results, and return a status."""
    listing, depth, width = solver.listing, 0, 0
    steps, values = listing.steps, listing.values
    solver.k = solver.ceiling
    for index in range(solver.size):
        step = steps[index]
        step.low = max(low[step.variable], low[0] + step.room_before)
        step.high = min(high[step.variable], high[solver.size - 1] - step.room_after)
        width += step.high - step.low + 1
        if step.low > step.high:
            return FINISHED
    tries = min(listing.saved, MOST_SAVED) + TRIES_A_VALUE * width
    _begin(solver, steps[0], values)
    while depth >= 0:
        step, cost = steps[depth], TOP
        first = step.next
        while cost == TOP and step.next <= step.last:
            values[step.variable] = step.next
            step.next += 1
            cost = _cost_with(solver, step, values)
        tries -= 1 + step.next - first
        if cost == TOP:
            if tries < 0 or solver.cancelled[0]:
                listing.saved = 0
                return CANCELLED if solver.cancelled[0] else OUT_OF_NODES
            depth -= 1
        elif depth + 1 < solver.size:
            depth += 1
            steps[depth].cost_before = cost
            _begin(solver, steps[depth], values)
        elif solver.result_count == solver.result_capacity:
            return RESULTS_FULL
        else:
            known = solver.result_count
            offer(solver, values, cost)
            solver.nodes += 1
            tries += (solver.result_count - known) * (TRIES_A_RESULT + 4 * width)
    listing.saved = tries
    return FINISHED
