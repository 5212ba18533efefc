"""Aligns a string or helix with priced gaps, from its outer ends inwards.

A cell (five, three) holds the least cost of the rows so far with that many letters taken on each
strand. A string takes none on the second. Each row has four planes of cells, in this order.
"""

from rnamotif.motif.alphabet import UNKNOWN
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Counts, Ints
from rnamotif.runtime.jit.vectors import lowest_bit
from rnamotif.wcsp.structs import (
    FLAG_BITS,
    MARK_INSERTED,
    MARK_MISMATCH,
    MARK_MISPAIR,
    MISMATCH_3,
    MISMATCH_5,
    MISPAIR,
    NO_GAP,
    SLOT_SHIFT,
    Gapped,
    GappedRow,
)

AFTER_INSERT3, DELETED, PLACED, AFTER_INSERT = range(4)
FLAGS = (1 << FLAG_BITS) - 1


@inline
def _plane(gapped: Gapped, row: int, which: int, cells: int) -> Ints:
    """Row -1 is the empty alignment."""
    return gapped.planes + (4 * (row + 1) + which) * cells


@inline
def base_index(code: int) -> int:
    """0 to 3, or UNKNOWN for an ambiguous letter."""
    return UNKNOWN if code & code - 1 else lowest_bit(code) & 3


@kernel
def _worst_entry(gapped: Gapped, row: GappedRow, five_code: int, three_code: int) -> int:
    cost = flags = 0
    for first in range(4):
        if five_code >> first & 1:
            for second in range(4):
                if three_code >> second & 1:
                    entry = row.table[5 * first + second if gapped.paired else first]
                    cost, flags = max(cost, entry >> FLAG_BITS), flags | entry & FLAGS
    return cost << FLAG_BITS | flags


@inline
def _entry(codes: Bytes, gapped: Gapped, row: GappedRow, five: int, three: int) -> int:
    five_code, three_code = codes[five], codes[three] if gapped.paired else 1
    first, second = base_index(five_code), base_index(three_code)
    if (first | second) & UNKNOWN and not gapped.has_unknown:
        return _worst_entry(gapped, row, five_code, three_code)
    return row.table[5 * first + second if gapped.paired else first]


@inline
def _is_allowed(gapped: Gapped, rows: int, left: int, right: int) -> bool:
    """Whether the strands may have reached these positions after so many rows."""
    if not gapped.five_low <= left - rows <= gapped.five_high:
        return False
    return not gapped.paired or gapped.three_low <= right + rows <= gapped.three_high


@inline
def _insert(source: Ints, target: Ints, count: int, step: int, first: int, further: int) -> None:
    inserting = NO_GAP
    for cell in range(0, count * step, step):
        target[cell] = min(source[cell], inserting)
        inserting = min(source[cell] + first, inserting + further)


@kernel
def align_gapped(
    codes: Bytes, gapped: Gapped, start: int, end: int, fives: int, threes: int
) -> Ints:
    """The costs of the whole element at `five * threes + three`, for lengths below these."""
    cells = fives * threes
    ready, deleted = _plane(gapped, -1, AFTER_INSERT, cells), _plane(gapped, -1, DELETED, cells)
    for cell in range(cells):
        ready[cell] = deleted[cell] = NO_GAP
    if _is_allowed(gapped, 0, start, end):
        ready[0] = 0
    for index in range(gapped.row_count):
        row, outer = gapped.rows[index], _plane(gapped, index, AFTER_INSERT3, cells)
        for cell in range(0, cells, threes):
            _insert(ready + cell, outer + cell, threes, 1, row.insert3_open, row.insert3_extend)
        before, deleted = deleted, _plane(gapped, index, DELETED, cells)
        placed, ready = (
            _plane(gapped, index, PLACED, cells),
            _plane(gapped, index, AFTER_INSERT, cells),
        )
        for five in range(fives):
            for three in range(threes):
                cell, left, right = five * threes + three, start + five, end - three
                if not _is_allowed(gapped, index, left, right):
                    outer[cell] = NO_GAP
                placed[cell] = deleted[cell] = NO_GAP
                if not _is_allowed(gapped, index + 1, left, right):
                    continue
                cost = min(outer[cell] + row.delete_open, before[cell] + row.delete_extend)
                placed[cell] = deleted[cell] = min(cost, NO_GAP)
                if five and three >= gapped.paired:
                    cost = outer[cell - threes - gapped.paired]
                    if cost < placed[cell]:
                        cost += _entry(codes, gapped, row, left - 1, right) >> FLAG_BITS
                        placed[cell] = min(placed[cell], cost)
        for three in range(threes):
            _insert(
                placed + three, ready + three, fives, threes, row.insert_open, row.insert_extend
            )
    for five in range(fives):
        for three in range(threes):
            if not _is_allowed(gapped, gapped.row_count, start + five, end - three):
                ready[five * threes + three] = NO_GAP
    return ready


@inline
def _inserted(source: Ints, cost: int, step: int, first: int, further: int) -> int:
    """How many letters were inserted to reach `cost` from a cell up to `source`."""
    count = 0
    while source[-count * step] + (first + (count - 1) * further if count else 0) != cost:
        count += 1
    return count


@kernel
def trace_gapped(
    codes: Bytes, gapped: Gapped, start: int, end: int, five: int, three: int, marks: Counts
) -> int:
    threes, cells = three + 1, (five + 1) * (three + 1)
    total = cost = align_gapped(codes, gapped, start, end, five + 1, threes)[cells - 1]
    must_delete = False
    for index in range(gapped.row_count - 1, -1, -1):
        row, outer = gapped.rows[index], _plane(gapped, index, AFTER_INSERT3, cells)
        if not must_delete:
            placed = _plane(gapped, index, PLACED, cells) + (five * threes + three)
            count = _inserted(placed, cost, threes, row.insert_open, row.insert_extend)
            for letter in range(five - count, five):
                marks[start + letter] = 2 * index + 2 << SLOT_SHIFT | MARK_INSERTED
            five, cost = five - count, placed[-count * threes]
        cell, entry = five * threes + three, -1
        if not must_delete and five and three >= gapped.paired:
            entry = _entry(codes, gapped, row, start + five - 1, end - three)
            if outer[cell - threes - gapped.paired] + (entry >> FLAG_BITS) != cost:
                entry = -1
        if entry >= 0:
            both = 2 * index + 1 << SLOT_SHIFT | (MARK_MISPAIR if entry & MISPAIR else 0)
            marks[start + five - 1] = both | (MARK_MISMATCH if entry & MISMATCH_5 else 0)
            if gapped.paired:
                marks[end - three] = both | (MARK_MISMATCH if entry & MISMATCH_3 else 0)
            five, three = five - 1, three - gapped.paired
        must_delete = entry < 0 and outer[cell] + row.delete_open != cost
        if must_delete:
            cost -= row.delete_extend
            continue
        cell = five * threes + three
        ready = _plane(gapped, index - 1, AFTER_INSERT, cells) + cell
        count = _inserted(ready, outer[cell], 1, row.insert3_open, row.insert3_extend)
        for letter in range(three - count, three):
            marks[end - 1 - letter] = 2 * index << SLOT_SHIFT | MARK_INSERTED
        three, cost = three - count, ready[-count]
    return total
