"""Puts a job's rows in the order of output."""

from rnamotif.runtime.jit.decorators import copy, entry, inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.scan.exact.structs import Job


@inline
def _precedes(job: Job, one: int, other: int) -> bool:
    a, b = job.rows + one * job.row_size, job.rows + other * job.row_size
    for field in range(job.row_size):
        if a[field] != b[field]:
            return a[field] < b[field]
    return False


@kernel
def _merge_sort(job: Job, order: Ints, spare: Ints, count: int) -> None:
    """Bottom up."""
    source, target, width = order, spare, 1
    while width < count:
        for start in range(0, count, 2 * width):
            middle, stop = min(start + width, count), min(start + 2 * width, count)
            left, right = start, middle
            for index in range(start, stop):
                if left == middle or (right < stop and _precedes(job, source[right], source[left])):
                    target[index] = source[right]
                    right += 1
                else:
                    target[index] = source[left]
                    left += 1
        source, target, width = target, source, 2 * width
    copy(order, source, count)


@inline
def _bucket(job: Job, row: int, least: int, shift: int) -> int:
    return (job.rows[row * job.row_size] - least) >> shift


@entry
def sort_rows(job: Job) -> int:
    """Deals the rows' numbers into buckets by their first field, and sorts each bucket."""
    count, order, ends = job.row_count, job.order, job.spare
    least, most, shift = job.rows[0], job.rows[0], 0
    for row in range(count):
        first = job.rows[row * job.row_size]
        least, most, ends[row] = min(least, first), max(most, first), 0
    while count and (most - least) >> shift >= count:
        shift += 1
    for row in range(count):
        ends[_bucket(job, row, least, shift)] += 1
    for bucket in range(1, count):
        ends[bucket] += ends[bucket - 1]
    for row in range(count - 1, -1, -1):
        bucket = _bucket(job, row, least, shift)
        ends[bucket] -= 1
        order[ends[bucket]] = row
    start = 0
    while start < count:
        bucket, stop = _bucket(job, order[start], least, shift), start + 1
        while stop < count and _bucket(job, order[stop], least, shift) == bucket:
            stop += 1
        if stop - start > 1:
            _merge_sort(job, order + start, job.spare, stop - start)
        start = stop
    return count
