"""Fills a window's tables, from the innermost stretches of the motif outwards.

Cell (a, b) of a step's table is the least cost of its stretch of the motif when the stretch's ends
have the drifts a and b. One more position on the left reads as follows:

    it is matched       both ends keep their drift       new(a, b) = old(a, b) + the letter's cost
    it is deleted       the left end stays where it is   new(a, b) = old(a - 1, b) + the gap's cost
    2 letters follow    the left end moves back by 2     new(a, b) = old(a + 2, b) + the gap's cost

On the right the signs are reversed, and a pair does both at once.
"""

from rnamotif.banded.kernels.cells import (
    copy_table,
    fill_pair_costs,
    letter_cost,
    position_of,
    read,
    stored,
    widened,
    write,
)
from rnamotif.banded.structs import (
    COSTS,
    DELETE,
    EMPTY,
    HELIX,
    INFINITE,
    INSERT,
    INSERT3,
    JOIN,
    KNOT_OPEN,
    SPACER,
    STRING,
    Plan,
    Step,
    Window,
)
from rnamotif.jit.decorators import inline, kernel
from rnamotif.jit.memory import Bytes
from rnamotif.jit.short_vectors import (
    add,
    higher,
    load,
    lower,
    ramp,
    running_least,
    shifted,
    splat,
    splat_last,
    store,
)
from rnamotif.jit.sizes import SHORT_LANES

BLOCK = 2 * SHORT_LANES


@inline
def clear(memory: Bytes, size: int) -> None:
    for at in range(0, size, BLOCK):
        store(memory + at, splat(INFINITE))


@kernel
def _insert_left(window: Window, position: Bytes) -> None:
    """Lets letters follow the position that is about to be added."""
    placed, deleted, stride = window.placed, window.deleted, window.stride
    first, further = splat(widened(position[INSERT])), splat(position[INSERT + 1])
    for block in range(0, window.row_size, BLOCK):
        inserting = splat(INFINITE)
        for at in range(block + (window.width - 1) * stride, -1, -stride):
            before = load(placed + at)
            after = lower(before, inserting)
            store(placed + at, after)
            store(deleted + at, lower(load(deleted + at), after))
            inserting = lower(add(before, first), add(inserting, further))


@kernel
def _add_letter(window: Window, letter: Bytes, codes: Bytes) -> None:
    placed, deleted, stride, size = window.placed, window.deleted, window.stride, window.row_size
    first, further = splat(widened(letter[DELETE])), splat(widened(letter[DELETE + 1]))
    for left in range(window.width - 1, -1, -1):
        cost = splat(letter_cost(letter + COSTS, codes[left]))
        for at in range(left * stride, left * stride + size, BLOCK):
            matched, rest = add(load(placed + at), cost), load(deleted + (at - stride))
            store(placed + at, lower(matched, add(rest, first)))
            store(deleted + at, lower(matched, add(rest, further)))


@kernel
def _add_pair(window: Window, column: Bytes, codes: Bytes) -> None:
    """And the letters that may follow its 3' letter."""
    stride, size, beyond = window.stride, window.row_size, window.beyond
    first, further = splat(widened(column[DELETE])), splat(widened(column[DELETE + 1]))
    opening, extending = splat(widened(column[INSERT3])), column[INSERT3 + 1]
    for left in range(window.width - 1, -1, -1):
        placed, deleted = window.placed + left * stride, window.deleted + left * stride
        costs, carried = window.pair_costs + codes[left] * stride, splat(INFINITE)
        for at in range(0, size, BLOCK):
            matched, rest = (
                add(load(placed + at), load(costs + at)),
                load(deleted + (at + 2 - stride)),
            )
            store(deleted + at, lower(matched, add(rest, further)))
            best = lower(matched, add(rest, first))
            inserting = lower(running_least(best, extending), add(carried, ramp(extending)))
            best = lower(best, add(shifted(carried, inserting), opening))
            store(placed + at, higher(best, load(beyond + at)))
            carried = splat_last(inserting)


@kernel
def align_positions(window: Window, plan: Plan, step: Step, kept: int) -> None:
    """Adds a string or helix. If `kept` is not 0, each position's tables are stored from there."""
    copy_table(window, window.placed, stored(window, step.inner))
    copy_table(window, window.deleted, window.placed)
    for index in range(step.size - 1, -1, -1):
        position, codes = position_of(plan, step, index), window.codes + (step.left + index)
        if kept:
            copy_table(window, stored(window, kept + 3 * index), window.placed)
        _insert_left(window, position)
        if kept:
            copy_table(window, stored(window, kept + 3 * index + 1), window.placed)
            copy_table(window, stored(window, kept + 3 * index + 2), window.deleted)
        if step.kind == STRING:
            _add_letter(window, position, codes)
        else:
            fill_pair_costs(window, position, codes, window.codes + (step.right - 1 - index))
            _add_pair(window, position, codes)


