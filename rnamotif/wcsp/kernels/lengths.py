"""The cost of a string or helix at each of its lengths, from given outer ends, with a cache."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.alignment import align, errors_in, look_up
from rnamotif.wcsp.structs import (
    ENTRY_COSTS,
    ENTRY_COUNT,
    ENTRY_END,
    ENTRY_START,
    FLAG_BITS,
    RULED_OUT,
    TOP,
    Aligner,
    Solver,
)

ROWS_A_LOOK = 4


@inline
def length_index(aligner: Aligner, five: int, three: int) -> int:
    """Where the cost for strands of these lengths stands in an entry."""
    if aligner.paired:
        return (five - aligner.shortest) * (2 * aligner.gaps + 1) + three - five + aligner.gaps
    return five - aligner.shortest


@inline
def other_lengths(aligner: Aligner, five: int) -> tuple[int, int]:
    """The least and the most that a helix's 3' strand can have, beside this 5' strand."""
    return max(five - aligner.gaps, aligner.shortest), min(five + aligner.gaps, aligner.longest)


Tally = tuple[int, int, int]
"""A cost, which is TOP beyond any limit, with the mismatches and the mispairs."""


@inline
def _with_row(
    solver: Solver, aligner: Aligner, row: int, five: int, three: int, to: Tally
) -> Tally:
    entry = look_up(solver, aligner, row, five, three)
    errors = errors_in(aligner, entry)
    cost, mismatches, mispairs = to[0] + (entry >> FLAG_BITS), to[1] + errors[0], to[2] + errors[1]
    fails = (entry == RULED_OUT) | (cost >= solver.ceiling)
    fails |= (mismatches > aligner.mismatches) | (mispairs > aligner.mispairs)
    return TOP if fails else cost, mismatches, mispairs


@kernel
def _fill_gapless(solver: Solver, aligner: Aligner, start: int, end: int, costs: Ints) -> int:
    """The rows before the tail are shared by all lengths, and the tail is read anew for each."""
    tail, head, taken, count = aligner.tail, (0, 0, 0), 0, 0
    first_of_tail = aligner.rows - tail
    while head[0] != TOP:
        length = taken + tail
        if length >= aligner.shortest:
            whole, at = head, taken
            while at < length and whole[0] != TOP:
                row = first_of_tail + at - taken
                whole = _with_row(solver, aligner, row, start + at, end - 1 - at, whole)
                at += 1
            cost = whole[0] + aligner.length_costs[length * aligner.paired]
            costs[length - aligner.shortest] = min(cost, TOP)
            count = length - aligner.shortest + 1 if cost < TOP else count
        if length == aligner.longest:
            break
        row = min(taken, first_of_tail - 1)
        head = _with_row(solver, aligner, row, start + taken, end - 1 - taken, head)
        taken += 1
    return count


@kernel
def gapless_cost(solver: Solver, aligner: Aligner, start: int, end: int, length: int) -> int:
    """Returns the cost of the first `length` rows without a gap, or TOP.

    Whether a row fits is as good as random, so a branch for each row would mostly be mispredicted.
    The limits are therefore looked at only after every few rows.
    """
    five, three = solver.sequence + start, solver.sequence + (end - 1 if aligner.paired else start)
    weight, step = 16 * aligner.paired, -1 if aligner.paired else 1
    cost = flags = mismatches = mispairs = row = 0
    while row < length:
        stop = min(row + ROWS_A_LOOK, length)
        while row < stop:
            entry = aligner.tables[aligner.table_of[row] + five[row] * weight + three[row * step]]
            errors = errors_in(aligner, entry)
            cost, flags, row = cost + (entry >> FLAG_BITS), flags | entry, row + 1
            mismatches, mispairs = mismatches + errors[0], mispairs + errors[1]
        if (flags < 0) | (mismatches > aligner.mismatches) | (mispairs > aligner.mispairs):
            return TOP
    return cost + aligner.length_costs[length * aligner.paired]


@inline
def most_columns_outwards(solver: Solver, aligner: Aligner, row: int, five: int, three: int) -> int:
    """How long a helix with these inner ends could be, if all its columns were like `row`."""
    count, tally = 0, _with_row(solver, aligner, row, five - 1, three, (0, 0, 0))
    while tally[0] != TOP and count < aligner.longest:
        count += 1
        tally = _with_row(solver, aligner, row, five - 1 - count, three + count, tally)
    return count


@kernel
def _fill_aligned(solver: Solver, aligner: Aligner, start: int, end: int, costs: Ints) -> int:
    align(solver, aligner, start, end, (aligner.gaps, aligner.gaps))
    count = 0
    for whole in range(aligner.row_start, aligner.node_count):
        node = aligner.nodes[whole]
        index = length_index(aligner, node.five, node.three)
        while count <= index:
            costs[count] = TOP
            count += 1
        costs[index] = min(costs[index], node.cost + aligner.length_costs[node.columns])
    return count


@inline
def costs_by_length(solver: Solver, aligner: Aligner, start: int, end: int) -> tuple[Ints, int]:
    """Costs by `length_index`, and how many there are: any further length is forbidden."""
    entry = aligner.cache + ((start * 67 + end) & aligner.cache_mask) * aligner.entry_size
    costs, stamped = entry + ENTRY_COSTS, start + solver.sequence_stamp
    if entry[ENTRY_START] != stamped or entry[ENTRY_END] != end:
        entry[ENTRY_START], entry[ENTRY_END] = stamped, end
        if solver.cancelled[0]:
            # Every loop over positions then ends quickly. The next search has a new stamp.
            entry[ENTRY_COUNT] = 0
        elif aligner.gapless or aligner.tail:
            entry[ENTRY_COUNT] = _fill_gapless(solver, aligner, start, end, costs)
        else:
            entry[ENTRY_COUNT] = _fill_aligned(solver, aligner, start, end, costs)
    return costs, entry[ENTRY_COUNT]
