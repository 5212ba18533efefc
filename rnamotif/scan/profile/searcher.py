"""The searcher for motifs with a band: their seeds, then the cheapest placement of each window."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from heapq import nsmallest
from itertools import compress, groupby, pairwise
from operator import itemgetter
from time import perf_counter
from typing import TYPE_CHECKING, Any, cast

from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.loader import load
from rnamotif.runtime.jit.memory import ints
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.options import ScanOptions, ceiling_of
from rnamotif.scan.profile.hits import Drawing, hit_of
from rnamotif.scan.profile.library import library_of
from rnamotif.scan.profile.runner import Runner
from rnamotif.scan.profile.structs import Candidate
from rnamotif.scan.searcher import Demand, Listed, Searcher, Stretch, Worker
from rnamotif.scan.selection import Batch
from rnamotif.scan.stats import Stats

if TYPE_CHECKING:
    from rnamotif.scan.profile.window_solver import WindowSolver

_STRETCH = 1 << 19
"""Long enough to fill the lanes with seeds, and short enough to keep all threads busy."""
_KEPT_SOLVERS = 16
_MOST_COUNTED = 16

_Place = tuple[int, int, int, int]
"""A hit's ends in the chunk, its strand and its motif: the order of output."""


class BandSearcher(Searcher):
    lists_records = True

    def __init__(self, motifs: Sequence[Motif], options: ScanOptions) -> None:
        self.library = library_of(motifs)
        sizes = self.library.sizes
        super().__init__(motifs, options, sizes.span, sizes.lead)
        self.ceilings = [ceiling_of(motif, options) for motif in motifs]
        self.read_ceilings = [ceiling_of(motif, options, is_read=True) for motif in motifs]
        self.longest = min(options.block_size, _STRETCH)
        load("banded", "reader", *["solver"] * (sizes.needs_solver or not options.filtered))

    def stretches(self, source: Iterable[Chunk]) -> Iterator[Stretch]:
        for chunk in source:
            size = chunk.owned - chunk.lead
            count = -(-size // self.longest)
            edges = (chunk.lead + size * each // (count or 1) for each in range(count + 1))
            yield from (Stretch(chunk, *it) for it in pairwise(edges))

    def new_worker(self) -> Worker:
        return _Worker(self).search


class _Worker:
    def __init__(self, searcher: BandSearcher) -> None:
        self._searcher, options = searcher, searcher.options
        longest = searcher.longest + searcher.lead + searcher.span
        self._runner = Runner(searcher.library, searcher.ceilings, longest)
        job = self._runner.job
        job.first_strand, job.last_strand = options.strand == "minus", options.strand != "plus"
        job.cuts_at_barriers = options.cuts and not options.circular
        job.read_ceilings = ints(searcher.read_ceilings)
        job.uses_index &= options.filtered
        # A stretch can count towards --top only if nothing that it finds is dropped later.
        self._top = 0 if options.drops_hits or (options.top or 0) > _MOST_COUNTED else options.top
        # Of a large library few motifs have a hit, and only those need a solver.
        self._solver = lru_cache(_KEPT_SOLVERS)(self._new_solver)

    def search(self, stretch: Stretch, demand: Demand, stats: Stats) -> Iterator[Batch | Listed]:
        (chunk, first, end), searcher, job = stretch, self._searcher, self._runner.job
        origin, began, solving = max(first - searcher.lead, 0), perf_counter(), stats.solving
        job.ceiling, job.cancelled = demand.ceiling, cast(Any, demand.stop.flag)
        job.seed_count = job.window_count = job.window.work = 0
        job.lists_records = bool(demand.clans and searcher.options.filtered)
        if demand.clans and not job.verdict_capacity:
            self._runner.list_records(demand.clans)
        if not self._runner.start(chunk.codes[origin : end + searcher.span - 1]):
            for half in pairwise([first, (first + end) // 2, end]):
                yield from self.search(Stretch(chunk, *half), demand, stats)
            return
        found: dict[_Place, Drawing] = {}
        for place, drawing in self._seeds_hits(origin, stats):
            if first <= place[0] < end and drawing.cost < job.ceiling:
                found[place] = min(drawing, found.get(place, drawing))
                if self._top and len(found) >= self._top:
                    costs = nsmallest(self._top, (it.cost for it in found.values()))
                    job.ceiling = costs[-1] + 1
        strands = job.last_strand + 1 - job.first_strand
        stats.add(
            Stats(
                positions=(end - first) * strands * len(searcher.motifs),
                seeds=job.seed_count,
                anchors=job.window_count,
                vectors=job.window.work,
                found=len(found) + job.verdict_count,
                filtering=perf_counter() - began - (stats.solving - solving),
            )
        )
        if demand.clans:
            yield self._listed(stretch, origin, found)
            return
        hits = [
            hit_of(drawing, searcher.motifs[plan], chunk, start, "+-"[is_minus])
            for (start, _, is_minus, plan), drawing in sorted(found.items())
        ]
        yield [] if demand.stop.is_set() else hits, chunk.place(end)

    def _listed(self, stretch: Stretch, origin: int, found: Iterable[_Place]) -> Listed:
        """Returns the records that the kernels decided, and those of the hits that they found."""
        (chunk, first, end), (positions, plans) = stretch, self._runner.verdicts()
        starts, shift, frontier = chunk.block.starts, origin - chunk.shift, chunk.place(end)
        numbers = [chunk.first_number + bisect_right(starts, at + shift) for at in positions]
        # The stretch has records on either side only for the sake of its own.
        own = range(chunk.place(first)[0], frontier[0] + 1)
        kept = [number in own for number in numbers]
        records = [*compress(numbers, kept), *(chunk.place(place[0])[0] for place in found)]
        return records, [*compress(plans, kept), *(place[3] for place in found)], frontier

    def _seeds_hits(self, origin: int, stats: Stats) -> Iterator[tuple[_Place, Drawing]]:
        """Yields each seed's hit: the best placement on any of its pieces, the first of equals."""
        job: Any = self._runner.job

        def placements() -> Iterator[tuple[tuple[int, ...], int, _Place, Drawing]]:
            for seed in self._runner.placements():
                if drawing := self._drawing(stats):
                    handicap = job.pieces[job.piece - 1].handicap
                    place = self._place(seed, drawing, origin)
                    number = job.plan, job.candidate, job.next_postponed
                    yield number, drawing.cost + handicap, place, drawing

        for _, of_one_seed in groupby(placements(), itemgetter(0)):
            yield min(of_one_seed, key=itemgetter(1))[2:]

    def _drawing(self, stats: Stats) -> Drawing | None:
        """Of the last window's hit. Where the tables hold the whole motif, theirs is the answer."""
        job, searcher = self._runner.job, self._searcher
        if job.window.plan.is_exact and searcher.options.filtered:
            return Drawing.of(self._runner, job.cost, job.costs)
        began = perf_counter()
        drawing, nodes = self._solver(job.plan).solve(job.piece_ceiling)
        stats.add(Stats(windows=1, nodes=nodes, solving=perf_counter() - began))
        return drawing

    def _place(self, seed: Candidate, drawing: Drawing, origin: int) -> _Place:
        job: Any = self._runner.job
        segment = job.segments[seed.segment]
        first, last = (abs(it + segment.shift) + origin for it in drawing.ends)
        return min(first, last), max(first, last), segment.is_minus, job.plan

    def _new_solver(self, plan: int) -> "WindowSolver":
        from rnamotif.scan.profile.window_solver import WindowSolver

        return WindowSolver(self._searcher.motifs[plan], self._searcher.options, self._runner)
