"""Finds the diagonals that a motif's `seed` line admits.

A *diagonal* is a place in the sequence at which the motif would start if it had no gaps. Aligning a
motif with its base pairs is slow, so a diagonal must first resemble the motif by its letters alone.
`find_seeds` applies these tests in turn, and a diagonal that is still in question is a *candidate*:

1. Some stretch without gaps scores `ungapped`. `words.py` has found those diagonals if the motif is
   in the word index. Otherwise every diagonal is scanned.
2. No diagonal close by scores more.
3. A local alignment with gaps scores `gapped`, even after the correction for base composition.
4. With a corridor, which can follow a gene across diagonals, no better candidate lies near.

A *plan* is the motif as bytes, and a *segment* is one strand of one record. A *step* is two
positions of the motif, which one table look-up scores together. A *lane* is one byte of a vector,
so that a vector works on LANES diagonals at once. Scores are signed bytes in which the lowest
value, ZERO, stands for 0. A sum that would fall below it stays there, which is just the rule of a
local alignment.

Some fields of a plan are NONE where the motif lacks a line: `cut_cost` if its hits cannot be cut at
a record's end, and `slack` if it has no corridor. `width` is how far the gapped test may stray from
the diagonal, and `band` how far the final placement may. `positions` is where the plan's scores
start among those of the library.
"""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.motif.limits import MAX_SEED
from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.sizes import LANES, TILE
from rnamotif.runtime.jit.vectors import (
    add_signed,
    bits,
    higher_signed,
    is_at_least_signed,
    load,
    lookup,
    lowest_bit,
    splat,
    store,
    transpose,
)
from rnamotif.scan.profile.kernels.reads import has_read_cutoff
from rnamotif.scan.profile.kernels.words import (
    DIAGONAL_MASK,
    DIAGONAL_SHIFT,
    FURTHEST_DIAGONAL,
    PLAN_SHIFT,
    STEP_MASK,
    STEP_SHIFT,
    stretch_score,
    word_score,
)
from rnamotif.scan.profile.structs import (
    NONE,
    PADDING,
    SEED_DELETE,
    SEED_INSERT,
    SEED_SIZE,
    WORD_LENGTH,
    Candidate,
    Job,
    Plan,
    Segment,
)
from rnamotif.wcsp.kernels.composition import counted, skew_of_counts

ZERO = 128
AMBIGUOUS = 128
"""From this value up, an entry of `job.dinucleotides` has an ambiguous letter."""
BIAS_POSITIONS = 100
"""A seed covers only part of a longer motif, so its composition counts as for this many letters."""


@inline
def _diagonals(plan: Plan, segment: Segment) -> tuple[int, int]:
    """Returns the first and the last diagonal from which a placement can reach into a segment."""
    if plan.cut_cost != NONE:
        return segment.start - plan.length + 1, segment.end - 1
    return segment.start - plan.band, segment.end - plan.length + plan.band


@inline
def _append(job: Job, diagonal: int, segment: int, word: int, score: int) -> None:
    """Adds a candidate. Where there is no room it is only counted, so the caller can make room."""
    candidate = job.candidates[min(job.candidate_count, job.candidate_capacity)]
    candidate.diagonal, candidate.segment, candidate.word = diagonal, segment, word
    candidate.ungapped, candidate.gapped, candidate.is_outdone = score, 0, False
    job.candidate_count += 1


@inline
def _step_score(job: Job, plan: Plan, diagonal: int, step: int) -> int:
    """Returns the score of two positions on a diagonal, or 0 if either letter is ambiguous."""
    two = job.dinucleotides[diagonal + 2 * step]
    if two >= AMBIGUOUS:
        return 0
    return (job.library.ungapped_scores[8 * plan.positions + 16 * step + two] ^ ZERO) - ZERO


@inline
def _steps_within(plan: Plan, segment: Segment, first: int, last: int) -> tuple[int, int]:
    """Returns the range of steps that lie in a segment on some diagonal from `first` to `last`."""
    return max(segment.start - last + 1 >> 1, 0), min(segment.end - first >> 1, plan.length >> 1)


