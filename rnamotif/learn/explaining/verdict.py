"""For each record, its best hit or its nearest placement."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rnamotif.formats.sequences.block import Block
from rnamotif.learn.explaining.advice import Advice
from rnamotif.learn.explaining.banded import NearestWindow
from rnamotif.learn.explaining.finder import Finder
from rnamotif.learn.explaining.nearest import Nearest
from rnamotif.learn.explaining.stretches import Region, Stretch, records, windows
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import check_targets

LONGEST_EXPLAINED = 50_000
"""A longer record is searched with the motif as it is, and not with looser ones."""


class Verdict(NamedTuple):
    motif: Motif
    name: str
    length: int
    placement: Hit | None
    advice: Advice | None = None
    """For a miss that has a placement, which is one of the motif with this advice applied."""
    letters: Stretch | None = None
    """Of the whole record, if it is short enough to be explained."""

    @property
    def is_hit(self) -> bool:
        return self.placement is not None and self.advice is None

    @property
    def is_too_short(self) -> bool:
        return self.motif.partial is None and self.length < self.motif.extent[0]


def explain(
    motifs: Sequence[Motif],
    blocks: Iterable[Block],
    options: ScanOptions | None = None,
    region: Region | None = None,
) -> Iterator[Verdict]:
    """A verdict for each record and motif, in that order."""
    finder = Finder(options := options or ScanOptions())
    check_targets(motifs, options)
    relaxers: list[Nearest | NearestWindow] = [
        NearestWindow(motif, finder, options.strand) if motif.band else Nearest(motif, finder)
        for motif in motifs
    ]
    overlap = max(motif.extent[1] for motif in motifs)
    for pieces in records(blocks, region):
        found: list[list[Hit]] = [[] for _ in motifs]
        offset = None
        for window in windows(pieces, overlap):
            offset = window.offset if offset is None else offset
            for motif, hits in zip(motifs, found, strict=True):
                if hit := finder.cheapest(motif, window):
                    hits.append(hit)
        length = window.end - (offset or 0)
        name = f"{window.seq_id}:{region.start}-{window.end}" if region else window.seq_id
        letters = window if length <= LONGEST_EXPLAINED else None
        for motif, hits, relaxer in zip(motifs, found, relaxers, strict=True):
            best = min(hits, key=lambda hit: hit.cost, default=None)
            verdict = Verdict(motif, name, length, best, letters=letters)
            if letters and not best and (near := relaxer.find(letters)):
                verdict = verdict._replace(placement=near[0], advice=near[1])
            yield verdict
