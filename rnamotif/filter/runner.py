"""A plan laid out in memory for the kernels. One cascade serves one thread."""

import ctypes
import hashlib
from collections.abc import Sequence
from typing import Any

from rnamotif.alphabet import ANY, BARRIER, BASES_OF
from rnamotif.filter import structs
from rnamotif.filter.pieces import Contact, Row, Stem
from rnamotif.filter.planner import Plan
from rnamotif.filter.stage import DENSE_WIDTH, Instruction, Program, Shape
from rnamotif.filter.structs import DEAD, Encoding, Grid, Stage, Step
from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import ints, point_at, struct_array, zeroed, zeros
from rnamotif.jit.sizes import LANES, TILE

_FREE = Row(bytes(4), bytes(4))


class Plane:
    """A strand as the filter reads it, one base a byte, with room to read past both ends."""

    def __init__(self, capacity: int, span: int) -> None:
        margin = (4 * span + DENSE_WIDTH + 4 * LANES) // LANES * LANES
        self.bases = point_at(zeroed(capacity + 2 * margin), offset=margin)
        self._encoding = Encoding(
            plane=self.bases,
            base_of=point_at(bytes(bases[0] if bases else 0 for bases in BASES_OF)),
            unknown=point_at(bytes(3 * (code in (ANY, BARRIER)) for code in range(16))),
            noise=point_at(hashlib.shake_128().digest(structs.NOISE_SIZE)),
        )

    def encode(self, codes: Any, size: int) -> None:
        self._encoding.codes, self._encoding.size = codes, size
        entry_point("filter", "encode")(self._encoding)


class Cascade:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        stages = [_stage(program, plan) for program in plan.programs]
        self._cascade = structs.Cascade(struct_array(Stage, stages), len(stages))

    def sift(self, plane: Plane, first: int, last: int, anchors: Any) -> int:
        """Puts the anchors that pass in `anchors`, which needs room for all and a TILE more."""
        cascade = self._cascade
        cascade.plane, cascade.first, cascade.last, cascade.anchors = (
            plane.bases,
            first,
            last,
            anchors,
        )
        return entry_point("filter", "sift")(cascade)

    @property
    def passed(self) -> list[int]:
        """By stage, since the start."""
        return [self._cascade.stages[index].passed for index in range(self._cascade.stage_count)]


def _stage(program: Program, plan: Plan) -> Stage:
    memory = zeroed(program.memory)
    # Some cells are never written: lengths that cannot occur, and the slack after a row.
    ctypes.memset(point_at(memory), DEAD, program.memory)
    low, high = program.reach
    nothing = zeros(max(program.longest_row, high - low + 1), ctypes.c_uint8)

    def grid(shape: Shape | None) -> Grid:
        if shape is None:
            return Grid()
        shortest, longest, costs, spacing = shape.lengths
        is_gap = shape.offset is None
        return Grid(
            nothing if is_gap else point_at(memory, offset=shape.offset or 0),
            *(shape.pitch, 0 if is_gap else program.stride, shape.size),
            *(shortest, longest, spacing, *shape.starts, *shape.ends),
            point_at(costs) if costs else nothing,
        )

    steps = [
        Step(it.kind, it.turn, grid(it.target), grid(it.left), grid(it.right))
        for it in program.instructions
    ]
    for step, instruction in zip(steps, program.instructions, strict=True):
        _describe_word(step, instruction, program.stride)
    # A gapped alignment may look a little past its stretch.
    margin = structs.MAX_GAPS + TILE
    gathered = zeroed((high - low + 2 * margin) * LANES)
    return Stage(
        steps=struct_array(Step, steps),
        step_count=len(steps),
        stride=program.stride,
        width=program.width,
        bound=plan.bound,
        plane=point_at(gathered, offset=(margin - low) * LANES),
        reach_low=low,
        reach_high=high,
        totals=point_at(zeroed(program.width + LANES)),
        states=point_at(zeroed((structs.MAX_GAPS + 1) ** 2 * 2 * LANES)),
        worthwhile=1 + int(program.cycles * LANES / plan.solver_cycles),
    )


def _describe_word(step: Step, instruction: Instruction, stride: int) -> None:
    word, rows = instruction.word, instruction.rows
    if word is None:
        return
    step.length, step.errors, step.gaps = len(rows), word.errors, word.gaps
    step.gap_cost, step.deletions = word.gap_cost, word.deletions
    if isinstance(word, Contact):
        step.offsets = ints(offset * stride for offsets in word.offsets for offset in offsets)
    elif isinstance(word, Stem):
        step.length -= word.trailing
        step.column_costs = point_at(word.column_costs)
    elif word.gaps:
        rows = [_two_letters(row, _FREE) for row in rows]
    else:
        rows, offsets = _in_twos(rows)
        step.offsets = ints(offset * stride for offset in offsets)
    step.rows, step.tables = len(rows), point_at(b"".join(map(b"".join, rows)))


def _in_twos(rows: Sequence[Row]) -> tuple[list[Row], list[int]]:
    """The letters that matter, two to a row, and their offsets."""
    telling = [(offset, row) for offset, row in enumerate(rows) if not row.is_free]
    telling += [(0, _FREE)] * (len(telling) % 2)
    pairs = zip(telling[::2], telling[1::2], strict=True)
    return [_two_letters(a, b) for (_, a), (_, b) in pairs], [offset for offset, _ in telling]


def _two_letters(one: Row, other: Row) -> Row:
    tables = zip(one, other, strict=True)
    return Row(
        *(bytes(min(a + b, DEAD) for a in first for b in second) for first, second in tables)
    )
