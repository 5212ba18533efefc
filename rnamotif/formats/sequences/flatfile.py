"""Writes GenBank and EMBL as FASTA, for the parser.

The features are skipped and the sequence lines are streamed, so a chromosome takes no more memory
than a plasmid. Every line keeps its number.
"""

import string
from collections.abc import Callable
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


def as_fasta(pieces: Pieces, format: str, notes: Notes) -> Pieces:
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
        in_title = False
        yield from _record(sections, dialect, notes)


def _record(sections: Sections, dialect: Dialect, notes: Notes) -> Pieces:
    start = sections.line
    truncated = Fault(f"the {dialect.name} record that starts here is truncated", start)
    text, has_letters = _head_lines(sections, dialect, truncated)
    head, length = dialect.read_head(decoded(text)), 0
    if head.is_protein:
        raise Fault("this is a protein record. rnamotif searches DNA and RNA", start)
    blank_lines = b"\n" * (sections.line - start)
    lines = sections.until(END_MARK, dialect.first_line) if has_letters else iter(())
    if head.ends_in_length:
        # Only the number of letters shows where the name ends, so this record is held whole.
        held = list(lines)
        header, lines = head.header(sum(map(_count, held))), iter(held)
    else:
        header = head.header()
    yield f"> {header}".encode() + blank_lines
    for text in lines:
        length += _count(text)
        # These formats are in lower case by custom, not as a mask.
        yield text.upper()
    if sections.mark != END_MARK:
        raise truncated
    sections.skip_as_line(len("//"))
    name = header.partition(" ")[0]
    if not length and head.length != 0:
        advice = "Download it with its sequence (at NCBI, 'GenBank (full)'), or as FASTA"
        raise Fault(f"record {name!r} has annotation but no sequence. {advice}", start)
    if head.length not in (None, length):
        stated = f"record {name!r} (line {start}) states {head.length:,} bases"
        notes.setdefault("length", f"warning: {stated} but has {length:,}; those are searched")
    if head.is_circular:
        note_circular(notes, name)


def _head_lines(sections: Sections, dialect: Dialect, truncated: Fault) -> tuple[bytes, bool]:
    """All that comes before the letters, and whether any do come."""
    head = sections.rest_of_line()
    # An EMBL record may be no more than its sequence.
    if head.startswith(b"SQ"):
        return head, True
    for text in sections.until(dialect.sequence_mark, END_MARK, dialect.first_line):
        head += text[: HEADER_LIMIT - len(head)]
    if sections.mark == dialect.sequence_mark:
        return head + b"\n" + sections.rest_of_line(), True
    if sections.mark != END_MARK:
        raise truncated
    return head, False


def _count(text: bytes) -> int:
    return len(text.translate(None, _NOT_COUNTED))
