"""Fills a window's tables, from the innermost stretches of the motif outwards.

Cell (a, b) of a step's table is the least cost of its stretch of the motif when the stretch's ends
have the drifts a and b. One more position on the left reads as follows:

    it is matched       both ends keep their drift       new(a, b) = old(a, b) + the letter's cost
    it is deleted       the left end stays where it is   new(a, b) = old(a - 1, b) + the gap's cost
    2 letters follow    the left end moves back by 2     new(a, b) = old(a + 2, b) + the gap's cost

On the right the signs are reversed, and a pair does both at once. A table has only the drifts of
the current box. Within an element, a position may have any drift between those that the window
gives the two ends of its strand.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.runtime.jit.short_vectors import (
    add,
    beyond,
    costs_at,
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
from rnamotif.runtime.jit.sizes import SHORT_LANES
from rnamotif.scan.profile.kernels.cells import (
    BLOCK,
    clear,
    copy_cells,
    letter_cost,
    load_cells,
    pair_costs,
    position_of,
    read,
    row_of,
    row_size,
    size_of,
    take,
    widened,
    write,
)
from rnamotif.scan.profile.structs import (
    DELETE,
    EMPTY,
    HELIX,
    INFINITE,
    INSERT,
    INSERT3,
    JOIN,
    KNOT_OPEN,
    NONE,
    SPACER,
    STRING,
    Step,
    Table,
    Window,
)
from rnamotif.wcsp.kernels.distance import distance_cost


@inline
def _shape(table: Table, left: int, last_left: int, right: int, last_right: int) -> int:
    """Returns its bytes, with those of a row above it and a row below."""
    table.left, table.rows = left, last_left - left + 1
    table.right, table.columns = right, last_right - right + 1
    table.stride = row_size(table.columns) + BLOCK
    return (table.rows + 2) * table.stride


@kernel
def new_table(window: Window, table: Table, left: int, right: int) -> None:
    """For the drifts that the box gives two boundaries."""
    low, high = window.box_low, window.box_high
    size = _shape(table, low[left], high[left], low[right], high[right])
    table.cells = take(window, size) + table.stride


@inline
def strand_drifts(low: Ints, high: Ints, part: int) -> tuple[int, int]:
    return min(low[part], low[part + 1]), max(high[part], high[part + 1])


@inline
def has_one_place(window: Window, index: int) -> bool:
    """Whether the window gives each strand of a string or helix one drift, and so no gap."""
    low, high = strand_drifts(window.low, window.high, index)
    if low == high and window.parts[index].partner != NONE:
        low, high = strand_drifts(window.low, window.high, window.parts[index].partner)
    return low == high


@kernel
def gapless_cost(window: Window, index: int, start: int, end: int) -> int:
    """Returns the cost of a string from `start`, or of a helix from there to `end`."""
    part, cost = window.parts[index], 0
    for row in range(size_of(window, index)):
        position = position_of(window, part, row)
        if part.kind == STRING:
            cost += letter_cost(window, position, start + row)
        else:
            three = window.indices[end - 1 - row]
            cost += widened(pair_costs(window, position, start + row)[three])
    return cost


@kernel
def _add_gapless(window: Window, step: Step, table: Table) -> None:
    """Adds a string or helix that has one place, as most of a long motif has beside a read."""
    part, end = window.parts[step.first], window.parts[step.last].offset + table.right
    cost = gapless_cost(window, step.first, part.offset + table.left, end)
    if part.skip_longest >= size_of(window, step.first):
        cost = min(cost, part.skip_cost)
    copy_cells(table, window.tables[step.inner])
    for at in range(0, table.stride - BLOCK, BLOCK):
        store(table.cells + at, add(load(table.cells + at), splat(min(cost, INFINITE))))


@kernel
def _shape_for_element(window: Window, table: Table, step: Step) -> int:
    left, last_left = strand_drifts(window.low, window.high, step.first)
    right, last_right = window.box_low[step.last], window.box_high[step.last]
    if step.kind == HELIX:
        right, last_right = strand_drifts(window.low, window.high, step.last - 1)
    return _shape(table, left, last_left, right, last_right)


@kernel
def lay_out_tables(window: Window) -> None:
    largest = 0
    for index in range(window.plan.step_count):
        step = window.steps[index]
        new_table(window, window.tables[index], step.first, step.last)
        if step.kind == STRING or step.kind == HELIX:
            size = _shape_for_element(window, window.placed, step)
            largest = max(largest, size + window.placed.stride)
    # Whatever its shape, each has a row above it.
    window.placed.cells = take(window, 2 * largest) + largest // 2 // BLOCK * BLOCK
    window.deleted.cells = take(window, 2 * largest) + largest // 2 // BLOCK * BLOCK
    window.spare.cells = take(window, 2 * largest) + largest // 2 // BLOCK * BLOCK


@kernel
def _insert_left(window: Window, position: Bytes) -> None:
    """Lets letters follow the position that is about to be added."""
    placed, deleted, stride = window.placed.cells, window.deleted.cells, window.placed.stride
    first, further = splat(widened(position[INSERT])), splat(position[INSERT + 1])
    for block in range(0, stride - BLOCK, BLOCK):
        inserting = splat(INFINITE)
        for at in range(block + (window.placed.rows - 1) * stride, -1, -stride):
            before = load(placed + at)
            after = lower(before, inserting)
            store(placed + at, after)
            store(deleted + at, lower(load(deleted + at), after))
            inserting = lower(add(before, first), add(inserting, further))


@kernel
def _add_letter(window: Window, letter: Bytes, offset: int) -> None:
    placed, deleted, stride = window.placed.cells, window.deleted.cells, window.placed.stride
    first, further = splat(widened(letter[DELETE])), splat(widened(letter[DELETE + 1]))
    start = offset + window.placed.left
    for row in range(window.placed.rows - 1, -1, -1):
        cost = splat(letter_cost(window, letter, start + row))
        for at in range(row * stride, (row + 1) * stride - BLOCK, BLOCK):
            matched, rest = add(load(placed + at), cost), load(deleted + (at - stride))
            store(placed + at, lower(matched, add(rest, first)))
            store(deleted + at, lower(matched, add(rest, further)))


@kernel
def _add_pair(window: Window, column: Bytes, five_offset: int, three_offset: int) -> None:
    """And the letters that may follow its 3' letter."""
    table, all_deleted = window.placed, window.deleted.cells
    all_placed, stride, columns = table.cells, table.stride, table.columns
    first, further = splat(widened(column[DELETE])), splat(widened(column[DELETE + 1]))
    opening, extending = splat(widened(column[INSERT3])), column[INSERT3 + 1]
    fives, threes = five_offset + table.left, window.indices + (three_offset + table.right)
    for row in range(table.rows - 1, -1, -1):
        placed, deleted = all_placed + row * stride, all_deleted + row * stride
        costs, carried = pair_costs(window, column, fives + row), splat(INFINITE)
        for at in range(0, stride - BLOCK, BLOCK):
            matched = add(load(placed + at), costs_at(costs, threes + (at >> 1)))
            rest = load(deleted + (at + 2 - stride))
            store(deleted + at, lower(matched, add(rest, further)))
            best = lower(matched, add(rest, first))
            inserting = lower(running_least(best, extending), add(carried, ramp(extending)))
            best = lower(best, add(shifted(carried, inserting), opening))
            store(placed + at, higher(best, beyond(columns - (at >> 1))))
            carried = splat_last(inserting)


