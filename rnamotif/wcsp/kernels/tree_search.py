"""Branch and bound in a window, one pair of first and last values at a time.

One inside pass bounds every pair. For a pair whose bound is 40, the outside pass leaves only the
values on assignments of that cost, and branch and bound searches those few. If the network is
nested, that is the end of it. Otherwise the true cost may be higher, and the limit is raised until
a solution is found or the ceiling is reached.

BAC* alone is quicker where constraints are hard or spacers wide. So it goes first, with as many
nodes as the inside pass would cost. Each time in a row that it runs out, it skips more windows.
Forward checking (`listing.py`) goes before both, on the same terms.
"""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.kernels.backoff import note_outcome, sits_out
from rnamotif.wcsp.kernels.charts import live_ends, row
from rnamotif.wcsp.kernels.inside import fill_charts
from rnamotif.wcsp.kernels.listing import list_solutions
from rnamotif.wcsp.kernels.outside import keep_values_below
from rnamotif.wcsp.kernels.results import cost_to_beat, find_incumbent, result_row
from rnamotif.wcsp.kernels.search import search, search_below
from rnamotif.wcsp.structs import (
    CANCELLED,
    FINISHED,
    NO_ROOM,
    OUT_OF_NODES,
    RESULT_COST,
    RESULT_VALUES,
    TOP,
    Solver,
)

RAISES = 4
"""After this many limits, the next is the ceiling."""


@inline
def _highest_wanted(solver: Solver, known: int, start: int, end: int) -> int:
    """The highest cost that is worth seeking for a result with these ends.

    Say that 12..80 has been found at cost 3. With `--best`, 10..85 loses to it at cost 4 or more,
    so only costs up to 3 are sought there.
    """
    highest = solver.ceiling - 1
    for index in range(known, solver.result_count if solver.tree.drops_enclosing else 0):
        result = result_row(solver, index)
        if start <= result[RESULT_VALUES] and result[RESULT_VALUES + solver.size - 1] <= end:
            highest = min(highest, result[RESULT_COST])
    return highest


@kernel
def _search_between(solver: Solver, start: int, end: int, least: int, highest: int) -> None:
    tree, last = solver.tree, solver.size - 1
    slack, step = 0, 2 + min(highest - least, least) // 32
    for attempt in range(RAISES + 1):
        is_last = attempt == RAISES or solver.keys == solver.size or least + slack >= highest
        limit = 1 + (highest if is_last else least + slack)
        tree.low[0], tree.high[0], tree.low[last], tree.high[last] = start, start, end, end
        keep_values_below(solver, tree.charts, limit)
        if solver.cancelled[0]:
            solver.status = CANCELLED
            return
        search_below(solver, tree.low, tree.high, limit)
        find_incumbent(solver)
        if is_last or solver.status != FINISHED or cost_to_beat(solver) <= limit - 1:
            return
        slack = 3 * slack + step


@kernel
def _search_by_tree(solver: Solver, low: Ints, high: Ints, known: int) -> None:
    """The first `known` results are those of earlier windows."""
    tree = solver.tree
    copy(tree.low, low, solver.size)
    copy(tree.high, high, solver.size)
    tree.used = 0
    least = fill_charts(solver, tree.charts, solver.ceiling)
    tree.used_by_window = tree.used
    if least == NO_ROOM:
        search(solver, low, high)
    elif least == TOP:
        solver.status = CANCELLED if solver.cancelled[0] else FINISHED
    else:
        root, order = tree.charts[tree.count - 1], solver.order
        tree.in_use, solver.order = 1, tree.order
        # In this order, a result comes after all that lie inside it.
        for start in range(root.live.start_high, root.live.start_low - 1, -1):
            first, last = live_ends(root, start)
            for end in range(first, last + 1):
                least = row(root, start)[end]
                if least < solver.ceiling and solver.status == FINISHED:
                    highest = _highest_wanted(solver, known, start, end)
                    if least <= highest:
                        _search_between(solver, start, end, least, highest)
        tree.in_use, solver.order = 0, order


@inline
def _is_listed(solver: Solver, low: Ints, high: Ints) -> bool:
    """Whether forward checking has dealt with the window."""
    listing, known = solver.listing, solver.result_count
    if not listing.in_use or sits_out(listing.backoff):
        return False
    status = list_solutions(solver, low, high)
    note_outcome(listing.backoff, status == OUT_OF_NODES)
    if status == OUT_OF_NODES:
        solver.result_count = known
        return False
    solver.status = status
    return True


@kernel
def search_window(solver: Solver, low: Ints, high: Ints) -> None:
    """Add the solutions within these intervals to the results, by the quickest way."""
    if _is_listed(solver, low, high):
        return
    tree, known, lists_all = solver.tree, solver.result_count, solver.keys == solver.size
    if not tree.count:
        search(solver, low, high)
        return
    # A result that has lowered the ceiling cannot be taken back.
    if tree.node_budget and not (lists_all and solver.keep) and not sits_out(tree.backoff):
        solver.node_limit = solver.nodes + tree.node_budget
        search(solver, low, high)
        solver.node_limit = 0
        note_outcome(tree.backoff, solver.status == OUT_OF_NODES)
        if solver.status != OUT_OF_NODES:
            return
        # What it found stays as a cost to beat, unless it would be listed twice.
        solver.status, solver.result_count = FINISHED, known if lists_all else solver.result_count
    _search_by_tree(solver, low, high, known)
