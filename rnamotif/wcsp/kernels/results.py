"""The solutions found: for each value of the key variables, the cheapest so far.

While the search is below fixed keys, their solution is the incumbent and sets k.
"""

import ctypes

from rnamotif.runtime.jit.decorators import as_ints, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.structs import (
    NODES_A_RESULT,
    RESULT_COST,
    RESULT_SLOT,
    RESULT_VALUES,
    RESULTS_FULL,
    Domain,
    Solver,
)

NONE = -1
DOMAIN_INTS = ctypes.sizeof(Domain) // ctypes.sizeof(ctypes.c_int64)
GOLDEN_RATIO = 0x1E3779B97F4A7C15


@inline
def mix(digest: int, value: int) -> int:
    digest = (digest + value) * GOLDEN_RATIO
    return digest ^ (digest >> 32)


@inline
def result_row(solver: Solver, index: int) -> Ints:
    return solver.results + index * (RESULT_VALUES + solver.size)


@kernel
def _slot_for_keys(solver: Solver, values: Ints, stride: int) -> tuple[int, int]:
    """Returns the slot of the keys, and their result or NONE. Key x is `values[x * stride]`."""
    slot = 0
    for position in range(solver.keys):
        slot = mix(slot, values[solver.order[position] * stride])
    while True:
        slot &= solver.result_mask
        index = solver.result_slots[slot]
        # A slot counts only if a result points back at it, so slots are never cleared.
        if index >= solver.result_count or result_row(solver, index)[RESULT_SLOT] != slot:
            return slot, NONE
        same = True
        for position in range(solver.keys):
            x = solver.order[position]
            same &= result_row(solver, index)[RESULT_VALUES + x] == values[x * stride]
        if same:
            return slot, index
        slot += 1


@inline
def _slot_for_domains(solver: Solver) -> tuple[int, int]:
    """The same for the current keys. A domain's first field is its lower bound."""
    return _slot_for_keys(solver, as_ints(solver.domains), DOMAIN_INTS)


@inline
def find_incumbent(solver: Solver) -> None:
    solver.incumbent = _slot_for_domains(solver)[1] if solver.keys < solver.size else NONE


@inline
def cost_to_beat(solver: Solver) -> int:
    if solver.incumbent == NONE:
        return solver.ceiling
    return min(result_row(solver, solver.incumbent)[RESULT_COST], solver.ceiling)


@kernel
def update_k(solver: Solver) -> None:
    """A tie counts only while it could still come first."""
    k = cost_to_beat(solver)
    if solver.ordered_ties and k < solver.ceiling:
        values = result_row(solver, solver.incumbent) + RESULT_VALUES
        last, longer = solver.size - 1, 0
        if solver.band.address:
            longer = solver.domains[last].ub - solver.domains[0].lb - values[last] + values[0]
        k += longer > 0
        for x in range(0 if longer else solver.size):
            if solver.domains[x].lb != values[x]:
                k += solver.domains[x].lb < values[x]
                break
    if solver.limit:
        k = min(k, solver.limit)
    solver.unchecked |= k != solver.k
    solver.k = k


@kernel
def record(solver: Solver) -> None:
    """Every variable is fixed, at a cost below k."""
    if solver.incumbent == NONE:
        if solver.result_count == solver.result_capacity:
            solver.status = RESULTS_FULL
            return
        if solver.keys < solver.size:
            slot = _slot_for_domains(solver)[0]
            solver.result_slots[slot] = solver.result_count
            result_row(solver, solver.result_count)[RESULT_SLOT] = slot
        solver.incumbent = solver.result_count
        solver.result_count += 1
        if solver.node_limit:
            solver.node_limit += NODES_A_RESULT
    row = result_row(solver, solver.incumbent)
    row[RESULT_COST] = solver.c0
    for x in range(solver.size):
        row[RESULT_VALUES + x] = solver.domains[x].lb


@inline
def _precedes(solver: Solver, values: Ints, cost: int, row: Ints) -> bool:
    """Whether a solution is cheaper than a result, or ties with it and has lower values."""
    if cost != row[RESULT_COST]:
        return cost < row[RESULT_COST]
    for x in range(solver.size):
        if values[x] != row[RESULT_VALUES + x]:
            return values[x] < row[RESULT_VALUES + x]
    return False


@inline
def offer(solver: Solver, values: Ints, cost: int) -> None:
    """Keeps a solution unless its keys have a better one. The results must have room for it."""
    slot, index = _slot_for_keys(solver, values, 1) if solver.keys < solver.size else (0, NONE)
    if index == NONE:
        index = solver.result_slots[slot] = solver.result_count
        result_row(solver, index)[RESULT_SLOT] = slot
        solver.result_count += 1
    elif not _precedes(solver, values, cost, result_row(solver, index)):
        return
    row = result_row(solver, index)
    row[RESULT_COST] = cost
    for x in range(solver.size):
        row[RESULT_VALUES + x] = values[x]


@kernel
def lower_ceiling(solver: Solver, cost: int) -> None:
    """Count a new result among the `keep` cheapest. Nothing costlier than those is wanted."""
    heap, hole = solver.kept, 0
    if solver.kept_count < solver.keep:
        hole = solver.kept_count
        solver.kept_count += 1
        while hole > 0 and heap[(hole - 1) >> 1] < cost:
            heap[hole], hole = heap[(hole - 1) >> 1], (hole - 1) >> 1
    else:
        while 2 * hole + 1 < solver.keep:
            child = 2 * hole + 1
            child += child + 1 < solver.keep and heap[child + 1] > heap[child]
            if heap[child] <= cost:
                break
            heap[hole], hole = heap[child], child
    heap[hole] = cost
    if solver.kept_count == solver.keep:
        solver.ceiling = heap[0] + 1
