"""The one guard against a command writing over a file that it reads.

Whatever opens an input calls `will_read`, and whatever opens an output calls `will_write`. The
second of the two to name a file raises. An output file is replaced only once it is complete, so
even an input that turns up late, such as an include, is in time.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager

from rnamotif.errors import OutputError

File = str | os.PathLike[str]
"""A path, or "-" for standard input or output."""

_Identity = tuple[int, int]
"""A file's device and inode, which its links and all spellings of its path share."""

_inputs: set[_Identity] = set()
_outputs: dict[_Identity, str] = {}
_is_on = False


@contextmanager
def guarded() -> Iterator[None]:
    """For the length of one command. A Python program may well rewrite a file that it has read."""
    global _is_on
    _is_on = True
    try:
        yield
    finally:
        _is_on = False
        _inputs.clear()
        _outputs.clear()


def will_read(*files: File) -> None:
    for identity in filter(None, (_identity(file, 0) for file in files)):
        if identity in _outputs:
            raise _refusal(_outputs[identity])
        _inputs.add(identity)


def will_write(*files: File) -> None:
    """Also for a file that is to be removed."""
    for file in files:
        name = "standard output" if file == "-" else os.fspath(file)
        if (identity := _identity(file, 1)) in _inputs:
            raise _refusal(name)
        if identity:
            _outputs[identity] = name


def _identity(file: File, standard: int) -> _Identity | None:
    if not _is_on:
        return None
    try:
        status = os.stat(standard if file == "-" else file)  # noqa: PTH116
    except (OSError, ValueError):
        # Whoever opens it says why it cannot be reached.
        return None
    # A terminal or a socket is rightly both read and written.
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _refusal(output: str) -> OutputError:
    return OutputError(f"will not write to {output}: it is one of the inputs")
