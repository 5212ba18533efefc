"""Domains and their cells: intervals, intervals in pieces, or values with holes.

An enumerated value is removed when its cell starts with a negative number, which is minus the
length of a run of removed values from there on.
"""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.structs import FAR, INTERIOR, REMOVED, TOP, TRAIL_FULL, Solver


@inline
def is_fixed(solver: Solver, x: int) -> bool:
    return solver.domains[x].lb == solver.domains[x].ub


@inline
def value_cell(solver: Solver, x: int, value: int) -> int:
    variable = solver.variables[x]
    return variable.value_cells + (value - solver.domains[x].base) * variable.cell_size


@inline
def lb_cell(solver: Solver, x: int, piece: int) -> int:
    """The cell of ub comes next. A piece of one value uses only that one."""
    return solver.variables[x].bound_cells + 2 * piece * solver.variables[x].cell_size


@inline
def segment(solver: Solver, x: int, start: int, stop: int) -> tuple[int, int, int]:
    """The first run of values from `start` that share a cell: first, last and cell.

    If there is none up to `stop`, first is past it. Both must be within the domain's bounds.
    """
    if solver.domains[x].enumerated:
        while start <= stop:
            cell = value_cell(solver, x, start)
            if solver.memory[cell] >= 0:
                return start, start, cell
            start -= solver.memory[cell]
        return FAR, FAR, REMOVED
    for index in range(solver.piece_count):
        piece = solver.pieces[x * solver.piece_count + index]
        first = max(start, piece.lb)
        if first == piece.ub:
            return first, first, lb_cell(solver, x, index) + solver.variables[x].cell_size
        if first < piece.ub:
            if first == piece.lb:
                return first, first, lb_cell(solver, x, index)
            return first, min(piece.ub - 1, stop), INTERIOR
    return FAR, FAR, REMOVED


@inline
def cell_of(solver: Solver, x: int, value: int) -> int:
    if value < solver.domains[x].lb or value > solver.domains[x].ub:
        return REMOVED
    first, _, cell = segment(solver, x, value, value)
    return cell if first == value else REMOVED


@inline
def write(solver: Solver, index: int, value: int) -> None:
    """Change a cell so that backtracking restores it."""
    if index >= solver.frame_size and solver.depth > 0:
        if solver.trail_size == solver.trail_capacity:
            solver.status = TRAIL_FULL
        else:
            solver.trail[2 * solver.trail_size] = index
            solver.trail[2 * solver.trail_size + 1] = solver.memory[index]
            solver.trail_size += 1
    solver.memory[index] = value


@inline
def clear(memory: Ints, count: int) -> None:
    for index in range(count):
        memory[index] = 0


@kernel
def wake(solver: Solver, x: int, low: int, high: int) -> None:
    """Queue the functions of a variable that lost values between `low` and `high`."""
    variable = solver.variables[x]
    for index in range(variable.degree):
        function = solver.functions[variable.functions[index]]
        if not function.pending:
            function.pending = 1
            function.changed_low, function.changed_high = low, high
            solver.first_pending = min(solver.first_pending, variable.functions[index])
        else:
            function.changed_low = min(function.changed_low, low)
            function.changed_high = max(function.changed_high, high)
    solver.unchecked = 1


@inline
def _queue_links(solver: Solver, x: int) -> None:
    if not solver.variables[x].moved:
        solver.variables[x].moved = 1
        tail = solver.moved_head + solver.moved_count
        solver.moved[tail if tail < solver.size else tail - solver.size] = x
        solver.moved_count += 1


@kernel
def _enumerate(solver: Solver, x: int) -> None:
    """Give every value a cell. The bounds bring theirs along."""
    domain, size, memory = solver.domains[x], solver.variables[x].cell_size, solver.memory
    domain.enumerated, domain.base, domain.checked_slack = 1, domain.lb, TOP
    clear(memory + value_cell(solver, x, domain.lb), (domain.ub - domain.lb + 1) * size)
    copy(memory + value_cell(solver, x, domain.lb), memory + lb_cell(solver, x, 0), size)
    copy(memory + value_cell(solver, x, domain.ub), memory + (lb_cell(solver, x, 0) + size), size)
    wake(solver, x, domain.lb, domain.ub)


