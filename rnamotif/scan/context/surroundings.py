"""Gives the hits of a search their nearest genes, and the letters on both sides."""

from collections.abc import Callable, Iterable, Iterator

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.scan.context.ahead import ReadAhead
from rnamotif.scan.context.flanks import flanks_of
from rnamotif.scan.context.genes import Annotation

Search = Callable[[Iterable[Block]], Iterator[list[Hit]]]


def with_genes(
    search: Search, annotation: Annotation, circular: bool, blocks: Iterable[Block]
) -> Iterator[list[Hit]]:
    """Runs a search, and fills in each hit's `gene`, `relation` and `distance`."""
    with ReadAhead() as records:
        annotate = annotation.annotator(records.length if circular else None)
        for batch in search(records.blocks(blocks) if circular else blocks):
            annotate(batch)
            yield batch


def with_flanks(
    search: Search, size: int, circular: bool, blocks: Iterable[Block]
) -> Iterator[list[Hit]]:
    """Runs a search, and fills in each hit's `flanks`."""
    with ReadAhead() as records:
        for batch in search(records.blocks(blocks)):
            for hit in batch:
                hit.flanks = flanks_of(hit, size, records, circular)
            yield batch
