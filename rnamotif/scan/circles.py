"""Searches circular records as linear ones.

Each record is followed by its own beginning, and hits that are then found twice are dropped. A
learned motif's hit also depends on the letters before it: without them, the second half of a gene
across the origin would pass for a gene of its own. So for such motifs the record's end is put
before it too.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.scan.selection import Batch


class Circles:
    def __init__(self, span: int, lead: int) -> None:
        """A hit depends on `span` letters from its start, and on `lead` letters before it."""
        self._span, self._lead = span, lead
        self._prefixes: dict[int, int] = {}
        """By record, the number of letters that were put before it."""
        self.lengths: dict[int, int] = {}
        """By number, of the records that have been read to their end and are not forgotten."""

    def unrolled(self, blocks: Iterable[Block]) -> Iterator[Block]:
        if not self._lead:
            yield from self._unrolled(blocks, lambda _: b"")
            return
        from rnamotif.scan.context.ahead import ReadAhead

        with ReadAhead() as ahead:

            def end_of(record: int) -> bytes:
                length = ahead.length(record)
                count = self._prefixes[record] = max(min(self._lead, length - 1), 0)
                return ahead.codes(record, length - count, count) if count else b""

            yield from self._unrolled(ahead.blocks(blocks), end_of)

    def _unrolled(self, blocks: Iterable[Block], end_of: Callable[[int], bytes]) -> Iterator[Block]:
        head, length, number = bytearray(), 0, -1
        for block in blocks:
            codes, starts, done = bytearray(), array("q"), 0
            for stop in (*(start - 1 for start in block.starts), len(block.codes)):
                codes += block.codes[done:stop]
                head += block.codes[done : min(stop, done + self._span - 1 - len(head))]
                length, done = length + stop - done, stop + 1
                if stop < len(block.codes):
                    self.lengths[number] = length
                    codes += head[: length - 1] + block.codes[stop:done]
                    starts.append(len(codes))
                    head, length, number = bytearray(), 0, number + 1
                    codes += end_of(number)
            yield Block(codes, starts, block.headers, block.header_ends)
        self.lengths[number] = length
        yield Block(head[: length - 1], array("q"), b"", array("q"))

    def restored(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        """Returns the batches with coordinates that do not count the letters before a record."""
        for hits, (record, position) in batches:
            if self._lead:
                hits = [hit.moved(-self._prefixes[hit.record]) for hit in hits]
            yield hits, (record, position - self._prefixes.get(record, 0))

    def is_genuine(self, hit: Hit) -> bool:
        """Whether it starts on the first time round, and covers no letter twice."""
        length = self.lengths.get(hit.record)
        is_within = length is None or (hit.start <= length and hit.end - hit.start < length)
        return hit.start >= 1 and is_within

    def forgetting(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        """The same batches; the lengths of the records that they leave behind are dropped."""
        oldest = 0
        for hits, frontier in batches:
            for number in range(oldest, frontier[0]):
                self.lengths.pop(number, None)
                self._prefixes.pop(number, None)
            oldest = frontier[0]
            yield hits, frontier
