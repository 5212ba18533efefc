"""A `.descr` search whose hits are in our order, and are selected by our options."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from rnamotif.compat.descr.hits import HitMaker, Printed
from rnamotif.compat.descr.language.motif import DescrMotif
from rnamotif.compat.descr.language.opcodes import HOLD
from rnamotif.compat.descr.placements import Placements, PlacementSearcher
from rnamotif.compat.descr.scorer import Scorer
from rnamotif.errors import DescriptorError
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.selection import Batch

BATCH_SIZE = 4096


class DescrSearcher(PlacementSearcher):
    """Every placement is a hit, as in RNAMotif. Each scan runs the score program afresh."""

    reads_positions = True

    def __init__(self, motif: DescrMotif, options: ScanOptions) -> None:
        descriptor, both = motif.descriptor, motif.descriptor.number("chk_both_strs")
        strands = range(options.strand == "minus", 1 + bool(both and options.strand != "plus"))
        if not strands:
            raise DescriptorError(f"{descriptor.file} sets chk_both_strs=0: it has no minus strand")
        if options.circular:
            raise DescriptorError(
                f"{descriptor.file} is an RNAMotif descriptor, whose records are linear.\n"
                'For --circular, rewrite it with "rnamotif convert".'
            )
        # With one motif, the hits that compete are its own.
        is_best = options.report == "best" or options.compete
        options = replace(options, report="best" if is_best else "all", compete=False, clans=False)
        super().__init__(descriptor, options, strands)
        self.motifs, self._maker = (motif,), HitMaker(motif)

    def batches(self, found: Iterator[Placements]) -> Iterator[Batch]:
        most, printed = self.options.max_cost, self._in_order(found)
        while hits := [*map(self._maker.hit, islice(printed, BATCH_SIZE))]:
            yield (
                [hit for hit in hits if most is None or hit.cost <= most],
                (hits[-1].record, hits[-1].start),
            )
        yield [], (1 << 62, 0)

    def _in_order(self, found: Iterator[Placements]) -> Iterator[Printed]:
        """A record's hits wait for its reverse strand. A held hit can come at any time."""
        holds = any(it.operation == HOLD for it in self.descriptor.program.code)
        waiting: list[Printed] = []
        for text in Scorer(self.descriptor, self.strands, detailed=True).texts(found):
            for printed in self._maker.split(text):
                if waiting and not holds and printed.record != waiting[-1].record:
                    yield from sorted(waiting)
                    waiting = []
                waiting.append(printed)
        yield from sorted(waiting)