@kernel
def best_stretch(job: Job, plan: Plan, candidate: Candidate, avoids_gaps: bool) -> tuple[int, int]:
    """Returns where the best ungapped stretch of a diagonal starts and stops in the job's codes.

    Of equal stretches, the shortest of those that end first is taken. With `avoids_gaps`, it
    does not run through a long run of N. `job.window` must then hold this diagonal's letters.
    """
    diagonal, is_missing = candidate.diagonal, job.window.cut.is_missing + job.window.plan.band
    first, stop = _steps_within(plan, job.segments[candidate.segment], diagonal, diagonal)
    run, best, start, end = 0, 0, first, first
    for step in range(first, stop):
        run += _step_score(job, plan, diagonal, step)
        if run <= 0 or (avoids_gaps and is_missing[2 * step] | is_missing[2 * step + 1]):
            run, first = 0, step + 1
        elif run > best:
            best, start, end = run, first, step + 1
    return diagonal + 2 * start, diagonal + 2 * end


@kernel
def _try_words(job: Job, plan: Plan, segment: int, diagonal: int) -> None:
    """Adds a diagonal if the word index would have found it, so that scan and index agree."""
    first, stop = _steps_within(plan, job.segments[segment], diagonal, diagonal)
    word = score = best_word = 0
    best, known_from = NONE, first
    for step in range(first, stop):
        two, start = job.dinucleotides[diagonal + 2 * step], step + 1 - WORD_LENGTH // 2
        word, score = word << 4 | two & 15, score + _step_score(job, plan, diagonal, step)
        known_from = step + 1 if two >= AMBIGUOUS else known_from
        if start >= known_from and score >= plan.word:
            own = word_score(job.library, plan, word, score)
            if own >= plan.word:
                codes = job.codes + (diagonal + 2 * start)
                stretch = stretch_score(job.library, plan.positions + 2 * start, codes)
                best_word = max(best_word, own * (stretch >= plan.ungapped))
                best = max(best, stretch)
        if start >= first:
            score -= _step_score(job, plan, diagonal, start)
    if best >= plan.ungapped:
        _append(job, diagonal, segment, best_word, best)


