"""Writes the reads that were chosen, and the others, to their files."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from rnamotif.errors import OutputError
from rnamotif.formats.hits.target import Sink, open_output
from rnamotif.formats.reads.batches import Batch


class Destination(NamedTuple):
    """A file, and the reads that go into it."""

    path: str
    has_hit: bool
    """Whether it takes the rows with a hit, or those without."""
    mates: Sequence[int]
    """[0] for single reads or first mates, [1] for second mates, and [0, 1] for both."""


class Writer:
    def __init__(self, sinks: Sequence[tuple[Destination, Sink]]) -> None:
        self._sinks, self._room = sinks, bytearray()

    def write(self, batch: Batch, marks: bytes) -> None:
        """Writes a batch, of whose rows those with a hit have the mark 1."""
        for destination, sink in self._sinks:
            sink.write(batch.text(destination.mates, marks, destination.has_hit, self._room))


@contextmanager
def open_writer(destinations: Sequence[Destination]) -> Iterator[Writer]:
    """Opens all the files. They appear only if the block ends without an error."""
    with ExitStack() as stack:
        sinks = [stack.enter_context(open_output(each.path, is_bulk=True)) for each in destinations]
        yield Writer(list(zip(destinations, sinks, strict=True)))


def check_distinct(paths: Sequence[str]) -> None:
    """Refuses two outputs with one name, since one would replace the other."""
    seen = set()
    for path in paths:
        real = path if path == "-" else str(Path(path).resolve())
        if real in seen and real != os.devnull:
            name = "standard output" if path == "-" else path
            raise OutputError(f"{name} is named for two outputs; give each a file of its own")
        seen.add(real)
