"""The kinds of cost function, as data that any number of solvers can share."""

import ctypes
from array import array
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from rnamotif.runtime.jit.memory import ints, struct_array, zeros
from rnamotif.wcsp import structs
from rnamotif.wcsp.structs import FAR, TOP, Aligner, Callback, Distance, Function, Node, Table

CACHE_INTS = 1 << 14

C_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)


def _anywhere() -> Distance:
    return Distance(low=-FAR, high=FAR)


def power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()


class DistanceCost(NamedTuple):
    scope: tuple[int, ...]
    low: int
    high: int
    ideal_low: int
    ideal_high: int
    short: int = 0
    long: int = 0
    cap: int = TOP

    @property
    def is_hard(self) -> bool:
        """Whether every allowed distance is free."""
        too_short = self.short and self.low < self.ideal_low
        return not (self.cap and (too_short or (self.long and self.high > self.ideal_high)))

    def build(self) -> Function:
        reach = max(abs(self.low), abs(self.high))
        distance = Distance(
            low=self.low,
            high=self.high,
            ideal_low=self.ideal_low,
            ideal_high=self.ideal_high,
            short=self.short,
            long=self.long,
            cap=self.cap,
        )
        return Function(kind=structs.DISTANCE, reach=reach, distance=distance)


class TableCost(NamedTuple):
    scope: tuple[int, ...]
    costs: "array[int]"
    first_x: int
    first_y: int = 0
    width: int = 1

    def build(self) -> Function:
        table = Table(
            costs=ints(self.costs), first_x=self.first_x, first_y=self.first_y, width=self.width
        )
        return Function(kind=structs.TABLE, reach=FAR, distance=_anywhere(), table=table)


class CallbackCost(NamedTuple):
    scope: tuple[int, ...]
    pointer: Any
    semi_convex_x: bool
    semi_convex_y: bool

    @classmethod
    def of(
        cls, scope: tuple[int, ...], cost: Callable[[int, int], int], semi_convex: Sequence[int]
    ) -> "CallbackCost":
        return cls(scope, C_FUNCTION(cost), scope[0] in semi_convex, scope[-1] in semi_convex)

    def build(self) -> Function:
        address = ctypes.cast(self.pointer, ctypes.c_void_p).value
        callback = Callback(
            address=address, semi_convex_x=self.semi_convex_x, semi_convex_y=self.semi_convex_y
        )
        return Function(kind=structs.CALLBACK, reach=FAR, distance=_anywhere(), callback=callback)


