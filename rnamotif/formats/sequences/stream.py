"""A file as a stream of pieces of bytes.

An empty piece is a pause: the source is slow, so whatever has arrived should be handed on.
"""

import contextlib
import fcntl
import os
import select
import stat
import time
from collections.abc import Callable, Generator, Iterator
from itertools import chain

from rnamotif.errors import SequenceError
from rnamotif.runtime.overwriting import will_read

Pieces = Iterator[bytes]

STDIN = "-"
PIECE_SIZE = 1 << 18
PAUSE = b""
PAUSE_SECONDS = 0.1


class Fault(Exception):
    """Why a stream cannot be read. Whoever knows its name makes a SequenceError of this."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line

    def in_file(self, name: str) -> SequenceError:
        return SequenceError(
            f"{name}, line {self.line}: {self}" if self.line else f"{name}: {self}"
        )


class NoSequence(Fault):
    """A sound file of a format that can hold sequence, but need not. An archive's is skipped."""


def check_readable(path: str) -> int:
    """Gives its size. It is not opened, as that would wait for a named pipe, or use it up."""
    try:
        status = os.fstat(0) if path == STDIN else os.stat(path)  # noqa: PTH116
    except FileNotFoundError:
        raise Fault("no such file") from None
    except (OSError, ValueError) as error:
        raise Fault(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if stat.S_ISDIR(status.st_mode):
        raise Fault("this is a folder. Name the files in it, or use `rnamotif batch`")
    if path != STDIN and not os.access(path, os.R_OK):
        raise Fault("cannot be read: Permission denied")
    will_read(path)
    return status.st_size


def read_pieces(path: str) -> Generator[bytes, None, None]:
    will_read(path)
    # A buffered file's lock would hold up the interpreter's exit while a thread waits for input.
    try:
        descriptor = os.dup(0) if path == STDIN else os.open(path, os.O_RDONLY)
        try:
            if stat.S_ISREG(os.fstat(descriptor).st_mode):
                yield from iter(lambda: os.read(descriptor, PIECE_SIZE), b"")
            else:
                yield from _read_pipe(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        raise Fault(f"cannot be read: {error.strerror}") from None


def _read_pipe(descriptor: int) -> Pieces:
    with contextlib.suppress(AttributeError, OSError):
        fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, 4 * PIECE_SIZE)
    pipe = select.poll()
    pipe.register(descriptor, select.POLLIN)
    deadline = 0.0
    while True:
        if not pipe.poll(1000 * max(deadline - time.monotonic(), 0)):
            yield PAUSE
            pipe.poll()
            deadline = time.monotonic() + PAUSE_SECONDS
        if not (piece := os.read(descriptor, PIECE_SIZE)):
            return
        yield piece


def peek(pieces: Pieces, enough: Callable[[bytes], bool]) -> tuple[bytes, Pieces]:
    """The stream's start, until that is enough or is all of it, and the whole stream again."""
    head = b""
    for piece in pieces:
        head += piece
        if enough(head):
            break
    return head, chain([head], pieces)