@kernel
def _set_bounds(solver: Solver, x: int, lb: int, ub: int) -> bool:
    if lb > ub:
        return False
    domain = solver.domains[x]
    if lb != domain.lb or ub != domain.ub:
        lost_from = domain.lb if lb != domain.lb else ub + 1
        wake(solver, x, lost_from, domain.ub if ub != domain.ub else lb - 1)
        _queue_links(solver, x)
        domain.lb, domain.ub = lb, ub
        if not domain.enumerated and ub - lb < solver.variables[x].capacity:
            _enumerate(solver, x)
    return True


@inline
def _cut_piece(solver: Solver, x: int, index: int, low: int, high: int) -> None:
    piece, size = solver.pieces[x * solver.piece_count + index], solver.variables[x].cell_size
    cells = solver.memory + lb_cell(solver, x, index)
    # A cost difference belongs to a value: a bound that moves starts from nothing.
    if low > piece.lb:
        piece.lb = low
        clear(cells, size)
    if high < piece.ub:
        piece.ub = high
        for field in range(size):
            cells[size + field] = cells[field] if high == piece.lb else 0


@inline
def _join_pieces(solver: Solver, x: int) -> bool:
    lb, ub = FAR, -FAR
    for index in range(solver.piece_count):
        piece = solver.pieces[x * solver.piece_count + index]
        if piece.lb <= piece.ub:
            lb, ub = min(lb, piece.lb), piece.ub
    return _set_bounds(solver, x, lb, ub)


@kernel
def narrow(solver: Solver, x: int, low: int, high: int) -> bool:
    """Keep the values from `low` to `high`, and say whether any is left."""
    domain = solver.domains[x]
    if not domain.enumerated:
        for index in range(solver.piece_count):
            _cut_piece(solver, x, index, low, high)
        return _join_pieces(solver, x)
    high = min(high, domain.ub)
    low = segment(solver, x, max(low, domain.lb), high)[0]
    while high > low and solver.memory[value_cell(solver, x, high)] < 0:
        high -= 1
    return _set_bounds(solver, x, low, high)


@kernel
def narrow_piece(solver: Solver, x: int, index: int, low: int, high: int) -> bool:
    piece = solver.pieces[x * solver.piece_count + index]
    wake(solver, x, piece.lb, piece.ub)
    _cut_piece(solver, x, index, low, high)
    return _join_pieces(solver, x)


@kernel
def remove(solver: Solver, x: int, value: int) -> bool:
    """Take one value out of an enumerated domain."""
    domain = solver.domains[x]
    write(solver, value_cell(solver, x, value), -1)
    wake(solver, x, value, value)
    return domain.lb < value < domain.ub or narrow(solver, x, domain.lb, domain.ub)


@kernel
def clear_queues(solver: Solver) -> None:
    for index in range(solver.first_pending, solver.function_count):
        solver.functions[index].pending = 0
    solver.first_pending = solver.function_count
    if solver.moved_count:
        for x in range(solver.size):
            solver.variables[x].moved = 0
        solver.moved_count = 0


@kernel
def reset(solver: Solver, low: Ints, high: Ints) -> None:
    """Start from these intervals, none of them empty, with no cost projected."""
    clear(solver.memory, solver.frame_size)
    clear_queues(solver)
    solver.c0 = solver.depth = solver.trail_size = 0
    solver.k = solver.ceiling
    for x in range(solver.size):
        solver.domains[x].lb, solver.domains[x].ub = low[x], high[x]
        width = high[x] - low[x] + 1
        step = width if solver.piece_count == 1 else (width - 1) // solver.piece_count + 1
        for index in range(solver.piece_count):
            piece = solver.pieces[x * solver.piece_count + index]
            piece.lb = low[x] + index * step
            piece.ub = min(piece.lb + step - 1, high[x])
        wake(solver, x, -FAR, FAR)
        _queue_links(solver, x)
        if width <= solver.variables[x].capacity:
            _enumerate(solver, x)
