"""Tells a sequencing read, in which a long motif may have a lower cutoff and no gapped test."""

from rnamotif.motif.pieces import READ_FACTOR
from rnamotif.runtime.jit.decorators import inline
from rnamotif.scan.profile.structs import NONE, Candidate, Job, Plan


@inline
def is_in_read(job: Job, plan: Plan, candidate: Candidate) -> bool:
    segment = job.segments[candidate.segment]
    return READ_FACTOR * (segment.end - segment.start) < plan.length


@inline
def has_read_cutoff(job: Job, plan: Plan, candidate: Candidate) -> bool:
    return plan.read_least != NONE and is_in_read(job, plan, candidate)


@inline
def ceiling_for(job: Job, candidate: Candidate) -> int:
    """Returns the current plan's ceiling in the record of this seed."""
    is_read = has_read_cutoff(job, job.library.plans[job.plan], candidate)
    return job.read_ceilings[job.plan] if is_read else job.ceilings[job.plan]
