"""Structures in dot-bracket or WUSS notation, and one structure from several."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from rnamotif.formats.alignments.alignment import GAPS
from rnamotif.formats.alignments.rows import Line, Structure, check_width
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.stream import Fault
from rnamotif.motif.model import BRACKETS

UNPAIRED = ".,:_-~+"
"""ViennaRNA marks a G-quadruplex with + and ~."""
has_bracket = re.compile(r"[][(){}<>]").search

ENERGY = r"\s*[-+]?\d+\.\d+[^][(){}]*"
FOLD_ENERGY = re.compile(rf"\s+\({ENERGY}\)(\s+\[sci\s*=[^]]*\])?$")
"""What follows a structure: `(-1.20)` from RNAfold, `(-1.20 = -1.00 + -0.20)` from RNAalifold."""

SIDES_NOTE = "in a '#S' line, '<' and '>' name no partner, so they are read as unpaired"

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


def constraint(marks: str, kind: str) -> str:
    """LocARNA's `#S` or `#FS` line as a structure.

    In both, `x` is unpaired and `|` has any partner. In `#S`, `<` and `>` say only on which side
    the partner lies.
    """
    return re.sub(r"[xX|<>]" if kind == "#S" else r"[xX|]", ".", marks)


def majority(structures: Sequence[Structure], rows: Sequence[str] = ()) -> Structure:
    """The pairs that more than half have. Given their `rows`, a fragment votes where it reaches."""
    _check_widths(structures)
    counts = Counter(pair for structure in structures for pair in structure.pairs)
    spans = Counter((len(row) - len(row.lstrip(GAPS)), len(row.rstrip(GAPS))) for row in rows)

    def voters(five: int, three: int) -> int:
        absent = (count for (start, end), count in spans.items() if five < start or end <= three)
        return len(structures) - sum(absent)

    pairs = _free(pair for pair, count in counts.most_common() if 2 * count > voters(*pair))
    if counts and not pairs:
        cause = f"no base pair is in more than half of these {len(structures)} structures"
        raise Fault(f"{cause}. Give one consensus structure", structures[0].lines[0].number)
    common = structures[0]._replace(pairs=pairs)
    if len(pairs) == len(counts):
        return common
    return common.noting(
        f"its {len(structures):,} structures differ; the pairs of more than half of them are used"
    )


def layered(structures: Sequence[Structure]) -> Structure:
    """The first, with each later pair whose columns are both still free."""
    _check_widths(structures)
    return structures[0]._replace(pairs=_free(pair for it in structures for pair in it.pairs))


def first_of(folds: Sequence[Structure]) -> Structure:
    """Folding programs list the best fold first."""
    _check_widths(folds)
    return folds[0].noting(first_fold_note(len(folds))) if folds[1:] else folds[0]


def first_fold_note(folds: int) -> str:
    return f"it has {folds:,} folds; the first is used"


def _free(pairs: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    """Those that share no column with an earlier one."""
    kept, taken = [], set[int]()
    for pair in pairs:
        if taken.isdisjoint(pair):
            kept.append(pair)
            taken.update(pair)
    return tuple(sorted(kept))


def _check_widths(structures: Sequence[Structure]) -> None:
    for other in structures[1:]:
        check_width("this structure", other.lines, structures[0])
