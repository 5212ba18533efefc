"""Where output goes: standard output, a device or pipe, or a file that appears when complete."""

import errno
import io
import os
import signal
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Protocol

from rnamotif.errors import OutputError
from rnamotif.formats.hits.compression import Compressor
from rnamotif.formats.hits.formats import compression_from_name
from rnamotif.runtime.overwriting import will_write

_OWN_DESCRIPTORS = "/proc/self/fd"
_MOST_LINKS = 40


class Sink(Protocol):
    """What a writer needs of a binary file."""

    def write(self, data: bytes, /) -> object: ...
    def flush(self) -> None: ...


@contextmanager
def open_output(path: str | os.PathLike[str] | None, is_bulk: bool = False) -> Iterator[Sink]:
    """Opens a sink for `path`, compressed as its name says. None and "-" are standard output.

    With `is_bulk`, which is for gigabytes of reads, gzip trades some size for much speed.
    """
    will_write("-" if path is None else path)
    if path is None or path == "-":
        yield _standard_output()
        return
    name = os.fspath(path)
    with _open(name) as descriptor:
        extension = compression_from_name(name)
        if not extension:
            yield _Unbuffered(descriptor, name)
            return
        compressor = Compressor(extension, is_bulk)
        yield _Unbuffered(descriptor, name, compressor.compress)
        _Unbuffered(descriptor, name).write(compressor.finish())


@contextmanager
def reporting(name: str) -> Iterator[None]:
    """Turns a fault in writing `name` into an OutputError."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        missing = error.errno == errno.ENOENT
        cause = "its folder does not exist" if missing else error.strerror or str(error)
        raise OutputError(f"cannot write {name}: {cause}") from None


class _Unbuffered:
    """Holds nothing back, so that no write is left to fail when the interpreter exits."""

    def __init__(self, descriptor: int, name: str, encode: Callable[[bytes], bytes] = bytes):
        self._descriptor, self._name, self._encode = descriptor, name, encode

    def write(self, data: bytes, /) -> int:
        rest = memoryview(self._encode(data))
        with reporting(self._name):
            while rest:
                try:
                    rest = rest[os.write(self._descriptor, rest) :]
                except BlockingIOError:
                    import select

                    select.select([], [self._descriptor], [])
        return len(data)

    def flush(self) -> None:
        pass


def _standard_output() -> Sink:
    if sys.stdout is None:
        raise OutputError("cannot write standard output: it is closed")
    with reporting("standard output"):
        sys.stdout.flush()
    try:
        return _Unbuffered(sys.stdout.fileno(), "standard output")
    except io.UnsupportedOperation:
        return sys.stdout.buffer


def _open(name: str) -> AbstractContextManager[int]:
    path = Path(name)
    with reporting(name):
        if name.endswith(os.sep):
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        if (inherited := _inherited_descriptor(path)) is not None:
            return _closing(os.dup(inherited), name)
        try:
            mode = path.stat().st_mode
        except FileNotFoundError:
            return _replacing(path.resolve(), name, None)
        if not stat.S_ISREG(mode):
            return _closing(os.open(path, os.O_WRONLY), name)
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        return _replacing(path.resolve(), name, stat.S_IMODE(mode))


def _inherited_descriptor(path: Path) -> int | None:
    """For /dev/stdout and its kin: a file behind one is the shell's, and must not be replaced."""
    folders = {os.path.realpath(folder) for folder in ("/dev/fd", _OWN_DESCRIPTORS)}
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) in folders:
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def _closing(descriptor: int, name: str) -> Iterator[int]:
    try:
        yield descriptor
    finally:
        # A network file system may report a full disk only now.
        with reporting(name):
            os.close(descriptor)


@contextmanager
def _replacing(path: Path, name: str, mode: int | None) -> Iterator[int]:
    """Writes beside `path`, then renames. `mode` is that of the file that is there now."""
    draft = path.with_name(f".rnamotif-{os.urandom(6).hex()}.partial")
    with _removing(draft):
        with reporting(name):
            nameless = _open_nameless(path.parent)
            descriptor = _create(draft) if nameless is None else nameless
        with _closing(descriptor, name):
            yield descriptor
            if nameless is not None:
                with reporting(name):
                    _give_name(nameless, draft)
        with reporting(name):
            if mode is not None:
                with suppress(PermissionError):  # Some file systems have no modes.
                    draft.chmod(mode)
            draft.replace(path)


@contextmanager
def _removing(draft: Path) -> Iterator[None]:
    """At the end, even if that is a signal from a job scheduler or a closed terminal."""

    def remove() -> None:
        with suppress(OSError):
            draft.unlink()

    def remove_and_die(number: int, _: object) -> None:
        remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    caught = []
    with suppress(ValueError):  # Only the main thread may set handlers.
        for number in signal.SIGTERM, signal.SIGHUP:
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, remove_and_die)
                caught.append(number)
    try:
        yield
    finally:
        remove()
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _create(path: Path) -> int:
    return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)


def _open_nameless(folder: Path) -> int | None:
    """A file that even SIGKILL does not leave behind, where the system offers one."""
    flag = getattr(os, "O_TMPFILE", None)
    try:
        return None if flag is None else os.open(folder, flag | os.O_RDWR, 0o666)
    except OSError:
        return None


def _give_name(descriptor: int, path: Path) -> None:
    try:
        # With a folder descriptor, unused as the source is absolute, Python follows the link.
        os.link(f"{_OWN_DESCRIPTORS}/{descriptor}", path, src_dir_fd=descriptor)
    except OSError:
        import shutil

        with open(descriptor, "rb", closefd=False) as source, open(_create(path), "wb") as copy:
            source.seek(0)
            shutil.copyfileobj(source, copy)
