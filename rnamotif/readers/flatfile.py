"""Writes GenBank and EMBL as FASTA, for the parser.

Biopython names each record from its head. The features are passed over and the sequence lines are
streamed, so a chromosome takes no more memory than a plasmid. Every line keeps its number.
"""

import io
import re
import string
import threading
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from Bio.GenBank import Scanner

from rnamotif.readers.detect import RELEASE_TITLE
from rnamotif.readers.encoding import decoded
from rnamotif.readers.stream import PAUSE, Fault, Pieces, peek
from rnamotif.readers.structs import HEADER_LIMIT


class Dialect(NamedTuple):
    name: str
    scanner: type
    first_line: bytes
    naming_line: re.Pattern[bytes]
    """The lines, with their continuations, that give a record's id and description."""
    sequence_mark: bytes
    blank_body: str


DIALECTS = {
    "genbank": Dialect(
        "GenBank",
        Scanner.GenBankScanner,
        b"LOCUS",
        re.compile(rb"(?m)^(?:LOCUS|DEFINITION|ACCESSION|VERSION)\b.*\n(?: {12}.*\n)*"),
        b"ORIGIN",
        "ORIGIN\n//\n",
    ),
    "embl": Dialect(
        "EMBL",
        Scanner.EmblScanner,
        b"ID   ",
        re.compile(rb"(?m)^(?:ID|AC|SV|DE)   .*\n"),
        b"SQ   ",
        "SQ   Sequence\n//\n",
    ),
}
END_MARK = b"//"
TITLE_SIZE = 80
_STATED_LENGTH = re.compile(rb"(?i)\s(\d+)\s+(bp|aa)\b")
_NOT_COUNTED = (string.digits + string.whitespace).encode()
_warnings_lock = threading.Lock()


class _Sections:
    """Takes a stream apart at the lines that start with given marks."""

    def __init__(self, pieces: Pieces) -> None:
        self.line = 1
        self.mark: bytes | None = None
        """What the next line starts with, or None at the end of the stream."""
        self._pieces = _with_plain_line_ends(pieces)
        # From `_at` on is what has not been taken; the byte before says if it starts a line.
        self._text, self._at = b"\n", 1

    def until(self, *marks: bytes) -> Pieces:
        pattern = re.compile(b"\n(%b)" % b"|".join(marks))
        while not (found := pattern.search(self._text, self._at - 1)):
            if text := self._take(len(self._text) - max(map(len, marks))):
                yield text
            if (piece := next(self._pieces, None)) is None:
                yield self._take(len(self._text))
                self.mark = None
                return
            self._text, self._at = self._text[self._at - 1 :] + piece, 1
            if not piece:
                yield PAUSE
        if text := self._take(found.start(1)):
            yield text
        self.mark = found[1]

    def rest_of_line(self) -> bytes:
        """Takes the line that starts with `mark`."""
        line = self._take(self._at + 1)
        for text in self.until(b""):
            line += text[: HEADER_LIMIT - len(line)]
        return line

    def _take(self, end: int) -> bytes:
        text = self._text[self._at : end] if end > self._at else b""
        self._at += len(text)
        self.line += text.count(b"\n")
        return text


def _with_plain_line_ends(pieces: Pieces) -> Pieces:
    after_return = False
    for piece in pieces:
        text = piece.removeprefix(b"\n") if after_return else piece
        after_return = piece.endswith(b"\r") if piece else after_return
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # Joined files may each start with a byte-order mark.
        yield text.replace(b"\xef\xbb\xbf", b"")


def as_fasta(pieces: Pieces, format: str) -> Pieces:
    head, pieces = peek(pieces, lambda head: len(head) >= TITLE_SIZE)
    in_title = RELEASE_TITLE in head[:TITLE_SIZE]
    dialect, sections = DIALECTS[format], _Sections(pieces)
    while True:
        for text in sections.until(dialect.first_line):
            if text.strip() and not in_title:
                line = sections.line - text.lstrip().count(b"\n")
                raise Fault(f"expected the start of a {dialect.name} record", line)
            yield b"\n" * text.count(b"\n")
        if not sections.mark:
            return
        in_title = False
        yield from _record(sections, dialect)


def _record(sections: _Sections, dialect: Dialect) -> Iterator[bytes]:
    start = sections.line
    first_line = head = sections.rest_of_line()
    stated = _STATED_LENGTH.search(first_line)
    if stated and stated[2].lower() == b"aa":
        raise Fault("this is a protein record. rnamotif searches DNA and RNA", start)
    for text in sections.until(dialect.sequence_mark, END_MARK, dialect.first_line):
        head += text[: HEADER_LIMIT - len(head)]
    truncated = Fault(f"the {dialect.name} record that starts here is truncated", start)
    if sections.mark not in (dialect.sequence_mark, END_MARK):
        raise truncated
    name, description = _names(head, dialect, start)
    length = 0
    if sections.mark == dialect.sequence_mark:
        sections.rest_of_line()
        yield f">{name} {description}".encode() + b"\n" * (sections.line - start)
        for text in sections.until(END_MARK, dialect.first_line):
            length += len(text.translate(None, _NOT_COUNTED))
            # These formats are in lower case by custom, not as a mask.
            yield text.upper()
        if sections.mark != END_MARK:
            raise truncated
    else:
        yield f">{name}".encode() + b"\n" * (sections.line - start)
    _check_length(name, length, int(stated[1]) if stated else None, start)
    sections.rest_of_line()
    yield b"\n"


def _check_length(name: str, length: int, stated: int | None, line: int) -> None:
    if not length and stated != 0:
        advice = "Download it with its sequence (at NCBI, 'GenBank (full)'), or as FASTA"
        raise Fault(f"record {name!r} has annotation but no sequence. {advice}", line)
    if stated not in (None, length):
        raise Fault(f"record {name!r} states {stated:,} bases but has {length:,}", line)


def _names(head: bytes, dialect: Dialect, line: int) -> tuple[str, str]:
    text = decoded(b"".join(dialect.naming_line.findall(head)))
    # Biopython warns of the missing sequence, and of layouts that it reads all the same.
    with _warnings_lock, warnings.catch_warnings(action="ignore"):
        try:
            record = dialect.scanner().parse(io.StringIO(text + dialect.blank_body), False)
            return record.id, record.description
        except Exception as error:  # It has no error class of its own, and also asserts.
            cause = " ".join(str(error).split())[:200]
            raise Fault(f"not a valid {dialect.name} record: {cause!r}", line) from None
