"""Matches a pattern against codes or characters."""

from rnamotif.compat.descr.language.opcodes import CLASS, CLOSE_GROUP, OPEN_GROUP, SAME_AS_GROUP
from rnamotif.compat.descr.structs import Pattern
from rnamotif.runtime.jit.decorators import kernel
from rnamotif.runtime.jit.memory import Bytes


@kernel
def _group(pattern: Pattern, group: int) -> tuple[int, int]:
    """Where the text of a group starts, and its length."""
    start = stop = 0
    for index in range(pattern.size):
        item = pattern.items[index]
        if item.group == group and item.kind == OPEN_GROUP:
            start = item.at
        elif item.group == group and item.kind == CLOSE_GROUP:
            stop = item.at
    return start, stop - start


@kernel
def _matches_at(pattern: Pattern, text: Bytes, size: int, at: int) -> bool:
    """Each item takes all it can, and gives back one repeat at a time when the rest fails."""
    index, is_new = 0, True
    while index >= 0:
        if index == pattern.size:
            if at == size or not pattern.at_end:
                return True
            index, is_new = index - 1, False
            continue
        item = pattern.items[index]
        source, unit = _group(pattern, item.group) if item.kind == SAME_AS_GROUP else (0, 1)
        if is_new:
            taken, most = 0, min(item.most * unit, size - at)
            while taken < most and (
                item.members[text[at + taken]] != 0
                if item.kind == CLASS
                else text[at + taken] == text[source + taken % unit]
            ):
                taken += 1
            item.at, item.count = at, taken
            if item.kind == SAME_AS_GROUP:
                item.count = taken // unit if unit else item.least
        else:
            item.count -= 1
        is_new = item.count >= item.least
        at = item.at + item.count * unit
        index += 1 if is_new else -1
    return False


@kernel
def mismatches_at(pattern: Pattern, text: Bytes, size: int, at: int) -> int:
    """For a pattern that has a width. A letter that is missing is a mismatch."""
    count = 0
    for index in range(pattern.size):
        item = pattern.items[index]
        for _ in range(item.least):
            count += not (0 <= at < size and item.members[text[at]] != 0)
            at += 1
    return count


@kernel
def find(pattern: Pattern, text: Bytes, size: int, mismatches: int) -> int:
    """Where the leftmost match starts, or -1."""
    if pattern.width < 0:
        for at in range(1 if pattern.at_start else size + 1):
            if _matches_at(pattern, text, size, at):
                return at
        return -1
    last = size - pattern.width
    for at in range(
        max(last, 0) * pattern.at_end, (min(last, 0) if pattern.at_start else last) + 1
    ):
        if mismatches_at(pattern, text, size, at) <= mismatches:
            return at
    return -1
