"""Finds the words of all plans at once, through their index.

A look-up misses the processor's cache three times: in the blocks, the starts and the entries. So
the words go through each of these in batches, and what will be needed is fetched well before.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.runtime.jit.scalars import count_bits, prefetch
from rnamotif.runtime.jit.stretch import best_stretch
from rnamotif.scan.profile.kernels.sorting import sort_keys
from rnamotif.scan.profile.structs import (
    NONE,
    WORD_LENGTH,
    WORD_REACH,
    WORD_SKEW,
    Job,
    Library,
    Plan,
)
from rnamotif.wcsp.kernels.composition import COUNT_BITS, skew_of_counts

BATCH, AHEAD = 1024, 24
"""`Job.batch` has room for three times their sum."""
WORD_MASK, HALF = (1 << 2 * WORD_LENGTH) - 1, (1 << 32) - 1

# A found word: its plan, above where the word starts in the job's codes, above where it starts in
# the plan's pairs of positions, above its stretch's score.
PLAN_SHIFT, DIAGONAL_SHIFT, STEP_SHIFT = 46, 20, 8
DIAGONAL_MASK, STEP_MASK = (1 << PLAN_SHIFT - DIAGONAL_SHIFT) - 1, (1 << 12) - 1
FURTHEST_DIAGONAL = 1 << 13
"""Before the start of the codes."""


@kernel
def word_score(library: Library, plan: Plan, word: int, score: int) -> int:
    """From that of its letters. Its own skew would let it match all over an AT-rich genome."""
    if plan.bias == NONE:
        return score
    counts = 0
    for shift in range(0, 2 * WORD_LENGTH, 2):
        counts += 1 << COUNT_BITS * (word >> shift & 3)
    return score - max(skew_of_counts(library.skew_terms, counts) - WORD_SKEW, 0)


@inline
def stretch_score(library: Library, position: int, codes: Bytes) -> int:
    """Of the best stretch that holds the word at this position of the library and these codes."""
    scores = library.base_scores + (position - WORD_REACH)
    return min(best_stretch(scores, library.position_count, codes + -WORD_REACH), 255)


@inline
def _plan_at(library: Library, position: int) -> int:
    low, high = 0, library.plan_count - 1
    while low < high:
        middle = (low + high + 1) >> 1
        if library.plans[middle].positions <= position:
            low = middle
        else:
            high = middle - 1
    return low


@kernel
def _keep(job: Job, position: int, at: int, score: int) -> None:
    if job.found_count < job.found_capacity:
        plan = _plan_at(job.library, position)
        offset = position - job.library.plans[plan].positions
        key = plan << PLAN_SHIFT | (at - offset + FURTHEST_DIAGONAL) << DIAGONAL_SHIFT
        job.found_words[job.found_count] = key | offset >> 1 << STEP_SHIFT | score
    job.found_count += 1


@inline
def _read_words(job: Job, first: int, count: int, words: Ints) -> int:
    """Each word from these positions that has no ambiguous letter, above its position."""
    bases, codes, word, run, kept = job.base_tables + 16, job.codes, 0, 0, 0
    for at in range(first, first + count + WORD_LENGTH - 1):
        base = bases[codes[at]]
        word, run = word << 2 | base & 3, run + 1 & (base >> 7) - 1
        words[kept] = (word & WORD_MASK) << 32 | at + 1 - WORD_LENGTH
        kept += run >= WORD_LENGTH
    return kept


@inline
def _rank_words(blocks: Ints, words: Ints, count: int) -> int:
    """Drops those that the index lacks, and puts its rank in place of each other one."""
    kept = 0
    for index in range(count):
        prefetch(blocks + (words[index + AHEAD] >> 37 & WORD_MASK >> 5))
        item = words[index]
        block, bit = blocks[item >> 37], 32 + (item >> 32 & 31)
        rank = (block & HALF) + count_bits(block & ~HALF & (1 << bit) - 1)
        words[kept] = rank << 32 | item & HALF
        kept += block >> bit & 1
    return kept


@inline
def _try_entries(job: Job, entries: Ints, count: int) -> None:
    """Each is an entry of the index, above the position of its word."""
    library, codes = job.library, job.codes
    scores, apart = library.base_scores + -WORD_REACH, library.position_count
    for index in range(count):
        later = scores + 2 * (entries[index + 4] >> 40 & (1 << 24) - 1)
        for base in range(4):
            prefetch(later + base * apart)
            prefetch(later + (base * apart + 63))
        item = entries[index]
        position, at = 2 * (item >> 40 & (1 << 24) - 1), item & HALF
        score = stretch_score(library, position, codes + at)
        if score >= item >> 32 & 255:
            _keep(job, position, at, score)


@kernel
def _look_up(job: Job, first: int, size: int) -> None:
    index, words, ranges = job.library.index, job.batch, job.batch + (BATCH + AHEAD)
    starts, entries, waiting = index.starts, index.entries, ranges + (BATCH + AHEAD)
    count = _rank_words(index.blocks, words, _read_words(job, first, size, words))
    for each in range(count):
        prefetch(starts + (words[each + AHEAD] >> 32))
        ranges[each] = starts[words[each] >> 32] << 32 | starts[(words[each] >> 32) + 1]
    filled = 0
    for each in range(count):
        prefetch(entries + (ranges[each + AHEAD] >> 32))
        at, entry, stop = words[each] & HALF, ranges[each] >> 32, ranges[each] & HALF
        while entry < stop:
            # Most words have few entries. Copying four anyway saves a branch that would fail.
            for extra in range(4):
                waiting[filled + extra] = entries[entry + extra] << 32 | at
            filled, entry = filled + min(stop - entry, 4), entry + 4
            if filled >= BATCH:
                _try_entries(job, waiting, filled)
                filled = 0
    _try_entries(job, waiting, filled)


@kernel
def find_words(job: Job) -> bool:
    """False if `found_words` has too little room."""
    job.found_count = job.next_found = 0
    for index in range(job.segment_count if job.uses_index else 0):
        segment = job.segments[index]
        stop = segment.end - WORD_LENGTH + 1
        for first in range(segment.start, stop, BATCH):
            if not job.cancelled[0]:
                _look_up(job, first, min(stop - first, BATCH))
    if job.found_count > job.found_capacity:
        return False
    sort_keys(job.found_words, job.spare_words, job.found_count, DIAGONAL_SHIFT, job.digits)
    return True
