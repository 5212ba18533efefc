"""Finds the diagonals that a motif's `seed` line admits.

Scores are signed bytes in which ZERO stands for 0. A sum that would fall below it stays there, and
so a saturating addition is one step of a local alignment.
"""

from rnamotif.banded.structs import (
    SEED_DELETE,
    SEED_INSERT,
    SEED_SIZE,
    Candidate,
    Job,
    Plan,
)
from rnamotif.jit.decorators import copy, entry, inline, kernel
from rnamotif.jit.sizes import LANES, TILE
from rnamotif.jit.vectors import (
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
from rnamotif.wcsp.kernels.composition import cost_of_counts, counted

ZERO = 128
BIAS_POSITIONS = 100
"""A seed covers only part of a longer motif, so it pays for the skew of this many letters."""


@inline
def _append(job: Job, diagonal: int, segment: int, score: int) -> None:
    candidate = job.candidates[job.candidate_count]
    candidate.diagonal, candidate.segment, candidate.ungapped = diagonal, segment, score
    job.candidate_count += 1


@kernel
def _scan_ungapped(job: Job, plan: Plan, segment: int, first: int, last: int) -> None:
    """Each lane is a diagonal, and each step adds two positions."""
    tables, steps, least = plan.ungapped_scores, plan.length >> 1, splat(plan.ungapped ^ ZERO)
    for diagonal in range(first, last + 1, LANES):
        dinucleotides = job.dinucleotides + diagonal
        run = best = splat(ZERO)
        for step in range(steps):
            run = add_signed(run, lookup(tables + 16 * step, load(dinucleotides + 2 * step)))
            best = higher_signed(best, run)
        passed = is_at_least_signed(best, least)
        store(job.scores, best)
        for word in range(LANES // 64):
            lanes = bits(passed, word)
            while lanes:
                lane = 64 * word + lowest_bit(lanes)
                lanes &= lanes - 1
                if diagonal + lane <= last:
                    _append(job, diagonal + lane, segment, job.scores[lane] ^ ZERO)


@inline
def _are_near(one: Candidate, later: Candidate, plan: Plan) -> bool:
    return later.segment == one.segment and later.diagonal - one.diagonal <= plan.width >> 1


@kernel
def _mark_peaks(job: Job, plan: Plan) -> None:
    """Sets `gapped` to -1 where a near diagonal scores more, or as much and comes first."""
    candidates, count = job.candidates, job.candidate_count
    for index in range(count):
        one, other = candidates[index], index - 1
        one.gapped = 0
        while other >= 0 and not one.gapped and _are_near(candidates[other], one, plan):
            one.gapped, other = -(candidates[other].ungapped >= one.ungapped), other - 1
        other = index + 1
        while other < count and not one.gapped and _are_near(one, candidates[other], plan):
            one.gapped, other = -(candidates[other].ungapped > one.ungapped), other + 1


@kernel
def _keep(job: Job, least_gapped: int) -> None:
    kept = 0
    for index in range(job.candidate_count):
        if job.candidates[index].gapped >= least_gapped:
            copy(job.candidates + kept, job.candidates + index, 1)
            kept += 1
    job.candidate_count = kept


@kernel
def _score_gapped(job: Job, plan: Plan, first: int, count: int) -> None:
    """Each lane is a candidate. There is a cell for each drift, and one more that stays at 0."""
    cells = 2 * plan.width + 1
    for lane in range(LANES):
        job.starts[lane] = job.candidates[first + min(lane, count - 1)].diagonal - plan.width
    for lane in range(0, count, TILE):
        for row in range(0, plan.length + cells, TILE):
            transpose(job.letters + (row * LANES + lane), job.codes + row, job.starts + lane)
    ready, deleted, best = job.scores, job.scores + (cells + 1) * LANES, splat(ZERO)
    for cell in range(0, 2 * (cells + 1) * LANES, LANES):
        store(ready + cell, best)
    for position in range(plan.length):
        scores, letters = plan.gapped_scores + position * SEED_SIZE, job.letters + position * LANES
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
        job.candidates[first + lane].gapped = job.scores[lane] ^ ZERO


@kernel
def _charge_bias(job: Job, plan: Plan) -> None:
    """Without this, a simple repeat would be a seed everywhere for any motif rich in its bases."""
    for index in range(job.candidate_count):
        candidate, counts = job.candidates[index], 0
        for position in range(candidate.diagonal, candidate.diagonal + plan.length):
            counts += counted(job.codes[position])
        skew = cost_of_counts(plan.bias, counts) + plan.bias.allowance
        cost = skew * min(plan.length, BIAS_POSITIONS) // plan.length - plan.bias.allowance
        candidate.gapped -= max(cost, 0)


@entry
def find_seeds(job: Job) -> int:
    """For the current plan."""
    plan, job.candidate, job.candidate_count = job.plans[job.plan], 0, 0
    for index in range(job.segment_count):
        first = job.segments[index].start - plan.band
        last = job.segments[index].end - plan.length + plan.band
        if plan.has_seed:
            _scan_ungapped(job, plan, index, first, last)
        else:
            for diagonal in range(first, last + 1):
                _append(job, diagonal, index, 0)
    if plan.has_seed:
        _mark_peaks(job, plan)
        _keep(job, 0)
        for first in range(0, job.candidate_count if plan.gapped else 0, LANES):
            _score_gapped(job, plan, first, min(job.candidate_count - first, LANES))
        _keep(job, plan.gapped)
        if plan.gapped and plan.has_bias:
            _charge_bias(job, plan)
            _keep(job, plan.gapped)
    return job.candidate_count
