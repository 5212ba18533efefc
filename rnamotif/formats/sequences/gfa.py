"""Writes the segments of an assembly graph (GFA 1 or 2) as FASTA, for the parser."""

import re
from itertools import chain

from rnamotif.formats.sequences.encoding import decoded
from rnamotif.formats.sequences.letters import check_letters
from rnamotif.formats.sequences.notes import Notes
from rnamotif.formats.sequences.sections import Sections
from rnamotif.formats.sequences.stream import PAUSE, Fault, NoSequence, Pieces, peek
from rnamotif.formats.sequences.structs import HEADER_LIMIT

SEGMENT = rb"S\t"
FOREIGN = rb"[^#\s][^\t\n]"
"""Every line of GFA starts with one letter and a tab, or is a comment."""
_FIELDS = re.compile(rb"S\t([^\t\n]+)\t(?:\d+\t)?(?=[^\d\t\n][\s\S])")
"""GFA 2 has the length before the letters."""
_UNKNOWN_AS_N = bytes.maketrans(b".=", b"NN")
"""The specification allows these as letters, and the graph's positions count them."""


def as_fasta(pieces: Pieces, notes: Notes) -> Pieces:
    sections, found, skipped = Sections(pieces), False, 0
    while True:
        yield from (PAUSE for text in sections.until(SEGMENT, FOREIGN) if not text)
        if sections.mark is None:
            break
        line = sections.line
        head, rest = peek(sections.line_pieces(), _has_fields)
        if not (fields := _FIELDS.match(head)):
            start = decoded(head[:40]).rstrip()
            raise Fault(f"expected GFA, with tabs between its fields, not {start!r}", line)
        next(rest)
        letters = head[fields.end() :]
        if letters.startswith((b"*\t", b"*\n")):
            skipped += 1
        else:
            found = True
            yield from _record(fields[1], chain([letters], rest), line)
        for _ in rest:
            pass
    if not found:
        raise NoSequence("this GFA file has no segment with a sequence")
    if skipped:
        notes["gfa"] = f"segments without a sequence are skipped: {skipped:,}"


def _has_fields(head: bytes) -> bool:
    return len(head) > HEADER_LIMIT or bool(_FIELDS.match(head))


def _record(name: bytes, pieces: Pieces, line: int) -> Pieces:
    yield b"\n> %b\n" % b"_".join(name.split())
    for piece in pieces:
        letters, tags, _ = piece.partition(b"\t")
        letters = letters.translate(_UNKNOWN_AS_N)
        check_letters(letters, f"segment {decoded(name[:80])!r}", line)
        yield letters
        if tags:
            return
