"""The solver of one motif with a band, for one thread. It decides one window at a time."""

import ctypes
from typing import Any

from rnamotif.motif.hit import MARKS
from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.loader import address_of, entry_point
from rnamotif.runtime.jit.memory import ints, point_at, zeros
from rnamotif.scan.exact import structs
from rnamotif.scan.exact.query import describe
from rnamotif.scan.network.build import motif_network
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.profile.hits import Drawing
from rnamotif.scan.profile.runner import Runner
from rnamotif.scan.profile.steps import Steps
from rnamotif.scan.profile.structs import BoxRequest
from rnamotif.wcsp.functions import power_of_two
from rnamotif.wcsp.solver_memory import SolverMemory
from rnamotif.wcsp.structs import CANCELLED, CUT, FINISHED, GAPPED, RESULT_COST, RESULT_VALUES

_STAMP_STEP = 1 << 32
_LEAST_ROOM = 64


class WindowSolver:
    def __init__(self, motif: Motif, options: ScanOptions, runner: Runner) -> None:
        self._motif, self._options, self._runner = motif, options, runner
        self._room = dict.fromkeys(motif.boundaries, 0)
        """By element, the longest strand that the solver has memory for."""
        self._text = bytearray(5 * motif.extent[1] + 2)
        self._job = structs.Job(
            queries=(structs.Query * 1)(),
            details=zeros(motif.cost_count),
            text=point_at(self._text),
            marks=zeros(motif.extent[1], ctypes.c_uint32),
            letters=runner.job.spelling,
            symbols=point_at(MARKS.encode()),
        )

    def solve(self, ceiling: int) -> tuple[Drawing | None, int]:
        """The hit of the runner's last window, and the nodes that it took."""
        window: Any = self._runner.job.window
        offsets, query = self._motif.consensus_offsets, self._job.queries[0]
        low, high = window.low[: len(offsets)], window.high[: len(offsets)]
        self._show_window(low, high)
        query.low = ints(max(a + b, window.start) for a, b in zip(offsets, low, strict=True))
        query.high = ints(min(a + b, window.end) for a, b in zip(offsets, high, strict=True))
        solver: Any = self._memory.solver
        solver.cancelled, solver.nodes = self._runner.job.cancelled, 0
        while True:
            # The cost functions' caches hold for one sequence and one ceiling.
            solver.sequence_stamp += _STAMP_STEP
            solver.ceiling, solver.band.cost = ceiling, -1
            status = entry_point("solver", "search_box")(self._job)
            if not self._runner.make_room() and status in (FINISHED, CANCELLED):
                break
            self._memory.make_room(status)
        if status == CANCELLED or not solver.result_count:
            return None, solver.nodes
        values = solver.results[RESULT_VALUES : RESULT_VALUES + solver.size]
        return self._draw(solver.results[RESULT_COST], values), solver.nodes

    def _show_window(self, low: list[int], high: list[int]) -> None:
        """Tells each element with gaps which drifts its positions may have."""
        offsets, needed = self._motif.consensus_offsets, dict(self._room)
        drifts = [(min(low[x : x + 2]), max(high[x : x + 2])) for x in range(len(offsets) - 1)]
        for x, (least, most) in enumerate(drifts):
            name, longest = self._motif.parts[x].name, offsets[x + 1] - offsets[x] + most - least
            needed[name] = max(needed[name], power_of_two(longest), _LEAST_ROOM)
        if needed != self._room:
            self._room, self._memory = needed, self._new_memory(needed)
        solver: Any = self._memory.solver
        solver.sequence = self._runner.job.window.codes
        solver.sequence_length = self._runner.job.window.end + 1
        for index, function in enumerate(self._memory.functions):
            built, (first, *_, last) = solver.functions[index], function.scope
            if built.kind == CUT:
                built.cut = self._runner.job.window.cut
            elif built.kind == GAPPED:
                gapped = built.gapped
                gapped.five_low, gapped.five_high = (offsets[first] + it for it in drifts[first])
                gapped.three_low, gapped.three_high = (
                    offsets[last] + it for it in drifts[last - 1]
                )

    def _new_memory(self, room: dict[str, int]) -> SolverMemory:
        motif, options = self._motif, self._options
        # A window has one hit, wherever it starts and ends.
        network, slots = motif_network(motif, (), room)
        widths = [2 * (motif.band or 0) + 1] * network.size
        memory = SolverMemory(network, widths, options.consistency, options.ordering)
        memory.solver.ordered_ties = True
        # The slots of the parts come first, then those of spans and sites.
        loose = {index for name in Steps(motif).loose for index in motif.boundaries[name][::2]}
        loose |= {len(motif.parts) + it for it in range(len(motif.spans) + len(motif.sites))}
        self._request = BoxRequest(ctypes.pointer(self._runner.job))
        memory.use_band(
            address_of("banded", "bound_box"),
            ctypes.addressof(self._request),
            [index for index, it in enumerate(memory.functions) if slots[id(it)] in loose],
        )
        self._request.band = ctypes.pointer(memory.solver.band)  # type: ignore[assignment]
        describe(self._job.queries[0], motif, memory, slots)
        return memory

    def _draw(self, cost: int, values: list[int]) -> Drawing:
        runner, self._job.rows = self._runner, ints(values)
        entry_point("solver", "render_placement")(self._job)
        for x, value in enumerate(values):
            runner.job.window.best[x] = value
        length = entry_point("banded", "spell_letters")(runner.job)
        # The solver puts a separator after the letters, and another after the structure.
        structure = self._text[length + 1 : 2 * length + 1]
        runner.text[length : 5 * length] = structure + self._text[2 * length + 2 : 5 * length + 2]
        return Drawing.of(runner, cost, self._job.details, self._motif.cost_count)
