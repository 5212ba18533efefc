"""Blocks to whole records, for the few jobs that hold one at a time."""

from collections.abc import Iterable, Iterator

from rnamotif.formats.sequences.block import Block


def whole_records(blocks: Iterable[Block]) -> Iterator[tuple[str, bytearray]]:
    """Each one's header and codes."""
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
