"""Hands one string or helix of a plan to the solver's aligner, which knows its ties and marks."""

from rnamotif.motif.alphabet import ANY, UNKNOWN
from rnamotif.runtime.jit.decorators import as_ints, inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.scan.profile.kernels.cells import (
    has_room,
    position_of,
    size_of,
    take,
)
from rnamotif.scan.profile.kernels.tables import strand_drifts
from rnamotif.scan.profile.structs import (
    BARRED,
    COSTS,
    DELETE,
    INSERT,
    INSERT3,
    NONE,
    PARTNERS,
    PATTERN,
    STRING,
    Window,
)
from rnamotif.wcsp.structs import FLAG_BITS, MISMATCH_3, MISMATCH_5, MISPAIR, NO_GAP


@inline
def _cost(byte: int) -> int:
    return NO_GAP if byte == BARRED else byte


@inline
def _code(index: int) -> int:
    return ANY if index == UNKNOWN else 1 << index


@inline
def pair_flags(column: Bytes, five: int, three: int) -> int:
    """By codes. An ambiguous letter has the flags of all its readings."""
    flags = MISMATCH_5 * (five & ~column[PATTERN] != 0)
    flags |= MISMATCH_3 * (three & ~column[PATTERN + 1] != 0)
    for base in range(4):
        flags |= MISPAIR * (five >> base & 1) * (three & ~column[PARTNERS + base] != 0)
    return flags


@kernel
def show_element(window: Window, index: int, cells: int) -> bool:
    """Makes it `window.element`, with planes of so many cells. False if there is no room."""
    part, element, size = window.parts[index], window.element, size_of(window, index)
    element.paired, element.row_count = part.kind != STRING, size
    element.has_unknown = window.plan.cut_cost != NONE
    tables = as_ints(take(window, 8 * 25 * size))
    element.planes = as_ints(take(window, 8 * 4 * (size + 1) * cells))
    if not has_room(window):
        return False
    low, high = strand_drifts(window.low, window.high, index)
    element.five_low, element.five_high = part.offset + low, part.offset + high
    if element.paired:
        low, high = strand_drifts(window.low, window.high, part.partner)
        end = window.parts[part.partner + 1].offset
        element.three_low, element.three_high = end + low, end + high
    for number in range(size):
        row, position = element.rows[number], position_of(window, part, number)
        row.table = tables + 25 * number
        row.insert_open, row.insert_extend = _cost(position[INSERT]), position[INSERT + 1]
        row.insert3_open, row.insert3_extend = _cost(position[INSERT3]), position[INSERT3 + 1]
        row.delete_open, row.delete_extend = _cost(position[DELETE]), _cost(position[DELETE + 1])
        for entry in range(25 if element.paired else 5):
            flags = MISMATCH_5 * (_code(entry % 5) & ~position[PATTERN] != 0)
            if element.paired:
                flags = pair_flags(position, _code(entry // 5), _code(entry % 5))
            row.table[entry] = _cost(position[COSTS + entry]) << FLAG_BITS | flags
    return True
