"""Keeps a cache folder within its size, by dropping the entries that were used least recently."""

import contextlib
import os
import re
import stat
from collections.abc import Container, Iterator
from pathlib import Path
from typing import NamedTuple

from rnamotif.errors import RnamotifError
from rnamotif.runtime.jit.keys import NAME_PATTERN

VARIABLE = "RNAMOTIF_CACHE_SIZE"
DEFAULT = 2 << 30
BLOCK = 4096
"""The least that a file takes on disk."""

# The folder may hold a user's files too. The second form is what a killed writer leaves.
_OURS = rf"{NAME_PATTERN}|\.{NAME_PATTERN}\.[0-9a-f]{{16}}"

_room: dict[tuple[Path, int], int] = {}
"""By folder and limit, the bytes that fit before the folder must be listed again."""


class _Entry(NamedTuple):
    last_use: int
    name: str
    size: int


def size_limit() -> int:
    if not (given := os.environ.get(VARIABLE)):
        return DEFAULT
    if not (found := re.fullmatch(r"(\d{1,18}(?:\.\d+)?) ?([KMGT]?)I?B?", given.strip().upper())):
        raise RnamotifError(f"{VARIABLE} is {given!r}, but must be a size such as 500M or 2G.")
    return int(float(found[1]) * (1 << 10 * " KMGT".index(found[2] or " ")))


def trim(folder: Path, added: int, in_use: Container[str]) -> None:
    """To be called once `added` bytes have been written. Entries `in_use` stay in any case."""
    limit = size_limit()
    room = _room.get((folder, limit), 0) - max(added, BLOCK)
    if room < 0:
        entries = sorted(_entries(folder))
        room = limit - sum(entry.size for entry in entries)
        # A tenth is freed, or a full folder would be listed for each plan of a file of motifs.
        wanted = limit // 10 if room < 0 else 0
        for entry in entries:
            if room < wanted and entry.name not in in_use:
                with contextlib.suppress(OSError):
                    (folder / entry.name).unlink(missing_ok=True)
                    room += entry.size
        # If what is in use fills the limit, listing again at once would free nothing.
        room = max(room, wanted)
    _room[folder, limit] = room


def _entries(folder: Path) -> Iterator[_Entry]:
    with contextlib.suppress(OSError), os.scandir(folder) as files:
        for file in files:
            if not re.fullmatch(_OURS, file.name):
                continue
            # Another run may be trimming too.
            with contextlib.suppress(OSError):
                status = file.stat(follow_symlinks=False)
                if stat.S_ISREG(status.st_mode) and status.st_uid == os.geteuid():
                    yield _Entry(status.st_mtime_ns, file.name, max(status.st_size, BLOCK))
