"""CT and BPSEQ: a line a base, with its number and that of its partner, or 0."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.brackets import first_fold_note
from rnamotif.formats.alignments.rows import Line, Record, Structure, checked
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.stream import Fault

_NUMBER = r"\d{1,9}"
_ROW = re.compile(
    rf"({_NUMBER})\s+([^\d\s])\s+(?:({_NUMBER})\s+\d+\s+({_NUMBER})(?:\s+-?\d\S*)*|({_NUMBER}))"
)
_CT_HEADER = re.compile(
    rf"({_NUMBER})(?:$|\s+)(?:(?:ENERGY|dG)\s*=\s*\S+\s*)?(?:\[[^]]*\]\s*)?(\S*)", re.IGNORECASE
)


class _Base(NamedTuple):
    line: int
    position: int
    letter: str
    partner: int
    previous: int | None
    """Only CT has it."""


def _base(line: Line) -> _Base | None:
    if not (row := _ROW.fullmatch(line.text)):
        return None
    return _Base(
        line=line.number,
        position=int(row[1]),
        letter=row[2],
        partner=int(row[4] or row[5]),
        previous=int(row[3]) if row[3] else None,
    )


def is_in(lines: list[Line]) -> bool:
    return any(_ROW.fullmatch(line.text) for line in lines)


def records(lines: list[Line]) -> Iterator[Record]:
    """Folding programs list several folds of a sequence, the best first. That one is kept."""
    tables = _tables([line for line in lines if not line.text.startswith("#")] or lines)
    for _, folds in groupby(tables, lambda table: [it.letter for it in map(_base, table) if it]):
        first, *others = folds
        yield Record(first, (first_fold_note(1 + len(others)),) if others else ())


def _tables(lines: list[Line]) -> Iterator[list[Line]]:
    """A table starts at base 1, with the text above that."""
    start = end = 0
    for at, base in enumerate(map(_base, lines)):
        if base:
            if base.position == 1 and end > start:
                yield lines[start:end]
                start = end
            end = at + 1
    yield lines[start:]


def alignment(record: list[Line], name: str) -> Alignment:
    read = list(map(_base, record))
    first = next((at for at, base in enumerate(read) if base), 0)
    bases = []
    for line, base in zip(record[first:], read[first:], strict=True):
        if not base:
            raise Fault("expected a row of CT or BPSEQ: a number, a base and numbers", line.number)
        bases.append(base)
        if base.position != len(bases):
            raise Fault(f"expected base {len(bases)}, not {base.position}", line.number)
        if base.previous == 0 and base.position > 1:
            raise Fault("a second molecule starts here, and a motif is one", line.number)
    if first and bases[0].previous is not None:
        name = _ct_name(record[first - 1], len(bases)) or name
    letters = [Line(base.line, base.letter) for base in bases]
    return checked(name, {name: letters}, Structure(pairs=_pairs(bases), lines=letters))


def _ct_name(line: Line, length: int) -> str:
    if not (header := _CT_HEADER.match(line.text)):
        return ""
    if int(header[1]) != length:
        cause = f"the header counts {header[1]} bases, but {length} follow"
        raise Fault(f"{cause}: is the file cut short?", line.number)
    return visible(header[2])


def _pairs(bases: list[_Base]) -> tuple[tuple[int, int], ...]:
    for line, position, _, partner, _ in bases:
        claim = f"base {position} pairs with {partner}"
        if partner == position:
            raise Fault(f"base {position} pairs with itself", line)
        if partner > len(bases):
            raise Fault(f"{claim}, but there are {len(bases)}: is the file cut short?", line)
        if partner and bases[partner - 1].partner != position:
            raise Fault(f"{claim}, but that has the partner {bases[partner - 1].partner}", line)
    return tuple((x.position - 1, x.partner - 1) for x in bases if x.partner > x.position)
