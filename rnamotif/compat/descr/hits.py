"""The scorer's detailed text as `Hit` objects."""

import re
from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import NamedTuple

from rnamotif.compat.descr.language.motif import DescrMotif
from rnamotif.motif.alignment import packed_slots
from rnamotif.motif.alphabet import ANY, LETTERS
from rnamotif.motif.hit import MATCHED, MISMATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit
from rnamotif.motif.model import Letter, String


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
        self._patterns = {
            index: _pattern_of(part)
            for index, part in enumerate(motif.parts)
            if isinstance(part, String) and _has_several_optional_runs(part)
        }

    def _slots(self, printed: Printed) -> bytes:
        """Records where the pattern lies in each element whose length does not settle that."""
        slots, letters = [0] * len(printed.marks), printed.letters.upper()
        for index, pattern in self._patterns.items():
            left, right = printed.boundaries[index : index + 2]
            pairs = zip(letters[left:right], printed.marks[left:right], strict=True)
            text = "".join(chr(x if mark == ord(MATCHED) else mark) for x, mark in pairs)
            if found := pattern.fullmatch(text):
                groups = enumerate(found.groups())
                slots[left:right] = (2 * (at + n) + 1 for at, x in groups for n in range(len(x)))
        return packed_slots(slots)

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
            slots=self._slots(printed) if self._patterns else b"",
            score=_score(printed.score.decode(errors="replace")),
        )


def _has_several_optional_runs(string: String) -> bool:
    return sum(optional for optional, _ in groupby(x.optional for x in string.letters)) > 1


def _pattern_of(string: String) -> re.Pattern[str]:
    """Returns an expression with a group for each position, in which a mismatch is its mark."""

    def allowed(letter: Letter) -> str:
        if letter.code == ANY:
            return "(.)"
        fitting = (LETTERS[code] for code in range(1, ANY) if not code & ~letter.code)
        return f"([{''.join(fitting)}{MISMATCHED}])"

    runs = (
        (optional, list(run)) for optional, run in groupby(string.letters, lambda x: x.optional)
    )
    # The empty groups keep the numbering, where a group for each optional letter would backtrack
    # for exponentially long.
    return re.compile(
        "".join(
            f"(.{{0,{len(run)}}})" + "()" * (len(run) - 1)
            if optional
            else "".join(map(allowed, run))
            for optional, run in runs
        )
    )


def _score(text: str) -> float | str:
    """A number where it is spelled as RNAMotif spells one."""
    if found := re.fullmatch(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{3})?", text):
        return float(text) if found[2] else int(text)
    return re.sub(r"\s", " ", text)
