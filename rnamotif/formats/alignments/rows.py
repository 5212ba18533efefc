"""Numbered lines of text, and the checked alignment that their letters make."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from rnamotif.formats.alignments.alignment import GAPS, NO_STRUCTURE, Alignment
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.letters import FASTA_CODES, INOSINE_NOTE, PROTEIN, is_protein
from rnamotif.formats.sequences.stream import Fault
from rnamotif.motif.alphabet import CODES, LETTERS

_IN_A_ROW = "".join(FASTA_CODES) + re.escape(GAPS + "*")
_NOT_A_LETTER = re.compile(f"[^{_IN_A_ROW}]", re.IGNORECASE | re.ASCII)
_AS_SEARCHED = str.maketrans(
    {odd: LETTERS[code] for odd, code in FASTA_CODES.items() if odd not in CODES} | {"*": "-"}
)
_LETTER_NOTES = {"I": INOSINE_NOTE, "*": "'*' is read as a gap"}


class Line(NamedTuple):
    number: int
    text: str


class Record(NamedTuple):
    """One family's part of a file, and what the rest of the file says of it."""

    lines: list[Line]
    notes: tuple[str, ...] = ()
    needs_structure: bool = False


class Structure(NamedTuple):
    pairs: tuple[tuple[int, int], ...]
    lines: list[Line]
    """Its marks, one a column. The rows must be as wide."""
    notes: tuple[str, ...] = ()
    row_id: str | None = None
    """Where there is no structure, the row that stands in for its marks."""

    def noting(self, note: str) -> "Structure":
        return self._replace(notes=(*self.notes, note))


def unpaired(rows: Mapping[str, list[Line]]) -> Structure:
    """For rows without a structure. They are held to the width that most of them have."""
    counts = Counter(map(width, rows.values()))
    row_id = max(rows, key=lambda it: (counts[width(rows[it])], -len(rows[it])))
    return Structure((), rows[row_id], (NO_STRUCTURE,), row_id)


def width(pieces: list[Line]) -> int:
    return sum(len(piece.text) for piece in pieces)


def joined(pieces: list[Line]) -> str:
    return "".join(piece.text for piece in pieces)


def is_letters(text: str) -> bool:
    return not _NOT_A_LETTER.search(text)


def check_width(what: str, pieces: list[Line], structure: Structure) -> None:
    lines = structure.lines
    if width(pieces) == width(lines):
        return
    differing = (a for a, b in zip(pieces, lines, strict=False) if len(a.text) != len(b.text))
    place = f"on line {lines[0].number} " if lines[0].number else ""
    other, advice = "the structure", ""
    if structure.row_id is not None:
        other, advice = f"'{visible(structure.row_id)}'", ". Are the sequences aligned?"
    raise Fault(
        f"{what} has {width(pieces)} columns, but {other} {place}has {width(lines)}{advice}",
        next(differing, pieces[-1]).number,
    )


def check_names(rows: Mapping[str, list[Line]], structure: Structure) -> None:
    """In interleaved blocks, two rows of one name would be read as one of twice the width."""
    columns = width(structure.lines)
    for row_id, pieces in rows.items():
        is_multiple = len(pieces) > len(structure.lines) and width(pieces) % max(columns, 1) == 0
        is_adjacent = any(a.number + 1 == b.number for a, b in pairwise(pieces))
        if (is_multiple and width(pieces) > columns) or (is_adjacent and structure.row_id):
            raise Fault(f"two sequences are named '{visible(row_id)}'", pieces[-1].number)


def check_letters(rows: Mapping[str, list[Line]]) -> None:
    for row_id, pieces in rows.items():
        for number, text in pieces:
            if wrong := _NOT_A_LETTER.search(text):
                cause = "joins two molecules" if wrong[0] == "&" else "is no nucleotide or gap"
                hint = f". {PROTEIN}" if is_protein(text.encode(errors="replace")) else ""
                raise Fault(f"'{visible(wrong[0])}' in '{visible(row_id)}' {cause}{hint}", number)


def checked(name: str, rows: Mapping[str, list[Line]], structure: Structure) -> Alignment:
    check_letters(rows)
    kept, notes = {}, dict.fromkeys(structure.notes)
    for row_id, pieces in rows.items():
        check_width(f"'{visible(row_id)}'", pieces, structure)
        written = joined(pieces).upper()
        notes |= {note: None for letter, note in _LETTER_NOTES.items() if letter in written}
        if (row := written.translate(_AS_SEARCHED)).strip(GAPS):
            kept[row_id] = row
    if not kept:
        raise Fault("there is not one nucleotide in the sequences", structure.lines[0].number)
    return Alignment(name, tuple(kept), tuple(kept.values()), structure.pairs, notes=tuple(notes))
