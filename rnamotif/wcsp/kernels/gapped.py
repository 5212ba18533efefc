"""A string or helix with priced gaps: a cost function on the start and end of each strand."""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.domains import cell_of
from rnamotif.wcsp.kernels.gapped_alignment import align_gapped
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.structs import GAPPED_HEAD, NO_GAP, REMOVED, TOP, Function, Gapped, Solver

START, END, FIVES, THREES = range(GAPPED_HEAD)


@inline
def _costs(
    solver: Solver, gapped: Gapped, start: int, end: int, fives: int, threes: int
) -> tuple[Ints, int]:
    """By lengths up to at least these, and the step from one 5' length to the next."""
    entry = gapped.cache + ((start * 67 + end) & gapped.cache_mask) * gapped.entry_size
    stamped = start + solver.sequence_stamp
    is_same = entry[START] == stamped and entry[END] == end
    if not (is_same and entry[FIVES] >= fives and entry[THREES] >= threes):
        if is_same:
            fives, threes = max(fives, entry[FIVES]), max(threes, entry[THREES])
        entry[START], entry[END] = stamped, end
        entry[FIVES], entry[THREES] = fives, threes
        copy(
            entry + GAPPED_HEAD,
            align_gapped(solver.sequence, gapped, start, end, fives, threes),
            fives * threes,
        )
    return entry + GAPPED_HEAD, entry[THREES]


@inline
def moved_onto(solver: Solver, function: Function, place: int, value: int) -> int:
    """The cost that has gone from the function to a value, or -1 if the value is removed."""
    cell = cell_of(solver, function.scope[place], value)
    return -1 if cell == REMOVED else solver.memory[cell + function.fields[place]]


@kernel
def _best_inner_ends(
    solver: Solver, function: Function, start: int, end: int, moved: int, best: int
) -> int:
    gapped, low, high, found = function.gapped, solver.low, solver.high, solver.found
    first_five, last_five = max(low[1] - start, 0), min(high[1] - start, gapped.longest)
    first_three = last_three = 0
    if gapped.paired:
        first_three, last_three = max(end - high[2], 0), min(end - low[2], gapped.longest)
    if first_five > last_five or first_three > last_three:
        return best
    costs, step = _costs(solver, gapped, start, end, last_five + 1, last_three + 1)
    for five in range(first_five, last_five + 1):
        moved_five = moved_onto(solver, function, 1, start + five)
        for three in range(first_three, last_three + 1 if moved_five >= 0 else 0):
            cost = costs[five * step + three]
            if cost >= min(solver.k, NO_GAP):
                continue
            moved_three = moved_onto(solver, function, 2, end - three) if gapped.paired else 0
            if moved_three >= 0 and cost - moved - moved_five - moved_three < best:
                best, found[0] = cost - moved - moved_five - moved_three, cost
                found[1], found[2], found[3], found[4] = start, start + five, end - three, end
    return best


@kernel
def gapped_minimum(solver: Solver, function: Function, floor: int) -> int:
    gapped, low, high = function.gapped, solver.low, solver.high
    first_end = last_end = 0
    best = TOP
    for start in range(max(low[0], low[1] - gapped.longest), min(high[0], high[1]) + 1):
        moved = moved_onto(solver, function, 0, start)
        if moved < 0 or is_stopped(solver.cancelled, gapped.row_count * gapped.longest):
            continue
        if gapped.paired:
            first_end = max(low[3], low[2], start)
            last_end = min(high[3], high[2] + gapped.longest, start + function.reach)
        for end in range(first_end, last_end + 1):
            moved_end = moved_onto(solver, function, 3, end) if gapped.paired else 0
            if moved_end >= 0:
                best = _best_inner_ends(solver, function, start, end, moved + moved_end, best)
                if best == floor:
                    return best
    return best
