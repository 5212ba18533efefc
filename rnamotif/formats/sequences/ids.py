"""Counts the records whose id an earlier record has, in bounded memory."""

from rnamotif.formats.sequences.structs import IdSet
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import Ints, zeros

ID_LIMIT = 3_000_000
"""Later ids are compared with these, but not with each other."""
FEWEST_SLOTS, MOST_SLOTS = 1 << 9, 1 << 22


class SeenIds:
    def __init__(self) -> None:
        self.repeats = 0
        self._set = IdSet(slots=zeros(FEWEST_SLOTS), mask=FEWEST_SLOTS - 1, limit=ID_LIMIT)

    def add(self, hashes: Ints, count: int) -> int | None:
        """Give the index of the first hash that is a repeat, if there is one."""
        slots = self._set.mask + 1
        while slots < min(2 * (self._set.size + count), MOST_SLOTS):
            slots = min(16 * slots, MOST_SLOTS)
        if slots > self._set.mask + 1:
            old, self._set = self._set, IdSet(slots=zeros(slots), mask=slots - 1, limit=ID_LIMIT)
            self._insert(old.slots, old.mask + 1)
        repeats = self._insert(hashes, count)
        self.repeats += repeats
        return self._set.first_repeat if repeats else None

    def _insert(self, hashes: Ints, count: int) -> int:
        self._set.hashes, self._set.count = hashes, count
        return entry_point("reader", "add_ids")(self._set)
