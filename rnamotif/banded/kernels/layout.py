"""Copies a strand with room around each record, so that no diagonal reaches into another."""

from rnamotif.alphabet import BARRIER
from rnamotif.banded.structs import Job
from rnamotif.jit.decorators import copy, entry, inline
from rnamotif.jit.memory import Bytes
from rnamotif.jit.sizes import LANES
from rnamotif.jit.vectors import bits, differs, either, load, lookup, lowest_bit, splat, store


@inline
def _next_barrier(codes: Bytes, position: int) -> int:
    skipped = 64
    while skipped == 64:
        skipped = lowest_bit(~bits(differs(load(codes + position), splat(BARRIER)), 0))
        position += skipped
    return position


@inline
def _pad(job: Job, position: int) -> int:
    for offset in range(0, job.padding, LANES):
        store(job.codes + (position + offset), splat(BARRIER))
    return position + job.padding


@entry
def lay_out(job: Job) -> int:
    start, filled, job.segment_count = 0, _pad(job, 0), 0
    while start < job.size:
        end = _next_barrier(job.source, start)
        if end - start >= job.shortest:
            segment = job.segments[job.segment_count]
            segment.start, segment.end, segment.shift = filled, filled + end - start, start - filled
            copy(job.codes + filled, job.source + start, end - start)
            filled = _pad(job, segment.end)
            job.segment_count += 1
        start = end + 1
    for at in range(0, filled, LANES):
        first = lookup(job.base_tables, load(job.codes + at))
        second = lookup(job.base_tables + 16, load(job.codes + (at + 1)))
        store(job.dinucleotides + at, either(first, second))
    return job.segment_count
