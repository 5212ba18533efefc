"""What Python calls for a general problem."""

from rnamotif.runtime.jit.decorators import entry
from rnamotif.wcsp.kernels.domains import cell_of, reset
from rnamotif.wcsp.kernels.projection import forget_supports
from rnamotif.wcsp.kernels.propagation import propagate
from rnamotif.wcsp.kernels.search import search
from rnamotif.wcsp.structs import FINISHED, Request


@entry
def enforce(request: Request) -> int:
    solver = request.solver[0]
    forget_supports(solver)
    reset(solver, request.low, request.high)
    return propagate(solver)


@entry
def solve(request: Request) -> int:
    solver = request.solver[0]
    solver.status, solver.result_count, solver.nodes = FINISHED, 0, 0
    forget_supports(solver)
    search(solver, request.low, request.high)
    return solver.status


@entry
def find_cell(request: Request) -> int:
    return cell_of(request.solver[0], request.variable, request.value)
