"""Clustal, with a structure as one of its rows, as LocARNA reads and writes it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rnamotif.learn.alignment import Alignment
from rnamotif.learn.formats.brackets import FOLD_ENERGY, constraint, has_bracket, majority, parsed
from rnamotif.learn.formats.rows import Line, check_names, checked
from rnamotif.readers.stream import Fault

_HEADER = re.compile(r"CLUSTAL|(MUSCLE|PROBCONS|Kalign|MSAPROBS)\s.*alignment")
_CONSENSUS = ("alifold", "SS_cons", "#FS", "#S")
"""The names of structure rows. Of several, the first counts: a prediction before a constraint."""
_CONSERVATION = re.compile(r"[*:.\s]+")


def is_in(lines: list[Line]) -> bool:
    """LocARNA can leave out the header."""
    if any(line.text.startswith(">") or line.text == "//" for line in lines):
        return bool(_HEADER.match(lines[0].text))
    row = re.compile(rf"({'|'.join(_CONSENSUS)})\s+[.xX|]*[(<]\S*($|\s+\()")
    return any(_HEADER.match(line.text) or row.match(line.text) for line in lines)


def records(lines: list[Line]) -> Iterator[list[Line]]:
    """Whatever comes before the first header is a program's log."""
    starts = [at for at, line in enumerate(lines) if _HEADER.match(line.text)] or [0]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        yield lines[start:end]


def alignment(record: list[Line], name: str) -> Alignment:
    rows: dict[str, list[Line]] = defaultdict(list)
    for number, text in record:
        if _HEADER.match(text) or _CONSERVATION.fullmatch(text):
            continue
        match FOLD_ENERGY.sub("", text).removeprefix("#=GC").split():
            case ["#S" | "#FS" as row_id, marks]:
                rows[row_id].append(Line(number, constraint(marks)))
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
    if not folds:
        raise Fault(
            "the alignment that ends here has no structure. Add a row '#S' in dot-bracket "
            "notation; RNAalifold can predict one",
            record[-1].number,
        )
    chosen = [row_id for row_id in _CONSENSUS if row_id in folds][:1] or folds
    structure = majority([parsed(folds[row_id]) for row_id in chosen])
    check_names(rows, structure.lines)
    return checked(name, rows, structure)
