"""How much sequence a thread takes at a time.

A stretch should be long enough to pay for its overlap, and short enough that its hits fit in
memory, come out promptly, and keep all threads busy to the end. None of it changes a result.
"""

from collections.abc import Iterator

from rnamotif.scan.options import ScanOptions

SECONDS = 0.02
FULLNESS = 0.4
LONGEST_FILTERED = 1 << 22
PER_MOTIF, FOR_MANY_MOTIFS = 1 << 14, 1 << 18


class StretchSizer:
    def __init__(self, options: ScanOptions, span: int, motifs: int = 1) -> None:
        self._options, self._span, self._motifs = options, span, motifs
        block = options.block_size
        self.longest = span + (min(block, LONGEST_FILTERED) if options.filtered else block)
        # A size that the user chose gives way only to the room for hits.
        self._least = self.longest if options.chunk_size else min(8 * span, self.longest)
        if options.filtered and not options.top:
            # Each motif needs enough anchors in a stretch to fill the vectors of its later stages.
            shared = min(PER_MOTIF * (motifs - 1), FOR_MANY_MOTIFS, self.longest)
            self._least = max(self._least, shared)
        self._size = min(max(1 << 8 if options.top else 1 << 15, self._least), self.longest)

    def for_scan(self) -> "StretchSizer":
        """What one scan has learnt holds for the next, except that --top starts slowly."""
        return StretchSizer(self._options, self._span, self._motifs) if self._options.top else self

    def stretches(self, first: int, end: int) -> Iterator[tuple[int, int]]:
        while first < end:
            # A little more is better than a remnant.
            count = max(round((end - first) / self._size), 1)
            stop = first + min((end - first) // count, self.longest)
            yield first, stop
            first = stop

    def took(self, size: int, seconds: float, fullness: float) -> None:
        if 2 * size < self._size and seconds < SECONDS / 10:
            # The end of a file is mostly fixed costs, and says nothing about a whole stretch.
            return
        timely = max(size * SECONDS / max(seconds, 1e-6), self._least)
        fitting = size * FULLNESS / max(fullness, 1e-9)
        self._size = max(int(min(timely, fitting, 4 * self._size, self.longest)), 1)

    def overflowed(self, size: int) -> None:
        self._size = max(size // 8, 1)
