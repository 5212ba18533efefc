"""Searches a stretch of a chunk for all motifs that have a band."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from time import perf_counter
from typing import Any

from rnamotif.alphabet import reverse_complement_codes
from rnamotif.banded.plan_cache import band_plans
from rnamotif.banded.runner import BandFilter, Placement, Window, context, plan_structs
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.query import ceiling_of
from rnamotif.scan.stats import Stats
from rnamotif.scan.window_solver import Solution, WindowSolver

_STRETCH = 1 << 18
"""Long enough to fill the lanes with seeds, and short enough for the CPU's cache."""
_KEPT_SOLVERS = 16
_STRANDS = {"plus": "+", "minus": "-", "both": "+-"}


class BandSearches:
    """Several threads may use it at once."""

    def __init__(self, motifs: Sequence[Motif], options: ScanOptions) -> None:
        self.motifs, self.options = motifs, options
        self.plans = band_plans(motifs)
        self.ceilings = [ceiling_of(motif, options) for motif in motifs]
        self.structs = plan_structs(self.plans, self.ceilings)
        self.lead, self.span = map(max, zip(*map(context, self.plans), strict=True))
        """How far before and after a hit's start the letters that decide it can lie."""
        self.stretch = min(options.block_size, _STRETCH)
        self._idle: deque[_Search] = deque()

    def stretches(self, first: int, end: int) -> Iterator[tuple[int, int]]:
        count = -(-(end - first) // self.stretch)
        return pairwise(first + (end - first) * each // (count or 1) for each in range(count + 1))

    def hits(
        self, chunk: Chunk, owned: range, ceiling: int, cancelled: Any, stats: Stats
    ) -> list[Hit]:
        """Those that start in `owned`, in no order."""
        try:
            search = self._idle.pop()
        except IndexError:
            search = _Search(self)
        found = search.hits(chunk, owned, ceiling, cancelled, stats)
        self._idle.append(search)
        return found


class _Search:
    """The memory of one thread."""

    def __init__(self, queries: BandSearches) -> None:
        self._queries, self._options = queries, queries.options
        room = queries.stretch + queries.lead + queries.span
        self._filter = BandFilter(queries.plans, queries.structs, room)
        # Of a large library few motifs have a hit, and only those need a solver.
        self._solver = lru_cache(_KEPT_SOLVERS)(self._new_solver)

    def hits(
        self, chunk: Chunk, owned: range, ceiling: int, cancelled: Any, stats: Stats
    ) -> list[Hit]:
        queries, job = self._queries, self._filter.job
        origin = max(owned.start - queries.lead, 0)
        forward = bytes(chunk.codes[origin : owned.stop + queries.span - 1])
        job.ceiling, job.cancelled, job.window_count = ceiling, cancelled, 0
        found: dict[tuple[int, str, int, int], Hit] = {}
        began, solving = perf_counter(), stats.solving
        for strand in _STRANDS[self._options.strand]:
            codes = forward if strand == "+" else reverse_complement_codes(forward)
            self._filter.lay_out(codes)
            stats.positions += len(owned) * len(queries.motifs)
            edge = origin if strand == "+" else -origin - len(codes)
            for window, bound in self._windows():
                # From the filter's positions to the chunk's.
                shift, plan = window.shift + edge, window.plan
                if bound and queries.plans[plan].is_exact:
                    rival = found.get((plan, strand, *_ends(bound.boundaries, shift)))
                    if rival and rival.cost <= bound.cost:
                        continue
                solver, solution = self._solve(window, bound, ceiling, cancelled, stats)
                if solution is None:
                    continue
                start, end = _ends(solution.values, shift)
                rival = found.get(key := (plan, strand, start, end))
                if start in owned and (rival is None or solution.cost < rival.cost):
                    found[key] = _hit(queries.motifs[plan], solver, solution, chunk, start, strand)
        stats.anchors += job.window_count
        stats.found += len(found)
        stats.filtering += perf_counter() - began - (stats.solving - solving)
        return list(found.values())

    def _windows(self) -> Iterator[tuple[Window, Placement | None]]:
        if self._options.filtered:
            return self._filter.placements()
        return ((window, None) for window in self._filter.windows())

    def _solve(
        self, window: Window, bound: Placement | None, ceiling: int, cancelled: Any, stats: Stats
    ) -> tuple[WindowSolver, Solution | None]:
        began, solver = perf_counter(), self._solver(window.plan)
        ceiling, solver.nodes = min(ceiling, self._queries.ceilings[window.plan]), 0
        solution = solver.solve(window, bound, ceiling, cancelled)
        stats.add(Stats(windows=1, nodes=solver.nodes, solving=perf_counter() - began))
        return solver, solution

    def _new_solver(self, plan: int) -> WindowSolver:
        return WindowSolver(self._queries.motifs[plan], self._options, self._filter)


def _ends(boundaries: Sequence[int], shift: int) -> tuple[int, int]:
    """In the chunk, the lower first. On the minus strand, shifted positions are negative."""
    first, last = abs(boundaries[0] + shift), abs(boundaries[-1] + shift)
    return min(first, last), max(first, last)


def _hit(
    motif: Motif, solver: WindowSolver, solution: Solution, chunk: Chunk, index: int, strand: str
) -> Hit:
    drawing, values = solver.draw(solution), solution.values
    record, start = chunk.place(index)
    name, _, description = chunk.header(record - chunk.first_number).decode().partition(" ")
    return Hit(
        seq_id=name,
        start=start,
        end=start + len(drawing.sequence) - 1,
        strand=strand,
        motif=motif.name,
        cost=solution.cost,
        boundaries=tuple(value - values[0] for value in values),
        model=motif,
        description=description,
        record=record,
        bits=motif.bits_of(solution.cost),
        **drawing._asdict(),
    )
