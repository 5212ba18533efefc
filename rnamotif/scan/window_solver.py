"""The solver of one motif with a band, for one thread. It decides one window at a time."""

import ctypes
from typing import Any, NamedTuple

from rnamotif.alphabet import LETTERS
from rnamotif.banded.runner import Placement, Window
from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import ints, point_at, zeros
from rnamotif.motif.model import Motif
from rnamotif.network.build import motif_network
from rnamotif.scan import structs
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
    def __init__(self, motif: Motif, options: ScanOptions, codes: Any) -> None:
        assert motif.band, "only a motif with a band has windows"
        self._motif, self._band = motif, motif.band
        network, slots = motif_network(motif, every_placement=False)
        widths = [2 * motif.band + 1] * network.size
        self._memory = SolverMemory(network, widths, options.consistency, options.ordering)
        solver = self._memory.solver
        solver.ordered_ties, solver.keep = True, 1
        solver.sequence, solver.band = codes, motif.band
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
        self.nodes = 0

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
        # The search grows steeply with the room under its ceiling, so that rises in steps.
        tried, step = bound.cost if bound else 0, 1
        while tried < ceiling and not cancelled[0]:
            tried, step = min(tried + step, ceiling), 2 * step
            if found := self._search(low, high, tried):
                return found
        return None

    def draw(self, solution: Solution) -> Drawing:
        """For a solution of the last window."""
        job, length = self._job, solution.values[-1] - solution.values[0]
        job.rows = ints(solution.values)
        entry_point("solver", "render_placement")(job)
        sequence, structure, marks = self._text[: 3 * length + 2].decode().split()
        costs: Any = job.details
        return Drawing(sequence, structure, marks, tuple(costs[: self._motif.cost_count]))

    def _search(self, low: list[int], high: list[int], ceiling: int) -> Solution | None:
        solver, query = self._memory.solver, self._job.queries[0]
        query.low, query.high = ints(low), ints(high)
        # The cost functions' caches hold for one sequence and one ceiling.
        solver.sequence_stamp += _STAMP_STEP
        while True:
            solver.ceiling, solver.nodes = ceiling, 0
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
