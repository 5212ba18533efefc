"""The input, one record or one region of a record at a time."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import BARRIER, LETTERS

WINDOW = 1 << 23
"""The nucleotides of a long record that are held at a time."""


class Region(NamedTuple):
    seq_id: str
    start: int
    end: int

    @classmethod
    def parse(cls, text: str) -> "Region":
        found = re.fullmatch(r"(\S+):([0-9][0-9,]{0,20})(?:-|\.\.)([0-9][0-9,]{0,20})", text)
        if not found:
            raise ValueError("write it as ID:START-END, like chr1:2500-2600")
        start, end = sorted(int(number.replace(",", "")) for number in found.groups()[1:])
        if start < 1:
            raise ValueError("positions count from 1")
        return cls(found[1], start, end)


class Stretch(NamedTuple):
    """Part of one record."""

    record: int
    header: str
    offset: int
    """The nucleotides of the record that come before it."""
    codes: bytes

    @property
    def seq_id(self) -> str:
        return self.header.partition(" ")[0]

    @property
    def end(self) -> int:
        return self.offset + len(self.codes)

    @property
    def letters(self) -> str:
        return "".join(map(LETTERS.__getitem__, self.codes))

    def cut(self, start: int, end: int) -> "Stretch":
        """What it has of the record's positions `start` to `end`."""
        left, right = max(start - 1 - self.offset, 0), max(end - self.offset, 0)
        return self._replace(offset=self.offset + left, codes=self.codes[left:right])

    def blocks(self, size: int) -> Iterator[Block]:
        """As a record of its own."""
        header = self.header.encode()
        first = bytearray([BARRIER]) + self.codes[: size - 1]
        yield Block(first, array("q", [1]), header, array("q", [len(header)]))
        for start in range(size - 1, len(self.codes), size):
            yield Block(bytearray(self.codes[start : start + size]), array("q"), b"", array("q"))


def records(blocks: Iterable[Block], region: Region | None = None) -> Iterator[Iterator[Stretch]]:
    """Each record's stretches, of which there is at least one."""
    pieces = _pieces(blocks)
    if region:
        wanted = (piece for piece in pieces if piece.seq_id == region.seq_id)
        cut = (piece.cut(region.start, region.end) for piece in wanted)
        pieces = (piece for piece in cut if piece.codes)
    return (group for _, group in groupby(pieces, key=lambda piece: piece.record))


def whole_records(blocks: Iterable[Block]) -> Iterator[Stretch]:
    return (_joined(list(pieces)) for pieces in records(blocks))


def _pieces(blocks: Iterable[Block]) -> Iterator[Stretch]:
    last = Stretch(-1, "", 0, b"")
    for block in blocks:
        ends = [start - 1 for start in block.starts] + [len(block.codes)]
        if ends[0]:
            yield (last := last._replace(offset=last.end, codes=bytes(block.codes[: ends[0]])))
        for index, start in enumerate(block.starts):
            left = block.header_ends[index - 1] if index else 0
            header = block.headers[left : block.header_ends[index]].decode(errors="replace")
            codes = bytes(block.codes[start : ends[index + 1]])
            yield (last := Stretch(last.record + 1, header, 0, codes))


def windows(pieces: Iterable[Stretch], overlap: int, size: int = WINDOW) -> Iterator[Stretch]:
    """One record's pieces, joined. Any `overlap` nucleotides lie whole in some window."""
    held: list[Stretch] = []
    for piece in pieces:
        if held and held[-1].end - held[0].offset >= size + overlap:
            yield (window := _joined(held))
            held = [window.cut(window.end - overlap + 1, window.end)]
        held.append(piece)
    yield _joined(held)


def _joined(pieces: list[Stretch]) -> Stretch:
    return pieces[0]._replace(codes=b"".join(piece.codes for piece in pieces))
