"""BNC* and BAC* (Algorithm 2), on each piece of an interval domain (Definition 10)."""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.wcsp.kernels.domains import lb_cell, narrow_piece
from rnamotif.wcsp.kernels.minima import range_bound, unary_cost
from rnamotif.wcsp.kernels.projection import project, project_unary
from rnamotif.wcsp.structs import Solver

LB, UB = 0, 1


@inline
def _bound(solver: Solver, x: int, index: int, side: int) -> tuple[int, int]:
    """A bound of a piece, and its cell."""
    piece, cell = solver.pieces[x * solver.piece_count + index], lb_cell(solver, x, index)
    if side == LB and piece.lb < piece.ub:
        return piece.lb, cell
    return piece.ub, cell + solver.variables[x].cell_size


@inline
def _has_bound(solver: Solver, x: int, index: int, side: int) -> bool:
    """A piece of one value has only an ub. The hybrid level may have left intervals behind."""
    piece = solver.pieces[x * solver.piece_count + index]
    return piece.lb <= piece.ub - (side == LB) and not solver.domains[x].enumerated


@kernel
def _drop_bound(solver: Solver, x: int, index: int, side: int) -> bool:
    """Remove a bound, and the values behind it that can be ruled out as a range."""
    piece = solver.pieces[x * solver.piece_count + index]
    low, high, step = piece.lb + (side == LB), piece.ub - (side == UB), 1
    # Doubling steps cross a million values in forty minima, where the paper takes a million.
    while solver.variables[x].leaps and 0 < step <= high - low and not solver.cancelled[0]:
        first = low if side == LB else high - step + 1
        if range_bound(solver, x, first, first + step - 1) < solver.k:
            step >>= 2
        else:
            low, high = (low + step, high) if side == LB else (low, high - step)
            step *= 2
    return narrow_piece(solver, x, index, low, high)


@kernel
def set_bound_node_consistency(solver: Solver, x: int) -> bool:
    for index in range(solver.piece_count):
        for side in range(2):
            while _has_bound(solver, x, index, side):
                value, cell = _bound(solver, x, index, side)
                if solver.c0 + unary_cost(solver, x, value, value, cell) < solver.k:
                    break
                if not _drop_bound(solver, x, index, side):
                    return False
    return project_unary(solver, x)


@kernel
def set_bound_support(solver: Solver, function: int, place: int) -> bool:
    """Support each bound of one variable of a function, dropping bounds until one holds."""
    x = solver.functions[function].scope[place]
    for index in range(solver.piece_count):
        for side in range(2):
            while _has_bound(solver, x, index, side):
                value, cell = _bound(solver, x, index, side)
                if project(solver, function, place, value, cell, side):
                    break
                if solver.cancelled[0] or not _drop_bound(solver, x, index, side):
                    return False
    return True
