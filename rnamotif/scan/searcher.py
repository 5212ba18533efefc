"""The one interface between the scanner and each way of turning a stretch of sequence into hits."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.chunks import Place, chunks
from rnamotif.scan.options import NO_CEILING, ScanOptions
from rnamotif.scan.selection import Batch
from rnamotif.scan.stats import Stats
from rnamotif.scan.stop import Stop


class Stretch(NamedTuple):
    """It has the hits that start from `first` up to `end` of a chunk."""

    chunk: Any
    """As its searcher's `chunks` gave it."""
    first: int
    end: int


@dataclass
class Demand:
    """What one pass over some input wants. Its ceiling may come down on the way."""

    stop: Stop = field(default_factory=Stop)
    ceiling: int = NO_CEILING
    wants_rows: bool = False
    """Lines of TSV in place of batches, from a searcher that `writes_rows`."""
    clans: Sequence[int] = ()
    """If given, a number for each motif, and a searcher that `lists_records` gives `Listed`."""
    tests: Sequence[Callable[[Hit], bool]] = ()
    """A hit must pass them all before it can outrank another."""

    def tighten(self, ceiling: int) -> None:
        self.ceiling = ceiling


Listed = tuple[Sequence[int], Sequence[int], Place]
"""Records that have a hit in a stretch, the motif of each, and the place where the stretch ends.

Of the motifs of one clan, any one is enough. A record may stand more than once.
"""

Worker = Callable[[Stretch, Demand, Stats], Iterator[Any]]
"""Owns the memory with which one thread searches a stretch."""


class Searcher(ABC):
    """All threads share it, and each has a worker of its own."""

    writes_rows = False
    lists_records = False
    reads_positions = False
    """Whether a hit can depend on where in its record it lies."""

    def __init__(self, motifs: Sequence[Motif], options: ScanOptions, span: int, lead: int = 0):
        self.motifs, self.options = tuple(motifs), options
        self.span, self.lead = span, lead
        """How far after a hit's start the letters that decide it can lie, and how far before."""

    def chunks(self, blocks: Iterable[Block]) -> Iterator[Any]:
        return chunks(blocks, self.span, self.lead)

    @abstractmethod
    def stretches(self, source: Iterable[Any]) -> Iterator[Stretch]: ...

    @abstractmethod
    def new_worker(self) -> Worker: ...

    def batches(self, found: Iterator[Any]) -> Iterator[Batch]:
        """From what the workers gave, in the order of their stretches."""
        return found

    def trial_ceilings(self, beginning: Sequence[Any], wanted: int) -> Iterable[int]:
        """Rising ones, under which some chunks may have the hits that are wanted."""
        return ()
