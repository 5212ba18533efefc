"""A2M and A3M: FASTA in which capitals and '-' are consensus columns, and lower case is inserted.

The dots that pad an insertion may be left out, so the rows need not be of one width.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.rows import (
    Line,
    Structure,
    check_letters,
    checked,
    joined,
    unpaired,
    width,
)

_CONSENSUS = re.compile(r"[^a-z.]")
_NOTE = "it is read as A2M, where lower-case letters are insertions"


def is_in(rows: Mapping[str, list[Line]]) -> bool:
    """Lower case can also be masking, or a program's habit. Then the capitals do not add up."""
    texts = list(map(joined, rows.values()))
    shapes = {re.sub("[a-z.]", ".", _CONSENSUS.sub("M", text)) for text in texts}
    has_both_cases = all(
        any(re.search(case, text) for text in texts) for case in ("[a-z]", "[A-Z]")
    )
    if not has_both_cases or len({shape.count("M") for shape in shapes}) > 1:
        return False
    return (len(shapes) == 1) == any("." in text for text in texts)


def alignment(name: str, rows: Mapping[str, list[Line]], structure: Structure | None) -> Alignment:
    """A structure may have a mark for every column, or only for those of the consensus."""
    check_letters(rows)
    inserts = {row_id: _CONSENSUS.split(joined(pieces)) for row_id, pieces in rows.items()}
    room = [max(map(len, each)) for each in zip(*inserts.values(), strict=True)]
    padded = {}
    for row_id, pieces in rows.items():
        slots = map(str.ljust, inserts[row_id], room, "." * len(room))
        letters = [*_CONSENSUS.findall(joined(pieces)), ""]
        padded[row_id] = [Line(pieces[0].number, "".join(map(str.__add__, slots, letters)))]
    [model] = next(iter(padded.values()))
    reference = tuple(found.start() for found in _CONSENSUS.finditer(model.text))
    if structure and width(structure.lines) == len(reference):
        pairs = tuple((reference[five], reference[three]) for five, three in structure.pairs)
        structure = structure._replace(pairs=pairs, lines=[model])
    family = checked(name, padded, (structure or unpaired(padded)).noting(_NOTE))
    return replace(family, reference=reference)
