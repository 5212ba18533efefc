"""Finds where in the targets a placement's duplexes could pair, within what is left of the ceiling.

The targets' suffixes are sorted, so those that start alike lie together. A walk reads the target's
parts 5' to 3', and splits its range of suffixes by their next letter. Say that a guide ends in UG:
the walk keeps the suffixes that start with C or U, then those that go on with A or G, and others
only while it can afford a mispair. It drops no pairing that the solver would allow.
"""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import entry, inline, kernel
from rnamotif.scan.exact.duplex.structs import FROM_END, FROM_START, ON_TARGET, Lookup
from rnamotif.scan.exact.duplex.targets import INDEX_DEPTH
from rnamotif.scan.exact.structs import PLUS, ROW_COST, ROW_STRAND, ROW_VALUES
from rnamotif.wcsp.structs import FLAG_BITS, MISMATCH_3, MISMATCH_5, MISPAIR, RULED_OUT

# A piece's counts are packed, 12 bits each: its pairs, mismatches, mispairs and bulges so far.
PAIRS, MISMATCHES, MISPAIRS, BULGES = (1 << shift for shift in (0, 16, 28, 40))
COUNT_MASK = (1 << 12) - 1


@kernel
def _keep(lookup: Lookup, low: int, high: int) -> None:
    for rank in range(low, high):
        position = lookup.suffixes[rank]
        if lookup.stamps[position] != lookup.stamp:
            lookup.stamps[position] = lookup.stamp
            slot = lookup.found + 2 * min(lookup.found_count, lookup.found_capacity)
            slot[0], slot[1] = lookup.row, position
            lookup.found_count += 1


@inline
def _end_of_run(lookup: Lookup, low: int, high: int, depth: int, code: int) -> int:
    """The first suffix whose letter at this depth is beyond `code`."""
    while low < high:
        middle = (low + high) >> 1
        if lookup.targets[lookup.suffixes[middle] + depth] <= code:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _walk(
    lookup: Lookup,
    index: int,
    row: int,
    at: int,
    counts: int,
    cost: int,
    low: int,
    high: int,
    depth: int,
) -> None:
    """Piece `index` has `row` next, and a duplex pairs it with the hit's letter before `at`.
    A row of -1 is a piece's start. The suffixes from `low` to `high` agree up to `depth`."""
    if cost >= lookup.budget or lookup.cancelled[0]:
        return
    if index == lookup.piece_count or depth == INDEX_DEPTH:
        _keep(lookup, low, high)
        return
    piece = lookup.pieces[index]
    rows, anchor = piece.rows, lookup.values[piece.anchor]
    # Numba takes a call with a constant for one of another function, which is never compiled.
    zero = row - row
    if row < 0:
        if piece.kind != FROM_START:
            _walk(lookup, index, zero, anchor, zero, cost, low, high, depth)
        for length in range(rows.shortest, rows.longest + 1 if piece.kind == FROM_START else 0):
            _walk(lookup, index, zero, anchor + length, zero, cost, low, high, depth)
        return
    if row == rows.rows:
        if piece.kind != FROM_START or at == anchor:
            cost += rows.length_costs[counts & 0xFFFF if piece.kind != ON_TARGET else 0]
            _walk(lookup, index + 1, zero - 1, zero, zero, cost, low, high, depth)
        return
    if rows.optional[row]:
        later = row
        while later < rows.rows and rows.optional[later]:
            later += 1
        _walk(lookup, index, later, at, counts, cost, low, high, depth)
    own = 0 if piece.kind == ON_TARGET else lookup.codes[at - 1]
    if piece.kind != ON_TARGET and (own == BARRIER or (piece.kind != FROM_END and at <= anchor)):
        return
    may_bulge = counts & 0xFFFF > 0 and counts // BULGES < rows.gaps
    if may_bulge:
        _walk(lookup, index, row, at - 1, counts + BULGES, cost + rows.gap_cost, low, high, depth)
    table = rows.tables + (rows.table_of[row] + 16 * own)
    while low < high:
        code = lookup.targets[lookup.suffixes[low] + depth]
        stop, entry = _end_of_run(lookup, low + 1, high, depth, code), table[code]
        if entry != RULED_OUT:
            flags = entry & rows.counted
            more = counts + PAIRS + MISPAIRS * (flags & MISPAIR != 0)
            more += MISMATCHES * ((flags & MISMATCH_5 != 0) + (flags & MISMATCH_3 != 0))
            is_allowed = more // MISMATCHES & COUNT_MASK <= rows.mismatches
            if is_allowed and more // MISPAIRS & COUNT_MASK <= rows.mispairs:
                paid = cost + (entry >> FLAG_BITS)
                _walk(lookup, index, row + 1, at - 1, more, paid, low, stop, depth + 1)
        if may_bulge and code != BARRIER:
            _walk(
                lookup, index, row, at, counts + BULGES, cost + rows.gap_cost, low, stop, depth + 1
            )
        low = stop


@entry
def find_partners(lookup: Lookup) -> int:
    """From `lookup.row` on, until one has more partners than there is room left for."""
    lookup.found_count = 0
    while lookup.row < lookup.row_count:
        row, known = lookup.rows + lookup.row * lookup.row_size, lookup.found_count
        lookup.codes = lookup.plus if row[ROW_STRAND] == PLUS else lookup.minus
        lookup.values, lookup.budget = row + ROW_VALUES, lookup.ceiling - row[ROW_COST]
        lookup.stamp += 1
        _walk(lookup, 0, -1, 0, 0, 0, 0, lookup.suffix_count, 0)
        if lookup.found_count > lookup.found_capacity:
            return known
        lookup.row += 1
    return lookup.found_count