@kernel
def _align_positions(window: Window, step: Step) -> None:
    """Adds a string or helix to `placed`."""
    part, size = window.parts[step.first], size_of(window, step.first)
    for table in window.placed, window.deleted:
        _shape_for_element(window, table, step)
        copy_cells(table, window.tables[step.inner])
    clear(window.deleted.cells + -window.deleted.stride, window.deleted.stride)
    window.work += size * window.placed.rows * (window.placed.stride // BLOCK - 1)
    for index in range(size - 1, -1, -1):
        position = position_of(window, part, index)
        _insert_left(window, position)
        if step.kind == STRING:
            _add_letter(window, position, part.offset + index)
        else:
            three = window.parts[step.last].offset - 1 - index
            _add_pair(window, position, part.offset + index, three)


@kernel
def _take_any(target: Table, source: Table, size: int, most: int, cost: int) -> None:
    """Lowers `target` by any 0 to `most` letters on the left, in place of `size` positions.

    The two have the same columns.
    """
    for left in range(target.left, target.left + target.rows):
        first = max(left - size - source.left, 0) * source.stride
        last = min(left - size + most - source.left, source.rows - 1) * source.stride
        row = row_of(target, left)
        for block in range(0, target.stride - BLOCK, BLOCK):
            best = splat(INFINITE)
            for at in range(first + block, last + block + 1, source.stride):
                best = lower(best, load(source.cells + at))
            store(row + block, lower(load(row + block), add(best, splat(cost))))


@kernel
def _skip(window: Window, step: Step, target: Table, cost: int) -> None:
    source, size = window.tables[step.inner], size_of(window, step.first)
    longest = window.parts[step.first].skip_longest
    if step.kind == HELIX:
        spare, right = window.spare, target.right
        _shape(spare, source.left, source.left + source.rows - 1, right, right + target.columns - 1)
        for left in range(source.left, source.left + source.rows):
            for column in range(0, target.columns, SHORT_LANES):
                best = splat(INFINITE)
                for missing in range(size - longest, size + 1):
                    best = lower(best, load_cells(source, left, right + column + missing))
                best = higher(best, beyond(target.columns - column))
                store(row_of(spare, left) + 2 * column, best)
        source = spare
    _take_any(target, source, size, longest, cost)


@kernel
def _add_spacer(window: Window, step: Step, target: Table) -> None:
    source, length = window.tables[step.inner], window.parts[step.first].length
    size = size_of(window, step.first)
    for left in range(target.left, target.left + target.rows):
        row, first = row_of(target, left), max(left - size + length.low, source.left)
        for inner in range(first, min(left - size + length.high + 1, source.left + source.rows)):
            cost = splat(min(distance_cost(length, size + inner - left), INFINITE))
            for at in range(0, target.stride - BLOCK, BLOCK):
                store(row + at, lower(load(row + at), add(load(row_of(source, inner) + at), cost)))
    window.work += target.rows * source.rows * (target.stride // BLOCK - 1) >> 3


@inline
def knot_share(window: Window, step: Step, left: int) -> int:
    knot = window.knots[window.parts[step.first].knot]
    if step.kind == KNOT_OPEN:
        return read(knot.five, left - knot.costs.left)
    return read(knot.three, left - knot.costs.right)


@kernel
def _add_knot_strand(window: Window, step: Step, target: Table) -> None:
    source = window.tables[step.inner]
    stop = min(target.left + target.rows, source.left + source.rows)
    for left in range(max(target.left, source.left), stop):
        share = splat(knot_share(window, step, left))
        for at in range(0, target.stride - BLOCK, BLOCK):
            store(row_of(target, left) + at, add(load(row_of(source, left) + at), share))


@kernel
def _join(window: Window, step: Step, target: Table) -> None:
    lefts, rights = window.tables[step.inner], window.tables[step.other]
    middle_offset = window.parts[window.steps[step.other].first].offset
    left_size = middle_offset - window.parts[step.first].offset
    right_size = window.parts[step.last].offset - middle_offset
    cells, stride = rights.cells, rights.stride
    for left in range(target.left, target.left + target.rows):
        row = row_of(lefts, left)
        for block in range(0, stride - BLOCK, BLOCK):
            best = splat(INFINITE)
            # Beyond these, one of the two sides would have a negative length.
            stop = target.right + block // 2 + SHORT_LANES + right_size - rights.left
            for middle in range(max(left - left_size - rights.left, 0), min(stop, rights.rows)):
                rest = load(cells + (middle * stride + block))
                best = lower(best, add(splat(read(row, middle)), rest))
            store(row_of(target, left) + block, best)
    window.work += target.rows * rights.rows * (stride // BLOCK - 1) >> 3


@inline
def skip_cost(window: Window, step: Step) -> int:
    """INFINITE if it may not be skipped."""
    if step.kind >= EMPTY or window.parts[step.first].skip_longest == NONE:
        return INFINITE
    part = window.parts[step.first]
    if part.knot == NONE:
        return part.skip_cost
    knot = window.knots[part.knot]
    if knot.excluded[knot.costs.rows]:
        return INFINITE
    return (part.skip_cost + (step.kind != KNOT_OPEN)) >> 1


@kernel
def _put_empty(window: Window, step: Step, table: Table, cost: int) -> None:
    """The cost at each position where all boundaries of the stretch can meet."""
    first, last = 0, INFINITE
    for x in range(step.first, step.last + 1):
        first = max(first, window.parts[x].offset + window.box_low[x])
        last = min(last, window.parts[x].offset + window.box_high[x])
    left, right = window.parts[step.first].offset, window.parts[step.last].offset
    for position in range(first, last + 1):
        write(row_of(table, position - left), position - right - table.right, cost)


@kernel
def fill_tables(window: Window) -> None:
    for index in range(window.plan.step_count):
        step, table = window.steps[index], window.tables[index]
        is_pattern = step.kind == STRING or step.kind == HELIX
        is_gapless = is_pattern and has_one_place(window, step.first)
        if is_gapless:
            _add_gapless(window, step, table)
        elif is_pattern:
            _align_positions(window, step)
            copy_cells(table, window.placed)
        else:
            clear(table.cells + -BLOCK, table.rows * table.stride + BLOCK)
            if step.kind == EMPTY:
                _put_empty(window, step, table, 0)
            elif step.kind == JOIN:
                _join(window, step, table)
            elif step.kind == SPACER:
                _add_spacer(window, step, table)
            else:
                _add_knot_strand(window, step, table)
        if not is_gapless and skip_cost(window, step) < INFINITE:
            _skip(window, step, table, skip_cost(window, step))
        if step.kind == HELIX and window.parts[step.first].optional != NONE:
            _put_empty(window, step, table, window.parts[step.first].optional)