@kernel
def _scan_ungapped(job: Job, plan: Plan, segment: int) -> None:
    """Applies the first test to every diagonal of a segment, with a lane for each diagonal."""
    tables, least = job.library.ungapped_scores + 8 * plan.positions, splat(plan.ungapped ^ ZERO)
    first, last = _diagonals(plan, job.segments[segment])
    for diagonal in range(first, last + 1, LANES):
        dinucleotides = job.dinucleotides + diagonal
        start, stop = _steps_within(plan, job.segments[segment], diagonal, diagonal + LANES - 1)
        run = best = splat(ZERO)
        for step in range(start, stop):
            run = add_signed(run, lookup(tables + 16 * step, load(dinucleotides + 2 * step)))
            best = higher_signed(best, run)
        passed = is_at_least_signed(best, least)
        store(job.scores, best)
        for half in range(LANES // 64):
            lanes = bits(passed, half)
            while lanes:
                lane = 64 * half + lowest_bit(lanes)
                lanes &= lanes - 1
                if diagonal + lane <= last and plan.word:
                    _try_words(job, plan, segment, diagonal + lane)
                elif diagonal + lane <= last:
                    _append(job, diagonal + lane, segment, 0, job.scores[lane] ^ ZERO)


@inline
def _segment_at(job: Job, position: int) -> int:
    """Returns the index of the segment that has this position of the job's codes."""
    low, high = 0, job.segment_count - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if job.segments[middle].end <= position else (low, middle)
    return low


@kernel
def _take_found_words(job: Job, plan: Plan) -> None:
    """Turns the words that the index found for this plan into candidates.

    The words are sorted by diagonal, and candidates must be sorted by segment first. A long motif's
    diagonal can cross several short records, so each candidate is moved back among those of its own
    segment.
    """
    while job.next_found < job.found_count:
        found = job.found_words[job.next_found]
        if found >> PLAN_SHIFT != job.plan:
            break
        job.next_found += 1
        diagonal = (found >> DIAGONAL_SHIFT & DIAGONAL_MASK) - FURTHEST_DIAGONAL
        segment = _segment_at(job, diagonal + 2 * (found >> STEP_SHIFT & STEP_MASK))
        first, last = _diagonals(plan, job.segments[segment])
        if not first <= diagonal <= last:
            continue
        place, candidates = job.candidate_count, job.candidates
        while place and candidates[place - 1].segment > segment:
            place -= 1
        before = candidates[max(place - 1, 0)]
        if place and before.segment == segment and before.diagonal == diagonal:
            before.ungapped = max(before.ungapped, found & 255)
            continue
        count, job.candidate_count = job.candidate_count, place
        copy(candidates + (place + 1), candidates + place, count - place)
        _append(job, diagonal, segment, plan.word, found & 255)
        job.candidate_count = count + 1


@inline
def _are_near(one: Candidate, later: Candidate, reach: int) -> bool:
    return later.segment == one.segment and later.diagonal - one.diagonal <= reach


@inline
def _strength(candidate: Candidate) -> int:
    """Ranks candidates by their gapped score, and then by their ungapped score."""
    return candidate.gapped << 8 | candidate.ungapped


@kernel
def _keep(job: Job, least_gapped: int) -> None:
    """Drops the candidates that a neighbour has outdone, or whose gapped score is too low."""
    kept = 0
    for index in range(job.candidate_count):
        if job.candidates[index].gapped >= least_gapped and not job.candidates[index].is_outdone:
            copy(job.candidates + kept, job.candidates + index, 1)
            kept += 1
    job.candidate_count = kept


@kernel
def _keep_peaks(job: Job, reach: int) -> None:
    """Drops each candidate that has a stronger one within `reach`, or an equal one before it."""
    candidates, count = job.candidates, job.candidate_count
    for index in range(count):
        one, other = candidates[index], index - 1
        while other >= 0 and not one.is_outdone and _are_near(candidates[other], one, reach):
            one.is_outdone, other = _strength(candidates[other]) >= _strength(one), other - 1
        other = index + 1
        while other < count and not one.is_outdone and _are_near(one, candidates[other], reach):
            one.is_outdone, other = _strength(candidates[other]) > _strength(one), other + 1
    _keep(job, 0)


@kernel
def _gather_letters(job: Job, plan: Plan, first: int, count: int) -> None:
    """Transposes the letters of some candidates, so that each candidate has one lane."""
    rows = plan.length + 2 * plan.width + 1
    for lane in range(LANES):
        job.starts[lane] = job.candidates[first + min(lane, count - 1)].diagonal - plan.width
    for lane in range(0, count, TILE):
        for row in range(0, rows, TILE):
            transpose(job.letters + (row * LANES + lane), job.codes + row, job.starts + lane)
    for lane in range(count):
        segment, start = job.segments[job.candidates[first + lane].segment], job.starts[lane]
        for row in range(segment.start - PADDING - start):
            job.letters[row * LANES + lane] = BARRIER
        for row in range(max(segment.end + PADDING - start, 0), rows):
            job.letters[row * LANES + lane] = BARRIER


@kernel
def _score_gapped(job: Job, plan: Plan, first: int, count: int) -> None:
    """Gives some candidates their gapped score, by a banded Smith-Waterman alignment.

    Each lane is a candidate. There is a cell for each shift from the diagonal, and one more that
    stays at 0.
    """
    _gather_letters(job, plan, first, count)
    cells, all_scores = 2 * plan.width + 1, job.library.gapped_scores + plan.positions * SEED_SIZE
    ready, deleted, best = job.scores, job.scores + (cells + 1) * LANES, splat(ZERO)
    for cell in range(0, 2 * (cells + 1) * LANES, LANES):
        store(ready + cell, best)
    for position in range(plan.length):
        scores, letters = all_scores + position * SEED_SIZE, job.letters + position * LANES
        inserting = splat(ZERO)
        for cell in range(0, cells * LANES, LANES):
            opened = add_signed(load(ready + (cell + LANES)), splat(scores[SEED_DELETE]))
            extended = add_signed(load(deleted + (cell + LANES)), splat(scores[SEED_DELETE + 1]))
            gap = higher_signed(opened, extended)
            matched = add_signed(load(ready + cell), lookup(scores, load(letters + cell)))
            placed, best = higher_signed(matched, gap), higher_signed(best, matched)
            store(deleted + cell, gap)
            store(ready + cell, higher_signed(placed, inserting))
            inserting = higher_signed(
                add_signed(placed, splat(scores[SEED_INSERT])),
                add_signed(inserting, splat(scores[SEED_INSERT + 1])),
            )
    store(job.scores, best)
    for lane in range(count):
        candidate = job.candidates[first + lane]
        candidate.gapped = candidate.uncorrected = job.scores[lane] ^ ZERO


@kernel
def _test_gapped(job: Job, plan: Plan, first: int, count: int) -> None:
    """Scores some candidates. Those in a read with its own cutoff pass with the highest score."""
    for index in range(first, first + count):
        if not has_read_cutoff(job, plan, job.candidates[index]):
            _score_gapped(job, plan, first, count)
            break
    for index in range(first, first + count):
        if has_read_cutoff(job, plan, job.candidates[index]):
            job.candidates[index].gapped = job.candidates[index].uncorrected = MAX_SEED


@kernel
def _charge_bias(job: Job, plan: Plan) -> None:
    """Takes the correction for base composition off each candidate's gapped score.

    Without it, a simple repeat would be a seed everywhere for any motif that is rich in its bases.
    """
    for index in range(job.candidate_count):
        candidate, counts = job.candidates[index], 0
        if has_read_cutoff(job, plan, candidate):
            continue
        segment, start = job.segments[candidate.segment], candidate.diagonal
        for position in range(max(start, segment.start), min(start + plan.length, segment.end)):
            counts += counted(job.codes[position])
        skew = max(skew_of_counts(job.library.skew_terms, counts), plan.bias)
        cost = skew * min(plan.length, BIAS_POSITIONS) // plan.length - plan.bias
        candidate.gapped -= max(cost, 0)


@kernel
def find_seeds(job: Job) -> bool:
    """Moves on to the next plan, and fills `job.candidates` with its seeds.

    It returns False if they have too little room. That plan is then still the next.
    """
    job.plan += 1
    plan, job.candidate, job.candidate_count = job.library.plans[job.plan], 0, 0
    if job.uses_index and job.library.index.has_plan[job.plan]:
        _take_found_words(job, plan)
    else:
        for index in range(job.segment_count):
            first, last = _diagonals(plan, job.segments[index])
            for diagonal in range(first, first if plan.has_seed else last + 1):
                _append(job, diagonal, index, 0, 0)
            if plan.has_seed:
                _scan_ungapped(job, plan, index)
    if job.candidate_count > job.candidate_capacity:
        # All candidates count as done, so that the next call comes back to this plan.
        job.plan, job.candidate = job.plan - 1, job.candidate_count
        return False
    if not (plan.has_seed and job.candidate_count):
        return True
    _keep_peaks(job, plan.width >> 1)
    job.seed_count += job.candidate_count
    for first in range(0, job.candidate_count if plan.gapped else 0, LANES):
        _test_gapped(job, plan, first, min(job.candidate_count - first, LANES))
    _keep(job, plan.gapped)
    if plan.gapped and plan.bias != NONE:
        _charge_bias(job, plan)
        _keep(job, plan.gapped)
    if plan.slack != NONE:
        _keep_peaks(job, min(plan.band, plan.length >> 3))
    return True
