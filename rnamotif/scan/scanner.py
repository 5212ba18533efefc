"""Searches blocks of sequence for motifs, from chunks to selected hits."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from time import perf_counter

from rnamotif.hit import Hit
from rnamotif.jit.loader import load
from rnamotif.motif.model import Motif
from rnamotif.readers.block import Block
from rnamotif.scan import selection
from rnamotif.scan.chunks import Chunk, chunks
from rnamotif.scan.circles import Circles
from rnamotif.scan.hits import Rendered, as_batch
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.pipeline import in_order
from rnamotif.scan.query import NO_CEILING, Query
from rnamotif.scan.selection import Batch
from rnamotif.scan.stats import Stats
from rnamotif.scan.stop import Stop
from rnamotif.scan.stretch_size import StretchSizer
from rnamotif.scan.top_bound import trial_ceilings
from rnamotif.scan.workspace import Workspace

Stretch = tuple[Chunk, int, int]


class Scanner:
    """It can be used again, and by several threads at once."""

    def __init__(self, motifs: Sequence[Motif], options: ScanOptions | None = None) -> None:
        if not motifs:
            raise ValueError("there is no motif to search for")
        self.motifs, self.options = tuple(motifs), options or ScanOptions()
        self.span = max(motif.extent[1] for motif in motifs)
        self.stats = Stats()
        """Of all its scans so far."""
        self.sizer = StretchSizer(self.options, self.span)
        self._queries = [Query(motif, self.options) for motif in motifs]
        self._lock = threading.Lock()
        # One workspace is made now, so that a search that cannot fit is refused at once.
        self._idle = [self._new_workspace()]
        load("solver", "filter", "reader")

    def hits(self, blocks: Iterable[Block], stop: Stop | None = None) -> Iterator[Hit]:
        for batch in self.batches(blocks, stop):
            yield from batch

    def batches(self, blocks: Iterable[Block], stop: Stop | None = None) -> Iterator[list[Hit]]:
        """The hits, as many at a time as are ready."""
        options, circles = self.options, Circles(self.span) if self.options.circular else None
        source = chunks(circles.unrolled(blocks) if circles else blocks, self.span)
        scan = _Scan(self, stop or Stop(), detailed=True)
        if not options.top:
            yield from (hits for hits, _ in self._selected(scan.run(source), circles) if hits)
            return
        if options.filtered and not circles:
            beginning = list(islice(source, 2))
            scan.tighten(self._first_top_bound(beginning, options.top, scan.stop))
            source = chain(beginning, source)
        yield selection.top(self._selected(scan.run(source), circles), options.top, scan.tighten)

    @property
    def selects(self) -> bool:
        """Whether some occurrences are dropped after the kernels have found them."""
        return self.options.report == "best" or bool(self.options.top) or self.options.circular

    def rows(self, blocks: Iterable[Block]) -> Iterator[bytes]:
        """The hits as lines of TSV, straight from the kernels. Not for a scanner that `selects`."""
        pieces = _Scan(self, Stop(), detailed=False).run(chunks(blocks, self.span))
        return (piece.text for piece in pieces)

    def count_costs(self, blocks: Iterable[Block]) -> Counter[tuple[str, int]]:
        """The number of hits, by motif and cost."""
        return Counter((hit.motif, hit.cost) for hit in chain.from_iterable(self.batches(blocks)))

    def borrow_workspace(self) -> Workspace:
        with self._lock:
            return self._idle.pop() if self._idle else self._new_workspace()

    def give_back(self, workspace: Workspace | None, stats: Stats) -> None:
        with self._lock:
            self._idle += [workspace] if workspace else []
            self.stats.add(stats)

    def _new_workspace(self) -> Workspace:
        return Workspace(self._queries, self.options, self.sizer.longest, self.span)

    def _selected(self, pieces: Iterator[Rendered], circles: Circles | None) -> Iterator[Batch]:
        batches: Iterator[Batch] = (as_batch(piece, self.motifs) for piece in pieces)
        if circles:
            batches = (([*filter(circles.is_genuine, hits)], place) for hits, place in batches)
        if self.options.report == "best":
            batches = selection.best(batches, circles.lengths if circles else None)
        return circles.forgetting(batches) if circles else batches

    def _first_top_bound(self, beginning: list[Chunk], wanted: int, stop: Stop) -> int:
        positions = sum(chunk.owned for chunk in beginning)
        for ceiling in trial_ceilings(self._queries, positions, wanted):
            trial = _Scan(self, stop, detailed=True)
            trial.tighten(ceiling)
            hits = selection.top(self._selected(trial.run(beginning), None), wanted, trial.tighten)
            if len(hits) == wanted:
                return max(hit.cost for hit in hits) + 1
        return NO_CEILING


class _Scan:
    """One pass over some input."""

    def __init__(self, scanner: Scanner, stop: Stop, detailed: bool) -> None:
        self._scanner, self.stop, self._detailed = scanner, stop, detailed
        self._sizer = scanner.sizer.for_scan()
        self._ceiling = NO_CEILING

    def run(self, source: Iterable[Chunk]) -> Iterator[Rendered]:
        threads = self._scanner.options.threads
        return in_order(self._stretches(source), self._search, threads, self.stop.set)

    def tighten(self, ceiling: int) -> None:
        self._ceiling = ceiling

    def _stretches(self, source: Iterable[Chunk]) -> Iterator[Stretch]:
        began = perf_counter()
        for chunk in source:
            self._scanner.give_back(None, Stats(reading=perf_counter() - began))
            for first, stop in self._sizer.stretches(0, chunk.owned):
                yield chunk, first, stop
            began = perf_counter()

    def _search(self, stretch: Stretch) -> Iterator[Rendered]:
        chunk, first, end = stretch
        workspace, total = self._scanner.borrow_workspace(), Stats()
        workspace.listen_to(self.stop.flag)
        size = workspace.detail_size
        try:
            while first < end and not self.stop.is_set():
                stats, stop = Stats(), next(self._sizer.stretches(first, end))[1]
                if not workspace.search(chunk, first, stop, self._ceiling, stats):
                    self._sizer.overflowed(stop - first)
                    total.add(Stats(filtering=stats.filtering, solving=stats.solving))
                    continue
                self._sizer.took(stop - first, stats.filtering + stats.solving, workspace.fullness)
                for text, details in workspace.render(chunk, self._detailed, stats):
                    yield Rendered(text, details, size, chunk)
                if self._detailed:
                    yield Rendered(b"", b"", size, chunk, stop)
                total.add(stats)
                first = stop
        finally:
            self._scanner.give_back(workspace, total)
