"""The searcher for a motif with duplexes.

Its filter has two steps. First the motif alone is searched for as any other, with a spacer for each
duplex, which bounds the cost at each place where a duplex could end. The index then says which
places in the targets can pair there for what is left. The solver decides each such pair of places.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

from rnamotif.motif.alphabet import BARRIER
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.loader import load
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.exact.duplex.hits import hits_of
from rnamotif.scan.exact.duplex.index import Index, Walk
from rnamotif.scan.exact.duplex.solver import DuplexSolver, Range, Solution
from rnamotif.scan.exact.query import Query
from rnamotif.scan.exact.structs import PLUS, ROW_STRAND, ROW_VALUES
from rnamotif.scan.exact.workspace import STRANDS, Workspace
from rnamotif.scan.options import ScanOptions, ceiling_of
from rnamotif.scan.searcher import Demand, Searcher, Stretch, Worker
from rnamotif.scan.selection import Batch
from rnamotif.scan.stats import Stats
from rnamotif.scan.stretch_size import StretchSizer

Box = tuple[list[Range], list[Range]]
"""The ranges of the hit's boundaries, and of the target's."""


class DuplexSearcher(Searcher):
    def __init__(self, motif: Motif, options: ScanOptions) -> None:
        assert options.targets
        super().__init__([motif], options, motif.extent[1])
        self.targets, self.anchors = options.targets, sorted({*Walk.of(motif).anchors.values()})
        self.alone = replace(options, report="occurrences", top=None, decomposed=False)
        self.query = Query(replace(motif, target=(), target_labels=()), self.alone, self.anchors)
        self.sizer = StretchSizer(self.alone, self.span)
        load("solver", "reader", "filter", "duplex")

    def stretches(self, source: Iterable[Chunk]) -> Iterator[Stretch]:
        for chunk in source:
            yield from (Stretch(chunk, *it) for it in self.sizer.stretches(chunk.lead, chunk.owned))

    def new_worker(self) -> Worker:
        return _Worker(self).search


class _Worker:
    def __init__(self, searcher: DuplexSearcher) -> None:
        self._searcher, (self._motif,), self._options = searcher, searcher.motifs, searcher.options
        longest, span, targets = searcher.sizer.longest, searcher.span, searcher.targets
        self._workspace = Workspace([searcher.query], searcher.alone, longest, span)
        self._index = Index(self._motif, targets)
        self._solver = DuplexSolver(self._motif, targets, self._options, longest + span + 2)
        self._offsets = {it: self._motif.offsets(it) for it in searcher.anchors}
        self._target_offsets = Motif("", self._motif.target).offsets(self._solver.walked)

    def search(self, stretch: Stretch, demand: Demand, total: Stats) -> Iterator[Batch]:
        (chunk, first, end), sizer = stretch, self._searcher.sizer
        self._workspace.listen_to(demand.stop.flag)
        while first < end and not demand.stop.is_set():
            stats, stop = Stats(), next(sizer.stretches(first, end))[1]
            ceiling = min(demand.ceiling, ceiling_of(self._motif, self._options))
            # Without the filter this only lays the plus strand out.
            if not self._workspace.search(
                chunk, first, stop, ceiling * self._options.filtered, stats
            ):
                sizer.overflowed(stop - first)
                continue
            sizer.took(stop - first, stats.filtering + stats.solving, self._workspace.fullness)
            hits = self._hits(Stretch(chunk, first, stop), ceiling, demand, stats)
            total.add(stats)
            yield hits, chunk.place(stop)
            first = stop

    def _hits(self, stretch: Stretch, ceiling: int, demand: Demand, stats: Stats) -> list[Hit]:
        job: Any = self._workspace.job
        hits, began = list[Hit](), perf_counter()
        if job.size < self._motif.extent[0] or not ceiling:
            return []
        self._workspace.lay_both_strands()
        partners = [*self._index.partners(job, ceiling, demand.stop.flag)]
        stats.filtering += perf_counter() - began
        for strand in STRANDS[self._options.strand]:
            began, codes = perf_counter(), self._workspace.strand_codes(strand)
            self._solver.show(codes, ceiling, demand.stop.flag)
            solutions: list[Solution] = []
            is_filtered = self._options.filtered
            for own, target in (
                self._near(partners, strand, codes) if is_filtered else self._all(codes)
            ):
                if demand.stop.is_set():
                    return []
                # A hit belongs to the stretch that owns its start on the forward strand.
                if strand == PLUS:
                    own[0] = own[0][0], min(own[0][1], job.owned)
                else:
                    own[-1] = max(own[-1][0], job.size + 2 - job.owned), own[-1][1]
                found, nodes = self._solver.solve(own, target)
                solutions += found
                stats.windows, stats.nodes = stats.windows + 1, stats.nodes + nodes
            stats.solving += perf_counter() - began
            hits += hits_of(solutions, self._solver, self._searcher, stretch, strand, job.size)
        stats.found += len(hits)
        return sorted(hits, key=lambda it: (it.record, it.start, it.end, it.strand, it.boundaries))

    def _near(
        self, partners: Sequence[tuple[int, int]], strand: int, codes: bytes
    ) -> Iterator[Box]:
        job: Any = self._workspace.job
        targets = self._searcher.targets
        for row, position in partners:
            if job.rows[row * job.row_size + ROW_STRAND] != strand:
                continue
            values = job.rows[row * job.row_size + ROW_VALUES : (row + 1) * job.row_size]
            # No barrier lies within a hit, or between these values.
            reach = self._searcher.span
            first = codes.rfind(BARRIER, max(values[0] - reach, 0), values[0]) + 1
            stop = codes.find(BARRIER, values[-1], values[-1] + reach)
            own = [(first, stop if stop >= 0 else len(codes))] * len(values)
            for anchor, offsets in self._offsets.items():
                own = _within(own, values[anchor], offsets)
            record = [targets.extent_of(targets.record_at(position))] * len(self._target_offsets)
            yield own, _within(record, position, self._target_offsets)

    def _all(self, codes: bytes) -> Iterator[Box]:
        targets = self._searcher.targets
        for run in re.finditer(b"[^%c]+" % BARRIER, codes):
            for record in range(len(targets.names)):
                own = [run.span()] * (len(self._motif.parts) + 1)
                yield own, [targets.extent_of(record)] * len(self._target_offsets)


def _within(ranges: Sequence[Range], anchor: int, offsets: Sequence[Range]) -> list[Range]:
    both = zip(ranges, offsets, strict=True)
    return [
        (max(low, anchor + least), min(high, anchor + most)) for (low, high), (least, most) in both
    ]
