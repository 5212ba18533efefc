"""Confines one pass over some input to regions.

Each stretch between regions becomes one barrier, so it takes no time to search. That keeps the
order of hits and their overlaps, so they get their true coordinates only when they are reported.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from rnamotif.formats.genes.features import Range
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.scan.context.ahead import ReadAhead
from rnamotif.scan.context.regions import Regions
from rnamotif.scan.context.tracks import parts_of, turned


class _Layout(NamedTuple):
    """The regions of one record, and where they lie in what is searched."""

    starts: dict[str, list[int]]
    """By strand, the starts of the regions that can hold a hit."""
    reaches: dict[str, list[int]]
    """For each of those regions, the furthest end so far."""
    kept: list[Range]
    """The stretches that are searched. A barrier follows each, unless the record ends."""
    places: list[int]
    """Where each of those starts in what is searched."""

    def shift(self, place: int) -> int:
        index = bisect_right(self.places, place) - 1
        return self.kept[index][0] - self.places[index]


class Confinement:
    def __init__(
        self, regions: Regions, circular: bool, margin: int = 0, keeps_positions: bool = False
    ) -> None:
        """Letters within `margin` of a region are searched too, but are in no hit."""
        self._regions, self._circular = regions, circular
        self._margin, self._keeps_positions = margin, keeps_positions
        self._ahead: ReadAhead | None = None
        self._layout = lru_cache(16)(self._lay_out)

    def blocks(self, blocks: Iterable[Block]) -> Iterator[Block]:
        if not self._circular:
            yield from self._confined(blocks)
            return
        # How far a region reaches past the origin depends on the record's length.
        with ReadAhead() as self._ahead:
            yield from self._confined(self._ahead.blocks(blocks))

    def holds(self, hit: Hit) -> bool:
        """Whether one region has all of a hit that is not yet restored."""
        layout = self._layout(hit.seq_id, hit.record)
        shift = layout.shift(hit.start)
        before = bisect_right(layout.starts[hit.strand], hit.start + shift)
        return bool(before) and layout.reaches[hit.strand][before - 1] >= hit.end + shift

    def restored(self, hits: list[Hit]) -> list[Hit]:
        """Returns the hits with the coordinates of the genome."""
        return [hit.moved(self._layout(hit.seq_id, hit.record).shift(hit.start)) for hit in hits]

    def _confined(self, blocks: Iterable[Block]) -> Iterator[Block]:
        kept: list[Range] = []
        record, done = -1, 0
        for block in blocks:
            codes, starts = bytearray(), array("q")
            for name, first, stop in parts_of(block):
                if name is not None:
                    record, done = record + 1, 0
                    kept = self._layout(name, record).kept if name in self._regions.by_id else []
                    codes.append(0)
                    starts.append(len(codes))
                # `done` letters of the record came before these.
                shift, last, origin = first - done, done + stop - first, len(codes) - done
                for index in range(bisect_left(kept, done, key=itemgetter(1)), len(kept)):
                    start, end = max(kept[index][0] - 1, done), kept[index][1]
                    if start >= last:
                        break
                    if self._keeps_positions:
                        codes += bytes(origin + start - len(codes))
                    codes += block.codes[start + shift : min(end, last) + shift] + bytes(end < last)
                if self._keeps_positions:
                    codes += bytes(origin + last - len(codes))
                done = last
            yield replace(block, codes=codes, starts=starts)

    def _lay_out(self, name: str, record: int) -> _Layout:
        regions = {strand: self._regions.on_strand(name, strand) for strand in "+-"}
        if self._ahead is not None:
            length = self._ahead.length(record)
            regions = {strand: _on_circle(found, length) for strand, found in regions.items()}
        kept = _merged(sorted(regions["+"] + regions["-"]), self._margin)
        places = accumulate((end - start + 2 for start, end in kept), initial=1)
        return _Layout(
            starts={strand: [start for start, _ in regions[strand]] for strand in "+-"},
            reaches={s: list(accumulate((end for _, end in regions[s]), max)) for s in "+-"},
            kept=kept,
            places=[start for start, _ in kept] if self._keeps_positions else list(places),
        )


def _on_circle(regions: Sequence[Range], length: int) -> list[Range]:
    # A region that goes all the way round has no ends.
    if any(end - start + 1 >= length >= start for start, end in regions):
        return [(1, 2 * length)]
    around: list[Range] = turned(regions, length, (-1, 0, 1))
    # Most files have a region across the origin as two, which meet there.
    last = [start for start, end in regions if end == length]
    first = [end for start, end in regions if start == 1]
    return sorted([*around, (min(last), length + max(first))]) if first and last else around


def _merged(regions: Iterable[Range], margin: int) -> list[Range]:
    """Widens the regions and joins them. The first result starts at 1, and may be empty."""
    merged = [(1, 0)]
    for start, end in regions:
        if start - margin <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(end + margin, merged[-1][1])
        else:
            merged.append((start - margin, end + margin))
    return merged
