"""The solver of one motif with duplexes, for one thread.

Its sequence is one strand of a stretch, and then the targets. The network has the boundaries of
both as its variables.
"""

import ctypes
from array import array
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rnamotif.motif.alignment import packed_slots
from rnamotif.motif.alphabet import LETTERS
from rnamotif.motif.duplex import joined
from rnamotif.motif.hit import MARKS
from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import ints, point_at, zeroed, zeros
from rnamotif.scan.exact import structs
from rnamotif.scan.exact.duplex.index import Walk
from rnamotif.scan.exact.duplex.targets import Targets
from rnamotif.scan.exact.query import describe
from rnamotif.scan.network.build import keys_of, motif_network
from rnamotif.scan.options import ScanOptions
from rnamotif.wcsp.solver_memory import SolverMemory
from rnamotif.wcsp.structs import (
    CANCELLED,
    FINISHED,
    MARK_FLAGS,
    RESULT_COST,
    RESULT_VALUES,
    SLOT_SHIFT,
)

_STAMP_STEP = 1 << 32
_MARGIN = 256

Range = tuple[int, int]


class Solution(NamedTuple):
    """It sorts as ties are broken."""

    cost: int
    own: tuple[int, ...]
    """The hit's boundaries on its strand."""
    target: tuple[int, ...]
    """Those in the targets."""


class DuplexSolver:
    """For strands of up to `room` codes."""

    def __init__(self, motif: Motif, targets: Targets, options: ScanOptions, room: int) -> None:
        self._whole, self._count = joined(motif), len(motif.parts) + 1
        self._origin, self._codes = room + _MARGIN, zeroed(room + len(targets.codes) + 2 * _MARGIN)
        self._codes[self._origin : self._origin + len(targets.codes)] = targets.codes
        self.walked = Walk.of(motif).first
        """The target's boundary that the index finds."""
        keys = [*keys_of(motif, options.report == "all")]
        if options.all_targets:
            keys += sorted({self._count + self.walked, *_reported_boundaries(motif)})
        network, slots = motif_network(motif, keys)
        widths = [room] * self._count + [len(targets.codes)] * (network.size - self._count)
        widths = [2 * self._whole.extent[1] + 1] * network.size if options.filtered else widths
        self._memory = SolverMemory(network, widths, options.consistency, options.ordering)
        solver = self._memory.solver
        solver.ordered_ties, solver.sequence = True, point_at(self._codes)
        solver.sequence_length = self._origin + len(targets.codes)
        self._marks = array("I", bytes(4 * len(self._codes)))
        self._job = structs.Job(
            queries=(structs.Query * 1)(),
            details=zeros(self._whole.cost_count),
            marks=point_at(self._marks, ctypes.c_uint32),
        )
        describe(self._job.queries[0], self._whole, self._memory, slots)

    def show(self, codes: bytes, ceiling: int, cancelled: Any) -> None:
        """A strand, between its barriers."""
        self._codes[: len(codes)] = codes
        solver = self._memory.solver
        # The cost functions' caches hold for one sequence and one ceiling.
        solver.sequence_stamp += _STAMP_STEP
        solver.ceiling, solver.cancelled = ceiling, cancelled

    def solve(self, own: Sequence[Range], target: Sequence[Range]) -> tuple[list[Solution], int]:
        """Within these ranges of the boundaries. Also gives the nodes that it took."""
        ranges = [*own, *((low + self._origin, high + self._origin) for low, high in target)]
        if any(low > high for low, high in ranges):
            return [], 0
        query = self._job.queries[0]
        solver: Any = self._memory.solver
        query.low, query.high = (ints(ends) for ends in zip(*ranges, strict=True))
        solver.nodes = 0
        while (status := entry_point("solver", "search_box")(self._job)) not in (
            FINISHED,
            CANCELLED,
        ):
            self._memory.make_room(status)
        return [*self._results()], solver.nodes

    def draw(self, solution: Solution) -> tuple[str, str, bytes, tuple[int, ...]]:
        """Returns the letters, marks and slots of the hit and then its target, and the costs."""
        target = [it + self._origin for it in solution.target]
        edges, self._job.rows = (solution.own, target), ints([*solution.own, *target])
        for first, *_, stop in edges:
            self._marks[first:stop] = array("I", [0]) * (stop - first)
        entry_point("solver", "trace_placement")(self._job)
        codes = b"".join(self._codes[each[0] : each[-1]] for each in edges)
        marks = [mark for each in edges for mark in self._marks[each[0] : each[-1]]]
        details: Any = self._job.details
        return (
            "".join(map(LETTERS.__getitem__, codes)),
            "".join(MARKS[mark & MARK_FLAGS] for mark in marks),
            packed_slots(mark >> SLOT_SHIFT for mark in marks),
            tuple(details[: self._whole.cost_count]),
        )

    def _results(self) -> Iterator[Solution]:
        solver: Any = self._memory.solver
        size = RESULT_VALUES + solver.size
        for start in range(0, solver.result_count * size, size):
            row = solver.results[start : start + size]
            own, target = row[RESULT_VALUES:][: self._count], row[RESULT_VALUES + self._count :]
            yield Solution(row[RESULT_COST], tuple(own), tuple(it - self._origin for it in target))


def _reported_boundaries(motif: Motif) -> Iterator[int]:
    """Those of the target's parts that have a reported position, which tell sites apart."""
    for label in motif.target_labels:
        for position in label.first, label.last:
            yield from joined(motif).boundaries[position.element][2 * position.strand :][:2]
