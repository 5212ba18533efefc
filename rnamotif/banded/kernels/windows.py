"""Finds the cheapest placement in each seed's window. It is the library's entry module."""

from rnamotif.banded.kernels import layout
from rnamotif.banded.kernels.cells import read, stored, write
from rnamotif.banded.kernels.knots import NO_KNOT, most_underpriced, price_knots, project_knots
from rnamotif.banded.kernels.seeds import find_seeds
from rnamotif.banded.kernels.tables import BLOCK, clear, fill_tables
from rnamotif.banded.kernels.traceback import trace_back
from rnamotif.banded.structs import INFINITE, Candidate, Job, Plan, Window
from rnamotif.jit.decorators import entry, inline, kernel
from rnamotif.jit.short_vectors import least, load, lower, splat
from rnamotif.wcsp.kernels.composition import cost_of_counts, counted

__all__ = ["layout", "next_placement", "placement_in_box"]

# A rank orders placements: the cheaper, then the longer, then the one that starts first.
DRIFT_BITS, COST_SHIFT = 8, 24
DRIFT_MASK, LONGEST = (1 << DRIFT_BITS) - 1, (1 << COST_SHIFT - DRIFT_BITS) - 1


@kernel
def _open_window(job: Job, plan: Plan, candidate: Candidate) -> None:
    window, origin = job.window, candidate.diagonal - plan.band
    segment = job.segments[candidate.segment]
    window.codes, window.counted = job.codes + origin, False
    window.origin, window.is_boxed = origin, False
    window.start, window.end = segment.start - origin, segment.end - origin
    if window.width == 2 * plan.band + 1:
        return
    window.width = 2 * plan.band + 1
    window.row_size = (2 * window.width + BLOCK - 1) // BLOCK * BLOCK
    window.stride = window.row_size + BLOCK
    window.table_size = (window.width + 1) * window.stride
    for table in window.placed, window.deleted, window.spare:
        clear(table + -window.stride, window.table_size)
    clear(window.beyond, window.stride)
    for drift in range(window.width):
        write(window.beyond, drift, 0)


@inline
def _bias(window: Window, plan: Plan, start: int, end: int) -> int:
    if not plan.has_bias:
        return 0
    if not window.counted:
        window.counted = True
        for position in range(plan.length + window.width):
            window.counts[position + 1] = window.counts[position] + counted(window.codes[position])
    return cost_of_counts(plan.bias, window.counts[end] - window.counts[start])


@kernel
def _best_rank(window: Window, plan: Plan) -> int:
    """Among the cells of the whole motif, if any is better than `window.best_rank`."""
    table, best = stored(window, plan.step_count - 1), window.best_rank
    last = min(window.width - 1, window.end - plan.length)
    for left in range(max(window.start, 0), window.width):
        row, cheapest = table + left * window.stride, splat(INFINITE)
        for at in range(0, window.row_size, BLOCK):
            cheapest = lower(cheapest, load(row + at))
        if least(cheapest) > best >> COST_SHIFT:
            continue
        for right in range(max(left + 1 - plan.length, 0), last + 1):
            cost, end = read(row, right), plan.length + right
            if cost <= best >> COST_SHIFT and cost < INFINITE:
                cost += _bias(window, plan, left, end)
                best = min(best, cost << COST_SHIFT | (LONGEST - end + left) << DRIFT_BITS | left)
    return best


@kernel
def _branch(job: Job, plan: Plan, depth: int) -> None:
    """Branch and bound on the crossing helices. Without any, one round does it."""
    window = job.window
    while not job.cancelled[0]:
        job.branch_count += 1
        project_knots(window, plan)
        fill_tables(window, plan)
        rank = _best_rank(window, plan)
        if rank == window.best_rank:
            break
        left = rank & DRIFT_MASK
        right = left + LONGEST - (rank >> DRIFT_BITS & LONGEST) - plan.length
        trace_back(window, plan, plan.step_count - 1, left, right)
        knot, drift = most_underpriced(window, plan)
        if knot == NO_KNOT:
            window.best_rank, job.cost = rank, rank >> COST_SHIFT
            for boundary in range(plan.steps[plan.step_count - 1].last + 1):
                job.boundaries[boundary] = window.origin + window.values[boundary]
            break
        excluded = window.knots[knot].excluded
        for other in range(window.width + 1):
            if other != drift and not excluded[other]:
                excluded[other] = depth + 1
        _branch(job, plan, depth + 1)
        excluded[drift] = depth
    for knot in range(plan.knot_count):
        for drift in range(window.width + 1):
            if window.knots[knot].excluded[drift] == depth:
                window.knots[knot].excluded[drift] = 0


@entry
def next_placement(job: Job) -> int:
    """Goes on to the next window that has a placement below the ceiling. 0 if there is none."""
    while not job.cancelled[0]:
        if job.candidate == job.candidate_count:
            if job.plan + 1 == job.plan_count:
                break
            job.plan += 1
            find_seeds(job)
            continue
        plan, candidate = job.plans[job.plan], job.candidates[job.candidate]
        job.candidate += 1
        job.window_count += 1
        _open_window(job, plan, candidate)
        job.window.best_rank = nothing = min(plan.ceiling, job.ceiling, INFINITE) << COST_SHIFT
        price_knots(job.window, plan)
        _branch(job, plan, 1)
        if job.window.best_rank < nothing:
            return 1
    return 0


@entry
def placement_in_box(job: Job) -> int:
    """The last window again, within `window.low` and `high`, below `cost`. 0 if there is none."""
    job.window.is_boxed = True
    job.window.best_rank = nothing = min(job.cost, INFINITE) << COST_SHIFT
    _branch(job, job.plans[job.plan], 1)
    return job.window.best_rank < nothing
