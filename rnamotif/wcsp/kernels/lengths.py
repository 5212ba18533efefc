"""The cost of a string or helix at each of its lengths, from given outer ends, with a cache."""

from rnamotif.jit.decorators import inline, kernel
from rnamotif.jit.memory import Ints
from rnamotif.wcsp.kernels.alignment import align, errors_in, look_up
from rnamotif.wcsp.structs import (
    ENTRY_COSTS,
    ENTRY_COUNT,
    ENTRY_END,
    ENTRY_START,
    FLAG_BITS,
    FORBIDDEN,
    TOP,
    Aligner,
    Solver,
)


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


@kernel
def _fill_gapless(solver: Solver, aligner: Aligner, start: int, end: int, costs: Ints) -> int:
    cost = mismatches = mispairs = count = 0
    for length in range(aligner.longest + 1):
        if length >= aligner.shortest:
            costs[count] = cost + aligner.length_costs[length * aligner.paired]
            count += 1
        if length == aligner.longest:
            break
        row = min(length, aligner.rows - 1)
        entry = look_up(solver, aligner, row, start + length, end - 1 - length)
        if entry == FORBIDDEN:
            break
        errors = errors_in(aligner, entry)
        cost += entry >> FLAG_BITS
        mismatches += errors[0]
        mispairs += errors[1]
        if (
            (cost >= solver.ceiling)
            | (mismatches > aligner.mismatches)
            | (mispairs > aligner.mispairs)
        ):
            break
    return count


@kernel
def _fill_aligned(solver: Solver, aligner: Aligner, start: int, end: int, costs: Ints) -> int:
    align(solver, aligner, start, end)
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
        elif aligner.gapless:
            entry[ENTRY_COUNT] = _fill_gapless(solver, aligner, start, end, costs)
        else:
            entry[ENTRY_COUNT] = _fill_aligned(solver, aligner, start, end, costs)
    return costs, entry[ENTRY_COUNT]
