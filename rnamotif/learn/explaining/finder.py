"""Searches one stretch with one motif, and keeps the scanners that recent calls needed."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from rnamotif.learn.explaining.stretches import Stretch
from rnamotif.learn.explaining.time_limit import hits_within
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

_KEPT = 64
_SHORT = 1 << 16


class Attempt(NamedTuple):
    hits: list[Hit]
    nodes: int


class Finder:
    """Hits are the cheapest within the motif's max-cost, in the coordinates of the record."""

    def __init__(self, options: ScanOptions) -> None:
        self._options = options
        self._scanner = lru_cache(_KEPT)(self._new_scanner)

    def cheapest(self, motif: Motif, stretch: Stretch) -> Hit | None:
        scanner = self._scanner(motif, 1, len(stretch.codes) <= _SHORT)
        hits = list(scanner.hits(stretch.blocks(scanner.options.block_size)))
        return _moved(hits[0], stretch) if hits else None

    def attempt(self, motif: Motif, stretch: Stretch, count: int, seconds: float) -> Attempt | None:
        """None if it takes longer."""
        scanner = self._scanner(motif, count, len(stretch.codes) <= _SHORT)
        before = scanner.stats.nodes
        hits = hits_within(scanner, stretch.blocks(scanner.options.block_size), seconds)
        if hits is None:
            return None
        return Attempt([_moved(hit, stretch) for hit in hits], scanner.stats.nodes - before)

    def _new_scanner(self, motif: Motif, count: int, is_short: bool) -> Scanner:
        options = replace(
            self._options, top=count, targets=self._options.targets if motif.target else None
        )
        if is_short:
            # In one piece, so that the node count does not depend on timing.
            options = replace(options, threads=1, chunk_size=_SHORT + 1)
        return Scanner([motif], options)


def _moved(hit: Hit, stretch: Stretch) -> Hit:
    return replace(hit.moved(stretch.offset), record=stretch.record)
