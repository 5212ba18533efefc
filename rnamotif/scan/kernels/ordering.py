"""Puts a job's rows in the order of output."""

from rnamotif.jit.decorators import copy, entry, inline
from rnamotif.scan.structs import Job


@inline
def _precedes(job: Job, one: int, other: int) -> bool:
    a, b = job.rows + one * job.row_size, job.rows + other * job.row_size
    for field in range(job.row_size):
        if a[field] != b[field]:
            return a[field] < b[field]
    return False


@entry
def sort_rows(job: Job) -> int:
    """A merge sort of the rows' numbers, bottom up."""
    count, source, target, width = job.row_count, job.order, job.spare, 1
    for index in range(count):
        source[index] = index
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
    copy(job.order, source, count)
    return count
