"""Hands the solver the windows around anchors, and gathers what it finds."""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import copy, entry, inline, kernel
from rnamotif.runtime.jit.vectors import bits, differs, load, lowest_bit, splat
from rnamotif.scan.exact.kernels.strands import lay_minus_between
from rnamotif.scan.exact.structs import (
    PLUS,
    ROW_COST,
    ROW_END,
    ROW_MOTIF,
    ROW_START,
    ROW_STRAND,
    ROW_VALUES,
    ROWS_FULL,
    Job,
    Query,
)
from rnamotif.wcsp.kernels.projection import forget_supports
from rnamotif.wcsp.kernels.results import result_row
from rnamotif.wcsp.kernels.search import search
from rnamotif.wcsp.kernels.tree_search import search_window
from rnamotif.wcsp.structs import FINISHED, RESULT_COST, RESULT_VALUES, Solver


@entry
def search_box(job: Job) -> int:
    """For the job's only query, from its `low` to its `high`."""
    query = job.queries[0]
    solver = query.solver[0]
    forget_supports(solver)
    solver.status, solver.result_count, solver.kept_count = FINISHED, 0, 0
    search(solver, query.low, query.high)
    return solver.status


@inline
def show_strand(job: Job, solver: Solver, strand: int) -> None:
    solver.sequence, solver.sequence_stamp = job.strands[strand].codes, job.strands[strand].stamp
    solver.sequence_length, solver.ceiling = job.size + 2, job.ceiling


@inline
def _next_stretch(job: Job, limit: int) -> None:
    """It ends at a barrier, or soon after `limit`."""
    codes, end = job.strands[job.strand].codes, job.stretch_end + 1
    job.stretch_start, skipped = end, 64
    while skipped == 64 and end <= limit:
        skipped = lowest_bit(~bits(differs(load(codes + end), splat(BARRIER)), 0))
        end += skipped
    job.stretch_end = end


@kernel
def _search_stretch(job: Job, query: Query, first: int, last: int) -> None:
    solver, low, high = query.solver[0], query.low, query.high
    for x in range(solver.size):
        low[x] = max(first + query.offsets[2 * x], job.stretch_start)
        high[x] = min(last + query.offsets[2 * x + 1], job.stretch_end)
    # A hit belongs to the job that owns its start on the forward strand.
    if job.strand == PLUS:
        high[0] = min(high[0], job.owned)
    else:
        low[solver.size - 1] = max(low[solver.size - 1], job.size + 2 - job.owned)
    for x in range(solver.size):
        if low[x] > high[x]:
            return
    job.windows += 1
    search_window(solver, low, high)


@kernel
def _search_between(job: Job, query: Query, first: int, last: int) -> None:
    """Every placement that has the pivot in this range, which lies past any before it."""
    last = min(last, job.size + 1)
    # Barriers matter only as far as a placement can reach.
    job.stretch_end = max(first + query.offsets[0] - 1, 0)
    limit = last + query.offsets[2 * query.solver[0].size - 1]
    if job.strand != PLUS and first <= last:
        # The costs that the solver caches may come from letters up to a span outside the window.
        lay_minus_between(job, job.stretch_end - job.span - 1, limit + job.span + 1)
    while first <= last and query.solver[0].status == FINISHED:
        while job.stretch_end < first:
            _next_stretch(job, limit)
        stop = min(last, job.stretch_end, first + job.window - 1)
        if job.stretch_end - job.stretch_start >= query.shortest:
            _search_stretch(job, query, first, stop)
        first = stop + 1


@kernel
def _gather(job: Job, solver: Solver) -> int:
    for index in range(solver.result_count):
        result = result_row(solver, index)
        # The ceiling may have come down since.
        if result[RESULT_COST] >= solver.ceiling:
            continue
        if job.row_count == job.row_capacity:
            return ROWS_FULL
        row, values = job.rows + job.row_count * job.row_size, result + RESULT_VALUES
        start, end = values[0] - 1, values[solver.size - 1] - 1
        if job.strand != PLUS:
            start, end = job.size - end, job.size - start
        row[ROW_START], row[ROW_END] = job.first + start, job.first + end
        row[ROW_STRAND], row[ROW_MOTIF], row[ROW_COST] = job.strand, job.query, result[RESULT_COST]
        copy(row + ROW_VALUES, values, solver.size)
        job.row_count += 1
    return FINISHED


@entry
def search_windows(job: Job) -> int:
    query = job.queries[job.query]
    solver = query.solver[0]
    show_strand(job, solver, job.strand)
    job.laid = 0
    forget_supports(solver)
    solver.status, solver.result_count, solver.kept_count = FINISHED, 0, 0
    # Windows that touch are searched as one, and none is searched twice.
    first, last = 1, job.size + 1 if job.anchor_count < 0 else 0
    for index in range(job.anchor_count):
        anchor = job.anchors[index]
        if anchor + query.pivot_low > last + 1:
            _search_between(job, query, first, last)
            first = anchor + query.pivot_low
        last = max(last, anchor + query.pivot_high)
    _search_between(job, query, first, last)
    return _gather(job, solver) if solver.status == FINISHED else solver.status
