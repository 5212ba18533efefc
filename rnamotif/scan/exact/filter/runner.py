"""Runs plans on the strands of one thread."""

import ctypes
import hashlib
from collections.abc import Sequence
from typing import Any

from rnamotif.motif.alphabet import ANY, BARRIER, BASES_OF
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import point_at, zeroed, zeros
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.scan.exact.filter import structs
from rnamotif.scan.exact.filter.plan import Plan
from rnamotif.scan.exact.filter.structs import (
    MAX_MEMORY,
    MAX_REACH,
    SEGMENTS,
    Encoding,
    Stage,
    StageLayout,
    StageStep,
)

MARGIN = MAX_REACH + 8 * LANES
USUAL_SIZE = 1 << 18
"""Positions a call, until the input tells."""
SMALLEST_TRIAL, LARGEST_TRIAL = 1 << 13, 1 << 17
TRIAL_GROWTH = 8
LONGEST_WITHOUT_TRIAL = 1 << 25


class Plane:
    """A strand as the filter reads it, and the scratch memory that all motifs work in.

    `codes` is the plus strand, which must have MARGIN readable bytes on each side.
    """

    def __init__(self, codes: Any, capacity: int, span: int) -> None:
        # The planes differ by an odd number of vectors, so that they use different cache sets.
        size = (capacity + 2 * MARGIN) // 4096 * 4096 + 4096 + 9 * LANES
        planes, scratch = zeroed(6 * size), zeroed(2 * MAX_MEMORY + MAX_REACH)
        bases = bytes(each[0] if each else 0 for each in BASES_OF)
        unknown = bytes(code in (ANY, BARRIER) for code in range(16))
        bits = bytes([*(base >> 1 for base in bases), *(base & 1 for base in bases), *unknown])
        self.encoding = Encoding(
            codes=codes,
            span=span,
            base_of=point_at(bases + bytes(3 - base for base in bases)),
            unknown=point_at(bytes(255 * flag for flag in unknown)),
            noise=point_at(hashlib.shake_128().digest(structs.NOISE_SIZE)),
            to_second=size,
            bases=point_at(planes, offset=MARGIN),
            bit_of=point_at(bytes(bit << shift for shift in range(SEGMENTS) for bit in bits)),
            packed_plus=point_at(planes, offset=2 * size + MARGIN),
            packed_minus=point_at(planes, offset=4 * size + MARGIN),
            starts=zeros(LANES),
        )
        self.stage = Stage(
            to_second=size,
            scratch=point_at(scratch, offset=-structs.ZEROS),
            scratch_ints=point_at(scratch, ctypes.c_int64, -structs.ZEROS),
        )
        self.cancelled = zeros(2)

    def renew(self, size: int) -> None:
        """Takes note that there are new codes, and how many with their two barriers."""
        encoding = self.encoding
        encoding.size, encoding.has_packed_plus, encoding.has_packed_minus = size, False, False

    def turn_to(self, is_minus: bool) -> None:
        self.encoding.is_minus, self.encoding.has_bases = is_minus, False


class Cascade:
    """A plan at work. Now and then it tries its stages on a sample, and keeps those that pay."""

    def __init__(self, plan: Plan, plane: Plane) -> None:
        self.plan, self._plane, stages = plan, plane, len(plan.estimates)
        self._cascade = cascade = structs.Cascade(
            layouts=point_at(plan.code.layouts, StageLayout),
            steps=point_at(plan.code.steps, StageStep),
            order=zeros(stages),
            passed=zeros(stages),
            stage=plane.stage,
            encoding=ctypes.pointer(plane.encoding),
            counts=zeros(SEGMENTS),
        )
        cascade.stage.tables = point_at(plan.code.tables)
        cascade.stage.numbers = point_at(plan.code.numbers, ctypes.c_int64)
        self.rates = [estimate.rate for estimate in plan.estimates]
        self._arrange(plan.cascade(self.rates, USUAL_SIZE))
        self._positions = self._next_trial = 0

    def sift(self, anchors: Any) -> int:
        """Puts the anchors that pass in `anchors`, which needs room for all and a TILE more."""
        cascade, size = self._cascade, self._plane.encoding.size - 1
        cascade.anchors, cascade.stage.cancelled = anchors, self._plane.cancelled
        if size >= SMALLEST_TRIAL and self._positions >= self._next_trial and len(self.rates) > 1:
            sample = max(self._positions // (4 * TRIAL_GROWTH), SMALLEST_TRIAL)
            self._try_stages(min(sample, size, LARGEST_TRIAL))
            self._arrange(self.plan.cascade(self.rates, max(size, USUAL_SIZE)))
            wait = min(TRIAL_GROWTH * (self._positions + size), LONGEST_WITHOUT_TRIAL)
            self._next_trial = self._positions + wait
        self._positions += size
        cascade.last = size
        return entry_point("filter", "sift")(cascade)

    def _try_stages(self, size: int) -> None:
        """The sparse stages follow the weakest dense one. The last always runs, so is not tried."""
        estimates, cascade = self.plan.estimates, self._cascade
        dense = [index for index, estimate in enumerate(estimates) if estimate.is_dense]
        sparse = range(len(dense), len(estimates) - 1)
        cascade.last = size
        for order in [dense[0], *sparse], *([index] for index in dense[1:]):
            self._arrange(order)
            entry_point("filter", "sift")(cascade)
            for place, index in enumerate(order):
                # If next to none pass, the sample tells only that the rate is low.
                least, most = cascade.passed[place] / size, (cascade.passed[place] + 1) / size
                self.rates[index] = min(max(estimates[index].rate, least), most)

    def _arrange(self, order: Sequence[int]) -> None:
        self.order, self._cascade.stage_count = order, len(order)
        for place, index in enumerate(order):
            self._cascade.order[place] = index
