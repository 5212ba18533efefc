"""The searcher for a file that has motifs with a band and motifs without."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from heapq import merge
from itertools import islice

from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.searcher import Demand, Searcher, Stretch, Worker
from rnamotif.scan.selection import Batch
from rnamotif.scan.stats import Stats

_BATCH = 1 << 12


class MixedSearcher(Searcher):
    """The first of its searchers cuts the stretches for all."""

    def __init__(self, motifs: Sequence[Motif], searchers: Sequence[Searcher]) -> None:
        span, lead = max(it.span for it in searchers), max(it.lead for it in searchers)
        super().__init__(motifs, searchers[0].options, span, lead)
        self._searchers = searchers
        self._numbers = {motif.name: number for number, motif in enumerate(motifs)}

    def stretches(self, source: Iterable[Chunk]) -> Iterator[Stretch]:
        return self._searchers[0].stretches(source)

    def new_worker(self) -> Worker:
        return partial(self._search, [it.new_worker() for it in self._searchers])

    def _search(
        self, workers: Sequence[Worker], stretch: Stretch, demand: Demand, stats: Stats
    ) -> Iterator[Batch]:
        def hits_of(worker: Worker) -> Iterator[Hit]:
            return (hit for batch, _ in worker(stretch, demand, stats) for hit in batch)

        hits = merge(*map(hits_of, workers), key=self._order)
        while not demand.stop.is_set() and (batch := list(islice(hits, _BATCH))):
            yield batch, (batch[-1].record, batch[-1].start)
        yield [], stretch.chunk.place(stretch.end)

    def _order(self, hit: Hit) -> tuple[int, int, int, str, int]:
        return hit.record, hit.start, hit.end, hit.strand, self._numbers[hit.motif]
