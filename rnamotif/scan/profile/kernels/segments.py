"""Copies both strands with room around each record, so that no seed reaches into another."""

from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import (
    bits,
    differs,
    either,
    load,
    lookup,
    lowest_bit,
    reverse,
    splat,
    store,
)
from rnamotif.scan.profile.structs import NONE, PADDING, Job


@inline
def _next_barrier(codes: Bytes, position: int) -> int:
    skipped = 64
    while skipped == 64:
        skipped = lowest_bit(~bits(differs(load(codes + position), splat(BARRIER)), 0))
        position += skipped
    return position


@inline
def _pad(job: Job, position: int) -> None:
    for offset in range(0, PADDING + 1, LANES):
        store(job.codes + (position + offset), splat(BARRIER))
    job.filled = position + PADDING


@inline
def _add_segment(job: Job, start: int, end: int, is_minus: int) -> None:
    segment, target = job.segments[job.segment_count], job.codes + job.filled
    segment.start, segment.end, segment.is_minus = job.filled, job.filled + end - start, is_minus
    segment.first_strand, segment.verdict = job.segment_count - is_minus + job.first_strand, NONE
    segment.shift = (-end if is_minus else start) - job.filled
    if is_minus:
        # The last vector may read before the start, where the source has barriers too.
        for at in range(0, end - start, LANES):
            codes = load(job.source + (end - LANES - at))
            store(target + at, reverse(lookup(job.complements, codes)))
    else:
        copy(target, job.source + start, end - start)
    _pad(job, segment.end)
    job.segment_count += 1


@kernel
def lay_out_segments(job: Job) -> bool:
    """False if they have too little room."""
    start = job.segment_count = 0
    _pad(job, 0)
    while start < job.size:
        end = _next_barrier(job.source, start)
        for strand in range(job.first_strand, job.last_strand + 1):
            if end - start >= job.shortest:
                if job.filled + end - start + PADDING > job.capacity:
                    return False
                _add_segment(job, start, end, strand)
        start = end + 1
    for at in range(0, job.filled, LANES):
        first = lookup(job.base_tables, load(job.codes + at))
        second = lookup(job.base_tables + 16, load(job.codes + (at + 1)))
        store(job.dinucleotides + at, either(first, second))
    return True
