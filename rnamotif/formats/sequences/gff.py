"""Passes on the FASTA that ends a GFF3 file. Every line keeps its number."""

import re

from rnamotif.formats.sequences.encoding import decoded
from rnamotif.formats.sequences.notes import Notes, note_circular
from rnamotif.formats.sequences.sections import Sections, line_ends
from rnamotif.formats.sequences.stream import NoSequence, Pieces

_CIRCULAR = b"Is_circular=true"
_LONGEST_LANDMARK = 2000


def as_fasta(pieces: Pieces, notes: Notes) -> Pieces:
    sections, found = Sections(pieces), False
    # Files that were joined have annotation and sequence in turns.
    while True:
        before = b"\n"
        # The ##FASTA line is optional.
        for text in sections.until(b">"):
            yield line_ends(text)
            _find_circles(before + text, notes)
            before = (before + text)[-_LONGEST_LANDMARK:]
        if sections.mark is None:
            break
        found = True
        yield from sections.until(b"##gff-version")
    if not found:
        raise NoSequence(
            "this is an annotation file (GFF) with no ##FASTA section. Give the genome's FASTA file"
        )


def _find_circles(text: bytes, notes: Notes) -> None:
    if (at := text.find(_CIRCULAR)) >= 0:
        line = text[:at].rpartition(b"\n")[2]
        note_circular(notes, decoded(re.split(rb"\s", line)[0]))
