"""Aligns a string or helix that has gaps, or optional positions before required ones.

A sparse dynamic programme: row by row it keeps, for each state still within the limits, the
cheapest node. Most starts leave no state after a few rows. A helix is aligned from the outside
inwards, so one pass from `start` and `end` serves all its lengths.
"""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.structs import (
    FLAG_BITS,
    MISMATCH_3,
    MISMATCH_5,
    MISPAIR,
    RULED_OUT,
    TOP,
    Aligner,
    Node,
    Solver,
)

Bulges = tuple[int, int]
"""The most bulges that are of interest on a helix's 5' strand, and on its 3' strand."""


@inline
def look_up(solver: Solver, aligner: Aligner, row: int, five: int, three: int) -> int:
    """A row's entry for the letter at `five`, paired in a helix with that at `three`."""
    code = solver.sequence[five]
    if aligner.paired:
        code = code * 16 + solver.sequence[three]
    return aligner.tables[aligner.table_of[row] + code]


@inline
def errors_in(aligner: Aligner, entry: int) -> tuple[int, int]:
    """Mismatches and mispairs, as far as a limit needs them counted."""
    flags = entry & aligner.counted
    return ((flags & MISMATCH_5) != 0) + ((flags & MISMATCH_3) != 0), int((flags & MISPAIR) != 0)


@inline
def _is_same_state(a: Node, b: Node) -> bool:
    return (
        (a.five == b.five) & (a.three == b.three) & (a.columns == b.columns) & (a.gaps == b.gaps)
    ) & ((a.mismatches == b.mismatches) & (a.mispairs == b.mispairs))


@kernel
def _extend(
    solver: Solver, aligner: Aligner, parent: int, five: int, three: int, gaps: int, entry: int
) -> int:
    """Add a step to a node. Returns the node that already did as well, or -1."""
    if entry == RULED_OUT:
        return -1
    before, node = aligner.nodes[parent], aligner.nodes[aligner.node_count]
    mismatches, mispairs = errors_in(aligner, entry)
    node.mismatches, node.mispairs = before.mismatches + mismatches, before.mispairs + mispairs
    node.cost = before.cost + (entry >> FLAG_BITS) + gaps * aligner.gap_cost
    if (
        node.cost >= solver.ceiling
        or node.mismatches > aligner.mismatches
        or node.mispairs > aligner.mispairs
    ):
        return -1
    node.five, node.three, node.gaps = before.five + five, before.three + three, before.gaps + gaps
    node.columns, node.parent = before.columns + (three > 0), parent

    slot = node.five * 67 + node.three * 29 + node.columns * 131 + node.gaps * 13
    slot = (slot + node.mismatches * 5 + node.mispairs) & aligner.slot_mask
    # A slot counts only if a node of this row points back at it, so slots are never cleared.
    while aligner.row_start <= aligner.slots[slot] < aligner.node_count:
        rival = aligner.nodes[aligner.slots[slot]]
        if rival.slot != slot:
            break
        if _is_same_state(rival, node):
            if rival.cost <= node.cost:
                return aligner.slots[slot]
            rival.cost, rival.parent = node.cost, parent
            return -1
        slot = (slot + 1) & aligner.slot_mask
    node.slot, aligner.slots[slot] = slot, aligner.node_count
    aligner.node_count += 1
    return -1


@inline
def _may_be_gap(solver: Solver, aligner: Aligner, position: int) -> bool:
    code = solver.sequence[position]
    return code != BARRIER and (code & ~aligner.gap_letters) == 0


@inline
def _take_run(solver: Solver, aligner: Aligner, row: int, parent: int, start: int) -> None:
    """Any number of a run of optional letters."""
    taken = aligner.nodes[parent].five
    count = min(aligner.optional[row], solver.sequence_length - 1 - start - taken)
    while count >= 0:
        rival = _extend(solver, aligner, parent, count, 0, 0, 0)
        if rival >= 0:
            # The rival's parent does as well all the way back to where it stands.
            count = aligner.nodes[aligner.nodes[rival].parent].five - taken
        count -= 1


@inline
def _take_letter(solver: Solver, aligner: Aligner, row: int, parent: int, start: int) -> None:
    node = aligner.nodes[parent]
    if aligner.optional[row]:
        _extend(solver, aligner, parent, 0, 0, 0, 0)
    elif aligner.deletions and node.gaps < aligner.gaps:
        _extend(solver, aligner, parent, 0, 0, 1, 0)
    # Insertions come with the letter after them, so that none is ever last. Nor is one first.
    for inserted in range(aligner.gaps - node.gaps + 1 if node.five else 1):
        position = start + node.five + inserted
        entry = look_up(solver, aligner, row, position, 0)
        _extend(solver, aligner, parent, inserted + 1, 0, inserted, entry)
        if not _may_be_gap(solver, aligner, position):
            break


@inline
def _take_column(
    solver: Solver, aligner: Aligner, row: int, parent: int, start: int, end: int, bulges: Bulges
) -> None:
    node = aligner.nodes[parent]
    five, three = start + node.five, end - 1 - node.three
    if aligner.optional[row]:
        _extend(solver, aligner, parent, 0, 0, 0, 0)
    _extend(solver, aligner, parent, 1, 1, 0, look_up(solver, aligner, row, five, three))
    if node.columns and node.gaps < aligner.gaps:
        if node.five - node.columns < bulges[0] and _may_be_gap(solver, aligner, five):
            entry = look_up(solver, aligner, row, five + 1, three)
            _extend(solver, aligner, parent, 2, 1, 1, entry)
        if node.three - node.columns < bulges[1] and _may_be_gap(solver, aligner, three):
            entry = look_up(solver, aligner, row, five, three - 1)
            _extend(solver, aligner, parent, 1, 2, 1, entry)


@kernel
def align(solver: Solver, aligner: Aligner, start: int, end: int, bulges: Bulges) -> None:
    """Leave the whole alignments in the nodes from `row_start` to `node_count`."""
    # Node 0 is the empty alignment, and is never written.
    aligner.row_start, aligner.node_count = 0, 1
    for row in range(aligner.rows):
        first, stop = aligner.row_start, aligner.node_count
        if first == stop:
            return
        aligner.row_start = stop
        is_stopped(solver.cancelled, 4 * (stop - first))
        for parent in range(first, stop):
            if aligner.paired:
                _take_column(solver, aligner, row, parent, start, end, bulges)
            elif aligner.optional[row] > 1:
                _take_run(solver, aligner, row, parent, start)
            else:
                _take_letter(solver, aligner, row, parent, start)


@kernel
def best_alignment(
    solver: Solver, aligner: Aligner, start: int, end: int, five: int, three: int
) -> tuple[int, int]:
    """Returns the least cost with strands of these lengths, or TOP, and the node that has it."""
    align(solver, aligner, start, end, (five - aligner.shortest, three - aligner.shortest))
    best, index = TOP, 0
    for whole in range(aligner.row_start, aligner.node_count):
        node = aligner.nodes[whole]
        cost = node.cost + aligner.length_costs[node.columns]
        if node.five == five and node.three == three and cost < best:
            best, index = cost, whole
    return best, index
