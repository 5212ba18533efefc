"""Lays out the strands of a job, so that the solver knows nothing of strands.

The filter reads both strands from the plus strand's codes. The minus strand is therefore written
only around the places that the solver is going to see.
"""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import copy, entry, kernel
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import load, lookup, reverse, store
from rnamotif.scan.exact.structs import MINUS, PLUS, Job

STAMP_STEP = 1 << 32


@entry
def lay_plus_strand(job: Job) -> int:
    """Begins a new stretch."""
    plus, minus = job.strands[PLUS], job.strands[MINUS]
    # Caches are keyed by position plus stamp, so a new stamp empties them.
    plus.stamp = minus.stamp + STAMP_STEP
    minus.stamp = plus.stamp + STAMP_STEP
    copy(plus.codes + 1, job.codes + job.first, job.size)
    plus.codes[job.size + 1], job.laid = BARRIER, 0
    return 0


@kernel
def lay_minus_between(job: Job, first: int, last: int) -> None:
    """Writes those of these positions that lie from `job.laid` on, and moves that past them."""
    source, target = job.strands[PLUS].codes + (job.size + 2 - LANES), job.strands[MINUS].codes
    at = max(first, job.laid)
    while at <= min(last, job.size + 1):
        store(target + at, reverse(lookup(job.complements, load(source + -at))))
        at += LANES
    job.laid = at


@entry
def lay_minus_strand(job: Job) -> int:
    job.laid = 0
    lay_minus_between(job, 0, job.size + 1)
    return 0
