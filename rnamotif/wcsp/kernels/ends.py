"""The cost functions on a hit's start and end: the skew of its composition, and its cut ends."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.composition import cost_of_counts, counted
from rnamotif.wcsp.kernels.cut import cut_cost
from rnamotif.wcsp.kernels.gapped import moved_onto
from rnamotif.wcsp.structs import TOP, Function, Solver


@kernel
def bias_minimum(solver: Solver, function: Function, floor: int) -> int:
    low, high, found, longest = solver.low, solver.high, solver.found, function.distance.high
    best = TOP
    for start in range(max(low[0], low[1] - longest), min(high[0], high[1]) + 1):
        moved, counts = moved_onto(solver, function, 0, start), 0
        for end in range(start, min(high[1], start + longest) + 1 if moved >= 0 else 0):
            moved_end = moved_onto(solver, function, 1, end) if end >= low[1] else -1
            cost = cost_of_counts(function.bias, counts) if moved_end >= 0 else TOP
            if cost < solver.k and cost - moved - moved_end < best:
                best, found[0], found[1], found[2] = cost - moved - moved_end, cost, start, end
                if best == floor:
                    return best
            counts += counted(solver.sequence[end])
    return best


@kernel
def cut_minimum(solver: Solver, function: Function) -> int:
    """A band's tables hold this function, so it is asked only about one start and end."""
    start, end, found = solver.low[0], solver.low[1], solver.found
    found[0], found[1], found[2] = cut_cost(function.cut, solver.sequence, start, end), start, end
    if found[0] >= solver.k:
        return TOP
    return found[0] - moved_onto(solver, function, 0, start) - moved_onto(solver, function, 1, end)
