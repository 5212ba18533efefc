"""Hands the solver a range for each boundary, as they are."""

from rnamotif.runtime.jit.decorators import entry
from rnamotif.scan.exact.structs import Job
from rnamotif.wcsp.kernels.projection import forget_supports
from rnamotif.wcsp.kernels.search import search
from rnamotif.wcsp.structs import FINISHED


@entry
def search_box(job: Job) -> int:
    """For the job's only query, from its `low` to its `high`."""
    query = job.queries[0]
    solver = query.solver[0]
    forget_supports(solver)
    solver.status, solver.result_count, solver.kept_count = FINISHED, 0, 0
    search(solver, query.low, query.high)
    return solver.status
