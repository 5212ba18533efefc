"""Gives the hits of a search their genes and flanks."""

from collections.abc import Callable, Iterable, Iterator

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.scan.context.ahead import ReadAhead
from rnamotif.scan.context.flanks import flanks_of
from rnamotif.scan.context.genes import Annotation


def with_surroundings(
    search: Callable[[Iterable[Block]], Iterator[list[Hit]]],
    blocks: Iterable[Block],
    annotation: Annotation | None,
    flank: int,
    circular: bool,
) -> Iterator[list[Hit]]:
    with ReadAhead() as records:
        length = records.length if circular else None
        annotate = annotation.annotator(length) if annotation else None
        for batch in search(records.blocks(blocks) if flank or circular else blocks):
            if annotate:
                annotate(batch)
            for hit in batch if flank else ():
                hit.flanks = flanks_of(hit, flank, records, circular)
            yield batch
