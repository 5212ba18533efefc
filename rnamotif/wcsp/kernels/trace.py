"""Traces a placed string or helix: which position each letter takes, and how well it fits."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Counts, Ints
from rnamotif.wcsp.kernels.alignment import best_alignment, look_up
from rnamotif.wcsp.kernels.composition import bias_of
from rnamotif.wcsp.kernels.cut import cut_cost
from rnamotif.wcsp.kernels.distance import distance_cost
from rnamotif.wcsp.kernels.gapped_alignment import trace_gapped
from rnamotif.wcsp.kernels.layers import trace_layers
from rnamotif.wcsp.kernels.skipping import is_skipped
from rnamotif.wcsp.structs import (
    BIAS,
    CUT,
    DISTANCE,
    FLAG_BITS,
    GAPPED,
    LAYERS,
    MARK_INSERTED,
    MARK_MISMATCH,
    MARK_MISPAIR,
    MISMATCH_3,
    MISMATCH_5,
    MISPAIR,
    SLOT_SHIFT,
    Aligner,
    Function,
    Solver,
)


@inline
def _mark_row(
    solver: Solver, aligner: Aligner, row: int, position: int, five: int, three: int, marks: Counts
) -> int:
    entry = look_up(solver, aligner, row, five, three)
    both = 2 * position + 1 << SLOT_SHIFT | (MARK_MISPAIR if entry & MISPAIR else 0)
    marks[five] = both | (MARK_MISMATCH if entry & MISMATCH_5 else 0)
    if aligner.paired:
        marks[three] = both | (MARK_MISMATCH if entry & MISMATCH_3 else 0)
    return entry >> FLAG_BITS


@kernel
def _trace_aligned(
    solver: Solver, aligner: Aligner, start: int, end: int, five: int, three: int, marks: Counts
) -> int:
    best, index = best_alignment(solver, aligner, start, end, five, three)
    position = 0
    for row in range(aligner.rows):
        position += max(aligner.optional[row], 1)
    for row in range(aligner.rows - 1, -1, -1):
        node = aligner.nodes[index]
        parent, index = aligner.nodes[node.parent], node.parent
        position -= max(aligner.optional[row], 1)
        if aligner.optional[row] > 1:
            # One row stands for a whole run of optional letters.
            for taken in range(node.five - parent.five):
                marks[start + parent.five + taken] = 2 * (position + taken) + 1 << SLOT_SHIFT
        elif node.five > parent.five:
            last = start + node.five - 1
            _mark_row(solver, aligner, row, position, last, end - node.three, marks)
            for skipped in range(parent.five, node.five - 1):
                marks[start + skipped] = MARK_INSERTED
            for skipped in range(parent.three, node.three - 1):
                marks[end - 1 - skipped] = MARK_INSERTED
    return best


@kernel
def trace(solver: Solver, function: Function, values: Ints, marks: Counts) -> int:
    """Returns a function's cost in a solution, and sets the marks of its letters.

    `marks` is indexed by position in the sequence, and must be zero beforehand.
    """
    scope, aligner = function.scope, function.aligner
    start, five = values[scope[0]], values[scope[1]] - values[scope[0]]
    if function.in_arm and values[function.arm_first] == values[function.arm_last]:
        return 0
    if function.kind == CUT:
        return cut_cost(function.cut, solver.sequence, start, start + five)
    if function.kind == DISTANCE:
        return distance_cost(function.distance, five)
    if function.kind == LAYERS:
        return trace_layers(solver, function, values, marks)
    if function.kind == BIAS:
        return bias_of(function.bias, solver.sequence, start, start + five)
    end = values[scope[3]] if function.arity == 4 else 0
    three = end - values[scope[2]] if function.arity == 4 else 0
    if is_skipped(solver, function, start, end, five, three):
        for index in range(five):
            marks[start + index] = MARK_INSERTED
        for index in range(three):
            marks[end - 1 - index] = MARK_INSERTED
        return function.skipping.cost
    if function.kind == GAPPED:
        return trace_gapped(solver.sequence, function.gapped, start, end, five, three, marks)
    if not aligner.gapless:
        return _trace_aligned(solver, aligner, start, end, five, three, marks)
    cost = aligner.length_costs[three]
    for row in range(min(five, aligner.rows)):
        cost += _mark_row(solver, aligner, row, row, start + row, end - 1 - row, marks)
    for position in range(aligner.rows, five):
        marks[start + position] = 2 * position + 1 << SLOT_SHIFT
    return cost
