"""A `.descr` search whose hits are in our order, and are selected by our options."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter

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
        most = self.options.max_cost
        for ready, next_record in self._in_order(found):
            for first in range(0, len(ready), BATCH_SIZE):
                hits = [*map(self._maker.hit, ready[first : first + BATCH_SIZE])]
                yield (
                    [hit for hit in hits if most is None or hit.cost <= most],
                    (hits[-1].record, hits[-1].start),
                )
            yield [], (next_record, 0)

    def _in_order(self, found: Iterator[Placements]) -> Iterator[tuple[list[Printed], int]]:
        """Yields the sorted hits of the records that are done, and the first record that is not.

        A record's hits wait for its reverse strand. A hit that the score program holds can come
        at any time, so with such a program all hits wait for the end.
        """
        holds = any(step.operation == HOLD for step in self.descriptor.program.code)
        waiting: list[Printed] = []
        reached = 0

        def followed() -> Iterator[Placements]:
            nonlocal reached
            for group, placements in found:
                reached = group.first_number
                yield group, placements

        for text in Scorer(self.descriptor, self.strands, detailed=True).texts(followed()):
            waiting += self._maker.split(text)
            if not holds:
                unfinished = max(reached, waiting[-1].record if waiting else 0)
                done = bisect_left(waiting, unfinished, key=attrgetter("record"))
                yield sorted(waiting[:done]), unfinished
                del waiting[:done]
        yield sorted(waiting), 1 << 62
