"""The memory with which one thread searches a stretch of a chunk, for all motifs."""

import ctypes
from collections.abc import Iterator, Sequence
from time import perf_counter
from typing import Any

from rnamotif.motif.alphabet import LETTERS, complement
from rnamotif.motif.hit import MARKS
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import ints, point_at, struct_array, zeroed, zeros
from rnamotif.runtime.jit.sizes import LANES, TILE
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.exact import structs
from rnamotif.scan.exact.filter.runner import MARGIN, Plane
from rnamotif.scan.exact.query import WINDOW, MotifSearch, Query
from rnamotif.scan.exact.structs import MINUS, PLUS, Job, Records, Strand
from rnamotif.scan.options import NO_CEILING, ScanOptions
from rnamotif.scan.stats import Stats
from rnamotif.wcsp.solver_memory import WORD, SolverMemory, chart_cells
from rnamotif.wcsp.structs import CANCELLED, FINISHED, RESULTS_FULL

ROW_INTS = 1 << 19
TEXT_SIZE = 1 << 21
WARM_SOLVERS = 8
"""Only the solvers that were used last keep their caches."""

STRANDS = {"plus": [PLUS], "minus": [MINUS], "both": [PLUS, MINUS]}


class Workspace:
    """It takes stretches of up to `capacity` codes, with hits of up to `span`."""

    def __init__(
        self, queries: Sequence[Query], options: ScanOptions, capacity: int, span: int
    ) -> None:
        self._options, self._span = options, span
        self._shortest = min(query.motif.extent[0] for query in queries)
        room = capacity + span + 2 * LANES
        size = max(len(query.motif.parts) + 1 for query in queries)
        costs = max(query.motif.cost_count for query in queries)
        plus, minus = (point_at(zeroed(room + 2 * MARGIN), offset=MARGIN) for _ in (PLUS, MINUS))
        self.job = job = Job(
            strands=struct_array(Strand, [Strand(codes=plus), Strand(codes=minus)]),
            span=span,
            queries=(structs.Query * len(queries))(),
            window=WINDOW if options.filtered else room,
            row_size=structs.ROW_VALUES + size,
            detail_size=structs.DETAIL_ROW + structs.ROW_VALUES + size + costs,
            marks=zeros(span, ctypes.c_uint32),
            letters=point_at(LETTERS.encode()),
            complements=point_at(bytes(map(complement, range(16)))),
            symbols=point_at(MARKS.encode()),
        )
        width = (WINDOW if options.filtered else capacity) + span
        charts = chart_cells()
        self._searches = [
            MotifSearch(it, width, job.queries[index], charts) for index, it in enumerate(queries)
        ]
        self._plane = Plane(plus, room, span) if options.filtered else None
        if options.filtered:
            job.anchors = zeros(room + TILE)
        self._warm: dict[SolverMemory, None] = {}
        self._rows, self._cancelled = zeroed(1), zeros(2)
        self._allocate_rows(ROW_INTS // job.row_size)
        self._allocate_text(TEXT_SIZE)
        self.fullness = 0.0
        """How much of the room for hits the last search took."""

    def listen_to(self, cancelled: Any) -> None:
        self._cancelled = cancelled
        if self._plane:
            self._plane.cancelled = cancelled

    def search(self, chunk: Chunk, first: int, stop: int, ceiling: int, stats: Stats) -> bool:
        """Find the hits that start from `first` up to `stop`. False if there are too many."""
        job, self.fullness = self.job, 0
        job.codes, job.first, job.owned = point_at(chunk.codes), first, stop - first
        job.size, job.row_count = min(stop + self._span - 1, len(chunk.codes)) - first, 0
        if job.size < self._shortest:
            return True
        began = perf_counter()
        entry_point("solver", "lay_plus_strand")(job)
        if self._plane:
            self._plane.renew(job.size + 2)
        stats.filtering += perf_counter() - began
        for job.strand in STRANDS[self._options.strand]:
            if self._plane:
                self._plane.turn_to(is_minus=job.strand == MINUS)
            for job.query, search in enumerate(self._searches):
                job.ceiling = min(ceiling, search.query.ceiling)
                if job.ceiling and not self._seek(search, stats):
                    return False
        self.fullness = max(self.fullness, job.row_count / job.row_capacity)
        return True

    def render(self, chunk: Chunk, detailed: bool, stats: Stats) -> Iterator[tuple[bytes, bytes]]:
        """The hits of the last search, in pieces: text, and if `detailed` the `Job.details`."""
        job, block, began = self.job, chunk.block, perf_counter()
        if not job.row_count:
            return
        stats.found += entry_point("solver", "sort_rows")(job)
        job.records = Records(
            count=len(block.starts),
            starts=ints(block.starts),
            shift=chunk.shift,
            headers=point_at(block.headers),
            header_ends=ints(block.header_ends),
            first_header=point_at(chunk.first_header),
            first_header_size=len(chunk.first_header),
            first_start=chunk.first_start,
        )
        job.rendered, job.detailed, job.ceiling = 0, detailed, NO_CEILING
        while (done := job.rendered) < job.row_count:
            size = entry_point("solver", "render")(job)
            if not size:
                self._allocate_text(2 * job.text_capacity)
                continue
            details = (job.rendered - done) * job.detail_size * WORD
            piece = self._text[:size], self._details[: details * detailed]
            stats.rendering += perf_counter() - began
            yield piece
            began = perf_counter()

    def lay_both_strands(self) -> None:
        """Writes the whole minus strand of the last search, which needed only parts of it."""
        entry_point("solver", "lay_minus_strand")(self.job)

    def strand_codes(self, strand: int) -> bytes:
        """Returns a strand that has been laid, between two barriers."""
        codes: Any = self.job.strands[strand].codes
        return ctypes.string_at(codes, self.job.size + 2)

    @property
    def detail_size(self) -> int:
        return self.job.detail_size

    def _seek(self, search: MotifSearch, stats: Stats) -> bool:
        job, began = self.job, perf_counter()
        job.anchor_count = -1
        if self._plane:
            job.anchor_count = search.sift(self._plane, job.ceiling, job.anchors)
        stats.filtering += perf_counter() - began
        stats.positions += job.owned
        stats.anchors += job.owned if job.anchor_count < 0 else job.anchor_count
        if self._cancelled[0]:
            return False
        return not job.anchor_count or self._solve(search.memory(), stats)

    def _solve(self, memory: SolverMemory, stats: Stats) -> bool:
        job, solver, began = self.job, memory.solver, perf_counter()
        rows, solver.cancelled = job.row_count, self._cancelled
        self._warm[memory] = self._warm.pop(memory, None)
        if len(self._warm) > WARM_SOLVERS:
            oldest = next(iter(self._warm))
            oldest.empty_caches()
            del self._warm[oldest]
        while True:
            job.row_count, job.windows, solver.nodes = rows, 0, 0
            status = entry_point("solver", "search_windows")(job)
            is_full = status in (RESULTS_FULL, structs.ROWS_FULL)
            if status in (FINISHED, CANCELLED) or (is_full and job.owned > 1):
                break
            if status == structs.ROWS_FULL:
                self._allocate_rows(4 * job.row_capacity)
            else:
                memory.make_room(status)
        stats.solving += perf_counter() - began
        stats.windows += job.windows
        stats.nodes += solver.nodes
        self.fullness = max(self.fullness, solver.result_count / solver.result_capacity)
        return status == FINISHED

    def _allocate_rows(self, count: int) -> None:
        job, rows = self.job, zeroed(count * self.job.row_size * WORD)
        rows[: len(self._rows)], self._rows = self._rows[:], rows
        job.rows, job.row_capacity = point_at(rows, ctypes.c_int64), count
        job.order, job.spare = zeros(count), zeros(count)
        self._details = zeroed(count * job.detail_size * WORD)
        job.details = point_at(self._details, ctypes.c_int64)

    def _allocate_text(self, size: int) -> None:
        self._text = zeroed(size)
        self.job.text, self.job.text_capacity = point_at(self._text), size
