"""Depth-first branch and bound, which maintains the consistency at every node."""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.band_bound import ask_band, is_promising, underpriced_variable
from rnamotif.wcsp.kernels.branching import choose_values, choose_variable
from rnamotif.wcsp.kernels.domains import clear_queues, is_fixed, narrow, reset
from rnamotif.wcsp.kernels.memo import is_hopeless, remember
from rnamotif.wcsp.kernels.propagation import propagate
from rnamotif.wcsp.kernels.results import (
    NONE,
    cost_to_beat,
    find_incumbent,
    lower_ceiling,
    record,
    update_k,
)
from rnamotif.wcsp.kernels.tree_bound import narrow_by_tree
from rnamotif.wcsp.structs import CANCELLED, FAR, FINISHED, OUT_OF_NODES, STACK_FULL, Solver


@inline
def _save(solver: Solver) -> None:
    copy(solver.stack + solver.depth * solver.frame_size, solver.memory, solver.frame_size)
    solver.depth += 1


@inline
def _restore(solver: Solver, trail_size: int) -> None:
    solver.depth -= 1
    copy(solver.memory, solver.stack + solver.depth * solver.frame_size, solver.frame_size)
    while solver.trail_size > trail_size:
        solver.trail_size -= 1
        change = solver.trail + 2 * solver.trail_size
        solver.memory[change[0]] = change[1]
    clear_queues(solver)


@kernel
def _is_consistent(solver: Solver) -> bool:
    """Propagate until k stands still: moving a bound can lose a tie."""
    update_k(solver)
    while solver.status == FINISHED and propagate(solver):
        update_k(solver)
        if not solver.unchecked:
            return solver.status == FINISHED
    return False


@inline
def _fixed_prefix(solver: Solver, position: int) -> int:
    while position < solver.size and is_fixed(solver, solver.order[position]):
        position += 1
    return position


@inline
def _take_proposal(solver: Solver) -> None:
    """Records the band's proposal, if it is a placement and its true cost is low enough."""
    c0, trail_size, is_left = solver.c0, solver.trail_size, True
    _save(solver)
    for x in range(solver.size):
        is_left = is_left and narrow(solver, x, solver.band.values[x], solver.band.values[x])
    if is_left and _is_consistent(solver):
        record(solver)
    _restore(solver, trail_size)
    solver.c0 = c0


@inline
def _narrow_by_bound(solver: Solver, fixed: int) -> bool:
    """Asks the dynamic programme that knows most of the network: a tree's charts, or a band's
    tables. Says whether a wanted solution may remain."""
    if solver.tree.in_use:
        return narrow_by_tree(solver, fixed)
    if ask_band(solver) and is_promising(solver):
        _take_proposal(solver)
    return is_promising(solver)


@inline
def _first_branch(solver: Solver, fixed: int) -> tuple[int, int, int]:
    """A variable, and the range of its values to try first."""
    x = choose_variable(solver, fixed)
    if solver.band.address:
        x = underpriced_variable(solver, x)
        lb, ub = solver.domains[x].lb, solver.domains[x].ub
        middle = (lb + ub) >> 1
        return (x, lb, middle) if solver.band.values[x] <= middle else (x, middle + 1, ub)
    if solver.tree.in_use and fixed >= solver.tree.cutset:
        # Every bound lies on an optimum, and the first in lexicographic order is wanted.
        return x, solver.domains[x].lb, solver.domains[x].lb
    low, high = choose_values(solver, x, fixed < solver.keys)
    return x, low, high


@kernel
def _explore(solver: Solver, settled: int) -> None:
    """Search the current state, in which the first `settled` variables of the order are fixed."""
    has_bound = (solver.tree.in_use | solver.band.address) != 0
    is_bounded = False
    while _is_consistent(solver):
        fixed = _fixed_prefix(solver, max(settled, 0))
        if fixed > settled:
            # A subproblem begins. If the keys have just been fixed, it is an optimisation.
            optimises, known = settled < solver.keys <= fixed, solver.result_count
            if optimises:
                find_incumbent(solver)
                update_k(solver)
            if fixed == solver.size or (optimises and solver.bounds_suffice):
                if solver.c0 < solver.k:
                    record(solver)
            elif has_bound:
                # The bound holds all that the memo would.
                _explore(solver, fixed)
            elif not is_hopeless(solver, fixed):
                _explore(solver, fixed)
                remember(solver, fixed)
            if optimises:
                if solver.keep and solver.result_count > known:
                    lower_ceiling(solver, cost_to_beat(solver))
                solver.incumbent = NONE
            return

        if solver.depth == solver.max_depth:
            solver.status = STACK_FULL
            return
        if has_bound and not is_bounded:
            if not _narrow_by_bound(solver, fixed):
                return
            is_bounded = True
            continue
        if 0 < solver.node_limit <= solver.nodes:
            solver.status = OUT_OF_NODES
            return
        x, low, high = _first_branch(solver, fixed)
        rest = (high + 1, FAR) if low == solver.domains[x].lb else (-FAR, low - 1)
        c0, trail_size = solver.c0, solver.trail_size
        solver.nodes += 1
        _save(solver)
        narrow(solver, x, low, high)
        _explore(solver, settled)
        _restore(solver, trail_size)
        solver.c0, is_bounded = c0, False
        narrow(solver, x, rest[0], rest[1])


@kernel
def search_below(solver: Solver, low: Ints, high: Ints, limit: int) -> None:
    """Add to the results the solutions within these intervals that cost less than `limit`."""
    reset(solver, low, high)
    solver.limit = limit
    solver.searches += 1
    solver.incumbent = NONE
    _explore(solver, -1)
    solver.limit = 0
    if solver.cancelled[0]:
        solver.status = CANCELLED


@inline
def search(solver: Solver, low: Ints, high: Ints) -> None:
    """Add the solutions within these intervals to the results."""
    search_below(solver, low, high, 0)
