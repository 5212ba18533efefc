"""The one parser of GenBank and EMBL, for their sequences, their genes and the GenBank output.

Biopython would want a first line that keeps to the columns, drop a location that it cannot read,
and write `/pseudo` as `/pseudo=""`. Here the sequence is streamed, so a chromosome takes no more
memory than a plasmid.
"""

import re
import string
import sys
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from rnamotif.formats.sequences.detect import RELEASE_TITLE
from rnamotif.formats.sequences.encoding import decoded
from rnamotif.formats.sequences.flatnames import Head, embl_head, genbank_head
from rnamotif.formats.sequences.notes import Notes, note_circular
from rnamotif.formats.sequences.sections import Sections, line_ends
from rnamotif.formats.sequences.stream import Fault, Pieces, peek
from rnamotif.formats.sequences.structs import HEADER_LIMIT


class Dialect(NamedTuple):
    name: str
    read_head: Callable[[str], Head]
    opening: bytes
    """What a record may start with."""
    first_line: bytes
    """What can only be the start of a record."""
    sequence_mark: bytes


DIALECTS = {
    "genbank": Dialect(
        name="GenBank",
        read_head=genbank_head,
        opening=rb"LOCUS\s",
        first_line=rb"LOCUS\s",
        sequence_mark=rb"ORIGIN\s",
    ),
    "embl": Dialect(
        name="EMBL",
        read_head=embl_head,
        opening=rb"[A-Z]{2}\s",
        first_line=rb"ID   ",
        sequence_mark=rb"SQ\s",
    ),
}
END_MARK = rb"//(?:\s|LOCUS|ID )"
"""`cat` puts the next record on this line if a file has no final newline."""
TITLE_SIZE = 80
_NOT_COUNTED = (string.digits + string.whitespace + "\x1a").encode()


class TableEntry(NamedTuple):
    """One feature of a record's feature table, with its lines in GenBank's layout."""

    line: int
    text: str

    @property
    def key(self) -> str:
        return self.text.split(None, 1)[0]

    @property
    def location(self) -> str:
        return "".join(re.split(r"\n\s*/", self.text, maxsplit=1)[0].split()[1:])

    @property
    def qualifiers(self) -> dict[str, str]:
        """Their values by name. Of those that share a name, the first counts."""
        found = re.findall(r'\n\s*/(\w+)(?:=("[^"]*"|.*))?', self.text)
        return {name: " ".join(value.strip().strip('"').split()) for name, value in found[::-1]}


class FlatRecord:
    """The record that starts where `sections` stands.

    `top` is the text above the sequence, cut to `limit` bytes. `letters` then streams the lines of
    the sequence, and must be read to its end before the next record.
    """

    def __init__(self, sections: Sections, dialect: Dialect, limit: int = sys.maxsize) -> None:
        self._sections, self._dialect, self.line = sections, dialect, sections.line
        top, self.length = bytearray(sections.rest_of_line()), 0
        # An EMBL record may be no more than its sequence.
        self.has_letters = top.startswith(b"SQ")
        if not self.has_letters:
            for text in sections.until(dialect.sequence_mark, END_MARK, dialect.first_line):
                top += text[: limit - len(top)]
            self.has_letters = sections.mark == dialect.sequence_mark
            if not self.has_letters:
                self._check_end()
        self.top = bytes(top)
        mark = b"\n" + sections.rest_of_line() if sections.mark == dialect.sequence_mark else b""
        self.head = dialect.read_head(decoded(self.top[:HEADER_LIMIT] + mark))
        self.letters = self._letters()

    def _letters(self) -> Pieces:
        if self.has_letters:
            for text in self._sections.until(END_MARK, self._dialect.first_line):
                self.length += len(text.translate(None, _NOT_COUNTED))
                yield text
        self._check_end()
        self._sections.skip_as_line(len("//"))

    def _check_end(self) -> None:
        if self._sections.mark != END_MARK:
            raise Fault(f"the {self._dialect.name} record that starts here is truncated", self.line)

    def finish(self) -> str:
        """Skips what is left of the sequence, and returns the id that a search gives the record."""
        for _ in self.letters:
            pass
        return self.head.header(self.length).partition(" ")[0]

    @cached_property
    def parts(self) -> tuple[str, str, list[TableEntry]]:
        """The first line, the other lines that describe the record, and the feature table."""
        first, _, rest = decoded(self.top).replace("\xa0", " ").partition("\n")
        if self._dialect.name == "EMBL":
            lines, line = re.sub(r"(?m)^(F[HT]|CO)\b.*\n", "", rest), self.line + 1
            table = re.sub(r"(?m)^FT", "  ", re.sub(r"(?m)^(?!FT).+", "", rest))
        else:
            lines, *below = re.split(r"(?m)^FEATURES\b.*\n", rest, maxsplit=1)
            table = re.split(r"(?m)^(?:BASE COUNT|CONTIG|WGS|TSA|TLS)\b", "".join(below))[0]
            line = self.line + lines.count("\n") + 2
            lines = re.sub(r"(?m)^BASE COUNT.*\n", "", lines)
        entries = []
        for text in re.split(r"(?m)^(?= {1,10}[\w'*-]+ +\S)", table.expandtabs()):
            entries += [TableEntry(line, re.sub(r"(?m)^\s*\n", "", text))] if text.strip() else []
            line += text.count("\n")
        return first, lines, entries


def flat_records(pieces: Pieces, format: str) -> Iterator[FlatRecord]:
    """Yields a file's records, and ignores any text between them."""
    dialect, sections = DIALECTS[format], Sections(pieces)
    while True:
        for _ in sections.until(dialect.opening):
            pass
        if not sections.mark:
            return
        yield (record := FlatRecord(sections, dialect))
        record.finish()


def as_fasta(pieces: Pieces, format: str, notes: Notes) -> Pieces:
    """Writes the sequences as FASTA, in which every line keeps its number."""
    head, pieces = peek(pieces, lambda head: len(head) >= TITLE_SIZE)
    in_title = RELEASE_TITLE in head[:TITLE_SIZE]
    dialect, sections = DIALECTS[format], Sections(pieces)
    while True:
        for text in sections.until(dialect.opening):
            if text.strip(b" \t\n\x1a") and not in_title:
                line = sections.line - text.lstrip().count(b"\n")
                raise Fault(f"expected the start of a {dialect.name} record", line)
            yield line_ends(text)
        if not sections.mark:
            return
        in_title, record = False, FlatRecord(sections, dialect, HEADER_LIMIT)
        yield from _record_as_fasta(record, sections.line - record.line, notes)


def _record_as_fasta(record: FlatRecord, skipped_lines: int, notes: Notes) -> Pieces:
    head, start = record.head, record.line
    if head.is_protein:
        raise Fault("this is a protein record. rnamotif searches DNA and RNA", start)
    # If only the number of letters shows where the name ends, the record is held whole.
    lines = list(record.letters) if head.ends_in_length else record.letters
    yield f"> {head.header(record.length)}".encode() + b"\n" * skipped_lines
    # These formats are in lower case by custom, not as a mask.
    yield from map(bytes.upper, lines)
    name, length = record.finish(), record.length
    if not length and head.length != 0:
        advice = "Download it with its sequence (at NCBI, 'GenBank (full)'), or as FASTA"
        raise Fault(f"record {name!r} has annotation but no sequence. {advice}", start)
    if head.length not in (None, length):
        stated = f"record {name!r} (line {start}) states {head.length:,} bases"
        notes.setdefault("length", f"warning: {stated} but has {length:,}; those are searched")
    if head.is_circular:
        note_circular(notes, name)
