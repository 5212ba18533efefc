"""Kernels, plans and parsed files on disk. A missing, damaged or unwritable cache only costs time.

What is read here is run, so it must be the user's or root's, and closed to writing by others.
"""

import contextlib
import hashlib
import mmap
import os
import stat
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, TypeVar

from rnamotif.runtime.jit import cache_limit
from rnamotif.runtime.jit.memory import Buffer

Content = TypeVar("Content", bytes, memoryview)

DIGEST_SIZE = hashlib.sha256().digest_size
_LARGE = 1 << 21
"""From this size on, a quicker checksum is worth its import."""

_in_use: set[str] = set()
"""What this run has read or written. Its next run will want the same."""


def _is_trusted(status: os.stat_result) -> bool:
    return status.st_uid in (os.geteuid(), 0) and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _is_open_to_others(folder: Path) -> bool:
    try:
        return not _is_trusted(folder.stat())
    except OSError:
        return False


def _folders() -> Iterator[Path]:
    """In a folder that others can write, such as shared scratch, each user has a subfolder."""
    private = f"rnamotif-{os.geteuid()}"
    if chosen := os.environ.get("RNAMOTIF_CACHE_DIR"):
        places, fallback = [Path(chosen)], []
    else:
        places, fallback = [], [Path(os.environ.get("TMPDIR") or "/tmp") / private]
        # The XDG specification says to ignore a relative path.
        base = Path(os.environ.get("XDG_CACHE_HOME", ""))
        with contextlib.suppress(RuntimeError):
            places.append((base if base.is_absolute() else Path.home() / ".cache") / "rnamotif")
    own = (place / private if _is_open_to_others(place) else place for place in places)
    return (folder for folder in (*own, *fallback) if not _is_open_to_others(folder))


def _checksum(name: str, content: Buffer) -> bytes:
    """It finds damage. The file's owner is what vouches for it."""
    if len(content) > _LARGE:
        from isal.isal_zlib import crc32

        content = crc32(content).to_bytes(4)
    return hashlib.sha256(name.encode() + content).digest()


def _open_plainly(path: str, flags: int) -> int:
    """Without following a link, waiting for a FIFO, or letting others write whatever the umask."""
    return os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK, 0o644)


def read(name: str) -> bytes | None:
    """`name` comes from `keys.entry_name`."""
    return _found(name, lambda file: file.read())


def mapped(name: str) -> memoryview | None:
    """As `read`, in memory that all processes share."""

    def map_all(file: BinaryIO) -> memoryview:
        return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))[DIGEST_SIZE:]

    return _found(name, map_all)


def _found(name: str, content_of: Callable[[BinaryIO], Content]) -> Content | None:
    # A wrong setting is reported by every run, and not only by one that writes.
    cache_limit.size_limit()
    for folder in _folders():
        with (
            # An empty file cannot be mapped.
            contextlib.suppress(OSError, ValueError),
            open(folder / name, "rb", 0, opener=_open_plainly) as file,
        ):
            # The open file is what is checked, so it cannot be swapped afterwards.
            status = os.fstat(file.fileno())
            if not (stat.S_ISREG(status.st_mode) and _is_trusted(status)):
                continue
            checksum, content = file.read(DIGEST_SIZE), content_of(file)
            if checksum == _checksum(name, content):
                _in_use.add(name)
                # Many file systems do not keep the time of the last read.
                with contextlib.suppress(OSError):
                    os.utime(file.fileno())
                return content
    return None


def is_writable() -> bool:
    """Says whether some folder would take an entry."""
    for folder in _folders():
        with contextlib.suppress(OSError):
            folder.mkdir(mode=0o755, parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return True
    return False


def write(name: str, content: Buffer) -> bool:
    """Store atomically in the first folder that takes it, and say whether one did."""
    _in_use.add(name)
    for folder in _folders():
        partial = folder / f".{name}.{os.urandom(8).hex()}"
        try:
            folder.mkdir(mode=0o755, parents=True, exist_ok=True)
            with open(partial, "xb", opener=_open_plainly) as file:
                file.writelines((_checksum(name, content), content))
            partial.replace(folder / name)
        except OSError:
            with contextlib.suppress(OSError):
                partial.unlink()
        else:
            cache_limit.trim(folder, DIGEST_SIZE + len(content), _in_use)
            return True
    return False
