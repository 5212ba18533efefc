"""Spells out a window's placement: its letters, its structure, its marks and each part's cost."""

from rnamotif.motif.alphabet import ANY
from rnamotif.runtime.jit.decorators import entry, inline, kernel
from rnamotif.runtime.jit.memory import Counts
from rnamotif.scan.profile.kernels.cells import position_of, size_of
from rnamotif.scan.profile.kernels.elements import pair_flags, show_element
from rnamotif.scan.profile.kernels.tables import gapless_cost, has_one_place
from rnamotif.scan.profile.structs import HELIX, KNOT_OPEN, NONE, PATTERN, STRING, Job, Window
from rnamotif.wcsp.kernels.composition import bias_of
from rnamotif.wcsp.kernels.cut import cut_cost
from rnamotif.wcsp.kernels.distance import distance_cost
from rnamotif.wcsp.kernels.gapped_alignment import align_gapped, trace_gapped
from rnamotif.wcsp.kernels.marks import spell_marks
from rnamotif.wcsp.structs import (
    MARK_INSERTED,
    MARK_MISMATCH,
    MARK_MISPAIR,
    MISMATCH_3,
    MISMATCH_5,
    MISPAIR,
    SLOT_SHIFT,
)

DOT = ord(".")
SYMBOLS = 16
"""Where the symbols of the marks begin in `Job.spelling`."""


@entry
def spell_letters(job: Job) -> int:
    """Of `window.best`, as the input has them, with N beyond its record's ends."""
    window, segment = job.window, job.segments[job.candidates[job.candidate - 1].segment]
    start = window.origin + window.best[0]
    length = window.best[window.plan.part_count] - window.best[0]
    for at in range(start, start + length):
        code = job.codes[at] if segment.start <= at < segment.end else ANY
        job.text[at - start] = job.spelling[code]
    return length


@inline
def _mark_gapless(window: Window, index: int, start: int, end: int, marks: Counts) -> None:
    part, codes = window.parts[index], window.codes
    for row in range(size_of(window, index)):
        position, five, three = position_of(window, part, row), start + row, end - 1 - row
        slot = 2 * row + 1 << SLOT_SHIFT
        if part.kind == STRING:
            marks[five] = slot | MARK_MISMATCH * (codes[five] & ~position[PATTERN] != 0)
        else:
            flags = pair_flags(position, codes[five], codes[three])
            both = slot | MARK_MISPAIR * (flags & MISPAIR != 0)
            marks[five] = both | MARK_MISMATCH * (flags & MISMATCH_5 != 0)
            marks[three] = both | MARK_MISMATCH * (flags & MISMATCH_3 != 0)


@kernel
def _mark_element(window: Window, index: int, marks: Counts) -> int:
    """Returns its cost, or NONE if the window has no room. Of equal ways it takes the solver's:
    no gap before a gap, and a gap before skipping."""
    part, values, size = window.parts[index], window.best, size_of(window, index)
    start, five, end, three = values[index], values[index + 1] - values[index], 0, 0
    if part.kind != STRING:
        end, three = values[part.partner + 1], values[part.partner + 1] - values[part.partner]
    skipping = part.skip_cost if max(five, three) <= part.skip_longest else 1 << 50
    if five == size and three == size * (part.kind != STRING):
        cost = gapless_cost(window, index, start, end)
        if cost <= skipping and (cost <= part.cheapest_gap or has_one_place(window, index)):
            _mark_gapless(window, index, start, end, marks)
            return cost
    used, cells = window.used, (five + 1) * (three + 1)
    if not show_element(window, index, cells):
        return NONE
    window.used, element = used, window.element
    if align_gapped(window.codes, element, start, end, five + 1, three + 1)[cells - 1] <= skipping:
        return trace_gapped(window.codes, element, start, end, five, three, marks)
    for at in range(five):
        marks[start + at] = MARK_INSERTED
    for at in range(three):
        marks[end - 1 - at] = MARK_INSERTED
    return skipping


@kernel
def draw(job: Job) -> bool:
    """`window.best`, for an exact plan. False if the window has no room."""
    window, count, length = job.window, job.window.plan.part_count, spell_letters(job)
    values, start, end = window.best, window.best[0], window.best[count]
    structure, marks = job.text + (length - start), job.marks + -start
    for at in range(start, end):
        marks[at] = 0
    gone_until = 0
    for index in range(count):
        part, cost = window.parts[index], 0
        if index < gone_until:
            pass
        elif (
            part.kind == HELIX
            and part.optional != NONE
            and values[part.partner + 1] == values[index]
        ):
            cost, gone_until = part.optional, part.partner + 1
        elif part.kind == STRING or part.kind == HELIX or part.kind == KNOT_OPEN:
            cost = _mark_element(window, index, marks)
            if cost == NONE:
                return False
        elif part.partner == NONE:
            cost = distance_cost(part.length, values[index + 1] - values[index])
        job.costs[index] = cost
    for index in range(count):
        for at in range(values[index], values[index + 1]):
            is_unpaired = marks[at] & (MARK_MISPAIR | MARK_INSERTED)
            structure[at] = DOT if is_unpaired else window.parts[index].bracket
    spell_marks(job.marks, length, job.spelling + SYMBOLS, job.text + 2 * length)
    if window.plan.cut_cost != NONE:
        job.costs[count] = cut_cost(window.cut, window.codes, start, end)
        count += 1
    if window.plan.bias != NONE:
        job.costs[count] = bias_of(window.bias, window.codes, start, end)
    return True
