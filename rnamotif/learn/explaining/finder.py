"""Searches one stretch with one motif, and keeps the scanners that recent calls needed."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from rnamotif.learn.explaining.stretches import Stretch
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stop import Stop

_KEPT = 64
_SHORT = 1 << 16
STEPS_A_SEARCH = 100_000_000
"""The work after which an attempt is given up, which takes a second or two."""


class Attempt(NamedTuple):
    hits: list[Hit]
    nodes: int
    steps: int


class Finder:
    """Hits are the cheapest within the motif's max-cost, in the coordinates of the record."""

    def __init__(self, options: ScanOptions) -> None:
        self._options = options
        self._scanner = lru_cache(_KEPT)(self._new_scanner)

    def cheapest(self, motif: Motif, stretch: Stretch) -> Hit | None:
        scanner = self._scanner(motif, 1, len(stretch.codes) <= _SHORT)
        hits = list(scanner.hits(stretch.blocks(scanner.options.block_size)))
        return _moved(hits[0], stretch) if hits else None

    def attempt(self, motif: Motif, stretch: Stretch, count: int) -> Attempt | None:
        """Returns the cheapest few hits, or None if they take too much work."""
        scanner, stop = (
            self._scanner(motif, count, len(stretch.codes) <= _SHORT),
            Stop(STEPS_A_SEARCH),
        )
        nodes = scanner.stats.nodes
        hits = [
            _moved(hit, stretch)
            for hit in scanner.hits(stretch.blocks(scanner.options.block_size), stop)
        ]
        if stop.flag[1] <= 0:
            return None
        return Attempt(hits, scanner.stats.nodes - nodes, STEPS_A_SEARCH - stop.flag[1])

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
