"""Writes UCSC's 2bit as FASTA, for the parser, with masked letters in lower case."""

import struct
import sys
from array import array
from collections.abc import Iterator

from rnamotif.formats.sequences.binary import ByteReader
from rnamotif.formats.sequences.encoding import decoded, visible
from rnamotif.formats.sequences.stream import Fault, Pieces

_LETTERS = [bytes(b"TCAG"[byte >> shift & 3] for byte in range(256)) for shift in (6, 4, 2, 0)]
"""For each of a byte's four bases, its letter."""


class _Runs:
    """A record's runs of N, or of masked letters, to be taken in order."""

    def __init__(self, source: "_Source", length: int) -> None:
        count = source.numbers(1)[0]
        self._starts, self._sizes, self._next = source.numbers(count), source.numbers(count), 0
        end = 0
        for start, size in zip(self._starts, self._sizes, strict=True):
            if start < end or start + size > length:
                raise Fault("the 2bit file is damaged: its runs of N or masks are out of order")
            end = start + size

    def within(self, first: int, size: int) -> Iterator[slice]:
        """Their parts in the `size` letters from `first` on, counted from there."""
        while self._next < len(self._starts):
            start = self._starts[self._next] - first
            end = start + self._sizes[self._next]
            if start < size:
                yield slice(max(start, 0), min(end, size))
            if end > size:
                return
            self._next += 1


class _Source(ByteReader):
    def __init__(self, pieces: Pieces) -> None:
        super().__init__(pieces, "2bit file")
        self.order = "<" if self.read(4).startswith(b"\x43") else ">"

    def numbers(self, count: int) -> "array[int]":
        numbers = array("I", self.read(4 * count))
        if (self.order == "<") != (sys.byteorder == "little"):
            numbers.byteswap()
        return numbers


def as_fasta(pieces: Pieces) -> Pieces:
    source = _Source(pieces)
    for offset, name in sorted(_index(source)):
        if offset < source.position:
            raise Fault("the 2bit file is damaged: two of its records overlap")
        source.skip_to(offset)
        yield f"\n> {name}\n".encode()
        yield from _letters(source)
    # A record may be padded with zeros to a multiple of 32 bits.
    if any(piece.strip(b"\0") for piece in source.rest()):
        raise Fault("other data follows the 2bit file's last record: it is damaged")


def _index(source: _Source) -> Iterator[tuple[int, str]]:
    version, count, _ = source.numbers(3)
    if version > 1:
        raise Fault(f"this is 2bit of version {version}, and only 0 and 1 are known")
    offset = struct.Struct(source.order + ("Q" if version else "I"))
    for _ in range(count):
        name = visible(decoded(source.read(source.read(1)[0])))
        yield offset.unpack(source.read(offset.size))[0], name


def _letters(source: _Source) -> Pieces:
    length, first = source.numbers(1)[0], 0
    unknown, masked = _Runs(source, length), _Runs(source, length)
    source.numbers(1)  # Reserved.
    for packed in source.until(source.position + (length + 3) // 4):
        letters = bytearray(4 * len(packed))
        for place, table in enumerate(_LETTERS):
            letters[place::4] = packed.translate(table)
        del letters[length - first :]
        for run in unknown.within(first, len(letters)):
            letters[run] = b"N" * (run.stop - run.start)
        for run in masked.within(first, len(letters)):
            letters[run] = letters[run].lower()
        first += len(letters)
        yield bytes(letters)
