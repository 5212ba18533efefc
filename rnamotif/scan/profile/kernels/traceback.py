"""Follows a cell of the last table back to the earliest boundaries that give its cost.

Boundaries are compared 5' to 3', so a stretch's right end comes after all that lies inside it, and
cannot be chosen first. Each step is therefore given its left end and a *set* of right ends, which
stand in the row below its table. It settles what is inside, and keeps the ends that go with that.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.scan.profile.kernels.cells import cell, has_room, row_of, size_of
from rnamotif.scan.profile.kernels.elements import show_element
from rnamotif.scan.profile.kernels.tables import gapless_cost, has_one_place, knot_share, skip_cost
from rnamotif.scan.profile.structs import (
    EMPTY,
    HELIX,
    INFINITE,
    JOIN,
    NONE,
    SPACER,
    STRING,
    Table,
    Window,
)
from rnamotif.wcsp.kernels.distance import distance_cost
from rnamotif.wcsp.kernels.gapped_alignment import align_gapped


@inline
def ends_of(table: Table) -> Bytes:
    """By drift, whether a right end is still in question."""
    return row_of(table, table.left + table.rows) + -table.right


@inline
def keep_only(table: Table, right: int) -> None:
    for each in range(table.right, table.right + table.columns):
        ends_of(table)[each] = each == right


@inline
def _first_end(table: Table) -> int:
    right = table.right
    while not ends_of(table)[right]:
        right += 1
    return right


@kernel
def _longest_strands(window: Window, index: int, left: int, right: int) -> tuple[int, int]:
    """Of the lengths with a gap that the inner table leaves enough cost for. NONE without any."""
    step, table = window.steps[index], window.tables[index]
    inner, size, longest = window.tables[step.inner], size_of(window, step.first), (NONE, NONE)
    most = cell(table, left, right) - window.parts[step.first].cheapest_gap
    first, last = right, right
    if step.kind == HELIX:
        first, last = inner.right, min(right + size, inner.right + inner.columns - 1)
    for five in range(max(left - size, inner.left), inner.left + inner.rows if most >= 0 else 0):
        for three in range(first, last + 1):
            if cell(inner, five, three) <= most:
                longest = size + five - left, max(longest[1], size + right - three)
    return longest[0], longest[1] if step.kind == HELIX else 0


@kernel
def _explain(window: Window, index: int, left: int, right: int, only: int, marks: bool) -> int:
    """Looks for the inner cells that give a cell its cost, from the earliest left end on.

    Returns that end, or INFINITE. With `only`, no other is tried, and the right ends that go with
    it are marked in the inner table; or, without `marks`, only one that is marked there counts.
    """
    step, table = window.steps[index], window.tables[index]
    inner, part = window.tables[step.inner], window.parts[step.first]
    size, cost, used = size_of(window, step.first), cell(table, left, right), window.used
    start, end = part.offset + left, window.parts[step.last].offset + right
    skipping, paired = skip_cost(window, step), step.kind == HELIX
    gapless, fives, threes, aligned = INFINITE, NONE, NONE, window.values
    if paired or step.kind == STRING:
        gapless = gapless_cost(window, step.first, start, end)
        if not has_one_place(window, step.first):
            fives, threes = _longest_strands(window, index, left, right)
        if fives != NONE:
            if not show_element(window, step.first, (fives + 1) * (threes + 1)):
                return INFINITE
            aligned = align_gapped(window.codes, window.element, start, end, fives + 1, threes + 1)
    elif step.kind != SPACER:
        gapless = knot_share(window, step, left)
    window.used, found = used, INFINITE
    first, last = max(left - size, inner.left), inner.left + inner.rows - 1
    if step.kind != SPACER:
        last = min(last, left - size + max(fives, size))
    for inner_left in (
        range(first, last + 1) if only == NONE else range(max(only, first), min(only, last) + 1)
    ):
        five = size + inner_left - left
        for three in range(max(threes, size) + 1 if paired else 1):
            inner_right = right + size - three if paired else right
            own = gapless if five == size and three == size * paired else INFINITE
            if step.kind == SPACER and part.length.low <= five <= part.length.high:
                own = distance_cost(part.length, five)
            if five <= fives and three <= threes:
                own = min(own, aligned[five * (threes + 1) + three])
            if max(five, three) <= part.skip_longest:
                own = min(own, skipping)
            if own + cell(inner, inner_left, inner_right) == cost:
                if marks:
                    ends_of(inner)[inner_right] = True
                if only == NONE or ends_of(inner)[inner_right]:
                    found, window.paid[step.first] = inner_left, own
        if found != INFINITE:
            break
    return found


@inline
def _joins(window: Window, index: int, left: int, middle: int, right: int) -> bool:
    step, tables = window.steps[index], window.tables
    both = cell(tables[step.inner], left, middle) + cell(tables[step.other], middle, right)
    return both == cell(tables[index], left, right)


@kernel
def _leave_arm_out(window: Window, index: int, left: int) -> bool:
    """If that is in question. Nothing has earlier boundaries."""
    step, table = window.steps[index], window.tables[index]
    part = window.parts[step.first]
    right = part.offset + left - window.parts[step.last].offset
    if step.kind != HELIX or part.optional == NONE or not 0 <= right - table.right < table.columns:
        return False
    if not ends_of(table)[right]:
        return False
    keep_only(table, right)
    for x in range(step.first, step.last):
        window.values[x], window.paid[x] = part.offset + left, 0
    window.paid[step.first] = part.optional
    return True


@kernel
def trace_back(window: Window, index: int, left: int) -> None:
    """Sets `values` and `paid` within a step's stretch, unless the window runs out of room."""
    step, table = window.steps[index], window.tables[index]
    ends, rights = ends_of(table), range(table.right, table.right + table.columns)
    window.values[step.first] = window.parts[step.first].offset + left
    if step.kind == EMPTY or _leave_arm_out(window, index, left):
        return
    inner = window.tables[step.inner]
    keep_only(inner, NONE)
    if step.kind == JOIN:
        for right in rights:
            for middle in range(inner.right, inner.right + inner.columns if ends[right] else 0):
                ends_of(inner)[middle] |= _joins(window, index, left, middle, right)
        trace_back(window, step.inner, left)
        if has_room(window):
            middle, rest = _first_end(inner), ends_of(window.tables[step.other])
            for right in rights:
                rest[right] = ends[right] and _joins(window, index, left, middle, right)
            trace_back(window, step.other, middle)
            for right in rights:
                ends[right] = rest[right]
        return

    earliest, count = INFINITE, 0
    for right in rights:
        if ends[right] and has_room(window):
            earliest = min(earliest, _explain(window, index, left, right, NONE, True))
            count += 1
    if count > 1:
        keep_only(inner, NONE)
        for right in rights:
            if ends[right] and has_room(window):
                _explain(window, index, left, right, earliest, True)
    if not has_room(window):
        return
    trace_back(window, step.inner, earliest)
    if not has_room(window):
        return
    if step.kind == HELIX:
        keep_only(inner, _first_end(inner))
        window.values[step.last - 1] = window.parts[step.last - 1].offset + _first_end(inner)
        window.paid[step.last - 1] = 0
    for right in rights:
        if ends[right] and count > 1:
            ends[right] = _explain(window, index, left, right, earliest, False) != INFINITE
