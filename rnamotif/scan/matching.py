"""Asks a scanner only which records have a hit, and of which motifs."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.model import Motif
from rnamotif.scan.scanner import Scanner


class Matches(NamedTuple):
    """The records that were found to have a hit in one stretch of the input."""

    records: "array[int]"
    """Their numbers in the input, from 0. A record stands once for each motif that counts."""
    motifs: "array[int]"
    """For each of `records`, the index of its motif among the scanner's."""
    decided: int
    """No later stretch names a record whose number is below this."""


def matches(scanner: Scanner, blocks: Iterable[Block]) -> Iterator[Matches]:
    """Yields the records in which the scanner has a hit, stretch by stretch.

    The motifs of one clan share their records: over the whole input, a record is named once for
    each clan, with the first motif found in it, and once for each motif that is in no clan.
    """
    clans = _clan_numbers(scanner.motifs)
    named: list[tuple[int, int]] = []
    for records, motifs, (frontier, _) in scanner.records(blocks, clans):
        # A dict keeps the last value of a key, so it is filled backwards.
        keys = zip(records[::-1], map(clans.__getitem__, motifs[::-1]), strict=True)
        found = dict(zip(keys, motifs[::-1], strict=True))
        for key in named:
            found.pop(key, None)
        # A long record goes on in the next stretch, which must not name it again.
        named = [key for key in (*named, *found) if key[0] >= frontier]
        new_records = array("q", [record for record, _ in found])
        yield Matches(new_records, array("q", found.values()), frontier)


def _clan_numbers(motifs: Sequence[Motif]) -> list[int]:
    """Numbers each motif's clan. A motif that is in no clan has a number to itself."""
    numbers: dict[str | int, int] = {}
    return [numbers.setdefault(motif.clan or index, index) for index, motif in enumerate(motifs)]
