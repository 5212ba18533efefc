"""Reads a window's tables and a plan's costs."""

from rnamotif.banded.structs import (
    COLUMN_SIZE,
    COSTS,
    FORBIDDEN,
    INFINITE,
    LETTER_SIZE,
    STRING,
    Plan,
    Step,
    Window,
)
from rnamotif.jit.decorators import copy, inline, kernel
from rnamotif.jit.memory import Bytes
from rnamotif.jit.vectors import lowest_bit


@inline
def read(row: Bytes, drift: int) -> int:
    return row[2 * drift] | row[2 * drift + 1] << 8


@inline
def write(row: Bytes, drift: int, cost: int) -> None:
    row[2 * drift], row[2 * drift + 1] = cost, cost >> 8


@inline
def cell(window: Window, table: Bytes, left: int, right: int) -> int:
    if 0 <= left < window.width and 0 <= right < window.width:
        return read(table + left * window.stride, right)
    return INFINITE


@inline
def stored(window: Window, index: int) -> Bytes:
    return window.memory + (index * window.table_size + window.stride)


@inline
def copy_table(window: Window, target: Bytes, source: Bytes) -> None:
    copy(target, source, window.width * window.stride)


@inline
def widened(cost: int) -> int:
    return INFINITE if cost == FORBIDDEN else cost


@inline
def position_of(plan: Plan, step: Step, index: int) -> Bytes:
    """The bytes of one of its letters or columns."""
    return plan.data + (step.data + index * (LETTER_SIZE if step.kind == STRING else COLUMN_SIZE))


@kernel
def _worst(costs: Bytes, code: int) -> int:
    worst = 0
    for base in range(4):
        if code >> base & 1:
            worst = max(worst, costs[base])
    return worst


@inline
def letter_cost(costs: Bytes, code: int) -> int:
    """An ambiguous letter costs as much as the worst of its bases. No hit covers a barrier."""
    return widened(_worst(costs, code) if code & code - 1 else costs[lowest_bit(code) & 3])


@kernel
def pair_cost(column: Bytes, five: int, three: int) -> int:
    worst = 0
    for base in range(4):
        if five >> base & 1:
            worst = max(worst, letter_cost(column + (COSTS + 4 * base), three))
    return worst


@kernel
def fill_pair_costs(window: Window, column: Bytes, fives: Bytes, threes: Bytes) -> None:
    """The rows of `window.pair_costs` for the codes at `fives`, against those at `threes`."""
    rows, stride, done = window.pair_costs, window.stride, 0b1_0001_0110
    for drift in range(window.width):
        for base in range(4):
            cost = letter_cost(column + (COSTS + 4 * base), threes[drift])
            write(rows + (stride << base), drift, cost)
    for left in range(window.width):
        code = fives[left]
        if not done >> code & 1:
            done |= 1 << code
            for drift in range(window.width):
                write(rows + code * stride, drift, pair_cost(column, code, threes[drift]))
