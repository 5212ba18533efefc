"""Makes and reads a window's tables, and reads a plan's costs."""

from rnamotif.motif.alphabet import UNKNOWN
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.short_vectors import Shorts, beyond, higher, load, splat, store
from rnamotif.runtime.jit.sizes import SHORT_LANES
from rnamotif.scan.profile.structs import (
    BARRED,
    COLUMN_SIZE,
    COSTS,
    INFINITE,
    LETTER_SIZE,
    STRING,
    Part,
    Table,
    Window,
)

BLOCK = 2 * SHORT_LANES
"""The bytes of a vector."""


@inline
def read(row: Bytes, index: int) -> int:
    return row[2 * index] | row[2 * index + 1] << 8


@inline
def write(row: Bytes, index: int, cost: int) -> None:
    row[2 * index], row[2 * index + 1] = cost, cost >> 8


@inline
def row_size(cells: int) -> int:
    """In bytes, as whole vectors."""
    return (2 * cells + BLOCK - 1) & -BLOCK


@inline
def clear(memory: Bytes, size: int) -> None:
    for at in range(0, size, BLOCK):
        store(memory + at, splat(INFINITE))


@inline
def take(window: Window, size: int) -> Bytes:
    """So many bytes of the window's memory. They are there only if `has_room` says so after."""
    window.used += (size + BLOCK - 1) & -BLOCK
    return window.memory + (window.used - ((size + BLOCK - 1) & -BLOCK))


@inline
def has_room(window: Window) -> bool:
    return window.used <= window.capacity


@inline
def row_of(table: Table, left: int) -> Bytes:
    return table.cells + (left - table.left) * table.stride


@inline
def cell(table: Table, left: int, right: int) -> int:
    if 0 <= left - table.left < table.rows and 0 <= right - table.right < table.columns:
        return read(row_of(table, left), right - table.right)
    return INFINITE


@inline
def load_cells(table: Table, left: int, right: int) -> Shorts:
    """A row's cells from any drift on. What lies before the row's first cell is the end of the row
    above, which is INFINITE."""
    column = right - table.right
    if not -SHORT_LANES < column < table.columns:
        return splat(INFINITE)
    return load(row_of(table, left) + 2 * column)


@kernel
def copy_cells(target: Table, source: Table) -> None:
    """By their drifts. Those that the source lacks are INFINITE."""
    for left in range(target.left, target.left + target.rows):
        row, has_row = row_of(target, left), 0 <= left - source.left < source.rows
        for column in range(0, target.columns, SHORT_LANES):
            cells = load_cells(source, left, target.right + column) if has_row else splat(INFINITE)
            store(row + 2 * column, higher(cells, beyond(target.columns - column)))
        store(row + (target.stride - BLOCK), splat(INFINITE))
    store(target.cells + -BLOCK, splat(INFINITE))


@inline
def widened(cost: int) -> int:
    return INFINITE if cost == BARRED else cost


@inline
def size_of(window: Window, part: int) -> int:
    return window.parts[part + 1].offset - window.parts[part].offset


@inline
def position_of(window: Window, part: Part, index: int) -> Bytes:
    """The bytes of one of its letters or columns."""
    return window.data + (part.data + index * (LETTER_SIZE if part.kind == STRING else COLUMN_SIZE))


@kernel
def _worst(costs: Bytes, step: int, code: int) -> int:
    worst = 0
    for base in range(4):
        if code >> base & 1:
            worst = max(worst, costs[step * base])
    return worst


@inline
def letter_cost(window: Window, letter: Bytes, at: int) -> int:
    if window.pays_worst:
        return widened(_worst(letter + COSTS, 1, window.codes[at]))
    return widened(letter[COSTS + window.indices[at]])


@kernel
def _worst_pair_costs(window: Window, column: Bytes, five: int) -> Bytes:
    costs = window.pair_costs
    for base in range(UNKNOWN):
        costs[16 + base] = _worst(column + (COSTS + base), 5, five)
    for code in range(16):
        costs[code] = _worst(costs + 16, 1, code)
    return costs


@inline
def pair_costs(window: Window, column: Bytes, five: int) -> Bytes:
    """With the 5' letter at this position: the costs by `window.indices` of the 3' letter."""
    if window.pays_worst:
        return _worst_pair_costs(window, column, window.codes[five])
    return column + (COSTS + 5 * window.indices[five])
