"""A helix: a 4-ary cost function on the start and end of its 5' strand, then of its 3' strand."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.wcsp.kernels.domains import cell_of, segment
from rnamotif.wcsp.kernels.lengths import costs_by_length, length_index
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.structs import REMOVED, TOP, Function, Solver


@inline
def _best_inner_ends(
    solver: Solver, function: Function, start: int, end: int, projected: int, best: int
) -> int:
    """Improve on `best` with these outer ends, onto which `projected` has been moved."""
    aligner, low, high, found = function.aligner, solver.low, solver.high, solver.found
    costs, count = costs_by_length(solver, aligner, start, end)
    if count == 0:
        return best
    scope, fields, memory = function.scope, function.fields, solver.memory
    longest = min(aligner.longest, high[1] - start, aligner.shortest + count - 1)
    for five in range(max(aligner.shortest, low[1] - start), longest + 1):
        between = end - start - five
        fewest = max(five - aligner.gaps, end - high[2], between - function.distance.high)
        most = min(five + aligner.gaps, end - low[2], between - function.distance.low)
        for three in range(fewest, most + 1):
            index = length_index(aligner, five, three)
            if index >= count or costs[index] >= solver.k:
                continue
            five_cell = cell_of(solver, scope[1], start + five)
            three_cell = cell_of(solver, scope[2], end - three)
            if five_cell != REMOVED and three_cell != REMOVED:
                inner = memory[five_cell + fields[1]] + memory[three_cell + fields[2]]
                if costs[index] - projected - inner < best:
                    best, found[0] = costs[index] - projected - inner, costs[index]
                    found[1], found[2], found[3], found[4] = start, start + five, end - three, end
    return best


@kernel
def helix_minimum(solver: Solver, function: Function, floor: int) -> int:
    low, high, loop = solver.low, solver.high, function.distance
    shortest, longest = function.aligner.shortest, function.aligner.longest
    scope, fields, memory = function.scope, function.fields, solver.memory

    # Whichever variable is held, the others lie close by.
    opens_low = max(low[2], low[3] - longest)
    opens_high = min(high[2], high[3] - shortest)
    start = max(low[0], max(low[1], opens_low - loop.high) - longest)
    last_start = min(high[0], min(high[1], opens_high - loop.low) - shortest)

    best, together = TOP, 2 * function.aligner.rows + function.aligner.gaps
    while start <= last_start and not is_stopped(solver.cancelled, 1 + high[3] - low[3]):
        start, _, start_cell = segment(solver, scope[0], start, last_start)
        if start > last_start:
            break
        end = max(low[3], max(opens_low, max(low[1], start + shortest) + loop.low) + shortest)
        last_end = min(
            high[3], min(opens_high, min(high[1], start + longest) + loop.high) + longest
        )
        # The two strands share the limit on bulges.
        last_end = min(last_end, high[2] + together - max(low[1] - start, shortest))
        while end <= last_end:
            end, _, end_cell = segment(solver, scope[3], end, last_end)
            if end > last_end:
                break
            projected = memory[start_cell + fields[0]] + memory[end_cell + fields[3]]
            best = _best_inner_ends(solver, function, start, end, projected, best)
            if best == floor:
                return best
            end += 1
        start += 1
    return best
