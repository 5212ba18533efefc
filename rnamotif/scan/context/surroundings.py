"""Gives the hits of a search their nearest genes, and the letters on both sides."""

from collections.abc import Callable, Iterable, Iterator

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import LETTERS, reverse_complement_codes
from rnamotif.motif.hit import Flanks, Hit
from rnamotif.scan.context.ahead import ReadAhead
from rnamotif.scan.context.genes import Annotation

Search = Callable[[Iterable[Block]], Iterator[list[Hit]]]

_SPELLING = ("N" + LETTERS[1:]).encode().ljust(256)
"""A masked letter is spelled N, because the reader has not kept it."""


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
                hit.flanks = _flanks(hit, size, records, circular)
            yield batch


def _flanks(hit: Hit, size: int, records: ReadAhead, circular: bool) -> Flanks:
    length = records.length(hit.record)
    if circular:
        # No letter comes twice.
        spare = length - (hit.end - hit.start + 1)
        before, after = min(size, spare // 2), min(size, spare - spare // 2)
    else:
        before, after = min(size, hit.start - 1), min(size, length - hit.end)
    left = records.codes(hit.record, hit.start - 1 - before, before)
    right = records.codes(hit.record, hit.end, after)
    if hit.strand == "-":
        left, right = reverse_complement_codes(right), reverse_complement_codes(left)
    turn = length * (hit.start <= before)
    return Flanks(
        left.translate(_SPELLING).decode(),
        right.translate(_SPELLING).decode(),
        hit.start - before + turn,
        hit.end + after + turn,
    )
