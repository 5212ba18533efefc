"""The searcher for motifs without a band: the filter's anchors, then the solver's windows."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.loader import load
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.exact.hits import as_hits, records_of
from rnamotif.scan.exact.query import Query
from rnamotif.scan.exact.workspace import Workspace
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.searcher import Demand, Listed, Searcher, Stretch, Worker
from rnamotif.scan.selection import Batch
from rnamotif.scan.stats import Stats
from rnamotif.scan.stretch_size import StretchSizer


class PlainSearcher(Searcher):
    writes_rows = lists_records = True

    def __init__(self, motifs: Sequence[Motif], options: ScanOptions) -> None:
        super().__init__(motifs, options, max(motif.extent[1] for motif in motifs))
        self._sizer = StretchSizer(options, self.span, len(motifs))
        self._queries = [Query(motif, options) for motif in motifs]
        load("solver", "reader", "filter")

    def stretches(self, source: Iterable[Chunk]) -> Iterator[Stretch]:
        sizer = self._sizer = self._sizer.for_scan()
        for chunk in source:
            yield from (Stretch(chunk, *it) for it in sizer.stretches(chunk.lead, chunk.owned))

    def new_worker(self) -> Worker:
        workspace = Workspace(self._queries, self.options, self._sizer.longest, self.span)
        return partial(self._search, workspace)

    def trial_ceilings(self, beginning: Sequence[Chunk], wanted: int) -> Iterable[int]:
        from rnamotif.scan.exact.top_bound import trial_ceilings

        positions = sum(chunk.owned for chunk in beginning)
        return trial_ceilings(self._queries, positions, wanted) if self.options.filtered else ()

    def _search(
        self, workspace: Workspace, stretch: Stretch, demand: Demand, total: Stats
    ) -> Iterator[Batch | Listed | bytes]:
        (chunk, first, end), sizer = stretch, self._sizer
        workspace.listen_to(demand.stop.flag)
        while first < end and not demand.stop.is_set():
            stats, stop = Stats(), next(sizer.stretches(first, end))[1]
            if not workspace.search(chunk, first, stop, demand.ceiling, stats):
                sizer.overflowed(stop - first)
                total.add(Stats(filtering=stats.filtering, solving=stats.solving))
                continue
            sizer.took(stop - first, stats.filtering + stats.solving, workspace.fullness)
            for text, details in workspace.render(chunk, not demand.wants_rows, stats):
                if demand.wants_rows:
                    yield text
                elif demand.clans:
                    yield *records_of(details, workspace.detail_size, chunk), chunk.place(first)
                else:
                    hits = as_hits(text, details, workspace.detail_size, chunk, self.motifs)
                    yield hits, (hits[-1].record, hits[-1].start)
            if demand.clans:
                yield [], [], chunk.place(stop)
            elif not demand.wants_rows:
                yield [], chunk.place(stop)
            total.add(stats)
            first = stop
