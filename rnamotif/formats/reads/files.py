"""Reads a FASTA or FASTQ file as runs of whole records, each both as text and as codes."""

import ctypes
import re
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple, cast

from rnamotif.errors import Notify, SequenceError
from rnamotif.formats.reads.structs import BETWEEN_READS, Split
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.detect import container, content_of, detect
from rnamotif.formats.sequences.encoding import decoded, narrowed, visible
from rnamotif.formats.sequences.notes import CIRCULAR
from rnamotif.formats.sequences.parser import Parser, Workspace
from rnamotif.formats.sequences.stream import (
    STDIN,
    Fault,
    Pieces,
    check_readable,
    peek,
    read_pieces,
)
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import point_at

_STARTS_AT_ONCE = 1 << 12
_LONGEST_PREAMBLE = 1 << 20
"""So many bytes of comments and blank lines may stand before the first header."""
_READABLE = "grep passes records on unchanged, so it reads only FASTA and FASTQ"
_FORMAT_NAMES = {"genbank": "GenBank", "embl": "EMBL", "gfa": "GFA", "gff": "GFF"}


class Records(NamedTuple):
    """Some whole records that follow each other in a file."""

    text: bytearray
    edges: "array[int]"
    """Record `n` is the text from `edges[n]` up to `edges[n + 1]`."""
    first_number: int
    first_line: int
    """The line of the file on which the text starts."""

    def id_of(self, index: int) -> str:
        header = re.match(rb".[ \t]*(\S*)", self.text[self.edges[index] : self.edges[index + 1]])
        return visible(decoded(header[1])) if header else ""

    def line_of(self, index: int) -> int:
        return self.first_line + len(re.findall(rb"\r\n?|\n", self.text[: self.edges[index]]))


class ReadFile:
    """A file of reads, which holds the text that has been read until its records are taken."""

    def __init__(self, path: str, block_size: int, notify: Notify) -> None:
        """Raises a SequenceError if the file is missing, but does not open it yet."""
        self.path = path
        self.name = "standard input" if path == STDIN else visible(path)
        with self._naming_faults():
            check_readable(path)
        self.is_exhausted = False
        self.bytes_read = 0
        """The bytes that were taken from the file so far, before decompression."""
        self._notify, self._noted = notify, {CIRCULAR, "no bases"}
        self._raw = read_pieces(path)
        self._pieces: Pieces = iter(())
        self._parser = Parser(Workspace(block_size), skip_masked=False, compares_ids=False)
        self._text, self._edges = bytearray(), array("q")
        self._found = array("q", bytes(8 * _STARTS_AT_ONCE))
        self._split = Split(
            kind=BETWEEN_READS, starts=point_at(self._found, ctypes.c_int64), room=_STARTS_AT_ONCE
        )
        self._taken, self._line = 0, 1

    @property
    def is_fastq(self) -> bool:
        return bool(self._split.fastq)

    @property
    def count(self) -> int:
        """The number of whole records that are held."""
        return max(len(self._edges) - 1, 0)

    @property
    def size(self) -> int:
        """The number of bytes that are held."""
        return len(self._text)

    def open(self) -> None:
        """Opens the file, without waiting for a pipe's first bytes.

        A program that writes mates to two named pipes opens both before it writes to either.
        """
        with self._naming_faults():
            self._pieces = self._counted(chain([next(self._raw, b"")], self._raw))

    def close(self) -> None:
        self._raw.close()

    def recognise(self) -> None:
        """Finds out the compression and the format of the open file."""
        with self._naming_faults():
            kind, pieces = container(decompressed(self._pieces))
            if kind:
                raise Fault(f"this is a {kind} file. {_READABLE}")
            head, pieces = peek(narrowed(pieces), lambda head: bool(content_of(head)))
            format, self._pieces = detect(pieces) if content_of(head) else ("fasta", pieces)
            if format in _FORMAT_NAMES:
                raise Fault(f"this is {_FORMAT_NAMES[format]}. {_READABLE}")
            self._split.fastq = format == "fastq"

    def read_on(self) -> None:
        """Reads one more piece of the file, and finds the records that start in it."""
        with self._naming_faults():
            piece = next(self._pieces, None)
            if piece:
                self._text += piece
                self._find_starts()
            self.is_exhausted = piece is None
            if not self._edges and (self.is_exhausted or self.size > _LONGEST_PREAMBLE):
                if content_of(bytes(self._text)):
                    raise Fault(f"there is no '>' or '@' header. {_READABLE}")
                self._text.clear()
                self._split.position = 0
        if self.is_exhausted and self._edges:
            # Without a line end, the last record would run into whatever is written after it.
            if not self._text.endswith((b"\n", b"\r")):
                self._text += b"\n"
            self._edges.append(self.size)

    def take(self, count: int) -> tuple[Records, list[Block]]:
        """Takes the first `count` of the records that are held, and parses them."""
        edges, cut = self._edges[: count + 1], self._edges[count]
        records = Records(self._text, edges, self._taken, self._line)
        self._text = records.text[cut:]
        del records.text[cut:]
        self._edges = array("q", [edge - cut for edge in self._edges[count:]])
        self._split.position -= cut
        self._taken += count
        with self._naming_faults():
            return records, self._parsed(records)

    def fault_at(self, records: Records, index: int, cause: str) -> SequenceError:
        return Fault(cause, records.line_of(index)).in_file(self.name)

    def _find_starts(self) -> None:
        split, find_starts = self._split, entry_point("reads", "find_starts")
        split.text, split.end = point_at(self._text), self.size
        while split.position < split.end:
            self._edges += self._found[: find_starts(split)]
        # The text cannot grow while something points at it.
        split.text = point_at(b"")

    def _parsed(self, records: Records) -> list[Block]:
        parser = self._parser
        # The parser only reads its text, so it needs no copy.
        blocks = list(parser.blocks(iter([cast(bytes, records.text)]), self.is_fastq, self._line))
        notes = parser.notes()
        if "bare" in notes:
            raise Fault("there is sequence before the first '>' header", self._line)
        if parser.scan.glued_line:
            advice = "Were files joined that had no final newline?"
            raise Fault(f"'>' follows sequence on the same line. {advice}", parser.scan.glued_line)
        if parser.scan.records != len(records.edges) - 1:
            cause = "here or below, a line of gap or structure starts with '>' like a header"
            raise Fault(f"{cause}. {_READABLE} without such lines", self._line)
        # The parser adds a line end of its own, which joins a final CR.
        self._line = parser.scan.line - (not records.text.endswith(b"\r"))
        for kind in notes.keys() - self._noted:
            self._noted.add(kind)
            self._notify(f"{self.name}: {notes[kind]}")
        return blocks

    def _counted(self, pieces: Pieces) -> Pieces:
        for piece in pieces:
            self.bytes_read += len(piece)
            yield piece

    @contextmanager
    def _naming_faults(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            raise fault.in_file(self.name) from None
