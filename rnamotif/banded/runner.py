"""Runs band plans over strands of sequence. One `BandFilter` serves one thread."""

import ctypes
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, cast

from rnamotif.alphabet import BARRIER, BASES_OF
from rnamotif.banded import structs
from rnamotif.banded.plan import BandPlan
from rnamotif.banded.structs import INFINITE, Job, Knot, Plan, Step
from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import ints, point_at, struct_array, zeroed, zeros
from rnamotif.jit.sizes import LANES, SHORT_LANES, TILE
from rnamotif.motif.bias import skew_terms
from rnamotif.motif.limits import MAX_PARTS, MAX_SEED_WIDTH
from rnamotif.motif.seed import Seed
from rnamotif.wcsp.structs import Bias

_STEP_SIZE = ctypes.sizeof(Step)
_END = bytes([BARRIER]) * (2 * LANES)
_BASE_TABLES = bytes(
    times * bases[0] if len(bases) == 1 else 128 for times in (4, 1) for bases in BASES_OF
)


class Window(NamedTuple):
    """Positions are those of `BandFilter.codes`."""

    plan: int
    diagonal: int
    start: int
    """The record, or its piece between masked regions, that a placement must lie in."""
    end: int
    shift: int
    """From these positions to those of the strand as it was given."""
    ungapped: int
    """The seed's scores."""
    gapped: int


class Placement(NamedTuple):
    """The cheapest in one window."""

    cost: int
    """A lower bound. It is exact unless the plan left something out."""
    boundaries: list[int]


def context(plan: BandPlan) -> tuple[int, int]:
    """How far before and after a hit's start the letters that decide it can lie."""
    before = 2 * plan.band + (plan.seed.width if plan.seed else 0) + 2
    return before, before + plan.length


def plan_structs(plans: Sequence[BandPlan], ceilings: Sequence[int]) -> Any:
    """All threads can share them."""
    terms = ints(skew_terms(max(context(plan)[1] for plan in plans)))
    built = [
        Plan(
            length=plan.length,
            band=plan.band,
            ceiling=ceiling,
            has_bias=plan.bias is not None,
            bias=Bias(allowance=plan.bias or 0, terms=terms),
            step_count=len(plan.steps) // _STEP_SIZE,
            steps=point_at(plan.steps, Step),
            knot_count=plan.knot_count,
            data=point_at(plan.data),
            has_seed=plan.seed is not None,
            ungapped_scores=point_at(plan.ungapped_scores),
            gapped_scores=point_at(plan.gapped_scores),
            **(plan.seed or Seed(0, 0))._asdict(),
        )
        for plan, ceiling in zip(plans, ceilings, strict=True)
    ]
    return struct_array(Plan, built)


class BandFilter:
    """For strands of up to `capacity` codes. Its memory costs nothing until it is used."""

    def __init__(self, plans: Sequence[BandPlan], shared: Any, capacity: int) -> None:
        band, longest = max(it.band for it in plans), max(it.length for it in plans)
        shortest = max(min(it.length - 2 * it.band for it in plans), 1)
        padding = 2 * band + MAX_SEED_WIDTH + 2
        segments = capacity // (shortest + 1) + 1
        room = capacity + (segments + 1) * padding + longest + 4 * LANES
        self.codes = point_at(zeroed(room))
        self.job = Job(
            shortest=shortest,
            padding=padding,
            codes=self.codes,
            dinucleotides=point_at(zeroed(room)),
            base_tables=point_at(_BASE_TABLES),
            segments=zeros(segments, structs.Segment),
            plans=shared,
            plan_count=len(plans),
            ceiling=INFINITE,
            cancelled=zeros(1),
            candidates=zeros(room, structs.Candidate),
            starts=zeros(LANES),
            letters=point_at(zeroed((longest + 2 * MAX_SEED_WIDTH + 2 * TILE) * LANES)),
            scores=point_at(zeroed((4 * MAX_SEED_WIDTH + 4) * LANES)),
            window=_tables(plans, 2 * band + 1, longest),
            boundaries=zeros(MAX_PARTS + 1),
        )

    def lay_out(self, strand: bytes | bytearray) -> None:
        self.job.source, self.job.size = point_at(strand + _END), len(strand)
        entry_point("banded", "lay_out")(self.job)

    def placements(self) -> Iterator[tuple[Window, Placement]]:
        """In the strand that was laid out last, below each plan's ceiling and the job's."""
        job, advance = self.job, entry_point("banded", "next_placement")
        job.plan, job.candidate, job.candidate_count = -1, 0, 0
        while advance(job):
            yield self._window_of(job.candidate - 1), self._placement()

    def in_box(self, low: Sequence[int], high: Sequence[int], ceiling: int) -> Placement | None:
        """The cheapest in the last window of `placements`, with boundaries in these ranges."""
        job = self.job
        job.window.low, job.window.high, job.cost = ints(low), ints(high), ceiling
        return self._placement() if entry_point("banded", "placement_in_box")(job) else None

    def windows(self) -> Iterator[Window]:
        """Every one that has a seed, whatever it costs."""
        job = self.job
        for plan in range(job.plan_count):
            job.plan = plan
            yield from map(self._window_of, range(entry_point("banded", "find_seeds")(job)))

    def _placement(self) -> Placement:
        plan, boundaries = self.job.plans[self.job.plan], cast(Any, self.job.boundaries)
        return Placement(self.job.cost, boundaries[: plan.steps[plan.step_count - 1].last + 1])

    def _window_of(self, candidate: int) -> Window:
        seed = self.job.candidates[candidate]
        segment = self.job.segments[seed.segment]
        return Window(
            plan=self.job.plan,
            diagonal=seed.diagonal,
            start=segment.start,
            end=segment.end,
            shift=segment.shift,
            ungapped=seed.ungapped,
            gapped=seed.gapped,
        )


def _tables(plans: Sequence[BandPlan], width: int, longest: int) -> structs.Window:
    stride = 2 * (-(-width // SHORT_LANES) + 1) * SHORT_LANES
    table = (width + 1) * stride
    tables = max(
        len(it.steps) // _STEP_SIZE + it.knot_count + 3 * it.longest_element for it in plans
    )

    def rows(count: int = 1, skipped: int = 0) -> Any:
        return point_at(zeroed(count * stride), offset=skipped * stride)

    knots = [
        Knot(excluded=zeros(width + 1), five=rows(), three=rows())
        for _ in range(max(plan.knot_count for plan in plans))
    ]
    return structs.Window(
        memory=point_at(zeroed((tables + 1) * table)),
        placed=rows(width + 2, skipped=1),
        deleted=rows(width + 2, skipped=1),
        spare=rows(width + 2, skipped=1),
        beyond=rows(),
        pair_costs=rows(16),
        knots=struct_array(Knot, knots),
        counts=zeros(longest + width + 1),
        values=zeros(MAX_PARTS + 1),
    )
