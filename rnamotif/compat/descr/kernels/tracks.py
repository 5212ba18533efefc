"""Lays out the strands of whole records in the order in which RNAMotif searches them."""

from rnamotif.compat.descr.structs import TrackCopy
from rnamotif.runtime.jit.decorators import copy, entry
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import load, lookup, reverse, store


@entry
def lay_tracks(job: TrackCopy) -> int:
    """`codes` must be all barriers. Returns how many of them are in use."""
    at, track, complements = 1, 0, job.complements
    for record in range(job.record_count):
        source = job.source + job.starts[record]
        size = min(job.starts[record + 1] - 1 - job.starts[record], job.longest)
        for strand in range(job.first_strand, job.first_strand + job.strand_count):
            target, whole = job.codes + at, size - size % LANES
            if strand:
                for done in range(0, whole, LANES):
                    store(
                        target + done,
                        reverse(lookup(complements, load(source + (size - LANES - done)))),
                    )
                for done in range(whole, size):
                    target[done] = complements[source[size - 1 - done]]
            else:
                copy(target, source, size)
            job.tracks[track] = at
            at, track = at + size + 1, track + 1
    job.tracks[track] = at
    return at
