"""Structures in dot-bracket or WUSS notation, and one structure from several."""

import re
from collections import Counter
from collections.abc import Sequence

from rnamotif.learn.formats.rows import Line, Structure, check_width
from rnamotif.motif.model import BRACKETS
from rnamotif.readers.encoding import visible
from rnamotif.readers.stream import Fault

UNPAIRED = ".,:_-~+"
"""ViennaRNA marks a G-quadruplex with + and ~."""
has_bracket = re.compile(r"[][(){}<>]").search

ENERGY = r"\s*[-+]?\d+\.\d+[^][(){}]*"
FOLD_ENERGY = re.compile(rf"\s+\({ENERGY}\)(\s+\[sci\s*=[^]]*\])?$")
"""What follows a structure: `(-1.20)` from RNAfold, `(-1.20 = -1.00 + -0.20)` from RNAalifold."""

_OPENER = {closing: opening for opening, closing in map(tuple, BRACKETS)}


def parsed(lines: list[Line]) -> Structure:
    """Each kind of bracket, and each pseudoknot letter, nests on its own."""
    waiting: dict[str, list[int]] = {opening: [] for opening in _OPENER.values()}
    marks = [(line.number, mark) for line in lines for mark in line.text]

    def fault(column: int, cause: str) -> Fault:
        number, mark = marks[column]
        return Fault(f"'{visible(mark)}' in column {column + 1} of the structure {cause}", number)

    pairs = []
    for column, (_, mark) in enumerate(marks):
        if mark in waiting:
            waiting[mark].append(column)
        elif mark in _OPENER:
            if not waiting[_OPENER[mark]]:
                raise fault(column, f"is unbalanced: no '{_OPENER[mark]}' opens it")
            pairs.append((waiting[_OPENER[mark]].pop(), column))
        elif mark == "&":
            raise fault(column, "joins two molecules, and a motif is one")
        elif mark not in UNPAIRED:
            raise fault(column, f"is no bracket, pseudoknot letter or one of {UNPAIRED}")
    if unclosed := [column for columns in waiting.values() for column in columns]:
        raise fault(min(unclosed), "is unbalanced: nothing closes it")
    return Structure(pairs=tuple(sorted(pairs)), lines=lines)


def constraint(marks: str) -> str:
    """As a structure. LocARNA's constraints say `x` for unpaired and `|` for any partner."""
    return re.sub(r"[xX|]", ".", marks)


def majority(structures: Sequence[Structure]) -> Structure:
    """The pairs that more than half have. No two of those can share a column."""
    _check_widths(structures)
    counts = Counter(pair for structure in structures for pair in structure.pairs)
    pairs = sorted(pair for pair, count in counts.items() if 2 * count > len(structures))
    if counts and not pairs:
        cause = f"no base pair is in more than half of these {len(structures)} structures"
        raise Fault(f"{cause}. Give one consensus structure", structures[0].lines[0].number)
    return structures[0]._replace(pairs=tuple(pairs))


def layered(structures: Sequence[Structure]) -> Structure:
    """The first, with each later pair whose columns are both still free."""
    _check_widths(structures)
    pairs, taken = [], set[int]()
    for structure in structures:
        for pair in structure.pairs:
            if taken.isdisjoint(pair):
                pairs.append(pair)
                taken.update(pair)
    return structures[0]._replace(pairs=tuple(sorted(pairs)))


def _check_widths(structures: Sequence[Structure]) -> None:
    for other in structures[1:]:
        check_width("this structure", other.lines, structures[0].lines)
