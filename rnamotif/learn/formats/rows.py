"""Numbered lines of text, and the checked alignment that their letters make."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from rnamotif.alphabet import CODES
from rnamotif.learn.alignment import GAPS, Alignment
from rnamotif.readers.encoding import visible
from rnamotif.readers.stream import Fault

_NOT_A_LETTER = re.compile(f"[^{''.join(CODES)}X{re.escape(GAPS)}]", re.IGNORECASE | re.ASCII)


class Line(NamedTuple):
    number: int
    text: str


class Structure(NamedTuple):
    pairs: tuple[tuple[int, int], ...]
    lines: list[Line]
    """Its marks, one a column. The rows must be as wide."""


def width(pieces: list[Line]) -> int:
    return sum(len(piece.text) for piece in pieces)


def check_width(what: str, pieces: list[Line], structure: list[Line]) -> None:
    if width(pieces) != width(structure):
        side_by_side = zip(pieces, structure, strict=False)
        differing = (a for a, b in side_by_side if len(a.text) != len(b.text))
        place = f"on line {structure[0].number} " if structure[0].number else ""
        raise Fault(
            f"{what} has {width(pieces)} columns, but the structure {place}has {width(structure)}",
            next(differing, pieces[-1]).number,
        )


def check_names(rows: Mapping[str, list[Line]], structure: list[Line]) -> None:
    """In interleaved blocks, two rows of one name would be read as one of twice the width."""
    for row_id, pieces in rows.items():
        if len(pieces) > len(structure) and width(pieces) == 2 * width(structure):
            raise Fault(f"two sequences are named '{visible(row_id)}'", pieces[-1].number)


def checked(name: str, rows: Mapping[str, list[Line]], structure: Structure) -> Alignment:
    joined = {}
    for row_id, pieces in rows.items():
        for number, text in pieces:
            if wrong := _NOT_A_LETTER.search(text):
                cause = "joins two molecules" if wrong[0] == "&" else "is no nucleotide or gap"
                raise Fault(f"'{visible(wrong[0])}' in '{visible(row_id)}' {cause}", number)
        check_width(f"'{visible(row_id)}'", pieces, structure.lines)
        # Older alignments write X for an unknown base.
        row = "".join(piece.text for piece in pieces).upper().replace("X", "N")
        if row.strip(GAPS):
            joined[row_id] = row
    if not joined:
        raise Fault("there is not one nucleotide in the sequences", structure.lines[0].number)
    return Alignment(
        name=name, ids=tuple(joined), rows=tuple(joined.values()), pairs=structure.pairs
    )
