"""Circular records: each is followed by its own beginning, and hits found twice are dropped."""

from array import array
from collections.abc import Iterable, Iterator

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.scan.selection import Batch


class Circles:
    def __init__(self, span: int) -> None:
        self._span = span
        self.lengths: dict[int, int] = {}
        """By number, of the records that have been read to their end and are not forgotten."""

    def unrolled(self, blocks: Iterable[Block]) -> Iterator[Block]:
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
            yield Block(codes, starts, block.headers, block.header_ends)
        self.lengths[number] = length
        yield Block(head[: length - 1], array("q"), b"", array("q"))

    def is_genuine(self, hit: Hit) -> bool:
        """Whether it starts on the first time round, and covers no letter twice."""
        length = self.lengths.get(hit.record)
        return length is None or (hit.start <= length and hit.end - hit.start < length)

    def forgetting(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        """The same batches; the lengths of the records that they leave behind are dropped."""
        oldest = 0
        for hits, frontier in batches:
            for number in range(oldest, frontier[0]):
                self.lengths.pop(number, None)
            oldest = frontier[0]
            yield hits, frontier
