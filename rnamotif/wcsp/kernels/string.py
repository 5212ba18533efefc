"""A string: a binary cost function on its start and end."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.domains import cell_of, segment
from rnamotif.wcsp.kernels.lengths import costs_by_length
from rnamotif.wcsp.structs import REMOVED, TOP, Function, Solver


@kernel
def string_minimum(solver: Solver, function: Function, floor: int) -> int:
    aligner, low, high, found = function.aligner, solver.low, solver.high, solver.found
    scope, fields, memory = function.scope, function.fields, solver.memory
    best = TOP
    start, last = max(low[0], low[1] - aligner.longest), min(high[0], high[1] - aligner.shortest)
    while start <= last:
        start, _, start_cell = segment(solver, scope[0], start, last)
        if start > last:
            break
        costs, count = costs_by_length(solver, aligner, start, 0)
        first_end = start + aligner.shortest
        for end in range(max(low[1], first_end), min(high[1] + 1, first_end + count)):
            cost = costs[end - first_end]
            end_cell = cell_of(solver, scope[1], end) if cost < solver.k else REMOVED
            if end_cell != REMOVED:
                left = cost - memory[start_cell + fields[0]] - memory[end_cell + fields[1]]
                if left < best:
                    best, found[0], found[1], found[2] = left, cost, start, end
                    if best == floor:
                        return best
        start += 1
    return best