@kernel
def _take_any(
    window: Window, target: Bytes, source: Bytes, size: int, most: int, cost: int
) -> None:
    """Lowers `target` by any 0 to `most` letters on the left, in place of `size` positions."""
    stride = window.stride
    for left in range(window.width):
        first, last = max(left - size, 0), min(left - size + most, window.width - 1)
        for block in range(0, window.row_size, BLOCK):
            best, at = splat(INFINITE), left * stride + block
            for inner in range(first * stride + block, last * stride + block + 1, stride):
                best = lower(best, load(source + inner))
            store(target + at, lower(load(target + at), add(best, splat(cost))))


@kernel
def _skip(window: Window, step: Step, cost: int) -> None:
    source = stored(window, step.inner)
    if step.kind == HELIX:
        for row in range(0, window.width * window.stride, window.stride):
            for block in range(0, window.row_size, BLOCK):
                best, most = splat(INFINITE), min(step.size, window.width - 1 - block // 2)
                for missing in range(step.size - step.skip_longest, most + 1):
                    best = lower(best, load(source + (row + block + 2 * missing)))
                store(window.spare + (row + block), best)
        source = window.spare
    _take_any(window, window.placed, source, step.size, step.skip_longest, cost)


@kernel
def _add_spacer(window: Window, plan: Plan, step: Step) -> None:
    clear(window.placed, window.width * window.stride)
    for length in range(step.shortest, step.longest + 1):
        cost = plan.data[step.data + length - step.shortest]
        _take_any(window, window.placed, stored(window, step.inner), step.size - length, 0, cost)


@kernel
def _add_knot_strand(window: Window, step: Step, costs: Bytes) -> None:
    source = stored(window, step.inner)
    for left in range(window.width):
        for at in range(left * window.stride, left * window.stride + window.row_size, BLOCK):
            store(window.placed + at, add(load(source + at), splat(read(costs, left))))


@kernel
def _join(window: Window, step: Step) -> None:
    stride, lefts, rights = window.stride, stored(window, step.inner), stored(window, step.other)
    right_size = step.right - step.left - step.size
    for left in range(window.width):
        row = lefts + left * stride
        for block in range(0, window.row_size, BLOCK):
            best = splat(INFINITE)
            # Beyond these, one of the two sides would have a negative length.
            stop = min(window.width, block // 2 + SHORT_LANES + right_size)
            for middle in range(max(left - step.size, 0), stop):
                best = lower(
                    best, add(splat(read(row, middle)), load(rights + (middle * stride + block)))
                )
            store(window.placed + (left * stride + block), best)


@inline
def knot_costs(window: Window, step: Step) -> Bytes:
    knot = window.knots[step.knot]
    return knot.five if step.kind == KNOT_OPEN else knot.three


@inline
def skip_cost(window: Window, step: Step) -> int:
    """INFINITE if it may not be skipped."""
    if step.skip_longest < 0 or (step.knot >= 0 and window.knots[step.knot].excluded[window.width]):
        return INFINITE
    return step.skip_cost


@kernel
def _keep_to_box(window: Window, step: Step) -> None:
    mask, left_at, right_at = window.spare, window.origin + step.left, window.origin + step.right
    clear(mask, window.row_size)
    last = min(window.high[step.last] - right_at, window.width - 1)
    for right in range(max(window.low[step.last] - right_at, 0), last + 1):
        write(mask, right, 0)
    for left in range(window.width):
        row = window.placed + left * window.stride
        if not window.low[step.first] <= left_at + left <= window.high[step.first]:
            clear(row, window.row_size)
        for at in range(0, window.row_size, BLOCK):
            store(row + at, higher(load(row + at), load(mask + at)))


@kernel
def fill_tables(window: Window, plan: Plan) -> None:
    for index in range(plan.step_count):
        step = plan.steps[index]
        if step.kind == EMPTY:
            clear(window.placed, window.width * window.stride)
            for drift in range(window.width):
                write(window.placed + drift * window.stride, drift, 0)
        elif step.kind == JOIN:
            _join(window, step)
        elif step.kind == SPACER:
            _add_spacer(window, plan, step)
        elif step.knot >= 0:
            _add_knot_strand(window, step, knot_costs(window, step))
        else:
            align_positions(window, plan, step, 0)
        if skip_cost(window, step) < INFINITE:
            _skip(window, step, step.skip_cost)
        if window.is_boxed:
            _keep_to_box(window, step)
        copy_table(window, stored(window, index), window.placed)
