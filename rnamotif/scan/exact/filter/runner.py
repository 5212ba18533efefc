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
    Encoding,
    Stage,
    StageLayout,
    StageStep,
)

USUAL_SIZE = 1 << 18
"""Positions a call, until the input tells."""
SMALLEST_TRIAL, LARGEST_TRIAL = 1 << 13, 1 << 17
TRIAL_GROWTH = 8
LONGEST_WITHOUT_TRIAL = 1 << 25


class Plane:
    """A strand as the filter reads it, and the scratch memory that all motifs work in.

    The strand stands twice: one base a byte, and each base with the next. Both have wide margins.
    """

    def __init__(self, capacity: int) -> None:
        to_pairs = capacity // LANES * LANES + 2 * MAX_REACH
        letters, scratch = zeroed(2 * to_pairs + LANES), zeroed(2 * MAX_MEMORY + MAX_REACH)
        self.bases = point_at(letters, offset=MAX_REACH)
        self._encoding = Encoding(
            plane=self.bases,
            pairs=point_at(letters, offset=MAX_REACH + to_pairs),
            base_of=point_at(bytes(bases[0] if bases else 0 for bases in BASES_OF)),
            unknown=point_at(bytes(3 * (code in (ANY, BARRIER)) for code in range(16))),
            noise=point_at(hashlib.shake_128().digest(structs.NOISE_SIZE)),
        )
        self.stage = Stage(
            to_pairs=to_pairs,
            scratch=point_at(scratch, offset=-structs.ZEROS),
            scratch_ints=point_at(scratch, ctypes.c_int64, -structs.ZEROS),
        )
        self.cancelled = zeros(2)

    def encode(self, codes: Any, size: int) -> None:
        self._encoding.codes, self._encoding.size = codes, size
        entry_point("filter", "encode")(self._encoding)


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
            plane=plane.bases,
        )
        cascade.stage.tables = point_at(plan.code.tables)
        cascade.stage.numbers = point_at(plan.code.numbers, ctypes.c_int64)
        self.rates = [estimate.rate for estimate in plan.estimates]
        self._arrange(plan.cascade(self.rates, USUAL_SIZE))
        self._positions = self._next_trial = 0

    def sift(self, first: int, last: int, anchors: Any) -> int:
        """Puts the anchors that pass in `anchors`, which needs room for all and a TILE more."""
        cascade, size = self._cascade, last + 1 - first
        cascade.first, cascade.anchors = first, anchors
        cascade.stage.cancelled = self._plane.cancelled
        if size >= SMALLEST_TRIAL and self._positions >= self._next_trial and len(self.rates) > 1:
            sample = max(self._positions // (4 * TRIAL_GROWTH), SMALLEST_TRIAL)
            self._try_stages(min(sample, size, LARGEST_TRIAL))
            self._arrange(self.plan.cascade(self.rates, max(size, USUAL_SIZE)))
            wait = min(TRIAL_GROWTH * (self._positions + size), LONGEST_WITHOUT_TRIAL)
            self._next_trial = self._positions + wait
        self._positions += size
        cascade.last = last
        return entry_point("filter", "sift")(cascade)

    def _try_stages(self, size: int) -> None:
        """The sparse stages follow the weakest dense one. The last always runs, so is not tried."""
        estimates, cascade = self.plan.estimates, self._cascade
        dense = [index for index, estimate in enumerate(estimates) if estimate.is_dense]
        sparse = range(len(dense), len(estimates) - 1)
        cascade.last = cascade.first + size - 1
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
