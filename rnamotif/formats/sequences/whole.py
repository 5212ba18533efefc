"""Turns blocks into whole records and back, for the jobs that hold one record at a time."""

from array import array
from collections.abc import Iterable, Iterator

from rnamotif.formats.sequences.block import Block


def whole_records(blocks: Iterable[Block]) -> Iterator[tuple[str, bytearray]]:
    """Yields each record's header and codes."""
    header, codes = None, bytearray()
    for block in blocks:
        done = named = 0
        for start, header_end in zip(block.starts, block.header_ends, strict=True):
            codes += block.codes[done : start - 1]
            if header is not None:
                yield header, codes
            header, codes = block.headers[named:header_end].decode(), bytearray()
            done, named = start, header_end
        codes += block.codes[done:]
    if header is not None:
        yield header, codes


def packed(records: Iterable[bytes | bytearray], block_size: int) -> Iterator[Block]:
    """Joins the codes of records into blocks. A hit's `record` tells them apart, and no name."""
    codes, starts = bytearray(), array("q")

    def block() -> Block:
        return Block(codes, starts, b"x" * len(starts), array("q", range(1, len(starts) + 1)), True)

    for record in records:
        codes.append(0)
        starts.append(len(codes))
        codes += record
        if len(codes) >= block_size:
            yield block()
            codes, starts = bytearray(), array("q")
    if starts:
        yield block()
