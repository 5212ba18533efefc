"""Packs programs into arrays for the kernels, with every cost rounded down to a byte.

Up to a bound of 254 nothing is rounded. At a bound of 300, the unit is 2 and the bound 150. Letters
that cost 3, 3 and 5 would then add up to 1 + 1 + 2. So a word adds its own costs in finer units
where they fit a byte, and rounds once: 11 // 2 = 5.
"""

from array import array
from collections.abc import Iterable, Sequence
from functools import cache

from rnamotif.runtime.jit.sizes import LANES
from rnamotif.scan.exact.filter import prices, structs
from rnamotif.scan.exact.filter.hardening import packed_row
from rnamotif.scan.exact.filter.pieces import FREE_LETTER, NEVER, Contact, Lookup, Row, Stem, Word
from rnamotif.scan.exact.filter.plan import Code
from rnamotif.scan.exact.filter.stage import PACKED_KINDS, DraftStep, Program, Shape
from rnamotif.scan.exact.filter.structs import DEAD, Grid, StageLayout, StageStep

MOST_FRACTION_BITS = 4
_WITH_FRACTIONS = (
    *(structs.STRING, structs.DENSE_STRING, structs.ONE_GAP_STRING, structs.BANDED_STRING),
    structs.HELIX,
)


def assemble(programs: Sequence[Program], bound: int, solver_cycles: float) -> Code:
    assembler = _Assembler(unit=bound // DEAD + 1)
    layouts, steps = [], list[StageStep]()
    for program in programs:
        layout = StageLayout(
            first_step=len(steps),
            step_count=len(program.drafts),
            stride=program.stride,
            width=program.width,
            is_packed=program.is_packed,
            bound=0 if program.is_packed else bound // assembler.unit,
            reach_low=program.reach[0],
            reach_high=program.reach[1],
            gathered=program.gathered,
            totals=program.totals,
            states=program.states,
            worthwhile=1 + int(program.cycles * LANES / solver_cycles),
        )
        layouts.append(layout)
        steps += [assembler.step(it, program.stride) for it in program.drafts]
    return Code(
        layouts=b"".join(map(bytes, layouts)),
        steps=b"".join(map(bytes, steps)),
        tables=bytes(assembler.tables),
        numbers=assembler.numbers.tobytes(),
    )


class _Assembler:
    def __init__(self, unit: int) -> None:
        self.unit = unit
        self.tables, self.numbers = bytearray(), array("q")
        self._table, self._row = cache(self._add_table), cache(self._row_bytes)

    def step(self, draft: DraftStep, stride: int) -> StageStep:
        step = StageStep(kind=draft.kind, turn=draft.turn)
        for name in "target", "left", "right":
            if shape := getattr(draft, name):
                setattr(step, name, self._grid(shape, stride))
        terms, word = draft.terms, draft.word
        if draft.kind == structs.SLIDE:
            terms = [(self._bytes([cost])[0], offset) for cost, offset in terms]
        if isinstance(word, Lookup):
            step.length, step.tables = word.size, self._table(word.partners)
        elif word:
            offsets = self._describe(step, word, draft.rows, draft.share_read)
            terms = [(one * stride, other * stride) for one, other in offsets]
        if terms:
            step.rows, step.offsets = len(terms), len(self.numbers)
            self.numbers.extend([number for term in terms for number in term])
        return step

    def _grid(self, shape: Shape, stride: int) -> Grid:
        lengths = shape.lengths
        return Grid(
            offset=structs.ZEROS if shape.offset is None else shape.offset,
            pitch=shape.pitch,
            stride=0 if shape.offset is None else stride,
            size=shape.size,
            shortest=lengths.shortest,
            longest=lengths.longest,
            start_low=shape.starts[0],
            start_high=shape.starts[1],
            end_low=shape.ends[0],
            end_high=shape.ends[1],
            length_costs=self._table(self._bytes(lengths.costs)) if lengths.costs else structs.FREE,
        )

    def _describe(
        self, step: StageStep, word: Word, rows: Sequence[Row], share_read: float
    ) -> Sequence[tuple[int, int]]:
        """Returns by row the offsets of its two letters, for the kernels that need them."""
        bits = self._fraction_bits(word, rows) if step.kind in _WITH_FRACTIONS else 0
        step.length, step.errors, step.gaps = len(rows), word.errors, word.gaps
        step.gap_cost, step.deletions = self._bytes([word.gap_cost], bits)[0], word.deletions
        offsets: Sequence[tuple[int, int]] = ()
        is_packed = step.kind in PACKED_KINDS.values()
        if isinstance(word, Stem):
            step.length -= word.trailing
            step.column_costs = self._table(self._bytes(word.column_costs))
            offsets = word.offsets if isinstance(word, Contact) else ()
            tables = [packed_row(row) if is_packed else self._row(row, None, bits) for row in rows]
        elif is_packed:
            offsets = [(at, at) for at, row in enumerate(rows) if not row.is_free]
            tables = [packed_row(rows[at]) for at, _ in offsets]
        elif word.gaps:
            # One kernel looks a letter up alone, and another as both letters of a pair.
            tables = [self._row(FREE_LETTER, row, bits) for row in rows]
        else:
            offsets = _in_twos(rows, neighbours=step.kind == structs.DENSE_STRING)
            tables = [
                self._row(rows[a], FREE_LETTER if a == b else rows[b], bits) for a, b in offsets
            ]
        step.rows, step.tables = len(tables), self._table(b"".join(tables))
        step.first_check, step.fraction_bits = prices.rows_read(len(tables), share_read), bits
        return offsets

    def _fraction_bits(self, word: Word, rows: Sequence[Row]) -> int:
        """As many as keep every allowed sum below DEAD."""
        if self.unit == 1:
            return 0
        highest = sum(max({*row.costs, 0} - {NEVER}) for row in rows) + word.gaps * word.gap_cost
        fitting = (
            it for it in range(MOST_FRACTION_BITS + 1) if (highest << it) // self.unit < DEAD
        )
        return max(fitting, default=0)

    def _row_bytes(self, row: Row, second: Row | None, bits: int) -> bytes:
        """A column, or two letters."""
        if second is None:
            return self._bytes(row.costs, bits) + row.errors
        costs = [a + b for a in row.costs for b in second.costs]
        return self._bytes(costs, bits) + bytes([a + b for a in row.errors for b in second.errors])

    def _bytes(self, costs: Iterable[int], bits: int = 0) -> bytes:
        limit, unit = DEAD * self.unit >> bits, self.unit
        return bytes([DEAD if cost > limit else (cost << bits) // unit for cost in costs])

    def _add_table(self, table: bytes) -> int:
        self.tables += table
        return len(self.tables) - len(table)


def _in_twos(rows: Sequence[Row], neighbours: bool) -> list[tuple[int, int]]:
    """The letters that matter, two at a time. One that is left alone stands twice."""
    twos: list[tuple[int, int]] = []
    for offset, row in enumerate(rows):
        if row.is_free:
            continue
        one, other = twos[-1] if twos else (0, -1)
        if one == other and (not neighbours or offset == one + 1):
            twos[-1] = one, offset
        else:
            twos.append((offset, offset))
    return twos
