"""The solver of one motif with a band, for one thread. It decides one window at a time."""

import ctypes
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from rnamotif.alphabet import LETTERS
from rnamotif.banded.runner import BandFilter, Placement, Window
from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import ints, point_at, zeros
from rnamotif.motif.model import Motif
from rnamotif.network.build import motif_network
from rnamotif.scan import structs
from rnamotif.scan.loose_parts import Box, LooseFunctions
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.query import MARK_SYMBOLS, describe
from rnamotif.wcsp.solver_memory import SolverMemory
from rnamotif.wcsp.structs import CANCELLED, FINISHED, RESULT_COST, RESULT_VALUES

_STAMP_STEP = 1 << 32


class Solution(NamedTuple):
    cost: int
    values: list[int]
    """The boundaries, as positions in the codes that were searched."""


class Drawing(NamedTuple):
    """The fields of `Hit` that show a solution."""

    sequence: str
    structure: str
    marks: str
    costs: tuple[int, ...]


class WindowSolver:
    def __init__(self, motif: Motif, options: ScanOptions, tables: BandFilter) -> None:
        assert motif.band, "only a motif with a band has windows"
        self._motif, self._band, self._tables = motif, motif.band, tables
        network, slots = motif_network(motif, every_placement=False)
        widths = [2 * motif.band + 1] * network.size
        self._memory = SolverMemory(network, widths, options.consistency, options.ordering)
        solver = self._memory.solver
        solver.ordered_ties, solver.keep = True, 1
        solver.sequence, solver.band = tables.codes, motif.band
        longest = motif.extent[1]
        self._text = bytearray(3 * longest + 2)
        self._job = structs.Job(
            queries=(structs.Query * 1)(),
            details=zeros(motif.cost_count),
            text=point_at(self._text),
            marks=zeros(longest, ctypes.c_uint8),
            letters=point_at(LETTERS.encode()),
            symbols=point_at(MARK_SYMBOLS),
        )
        describe(self._job.queries[0], motif, self._memory, slots)
        self._slots, self.nodes = slots, 0

    def solve(
        self, window: Window, bound: Placement | None, ceiling: int, cancelled: Any
    ) -> Solution | None:
        """The window's cheapest placement; of equals the longest, then the first.

        No placement ranks before `bound`, so if its boundaries do have its cost, it is the answer.
        """
        solver = self._memory.solver
        solver.diagonal, solver.cancelled = window.diagonal, cancelled
        solver.sequence_length = window.end + 1
        if bound and (found := self._search(bound.boundaries, bound.boundaries, bound.cost + 1)):
            return found
        places = [window.diagonal + offset for offset in self._motif.consensus_offsets]
        low = [max(place - self._band, window.start) for place in places]
        high = [min(place + self._band, window.end) for place in places]
        if any(map(int.__gt__, low, high)):
            return None
        if bound:
            return self._best_first(low, high, bound, ceiling)
        return self._under_rising_ceilings(low, high, 0, ceiling)

    def draw(self, solution: Solution) -> Drawing:
        """For a solution of the last window."""
        job, length = self._job, solution.values[-1] - solution.values[0]
        job.rows = ints(solution.values)
        entry_point("solver", "render_placement")(job)
        sequence, structure, marks = self._text[: 3 * length + 2].decode().split()
        costs: Any = job.details
        return Drawing(sequence, structure, marks, tuple(costs[: self._motif.cost_count]))

    @cached_property
    def _loose(self) -> LooseFunctions:
        return LooseFunctions(self._motif, self._memory, self._slots)

    def _best_first(
        self, low: list[int], high: list[int], bound: Placement, ceiling: int
    ) -> Solution | None:
        """Branch and bound on what the tables leave out. Each box waits with their placement."""
        loose, solver = self._loose, self._memory.solver
        waiting: list[tuple[tuple[int, int, int], int, Box | None, Solution]] = []
        newest_first = count(0, -1)

        def add(box: Box | None, cost: int, values: list[int]) -> None:
            bounded = Solution(cost + sum(box.minima if box else ()), values)
            if bounded.cost < ceiling:
                heappush(waiting, (_rank(bounded), next(newest_first), box, bounded))

        self._use_ceiling(ceiling)
        if whole := loose.box(low, high):
            add(whole, *bound)
        while waiting and not solver.cancelled[0]:
            *_, box, best = heappop(waiting)
            if box is None:
                return best
            self.nodes += 1
            loose_cost = sum(box.minima)
            if not box.holds(best.values):
                if placement := self._tables.in_box(box.low, box.high, ceiling - loose_cost):
                    add(box, *placement)
            elif boundaries := loose.underpriced(box, best.values):
                for half in loose.halves(box, boundaries):
                    add(half, best.cost - loose_cost, best.values)
            elif found := self._search(best.values, best.values, best.cost + 1):
                return found
            else:
                # A cost was too high for the tables' bytes.
                if found := self._under_rising_ceilings(box.low, box.high, best.cost, ceiling):
                    add(None, *found)
                self._use_ceiling(ceiling)
        return None

    def _under_rising_ceilings(
        self, low: list[int], high: list[int], tried: int, ceiling: int
    ) -> Solution | None:
        """BAC* alone, whose search grows steeply with the room under its ceiling."""
        step = 1
        while tried < ceiling and not self._memory.solver.cancelled[0]:
            tried, step = min(tried + step, ceiling), 2 * step
            if found := self._search(low, high, tried):
                return found
        return None

    def _use_ceiling(self, ceiling: int) -> None:
        # The cost functions' caches hold for one sequence and one ceiling.
        self._memory.solver.sequence_stamp += _STAMP_STEP
        self._memory.solver.ceiling = ceiling

    def _search(self, low: list[int], high: list[int], ceiling: int) -> Solution | None:
        solver, query = self._memory.solver, self._job.queries[0]
        query.low, query.high = ints(low), ints(high)
        while True:
            self._use_ceiling(ceiling)
            solver.nodes = 0
            status = entry_point("solver", "search_box")(self._job)
            self.nodes += solver.nodes
            if status in (FINISHED, CANCELLED):
                break
            self._memory.make_room(status)
        results: Any = solver.results
        size = RESULT_VALUES + solver.size
        found = [
            Solution(results[at + RESULT_COST], results[at + RESULT_VALUES : at + size])
            for at in range(0, solver.result_count * size * (status == FINISHED), size)
        ]
        return min(found, key=_rank, default=None)


def _rank(solution: Solution) -> tuple[int, int, int]:
    return solution.cost, solution.values[0] - solution.values[-1], solution.values[0]
