"""Finds the words of all motifs at once, by looking up each 12-mer of the sequence in one index.

A *word* is twelve bases that score at least a motif's `word` threshold at some position of that
motif. The index, which `word_index.py` builds, lists those positions for every word:

    blocks    for each 32 words in turn: a bit for each that is in the index, and a count of the
              indexed words before them. Together these give a word's rank.
    starts    by rank, where the word's entries start
    entries   half of a position in the library of all motifs, and in the lowest 8 bits that motif's
              `ungapped` threshold. Words start only at every second position of a motif.

Around each entry, the best stretch without gaps is scored, up to WORD_REACH positions on either
side. Those that reach the threshold go into `job.found_words`, sorted by motif and diagonal, for
`seeds.py` to take.

Each of the three arrays is too large for the processor's cache. So the words pass through each one
in batches, and the memory that a later word will need is fetched well before. To keep the batches
small, two numbers share each integer: one in its upper half, and one in its lower.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.runtime.jit.scalars import count_bits, prefetch
from rnamotif.runtime.jit.stretch import best_stretch
from rnamotif.scan.profile.kernels.sorting import sort_keys
from rnamotif.scan.profile.structs import (
    NONE,
    PADDING,
    RECENT,
    WORD_LENGTH,
    WORD_REACH,
    WORD_SKEW,
    Job,
    Library,
    Plan,
)
from rnamotif.wcsp.kernels.composition import COUNT_BITS, skew_of_counts

BATCH, AHEAD = 1024, 24
"""The words in a batch, and how far ahead memory is fetched. `Job.batch` holds 3 batches."""
WORD_MASK, HALF = (1 << 2 * WORD_LENGTH) - 1, (1 << 32) - 1

# A found word is one integer. From the highest bits down, it has the motif's plan, the diagonal,
# the word's start in the motif (counted in steps of two positions), and its stretch's score.
PLAN_SHIFT, DIAGONAL_SHIFT, STEP_SHIFT = 46, 20, 8
DIAGONAL_MASK, STEP_MASK = (1 << PLAN_SHIFT - DIAGONAL_SHIFT) - 1, (1 << 12) - 1
FURTHEST_DIAGONAL = 1 << 13
"""A diagonal may lie this far before the sequence. It is added, so that none is negative."""
NEAR = PADDING // 2
"""Words that are fewer steps apart lie in one record."""


@kernel
def word_score(library: Library, plan: Plan, word: int, score: int) -> int:
    """Returns a word's score after the correction for its base composition.

    `score` is that of its letters. Without the correction, an AT-rich word would match all over an
    AT-rich genome.
    """
    if plan.bias == NONE:
        return score
    counts = 0
    for shift in range(0, 2 * WORD_LENGTH, 2):
        counts += 1 << COUNT_BITS * (word >> shift & 3)
    return score - max(skew_of_counts(library.skew_terms, counts) - WORD_SKEW, 0)


@inline
def stretch_score(library: Library, position: int, codes: Bytes) -> int:
    """Returns the score of the best ungapped stretch around the word at `codes`."""
    scores = library.base_scores + (position - WORD_REACH)
    return min(best_stretch(scores, library.position_count, codes + -WORD_REACH), 255)


@inline
def _plan_at(library: Library, position: int) -> int:
    """Returns the motif to which a position of the library belongs."""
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
    """Adds a found word. Where there is no room it is only counted, so the caller can make room.

    A real gene has a word at every step. Of those on one diagonal that are too close to lie in
    different records, only the best score is kept, which leaves far less to sort.
    """
    if job.found_count < job.found_capacity:
        plan = _plan_at(job.library, position)
        offset = position - job.library.plans[plan].positions
        key = plan << PLAN_SHIFT | (at - offset + FURTHEST_DIAGONAL) << DIAGONAL_SHIFT
        key, slot = key | offset >> 1 << STEP_SHIFT, job.recent_words + (at - position & RECENT - 1)
        earlier = job.found_words[min(slot[0], job.found_count)]
        if slot[0] < job.found_count and 0 <= (key >> STEP_SHIFT) - (earlier >> STEP_SHIFT) < NEAR:
            job.found_words[slot[0]] = max(earlier, earlier & ~255 | score)
            return
        job.found_words[job.found_count], slot[0] = key | score, job.found_count
    job.found_count += 1


@inline
def _read_words(job: Job, first: int, count: int, words: Ints) -> int:
    """Packs the 12-mers that start at some positions, and returns how many there are.

    Those with an ambiguous letter are left out. Each has its bases in the upper half of an integer,
    and its position in the lower.
    """
    # The second half of `base_tables` gives the base of each code, from 0 to 3.
    bases, codes, word, run, kept = job.base_tables + 16, job.codes, 0, 0, 0
    for at in range(first, first + count + WORD_LENGTH - 1):
        base = bases[codes[at]]
        # `run` counts the known letters in a row. An ambiguous one has bit 7 set, which makes the
        # mask 0 and so starts the count again without a branch.
        word, run = word << 2 | base & 3, run + 1 & (base >> 7) - 1
        words[kept] = (word & WORD_MASK) << 32 | at + 1 - WORD_LENGTH
        kept += run >= WORD_LENGTH
    return kept


@inline
def _rank_words(blocks: Ints, words: Ints, count: int) -> int:
    """Drops the words that the index lacks, and replaces the bases of the others by their rank."""
    kept = 0
    for index in range(count):
        prefetch(blocks + (words[index + AHEAD] >> 37 & WORD_MASK >> 5))
        item = words[index]
        # The word starts at bit 32. Its lowest 5 bits choose a bit, and the rest a block.
        block, bit = blocks[item >> 37], 32 + (item >> 32 & 31)
        rank = (block & HALF) + count_bits(block & ~HALF & (1 << bit) - 1)
        words[kept] = rank << 32 | item & HALF
        kept += block >> bit & 1
    return kept


@inline
def _try_entries(job: Job, entries: Ints, count: int) -> None:
    """Scores the stretch around each of some entries, and keeps those that reach the threshold.

    Each has the index's entry in its upper half, and the word's position in its lower.
    """
    library, codes = job.library, job.codes
    scores, apart = library.base_scores + -WORD_REACH, library.position_count
    for index in range(count):
        later = scores + 2 * (entries[index + 4] >> 40 & (1 << 24) - 1)
        for base in range(4):
            prefetch(later + base * apart)
            prefetch(later + (base * apart + 63))
        item = entries[index]
        # The entry starts at bit 32: first the 8 bits of the threshold, then half the position.
        position, at = 2 * (item >> 40 & (1 << 24) - 1), item & HALF
        score = stretch_score(library, position, codes + at)
        if score >= item >> 32 & 255:
            _keep(job, position, at, score)


@kernel
def _look_up(job: Job, first: int, size: int) -> None:
    """Takes one batch of the sequence's positions through the three arrays of the index."""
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
    """Finds the words in the job's sequence. Returns False if `found_words` is too small."""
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
