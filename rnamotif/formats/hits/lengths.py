"""The lengths of the records searched, which some outputs state."""

from array import array
from collections.abc import Iterable, Iterator

from rnamotif.formats.sequences.block import Block


class RecordLengths:
    """By `Hit.record`. A length is final once a later record has a hit, or the search has ended."""

    def __init__(self) -> None:
        self._lengths = array("q")

    def __getitem__(self, record: int) -> int:
        return self._lengths[record]

    def total(self) -> int:
        return sum(self._lengths)

    def measured(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            first, *ends = (*(start - 1 for start in block.starts), len(block.codes))
            if first:
                self._lengths[-1] += first
            self._lengths.extend(map(int.__sub__, ends, block.starts))
            yield block


def measured_for(
    format: str, circular: bool, blocks: Iterator[Block]
) -> tuple[Iterator[Block], RecordLengths | None]:
    """The same blocks, and their lengths if the format has a use for them."""
    if format not in ("html", "tblout", *["gff3", "genbank", "tbl"] * circular):
        return blocks, None
    lengths = RecordLengths()
    return lengths.measured(blocks), lengths
