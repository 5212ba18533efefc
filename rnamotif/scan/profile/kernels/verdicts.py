"""Notes which records have a hit, for a job that wants no more than that.

The seeds of all plans are first tried without gaps. Only those of a record that is still undecided
are aligned afterwards, and the first placement ends the search for its clan.
"""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.scan.profile.kernels.gapless import gapless_piece_cost, set_gapless_piece
from rnamotif.scan.profile.kernels.reads import ceiling_for
from rnamotif.scan.profile.kernels.seeds import best_stretch
from rnamotif.scan.profile.structs import NONE, Candidate, Job, Segment


@inline
def _position(segment: Segment) -> int:
    """Returns where a segment's letters start in the job's source."""
    return -(segment.end + segment.shift) if segment.is_minus else segment.start + segment.shift


@inline
def can_decide(job: Job, candidate: Candidate) -> bool:
    """Whether any placement of this seed is a hit of the job.

    A record that the stretch cuts is not judged here, since some of its hits are another stretch's.
    """
    segment = job.segments[candidate.segment]
    is_whole = 0 < _position(segment) < job.size - (segment.end - segment.start)
    has_room = job.lists_records and job.verdict_count < job.verdict_capacity
    return bool(has_room and is_whole and job.library.plans[job.plan].is_exact)


@inline
def _verdict_of_clan(job: Job, candidate: Candidate, plan: int) -> int:
    latest = job.segments[job.segments[candidate.segment].first_strand].verdict
    return (
        latest
        if latest != NONE and job.clans[job.verdicts[latest].plan] == job.clans[plan]
        else NONE
    )


@kernel
def add_verdict(job: Job, candidate: Candidate, cost: int) -> None:
    """Of the motifs of one clan, the one that is furthest within its cutoff gets the record."""
    segment, margin = job.segments[candidate.segment], ceiling_for(job, candidate) - cost
    index = _verdict_of_clan(job, candidate, job.plan)
    if index == NONE:
        index = job.segments[segment.first_strand].verdict = job.verdict_count
        job.verdicts[index].margin = 0
        job.verdict_count += 1
    verdict = job.verdicts[index]
    if margin > verdict.margin:
        verdict.position, verdict.plan, verdict.margin = _position(segment), job.plan, margin


@kernel
def decide_or_postpone(job: Job, candidate: Candidate) -> bool:
    """Returns False if the seed must be aligned now."""
    plan, piece = job.library.plans[job.plan], job.pieces[0]
    if job.next_postponed or not can_decide(job, candidate):
        return False
    if plan.piece_cost != NONE:
        first, stop = best_stretch(job, plan, candidate, False)
        set_gapless_piece(job, candidate, first, stop, piece)
        cost = gapless_piece_cost(job, plan, 0, candidate.diagonal, piece)
        if cost != NONE and cost < ceiling_for(job, candidate):
            add_verdict(job, candidate, cost)
            return True
    if job.postponed_count == job.verdict_capacity:
        return False
    candidate.plan = job.plan
    copy(job.postponed + job.postponed_count, job.candidates + job.candidate, 1)
    job.postponed_count += 1
    return True


@kernel
def resume_postponed(job: Job) -> bool:
    """Makes the next seed of an undecided record the job's only candidate, if there is one."""
    while job.next_postponed < job.postponed_count:
        candidate = job.postponed[job.next_postponed]
        job.next_postponed += 1
        if _verdict_of_clan(job, candidate, candidate.plan) == NONE:
            copy(job.candidates, job.postponed + (job.next_postponed - 1), 1)
            job.plan, job.candidate, job.candidate_count = candidate.plan, 0, 1
            return True
    return False
