"""The scorer's detailed text as `Hit` objects."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from rnamotif.compat.descr.language.motif import DescrMotif
from rnamotif.motif.hit import MATCHED, MISMATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit


class Printed(NamedTuple):
    """It sorts in the order of our output."""

    record: int
    start: int
    end: int
    strand: int
    boundaries: tuple[int, ...]
    letters: bytes
    marks: bytes
    score: bytes
    header: bytes


class HitMaker:
    def __init__(self, motif: DescrMotif) -> None:
        self._motif, descriptor = motif, motif.descriptor
        self._element_count, self._core = len(descriptor.elements), descriptor.core
        self._first_strands = [motif.boundaries[part.name][0] for part in motif.parts]

    def split(self, text: bytes) -> Iterator[Printed]:
        lines, previous = iter(text.split(b"\n")), b""
        for header, line, detail in zip(lines, lines, lines, strict=False):
            head, strand, position, length, *words = line.rsplit(None, self._element_count + 3)
            words = [word.strip(b".") for word in words[self._core.start : self._core.stop]]
            record, marks = detail.split()
            start = int(position) - (int(length) - 1) * (strand == b"1")
            previous = previous if header == previous else header
            yield Printed(
                record=int(record),
                start=start,
                end=start + int(length) - 1,
                strand=int(strand),
                boundaries=tuple(accumulate(map(len, words), initial=0)),
                letters=b"".join(words),
                marks=marks,
                score=head.partition(b" ")[2].strip(),
                header=previous,
            )

    def hit(self, printed: Printed) -> Hit:
        marks, edges = printed.marks.decode(), printed.boundaries
        costs, structure = [0] * self._motif.cost_count, []
        for index, (symbol, first) in enumerate(
            zip(self._motif.symbols, self._first_strands, strict=True)
        ):
            own = marks[edges[index] : edges[index + 1]]
            if not own.strip(MATCHED):
                structure.append(symbol * len(own))
                continue
            is_unpaired = [mark in (MISPAIRED, MISMATCHED_AND_MISPAIRED) for mark in own]
            structure += ["." if it else symbol for it in is_unpaired]
            costs[first] += own.count(MISMATCHED) + own.count(MISMATCHED_AND_MISPAIRED)
            costs[first] += sum(is_unpaired) * (index == first)
        name, _, description = printed.header[1:].decode(errors="replace").partition(" ")
        return Hit(
            seq_id=name,
            start=printed.start,
            end=printed.end,
            strand="+-"[printed.strand],
            motif=self._motif.name,
            cost=sum(costs),
            sequence=printed.letters.decode().upper(),
            structure="".join(structure),
            marks=marks,
            boundaries=edges,
            costs=tuple(costs),
            model=self._motif,
            description=description,
            record=printed.record,
            score=_score(printed.score.decode(errors="replace")),
        )


def _score(text: str) -> float | str:
    """A number where it is spelled as RNAMotif spells one."""
    if found := re.fullmatch(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{3})?", text):
        return float(text) if found[2] else int(text)
    return re.sub(r"\s", " ", text)
