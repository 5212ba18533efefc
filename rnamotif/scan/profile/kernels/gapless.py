"""The last resort of a motif with `pieces`: the seed's best stretch, placed without any gap.

Its cost needs no table. So where it is low enough, a record is known to have a hit before anything
is aligned, which is how most reads are sorted.
"""

from rnamotif.motif.alphabet import UNKNOWN
from rnamotif.motif.pieces import LONG_END
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Pointer
from rnamotif.scan.profile.kernels.cells import widened
from rnamotif.scan.profile.structs import (
    COLUMN_SIZE,
    COSTS,
    LETTER_SIZE,
    NONE,
    STRING,
    Candidate,
    Job,
    Part,
    Piece,
    Plan,
)
from rnamotif.wcsp.kernels.composition import counted, skew_of_counts
from rnamotif.wcsp.kernels.gapped_alignment import base_index


@inline
def set_gapless_piece(job: Job, candidate: Candidate, first: int, stop: int, piece: Piece) -> None:
    """Makes a piece of this stretch of the job's codes, and of a record's end that is near it."""
    plan, segment = job.library.plans[job.plan], job.segments[candidate.segment]
    piece.first, piece.stop, piece.is_gapless = first, stop, True
    piece.five_cost = piece.three_cost = plan.piece_cost
    if job.cuts_at_barriers and first - segment.start < LONG_END:
        piece.first, piece.five_cost = segment.start, plan.cut_cost
    if job.cuts_at_barriers and segment.end - stop < LONG_END:
        piece.stop, piece.three_cost = segment.end, plan.cut_cost


@inline
def _part_at(parts: Pointer[Part], count: int, position: int) -> int:
    low, high = 0, count - 1
    while low < high:
        middle = (low + high + 1) >> 1
        low, high = (middle, high) if parts[middle].offset <= position else (low, middle - 1)
    return low


@inline
def _base(codes: Bytes, position: int, first: int, stop: int) -> int:
    return base_index(codes[position]) if first <= position < stop else UNKNOWN


@kernel
def _element_cost(
    parts: Pointer[Part], index: int, data: Bytes, codes: Bytes, first: int, stop: int
) -> int:
    """Returns the cost of a string or helix when only the positions in a range have letters."""
    part, cost = parts[index], 0
    size, costs = parts[index + 1].offset - part.offset, data + (part.data + COSTS)
    for row in range(size):
        five = _base(codes, part.offset + row, first, stop)
        if part.kind == STRING:
            cost += widened(costs[row * LETTER_SIZE + five])
        else:
            three = _base(codes, parts[part.partner + 1].offset - 1 - row, first, stop)
            cost += widened(costs[row * COLUMN_SIZE + 5 * five + three])
    return min(cost, part.skip_cost) if part.skip_longest >= size else cost


@kernel
def gapless_piece_cost(job: Job, plan: Plan, origin: int, diagonal: int, piece: Piece) -> int:
    """Returns what the tables would give for a gapless piece, or NONE if only they can tell.

    The piece is counted from `origin` in the job's codes.
    """
    first = max(origin + piece.first - diagonal, 0)
    stop = min(origin + piece.stop - diagonal, plan.length)
    codes, parts, counts = job.codes + diagonal, job.library.parts + plan.parts, 0
    for at in range(first, stop):
        if codes[at] & codes[at] - 1:
            return NONE
        counts += counted(codes[at])
    if not plan.is_exact or first >= stop:
        return NONE
    cost = plan.missing_cost + piece.five_cost * (first > 0)
    cost += piece.three_cost * (stop < plan.length)
    if plan.bias != NONE:
        cost += max(skew_of_counts(job.library.skew_terms, counts) - plan.bias, 0)
    data, start = job.library.data + plan.data, _part_at(parts, plan.part_count, first)
    for index in range(start, _part_at(parts, plan.part_count, stop - 1) + 1):
        part = parts[index]
        # A helix is priced once, at the first of its strands that has a letter.
        if part.kind == STRING or (part.partner != NONE and not start <= part.partner < index):
            opening = index if part.kind == STRING else min(index, part.partner)
            cost += _element_cost(parts, opening, data, codes, first, stop) - part.missing_cost
    return cost
