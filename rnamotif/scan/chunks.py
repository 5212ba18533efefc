"""Blocks to chunks that overlap, so that every hit lies whole in the chunk that owns its start."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rnamotif.errors import RnamotifError
from rnamotif.formats.sequences.block import Block

Place = tuple[int, int]
"""A record's number in the input, and a position in it from 1."""


class Chunk(NamedTuple):
    """Its record 0 goes on from the chunk before, and the others begin in its block."""

    codes: bytearray
    owned: int
    """Hits that start further on are the next chunk's."""
    block: Block
    first_header: bytes
    first_number: int
    first_start: int
    """The index at which record 0 would start: zero or less."""
    lead: int = 0
    """Hits that start before this index were the last chunk's."""

    @property
    def shift(self) -> int:
        return len(self.codes) - len(self.block.codes)

    def header(self, record: int) -> bytes:
        ends = self.block.header_ends
        if not record:
            return self.first_header
        return self.block.headers[ends[record - 2] if record > 1 else 0 : ends[record - 1]]

    def start(self, record: int) -> int:
        return self.block.starts[record - 1] + self.shift if record else self.first_start

    def place(self, index: int) -> Place:
        record = bisect_right(self.block.starts, index - self.shift)
        return self.first_number + record, index - self.start(record) + 1


def chunks(blocks: Iterable[Block], span: int, lead: int = 0) -> Iterator[Chunk]:
    """A hit depends on `span` codes from its start, and on `lead` before it."""
    nothing = Block(bytearray(), array("q"), b"", array("q"))
    rest = Chunk(bytearray(), 0, nothing, b"", -1, 0)
    # The last chunk ends with a record of its own, which tells that nothing more is to come.
    closing = Block(bytearray(1), array("q", [1]), b"", array("q", [0]))

    def joined(block: Block) -> Chunk:
        codes = rest.codes + block.codes if rest.codes else block.codes
        chunk = rest._replace(codes=codes, block=block)
        overlap = 0 if block.is_closed else span - 1
        owned = max(len(codes) - overlap, chunk.start(len(block.starts)), rest.lead)
        return chunk._replace(owned=owned)

    try:
        for block in blocks:
            chunk, last = joined(block), len(block.starts)
            yield chunk
            header, number = chunk.header(last), chunk.first_number + last
            cut = max(chunk.owned - lead, chunk.start(last), 0)
            start = chunk.start(last) - cut
            rest = Chunk(chunk.codes[cut:], 0, nothing, header, number, start, chunk.owned - cut)
    except RnamotifError:
        # What was read before the fault is searched to its end.
        yield joined(closing)
        raise
    yield joined(closing)
