"""Lower bounds on subproblems that the search has already been through.

Once a prefix of the variable order is fixed, the rest depends only on its *context*: those of its
variables that share a function with the rest. Many prefixes have the same context, such as the
placements of one arm of a cloverleaf that end at the same place. The table has a fixed size, and a
lost entry only costs time.
"""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.domains import cell_of
from rnamotif.wcsp.kernels.minima import own_cost
from rnamotif.wcsp.kernels.results import cost_to_beat, mix
from rnamotif.wcsp.structs import (
    MAX_CONTEXT,
    MEMO_COST,
    MEMO_POSITION,
    MEMO_SEARCH,
    MEMO_SIZE,
    MEMO_VALUES,
    Solver,
)


@inline
def _context(solver: Solver, position: int) -> Ints:
    """Its size, or -1 where nothing is remembered, then its variables."""
    return solver.contexts + position * (1 + MAX_CONTEXT)


@inline
def _entry_for(solver: Solver, key: Ints, size: int) -> Ints:
    slot = mix(0, key[MEMO_POSITION])
    for index in range(size):
        slot = mix(slot, key[MEMO_VALUES + index])
    return solver.memo + (slot & solver.memo_mask) * MEMO_SIZE


@inline
def _prefix_cost(solver: Solver, position: int) -> int:
    """What the functions inside the prefix cost. All of it has been projected."""
    cost = 0
    for index in range(solver.function_count):
        function = solver.functions[index]
        if function.closed_at <= position:
            cost += solver.deltas[index]
            for place in range(function.arity):
                x = function.scope[place]
                cell = cell_of(solver, x, solver.domains[x].lb)
                cost += solver.memory[cell + function.fields[place]]
    for index in range(position):
        x = solver.order[index]
        cost += own_cost(solver, x, solver.domains[x].lb, solver.domains[x].lb)
    return cost


@kernel
def is_hopeless(solver: Solver, position: int) -> bool:
    """Whether the subproblem is known to cost too much. Prepares for `remember`."""
    context, key = _context(solver, position), solver.memo_keys + position * MEMO_SIZE
    if context[0] < 0:
        return False
    key[MEMO_SEARCH], key[MEMO_POSITION] = solver.searches, position
    key[MEMO_COST] = _prefix_cost(solver, position)
    for index in range(context[0]):
        key[MEMO_VALUES + index] = solver.domains[context[1 + index]].lb
    entry = _entry_for(solver, key, context[0])
    for field in range(MEMO_VALUES + context[0]):
        if field != MEMO_COST and entry[field] != key[field]:
            return False
    return key[MEMO_COST] + entry[MEMO_COST] >= solver.k


@kernel
def remember(solver: Solver, position: int) -> None:
    """The subproblem is exhausted: none of its solutions is cheaper than the best now known."""
    size, key = _context(solver, position)[0], solver.memo_keys + position * MEMO_SIZE
    if size >= 0:
        entry = _entry_for(solver, key, size)
        copy(entry, key, MEMO_VALUES + size)
        entry[MEMO_COST] = cost_to_beat(solver) - key[MEMO_COST]