class PatternCost(NamedTuple):
    """A string or a helix. The fields are those of `Aligner`."""

    scope: tuple[int, ...]
    tables: "array[int]"
    table_of: Sequence[int]
    optional: Sequence[int]
    shortest: int
    longest: int
    gaps: int
    gap_cost: int
    gap_letters: int
    mismatches: int | None
    """None where the limit cannot be passed."""
    mispairs: int | None = None
    deletions: bool = False
    length_costs: Sequence[int] = (0,)
    loop: tuple[int, int] = (0, 0)

    def build(self) -> Function:
        paired = len(self.scope) == 4
        return Function(
            kind=structs.HELIX if paired else structs.STRING,
            reach=2 * self.longest + self.loop[1] if paired else self.longest,
            distance=Distance(low=self.loop[0], high=self.loop[1]),
            aligner=self._aligner(paired),
        )

    def _tail(self) -> int:
        """The rows after the optional ones, if those are alike and adjacent, and nothing gaps."""
        run = [row for row, count in enumerate(self.optional) if count]
        if self.gaps or len({self.table_of[row] for row in run}) != 1:
            return 0
        return len(self.optional) - 1 - run[-1] if run[-1] - run[0] < len(run) else 0

    def _aligner(self, paired: bool) -> Aligner:
        gapless = not self.gaps and not any(self.optional[: self.shortest])
        lengths = (self.longest - self.shortest + 1) * (2 * self.gaps + 1 if paired else 1)
        entry_size = structs.ENTRY_COSTS + lengths
        entries = power_of_two(max(CACHE_INTS // entry_size, 16))
        error_counts = ((self.mismatches or 0) + 1) * ((self.mispairs or 0) + 1)
        row_states = (
            1 if gapless else (sum(self.optional) + 1) * (self.gaps + 1) ** 2 * error_counts
        )
        counted = 0 if self.mismatches is None else structs.MISMATCH_5 | structs.MISMATCH_3
        return Aligner(
            paired=paired,
            rows=len(self.table_of),
            tables=ints(self.tables),
            table_of=ints(self.table_of),
            optional=ints(self.optional),
            gapless=gapless,
            tail=self._tail(),
            shortest=self.shortest,
            longest=self.longest,
            length_costs=ints(self.length_costs),
            gaps=self.gaps,
            gap_cost=self.gap_cost,
            gap_letters=self.gap_letters,
            deletions=self.deletions,
            counted=counted | (0 if self.mispairs is None else structs.MISPAIR),
            mismatches=self.mismatches or 0,
            mispairs=self.mispairs or 0,
            cache_mask=entries - 1,
            entry_size=entry_size,
            nodes=zeros(2 + len(self.table_of) * row_states, Node),
            slots=zeros(power_of_two(2 * row_states)),
            slot_mask=power_of_two(2 * row_states) - 1,
        )


class LayersCost(NamedTuple):
    """A multiplex or a site. The fields are those of `Layers` and, by track, of `Track`."""

    scope: tuple[int, ...]
    backward: Sequence[bool]
    shifts: Sequence[int]
    gaps: Sequence[tuple[int, int]]
    tables: "array[int]"
    table_of: Sequence[int]
    shortest: int
    length_costs: Sequence[int]
    mispairs: int = 0
    mispair_cost: int = 0
    has_width: bool = True

    def build(self) -> Function:
        tracks = [
            structs.Track(backward=backward, shift=shift, gap_low=low, gap_high=high)
            for backward, shift, (low, high) in zip(
                self.backward, self.shifts, [(0, 0), *self.gaps], strict=True
            )
        ]
        layers = structs.Layers(
            count=len(tracks),
            tracks=struct_array(structs.Track, tracks),
            has_width=self.has_width,
            shortest=self.shortest,
            longest=len(self.table_of),
            length_costs=ints(self.length_costs),
            mispairs=self.mispairs,
            mispair_cost=self.mispair_cost,
            tables=ints(self.tables),
            table_of=ints(self.table_of),
        )
        reach = len(tracks) * len(self.table_of) + sum(high for _, high in self.gaps)
        return Function(kind=structs.LAYERS, reach=reach, distance=_anywhere(), layers=layers)


class GappedCost(NamedTuple):
    """A string or a helix with priced gaps. The fields are those of `Gapped`."""

    scope: tuple[int, ...]
    rows: Sequence[structs.GappedRow]
    longest: int
    has_unknown: bool
    reach: int
    """The most by which its end lies after its start."""

    @property
    def cells(self) -> int:
        return int((self.longest + 1) ** (len(self.scope) // 2))

    def build(self) -> Function:
        entries = power_of_two(max(16 * CACHE_INTS // self.cells, 1))
        gapped = structs.Gapped(
            paired=len(self.scope) == 4,
            row_count=len(self.rows),
            rows=struct_array(structs.GappedRow, self.rows),
            longest=self.longest,
            has_unknown=self.has_unknown,
            five_low=-FAR,
            five_high=FAR,
            three_low=-FAR,
            three_high=FAR,
            planes=zeros(4 * (len(self.rows) + 1) * self.cells),
            cache=zeros(entries * (structs.GAPPED_HEAD + self.cells)),
            cache_mask=entries - 1,
            entry_size=structs.GAPPED_HEAD + self.cells,
        )
        return Function(kind=structs.GAPPED, reach=self.reach, gapped=gapped)


class SkippableCost(NamedTuple):
    """The cheaper of a string or helix, and a flat price for any letters in its place."""

    scope: tuple[int, ...]
    matched: PatternCost | GappedCost
    cost: int
    longest: int

    def build(self) -> Function:
        function = self.matched.build()
        function.skipping = structs.Skipping(allowed=True, cost=self.cost, longest=self.longest)
        return function


class BiasCost(NamedTuple):
    """The skew of the base composition between two variables, beyond an allowance."""

    scope: tuple[int, ...]
    allowance: int
    terms: "array[int]"

    def build(self) -> Function:
        bias = structs.Bias(allowance=self.allowance, terms=ints(self.terms))
        return Function(
            kind=structs.BIAS, reach=FAR, distance=Distance(high=len(self.terms) - 1), bias=bias
        )


class CutCost(NamedTuple):
    """For each end that lies in missing sequence. Each window says where that is, and the cost."""

    scope: tuple[int, ...]

    def build(self) -> Function:
        return Function(kind=structs.CUT, reach=FAR)


class InArm(NamedTuple):
    """A function that costs nothing where the two ends of an optional arm meet."""

    scope: tuple[int, ...]
    inner: "CostFunction"
    arm: tuple[int, int]

    def build(self) -> Function:
        function = self.inner.build()
        function.in_arm, function.arm_first, function.arm_last = True, *self.arm
        return function


def variables_of(function: "CostFunction") -> tuple[int, ...]:
    """All that its cost depends on."""
    return (*function.scope, *function.arm) if isinstance(function, InArm) else function.scope


CostFunction = (
    DistanceCost
    | TableCost
    | CallbackCost
    | PatternCost
    | LayersCost
    | GappedCost
    | SkippableCost
    | BiasCost
    | CutCost
    | InArm
)
