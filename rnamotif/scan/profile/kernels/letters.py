"""Copies a window's letters from the sequence, and notes which of them are missing."""

from rnamotif.motif.alphabet import ANY, BARRIER
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.sizes import SHORT_LANES
from rnamotif.scan.profile.structs import NONE, SHORTEST_CUT_RUN, Candidate, Job, Window
from rnamotif.wcsp.kernels.gapped_alignment import base_index


@inline
def window_size(window: Window) -> int:
    return window.plan.length + 2 * window.plan.band


@inline
def _is_unknown(code: int) -> bool:
    return code & code - 1 != 0


@kernel
def _mark_missing(job: Job, first: int, stop: int, size: int) -> None:
    """Marks the long runs of N, and all that lies outside the record's part of the window."""
    window = job.window
    codes, is_missing, run = job.codes + window.origin, window.cut.is_missing, 0
    for at in range(size + 1):
        is_missing[at] = not first <= at < stop
    for at in range(max(first, -SHORTEST_CUT_RUN), min(stop, size + 1 + SHORTEST_CUT_RUN)):
        run = run + 1 if _is_unknown(codes[at]) else 0
        if run >= SHORTEST_CUT_RUN:
            newly = SHORTEST_CUT_RUN if run == SHORTEST_CUT_RUN else 1
            for each in range(max(at + 1 - newly, 0), min(at, size) + 1):
                is_missing[each] = True


@kernel
def _find_reach(window: Window) -> None:
    """Finds the two boundaries beyond which the band lets no part of the motif meet a letter.

    A short read or piece covers few positions of a long motif, and only those need aligning.
    """
    plan, size, is_missing = window.plan, window_size(window), window.cut.is_missing
    first, stop, low, high = 0, size, 0, plan.part_count
    while plan.piece_cost != NONE and window.start <= 0 and first < size and is_missing[first]:
        first += 1
    while plan.piece_cost != NONE and window.end >= size and stop > first and is_missing[stop - 1]:
        stop -= 1
    while low < high and window.parts[low + 1].offset + 2 * plan.band < first:
        low += 1
    while high > low and window.parts[high - 1].offset > stop:
        high -= 1
    window.first_letter, window.letters_end = first, stop
    window.first_boundary, window.last_boundary = low, high


@kernel
def copy_letters(job: Job, candidate: Candidate) -> None:
    window, segment = job.window, job.segments[candidate.segment]
    size, is_partial = window_size(window), window.plan.cut_cost != NONE
    first, stop = segment.start - window.origin, segment.end - window.origin
    may_leave = is_partial and job.cuts_at_barriers
    window.start, window.end = (0, size) if may_leave else (first, stop)
    codes, source, has_unknown = window.codes, job.codes + window.origin, False
    for at in range(size + SHORT_LANES):
        code = source[at] if first <= at < stop else ANY if may_leave else BARRIER
        has_unknown |= _is_unknown(code)
        codes[at] = ANY if is_partial and _is_unknown(code) else code
    window.pays_worst = has_unknown and not is_partial
    for at in range(size + SHORT_LANES):
        window.indices[at] = codes[at] if window.pays_worst else base_index(codes[at])
    window.is_counted = window.is_masked = False
    window.cut.five_cost = window.cut.three_cost = window.plan.cut_cost
    if is_partial:
        _mark_missing(job, first, stop, size)
    _find_reach(window)


@inline
def _mask(window: Window, first: int, stop: int) -> None:
    for at in range(first, stop):
        window.codes[at], window.indices[at] = ANY, base_index(ANY)
        window.cut.is_missing[at] = True
    window.is_counted, window.is_masked = False, True


@kernel
def keep_letters(job: Job, candidate: Candidate, first: int, stop: int) -> None:
    """Shows the window with only these of its letters. The others count as missing."""
    window, size = job.window, window_size(job.window)
    if window.is_masked:
        copy_letters(job, candidate)
    if first > 0:
        _mask(window, 0, first)
        window.start = 0
    if stop < size:
        _mask(window, stop, size + SHORT_LANES)
        window.end = size
    if window.is_masked:
        _find_reach(window)
