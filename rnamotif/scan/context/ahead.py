"""Reads each record to its end before it is searched, into a temporary file."""

import threading
from array import array
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from tempfile import SpooledTemporaryFile

from rnamotif.errors import OutputError, SequenceError
from rnamotif.formats.sequences.block import Block

_IN_MEMORY = 1 << 24


class ReadAhead(ExitStack):
    """It knows the length and the letters of every record that `blocks` has begun to give."""

    def __init__(self) -> None:
        super().__init__()
        self._file = self.enter_context(SpooledTemporaryFile(_IN_MEMORY))  # noqa: SIM115
        self._starts, self._size = array("q"), 0
        # One thread reads the input while another takes the hits.
        self._lock = threading.Lock()

    def blocks(self, blocks: Iterable[Block]) -> Iterator[Block]:
        held: deque[tuple[Block, int, int]] = deque()

        def released(leaving: int) -> Iterator[Block]:
            while len(held) > leaving:
                block, at, size = held.popleft()
                yield replace(block, codes=bytearray(self._read(at, size)))

        try:
            for block in blocks:
                held.append((replace(block, codes=bytearray()), self._size, len(block.codes)))
                self._keep(block)
                if block.is_closed or block.starts:
                    yield from released(leaving=not block.is_closed)
        except SequenceError:
            # What was read before the fault is searched to its end.
            yield from released(leaving=0)
            raise
        yield from released(leaving=0)

    def length(self, record: int) -> int:
        with self._lock:
            start, *following = self._starts[record : record + 2]
            return (following[0] - 1 if following else self._size) - start

    def codes(self, record: int, first: int, count: int) -> bytes:
        """From a position that counts from 0, and on across the origin."""
        start, length = self._starts[record], self.length(record)
        before = min(count, length - first % length)
        return self._read(start + first % length, before) + self._read(start, count - before)

    def _keep(self, block: Block) -> None:
        with self._lock:
            try:
                self._file.seek(self._size)
                self._file.write(block.codes)
                self._file.flush()
            except OSError as error:
                reason = f"{error.strerror}; set TMPDIR to a folder with more room"
                raise OutputError(f"cannot keep a copy of the input: {reason}") from None
            self._starts.extend(map(self._size.__add__, block.starts))
            self._size += len(block.codes)

    def _read(self, at: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(at)
            return self._file.read(size)
