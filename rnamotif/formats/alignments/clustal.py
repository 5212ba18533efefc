"""Clustal. One of its rows may be a structure, as LocARNA reads and writes it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.brackets import (
    FOLD_ENERGY,
    SIDES_NOTE,
    constraint,
    has_bracket,
    majority,
    parsed,
)
from rnamotif.formats.alignments.rows import (
    Line,
    Record,
    check_names,
    checked,
    is_letters,
    unpaired,
)
from rnamotif.formats.sequences.stream import Fault

_HEADER = re.compile(
    r"CLUSTAL|(MUSCLE|PROBCONS|Kalign|MSAPROBS)\s.*alignment"
    r"|[^>#;].*\s(?i:multiple sequence alignment|alignment in Clustal)"
)
_CONSENSUS = ("alifold", "SS_cons", "#FS", "#S")
"""The names of structure rows. Of several, the first counts: a prediction before a constraint."""
_CONSERVATION = re.compile(r"[*:.\s]+")


def is_in(lines: list[Line]) -> bool:
    """LocARNA can leave out the header."""
    if any(line.text.startswith(">") or line.text == "//" for line in lines):
        return bool(_HEADER.match(lines[0].text))
    row = re.compile(rf"({'|'.join(_CONSENSUS)})\s+[.xX|]*[(<]\S*($|\s+\()")
    return any(_HEADER.match(line.text) or row.match(line.text) for line in lines)


def has_other_header(lines: list[Line]) -> bool:
    """A program that writes a header of its own is known by the layout."""
    if len(lines) < 3 or lines[1].number == lines[0].number + 1 or lines[0].text[0] == ">":
        return False
    return not _is_row(lines[0].text) and _is_row(lines[1].text) and _is_row(lines[2].text)


def _is_row(text: str) -> bool:
    found = re.fullmatch(r"[^\s>]\S*\s+(\S+)(\s+\d+)?", text)
    return bool(found and is_letters(found[1]))


def records(lines: list[Line]) -> Iterator[Record]:
    """Whatever comes before the first header is a program's log."""
    starts = [at for at, line in enumerate(lines) if _HEADER.match(line.text)]
    starts = starts or [int(has_other_header(lines))]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        yield Record(lines[start:end])


def alignment(record: list[Line], name: str) -> Alignment:
    rows: dict[str, list[Line]] = defaultdict(list)
    for number, text in record:
        if _HEADER.match(text) or _CONSERVATION.fullmatch(text):
            continue
        match FOLD_ENERGY.sub("", text).removeprefix("#=GC").split():
            case ["#S" | "#FS" as row_id, marks]:
                rows[row_id].append(Line(number, constraint(marks, row_id)))
            case [first, *_] if first.startswith("#") or (text[0] == "#" and first != "SS_cons"):
                pass
            case [row_id, letters, *count] if "".join(count).isdecimal() or not count:
                rows[row_id].append(Line(number, letters))
            case _:
                raise Fault("expected a name and its aligned letters, as two words", number)
    folds = {
        row_id: rows.pop(row_id)
        for row_id, pieces in list(rows.items())
        if row_id in _CONSENSUS or any(has_bracket(piece.text) for piece in pieces)
    }
    if not rows:
        raise Fault("the alignment has no sequences", record[-1].number)
    chosen = [row_id for row_id in _CONSENSUS if row_id in folds][:1] or folds
    structure = majority([parsed(folds[it]) for it in chosen]) if folds else unpaired(rows)
    if chosen == ["#S"] and any(re.match(r"#S\s.*[<>]", line.text) for line in record):
        structure = structure.noting(SIDES_NOTE)
    check_names(rows, structure)
    return checked(name, rows, structure)
