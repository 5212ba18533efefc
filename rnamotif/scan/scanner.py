"""Searches blocks of sequence for motifs, from chunks to selected hits."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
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
from rnamotif.scan.workspace import Workspace

Stretch = tuple[Chunk, int, int]

_BATCH = 1 << 12


class Scanner:
    """It can be used again, and by several threads at once."""

    def __init__(self, motifs: Sequence[Motif], options: ScanOptions | None = None) -> None:
        if not motifs:
            raise ValueError("there is no motif to search for")
        self.motifs, self.options = tuple(motifs), options or ScanOptions()
        self.numbers = {motif.name: number for number, motif in enumerate(motifs)}
        self.plain = tuple(motif for motif in motifs if motif.band is None)
        """The motifs without a band, which a `Workspace` searches for."""
        self.span, self.lead = max((motif.extent[1] for motif in self.plain), default=1), 0
        self.stats = Stats()
        """Of all its scans so far."""
        self.sizer = StretchSizer(self.options, self.span, max(len(self.plain), 1))
        self._plain_span = self.span
        self._queries = [Query(motif, self.options) for motif in self.plain]
        self._lock = threading.Lock()
        # One workspace is made now, so that a search that cannot fit is refused at once.
        self._idle = [self._new_workspace()] if self.plain else []
        banded = [motif for motif in motifs if motif.band is not None]
        load("solver", "reader", *["filter"] * bool(self.plain), *["banded"] * bool(banded))
        self.bands = None
        if banded:
            from rnamotif.scan.band_search import BandSearches

            self.bands = BandSearches(banded, self.options)
            self.span, self.lead = max(self.span, self.bands.span), self.bands.lead

    def hits(self, blocks: Iterable[Block], stop: Stop | None = None) -> Iterator[Hit]:
        for batch in self.batches(blocks, stop):
            yield from batch

    def batches(self, blocks: Iterable[Block], stop: Stop | None = None) -> Iterator[list[Hit]]:
        """The hits, as many at a time as are ready."""
        options, circles = self.options, Circles(self.span) if self.options.circular else None
        source = chunks(circles.unrolled(blocks) if circles else blocks, self.span, self.lead)
        scan = _Scan(self, stop or Stop(), detailed=True)
        if not options.top:
            yield from (hits for hits, _ in self._selected(scan.batches(source), circles) if hits)
            return
        if options.filtered and self.plain and not (circles or options.compete):
            beginning = list(islice(source, 2))
            scan.tighten(self._first_top_bound(beginning, options.top, scan.stop))
            source = chain(beginning, source)
        selected = self._selected(scan.batches(source), circles)
        if not options.compete:
            yield selection.top(selected, options.top, scan.tighten)
            return
        from rnamotif.scan.competition import by_bits

        # A costly hit of one motif can still outscore a cheap hit of another.
        rank = by_bits().rank
        yield selection.top(selected, options.top, lambda _: None, lambda hit: rank(hit)[0])

    @property
    def selects(self) -> bool:
        """Whether some occurrences are dropped after the kernels have found them."""
        options = self.options
        drops = options.report == "best" or options.top or options.circular or options.compete
        return bool(drops or self.bands)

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
        return Workspace(self._queries, self.options, self.sizer.longest, self._plain_span)

    def _selected(self, batches: Iterator[Batch], circles: Circles | None) -> Iterator[Batch]:
        if circles:
            batches = (([*filter(circles.is_genuine, hits)], place) for hits, place in batches)
        if self.options.compete or self.options.report == "best":
            contest = selection.WITHIN_MOTIFS
            if self.options.compete:
                from rnamotif.scan.competition import by_bits

                contest = by_bits()
            if circles:
                batches = selection.best_on_circles(batches, circles.lengths, self.span, contest)
            else:
                batches = selection.best(batches, contest)
        return circles.forgetting(batches) if circles else batches

    def _first_top_bound(self, beginning: list[Chunk], wanted: int, stop: Stop) -> int:
        from rnamotif.scan.top_bound import trial_ceilings

        positions = sum(chunk.owned for chunk in beginning)
        for ceiling in trial_ceilings(self._queries, positions, wanted):
            trial = _Scan(self, stop, detailed=True)
            trial.tighten(ceiling)
            selected = self._selected(trial.batches(beginning), None)
            hits = selection.top(selected, wanted, trial.tighten)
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

    def batches(self, source: Iterable[Chunk]) -> Iterator[Batch]:
        scanner = self._scanner
        if not scanner.bands:
            return (as_batch(piece, scanner.plain) for piece in self.run(source))
        stretches, threads = self._stretches(source), scanner.options.threads
        return in_order(stretches, self._search_with_bands, threads, self.stop.set)

    def tighten(self, ceiling: int) -> None:
        self._ceiling = ceiling

    def _stretches(self, source: Iterable[Chunk]) -> Iterator[Stretch]:
        began = perf_counter()
        for chunk in source:
            self._scanner.give_back(None, Stats(reading=perf_counter() - began))
            for first, stop in (self._scanner.bands or self._sizer).stretches(
                chunk.lead, chunk.owned
            ):
                yield chunk, first, stop
            began = perf_counter()

    def _search_with_bands(self, stretch: Stretch) -> Iterator[Batch]:
        (chunk, first, end), scanner, stats = stretch, self._scanner, Stats()
        assert scanner.bands
        banded = scanner.bands.hits(chunk, range(first, end), self._ceiling, self.stop.flag, stats)
        scanner.give_back(None, stats)
        pieces = self._search(stretch) if scanner.plain else ()
        plain = (hit for piece in pieces for hit in as_batch(piece, scanner.plain)[0])
        hits = merge(plain, sorted(banded, key=self._order), key=self._order)
        while not self.stop.is_set() and (batch := list(islice(hits, _BATCH))):
            yield batch, (batch[-1].record, batch[-1].start)
        yield [], chunk.place(end)

    def _order(self, hit: Hit) -> tuple[int, int, int, str, int]:
        return hit.record, hit.start, hit.end, hit.strand, self._scanner.numbers[hit.motif]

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
