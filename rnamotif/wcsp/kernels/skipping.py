"""A string or helix that is not matched: for a flat cost, its strands are any few letters."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.kernels.gapped import moved_onto
from rnamotif.wcsp.kernels.gapped_alignment import align_gapped
from rnamotif.wcsp.kernels.lengths import costs_by_length, length_index
from rnamotif.wcsp.structs import GAPPED, Function, Solver


@kernel
def _most_moved(solver: Solver, function: Function, place: int) -> tuple[int, int, int]:
    """For one strand: the most cost moved onto its start and end, or -1, and those values."""
    low, high, longest = solver.low + place, solver.high + place, function.skipping.longest
    most = -1, 0, 0
    for start in range(max(low[0], low[1] - longest), min(high[0], high[1]) + 1):
        first = moved_onto(solver, function, place, start)
        for end in range(max(low[1], start), min(high[1], start + longest) + 1):
            second = moved_onto(solver, function, place + 1, end)
            if min(first, second) >= 0 and first + second > most[0]:
                most = first + second, start, end
    return most


@kernel
def skipped_minimum(solver: Solver, function: Function, best: int) -> int:
    """Improve on `best`, the least that is left if the element is matched."""
    cost, found = function.skipping.cost, solver.found
    five = _most_moved(solver, function, 0)
    three = _most_moved(solver, function, 2) if function.arity == 4 else (0, 0, 0)
    if cost >= solver.k or min(five[0], three[0]) < 0 or cost - five[0] - three[0] >= best:
        return best
    found[0], found[1], found[2], found[3], found[4] = cost, five[1], five[2], three[1], three[2]
    return cost - five[0] - three[0]


@kernel
def is_skipped(
    solver: Solver, function: Function, start: int, end: int, five: int, three: int
) -> bool:
    """Whether skipping is the cheaper way to have strands of these lengths."""
    skipping, aligner = function.skipping, function.aligner
    if not skipping.allowed or max(five, three) > skipping.longest:
        return False
    if function.kind == GAPPED:
        costs = align_gapped(solver.sequence, function.gapped, start, end, five + 1, three + 1)
        return skipping.cost < costs[(five + 1) * (three + 1) - 1]
    if five < aligner.shortest or (aligner.paired and abs(three - five) > aligner.gaps):
        return True
    costs, count = costs_by_length(solver, aligner, start, end)
    index = length_index(aligner, five, three)
    return index >= count or skipping.cost < costs[index]
