"""A file's intervals by record, and whether they suit the records that are searched."""

import hashlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, Generic, TypeVar

from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.encoding import visible

Interval = TypeVar("Interval", bound=tuple[Any, ...])
"""A tuple that begins with a start and an end, which count from 1."""

STRANDS = {"plus": "+", "minus": "-", "both": "+-"}
"""The strands that each value of --strand stands for."""

_MOST_COVERED = 16
"""An interval that reaches past the ends of so many of the next ones is indexed apart."""


def parts_of(block: Block) -> Iterator[tuple[str | None, int, int]]:
    """Yields each record's id, and where its codes start and stop in the block.

    The first is the record that goes on from the block before, and has None for its id.
    """
    name, first, named = None, 0, 0
    for start, header_end in zip(block.starts, block.header_ends, strict=True):
        yield name, first, start - 1
        name = block.headers[named:header_end].partition(b" ")[0].decode()
        first, named = start, header_end
    yield name, first, len(block.codes)


def turned(intervals: Iterable[Interval], length: int, turns: Iterable[int]) -> list[Any]:
    """Repeats a circle's intervals for each of the turns, but none that starts past its end."""
    on_it = [interval for interval in intervals if interval[0] <= length]
    return sorted(
        (start + turn * length, end + turn * length, *rest)
        for turn in turns
        for start, end, *rest in on_it
    )


class IntervalIndex(Generic[Interval]):
    """Finds the intervals near a place by binary search. They must be given in ascending order.

    The search starts at the first interval that reaches the place, so one very long interval would
    make it visit all that lie inside that one. Such intervals go into a layer of their own.
    """

    def __init__(self, intervals: Sequence[Interval]) -> None:
        self._layers: list[tuple[list[Interval], list[int], list[int]]] = []
        while intervals:
            ends = [interval[1] for interval in intervals]
            layer, long = list[Interval](), list[Interval]()
            for at, interval in enumerate(intervals):
                ahead = ends[at + 1 : at + 1 + 2 * _MOST_COVERED]
                covered = bisect_left(sorted(ahead), interval[1])
                (long if covered >= _MOST_COVERED else layer).append(interval)
            # Intervals that all lie inside each other gain nothing from more layers.
            if 2 * len(long) > len(intervals):
                layer, long = list(intervals), []
            reaches = list(accumulate((interval[1] for interval in layer), max))
            self._layers.append((layer, [interval[0] for interval in layer], reaches))
            intervals = long

    def near(self, start: int, end: int) -> list[Interval]:
        """Returns a few intervals, among which are all that overlap the range or are nearest."""
        found: list[Interval] = []
        for layer, starts, reaches in self._layers:
            # They reach as far as the last to end before the range, and start no later than the
            # first to start after it.
            after = bisect_right(starts, end)
            reach = min(reaches[after - 1], start) if after else 0
            stop = bisect_right(starts, starts[min(after, len(starts) - 1)])
            found += layer[bisect_left(reaches, reach) : stop]
        return found


class Tracks(Generic[Interval]):
    """The intervals of one file, sorted, by the id of their record."""

    def __init__(self, source: str, by_id: Mapping[str, Iterable[Interval]]) -> None:
        self.source = source
        self.by_id: dict[str, Sequence[Interval]] = {
            name: sorted(set(intervals)) for name, intervals in by_id.items()
        }

    @cached_property
    def digest(self) -> str:
        """A checksum of the intervals. The file's name, order and compression do not count."""
        digest = hashlib.sha256()
        for name in sorted(self.by_id):
            digest.update(ascii((name, [*map(tuple, self.by_id[name])])).encode())
        return digest.hexdigest()[:16]

    def checked(
        self, blocks: Iterable[Block], notify: Notify, circular: bool, is_shared: bool = False
    ) -> Iterator[Block]:
        """Passes the blocks on, and then warns if the file seems to be for other sequences.

        A file that `is_shared` may name the records of other genomes too.
        """
        lengths: dict[str, int] = {}
        name = stranger = last = ""
        length = 0
        for block in blocks:
            for new, first, stop in parts_of(block):
                if new is not None:
                    name, length = new, 0
                    stranger, last = stranger or name * (name not in self.by_id), name
                length += stop - first
                if name in self.by_id:
                    lengths[name] = max(length, lengths.get(name, 0))
            yield block
        missing = len(self.by_id) - len(lengths)
        if missing and not (is_shared and lengths):
            example = visible(next(name for name in self.by_id if name not in lengths))
            notify(
                f"warning: {self.source}: the input lacks {missing:,} of its {len(self.by_id):,} "
                f"sequence ids. It has '{example}', and the input has '{stranger or last}'"
            )
        for name, length in lengths.items():
            if (reach := max(each[not circular] for each in self.by_id[name])) > length:
                advice = "" if circular else " If the record is a circle, add --circular."
                notify(
                    f"warning: {self.source} has position {reach:,} of '{name}', which has "
                    f"{length:,} letters. Is it for another assembly?{advice}"
                )
                break
