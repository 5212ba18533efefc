"""Lays out either strand of a job, so that nothing after this knows of strands."""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import copy, entry
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import load, lookup, reverse, store
from rnamotif.scan.exact.structs import PLUS, Job

STAMP_STEP = 1 << 32


@entry
def lay_strand(job: Job) -> int:
    strand, size, source = job.strands[job.strand], job.size, job.codes + job.first
    # Caches are keyed by position plus stamp, so a new stamp empties them.
    strand.stamp = max(job.strands[0].stamp, job.strands[1].stamp) + STAMP_STEP
    target = strand.codes + 1
    if job.strand == PLUS:
        copy(target, source, size)
    else:
        whole, complements = size - size % LANES, job.complements
        for at in range(0, whole, LANES):
            store(target + at, reverse(lookup(complements, load(source + (size - LANES - at)))))
        for at in range(whole, size):
            target[at] = complements[source[size - 1 - at]]
    target[size] = BARRIER
    return 0
