"""Hands the solver a range for each boundary, as they are."""

from rnamotif.jit.decorators import entry
from rnamotif.scan.structs import Job, Minima
from rnamotif.wcsp.kernels.domains import reset
from rnamotif.wcsp.kernels.links import propagate_links
from rnamotif.wcsp.kernels.minima import minimum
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


@entry
def find_minima(request: Minima) -> int:
    """0 if the limits on distances leave no values."""
    solver = request.solver[0]
    reset(solver, request.low, request.high)
    if not propagate_links(solver):
        return 0
    for x in range(solver.size):
        request.low[x], request.high[x] = solver.domains[x].lb, solver.domains[x].ub
    for index in range(request.count):
        request.minima[index] = minimum(solver, request.functions[index], -1, 0, 0)
    return 1
