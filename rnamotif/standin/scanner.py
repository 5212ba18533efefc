"""A `.descr` search whose hits are in our order, and are selected by our options."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from rnamotif.descriptors.descr.motif import DescrMotif
from rnamotif.descriptors.descr.opcodes import HOLD
from rnamotif.errors import DescriptorError
from rnamotif.hit import Hit
from rnamotif.readers.block import Block
from rnamotif.scan import selection
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.selection import Batch
from rnamotif.scan.stop import Stop
from rnamotif.standin.hits import HitMaker, Printed
from rnamotif.standin.placements import PlacementFinder
from rnamotif.standin.records import whole_records
from rnamotif.standin.scorer import Scorer

BATCH_SIZE = 4096


class DescrScanner(Scanner):
    """Every placement is a hit, as in RNAMotif. Each scan runs the score program afresh."""

    def __init__(self, motif: DescrMotif, options: ScanOptions) -> None:
        descriptor = self._descriptor = motif.descriptor
        both = descriptor.number("chk_both_strs")
        self._strands = range(
            options.strand == "minus", 1 + bool(both and options.strand != "plus")
        )
        if not self._strands:
            raise DescriptorError(f"{descriptor.file} sets chk_both_strs=0: it has no minus strand")
        if options.circular:
            raise DescriptorError(
                f"{descriptor.file} is an RNAMotif descriptor, whose records are linear.\n"
                'For --circular, rewrite it with "rnamotif convert".'
            )
        self.motifs = (motif,)
        self.options = options if options.report == "best" else replace(options, report="all")
        self._finder, self._maker = PlacementFinder(descriptor, options), HitMaker(motif)
        self.span, self.stats = self._finder.span, self._finder.stats

    @property
    def selects(self) -> bool:
        return True

    def batches(self, blocks: Iterable[Block], stop: Stop | None = None) -> Iterator[list[Hit]]:
        batches = self._within_cost(self._in_order(blocks, stop or Stop()))
        if self.options.report == "best":
            batches = selection.best(batches)
        if self.options.top:
            yield selection.top(batches, self.options.top, lambda _: None)
        else:
            yield from (hits for hits, _ in batches if hits)

    def _in_order(self, blocks: Iterable[Block], stop: Stop) -> Iterator[Printed]:
        """A record's hits wait for its reverse strand. A held hit can come at any time."""
        holds = any(it.operation == HOLD for it in self._descriptor.program.code)
        scorer = Scorer(self._descriptor, self._strands, detailed=True)
        groups = whole_records(blocks, self._strands, None, lambda _: None)
        waiting: list[Printed] = []
        for text in scorer.texts(self._finder.find(groups, stop)):
            for printed in self._maker.split(text):
                if waiting and not holds and printed.record != waiting[-1].record:
                    yield from sorted(waiting)
                    waiting = []
                waiting.append(printed)
        yield from sorted(waiting)

    def _within_cost(self, printed: Iterator[Printed]) -> Iterator[Batch]:
        most = self.options.max_cost
        while hits := [*map(self._maker.hit, islice(printed, BATCH_SIZE))]:
            yield (
                [hit for hit in hits if most is None or hit.cost <= most],
                (hits[-1].record, hits[-1].start),
            )
        yield [], (1 << 62, 0)
