"""A genome that is searched several times, and the findings that wait between those searches.

Both lie in temporary files, so that memory does not grow with the length of the genome.
"""

import pickle
import threading
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from io import BytesIO
from itertools import groupby
from operator import attrgetter
from tempfile import SpooledTemporaryFile
from typing import Any, Generic, TypeVar

from rnamotif.formats.hits.target import reporting
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import BARRIER, CODES, LETTERS, reverse_complement_codes
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.scanner import Scanner

T = TypeVar("T")

_IN_MEMORY = 1 << 23
_SPELLING = ("N" + LETTERS[1:]).encode().ljust(256)
_GC, _AT = (bytes(code in map(CODES.get, two) for code in range(256)) for two in ("GC", "AT"))
"""They turn these letters into 1 and all others into 0. Bits are counted faster than bytes."""
_TEMPORARY = "a temporary file (set TMPDIR to move it)"


@dataclass(slots=True)
class Record:
    """One sequence of the genome, such as a chromosome or a contig."""

    number: int
    """Its place in the input, from 0. Ids need not be unique."""
    header: str
    offset: int
    """Where its letters start in the temporary file."""
    length: int = 0
    gc: int = 0
    """The number of its G and C."""
    at: int = 0

    @property
    def seq_id(self) -> str:
        return self.header.partition(" ")[0]


class Genome(ExitStack):
    """A copy of the input, which can be searched again and read at any place."""

    def __init__(self, is_circular: bool) -> None:
        super().__init__()
        self.records: list[Record] = []
        self.is_circular = is_circular
        self._file = self.enter_context(SpooledTemporaryFile(_IN_MEMORY))  # noqa: SIM115
        self._size = 0
        # A scanner reads on one thread while its hits are judged on another.
        self._lock = threading.Lock()

    def read(self, blocks: Iterable[Block]) -> None:
        """Copies the input."""
        for block in blocks:
            done = named = 0
            for start, header_end in zip(block.starts, block.header_ends, strict=True):
                self._extend(block.codes[done : start - 1])
                header = block.headers[named:header_end].decode()
                self.records.append(Record(len(self.records), header, self._size))
                done, named = start, header_end
            self._extend(block.codes[done:])

    @property
    def length(self) -> int:
        return self._size

    def letters(self, record: Record, start: int, end: int, strand: str = "+") -> str:
        """Returns the letters from `start` to `end`, counted from 1, as they read on a strand.

        The range may go round the origin of a circle. Beyond a linear record's ends there is N.
        """
        codes, place = bytearray(), start - 1
        while place < end:
            turn, first = divmod(place, record.length)
            count = min(end - place, record.length - first)
            is_there = self.is_circular or not turn
            codes += self._codes(record.offset + first, count) if is_there else bytes(count)
            place += count
        text = bytes(codes).replace(bytes([BARRIER]), bytes([CODES["N"]]))
        return (
            (text if strand == "+" else reverse_complement_codes(text))
            .translate(_SPELLING)
            .decode()
        )

    def hits(
        self, scanner: Scanner, records: Sequence[Record]
    ) -> Iterator[tuple[Record, list[Hit]]]:
        """Searches some of the records, and yields each one that has hits with all of them."""
        blocks = self._blocks(records, scanner.options.block_size)
        for index, group in groupby(scanner.hits(blocks) if records else (), attrgetter("record")):
            hits = list(group)
            for hit in hits:
                hit.record = records[index].number
            yield records[index], hits

    def _extend(self, codes: bytearray) -> None:
        if codes:
            record = self.records[-1]
            record.length += len(codes)
            record.gc += int.from_bytes(codes.translate(_GC), "big").bit_count()
            record.at += int.from_bytes(codes.translate(_AT), "big").bit_count()
            with reporting(_TEMPORARY):
                self._size += self._file.write(codes)

    def _codes(self, offset: int, count: int) -> bytes:
        with self._lock, reporting(_TEMPORARY):
            self._file.seek(offset)
            return self._file.read(count)

    def _blocks(self, records: Iterable[Record], size: int) -> Iterator[Block]:
        block = Block(bytearray(), array("q"), b"", array("q"))
        for record in records:
            block.codes.append(BARRIER)
            block.starts.append(len(block.codes))
            block.headers += record.header.encode()
            block.header_ends.append(len(block.headers))
            for done in range(0, record.length, size):
                if len(block.codes) >= size // 2 and done:
                    yield block
                    block = Block(bytearray(), array("q"), b"", array("q"))
                block.codes += self._codes(record.offset + done, min(size, record.length - done))
            if len(block.codes) >= size // 2 or len(block.starts) >= size // 1000:
                yield block
                block = Block(bytearray(), array("q"), b"", array("q"))
        if block.codes:
            yield block


class ByRecord(ExitStack, Generic[T]):
    """Holds the findings on each record. The motifs that they refer to stay in memory."""

    def __init__(self) -> None:
        super().__init__()
        self._file = self.enter_context(SpooledTemporaryFile(_IN_MEMORY))  # noqa: SIM115
        self._pages: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._motifs: dict[int, Motif] = {}

    def add(self, record: Record, findings: Sequence[T]) -> None:
        page, motifs = BytesIO(), self._motifs

        class Pickler(pickle.Pickler):
            def persistent_id(self, value: Any) -> int | None:
                if not isinstance(value, Motif):
                    return None
                motifs[id(value)] = value
                return id(value)

        Pickler(page).dump(findings)
        with reporting(_TEMPORARY):
            self._file.seek(0, 2)
            self._pages[record.number].append(
                (self._file.tell(), self._file.write(page.getvalue()))
            )

    def of(self, record: Record) -> list[T]:
        """Returns new copies of all that was added for a record."""
        findings, motifs = [], self._motifs

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, key: int) -> Motif:
                return motifs[key]

        for offset, size in self._pages.get(record.number, ()):
            with reporting(_TEMPORARY):
                self._file.seek(offset)
                findings += Unpickler(BytesIO(self._file.read(size))).load()
        return findings
