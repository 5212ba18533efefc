"""Object code on disk. A missing, damaged or unwritable cache only costs a compile."""

import contextlib
import hashlib
import os
import stat
from collections.abc import Iterator
from pathlib import Path

DIGEST_SIZE = hashlib.sha256().digest_size


def _folders() -> Iterator[Path]:
    if chosen := os.environ.get("RNAMOTIF_CACHE_DIR"):
        yield Path(chosen)
        return
    with contextlib.suppress(RuntimeError):
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "rnamotif"
    # Anyone can write to the temporary folder, and we run what we find there.
    private = Path(os.environ.get("TMPDIR") or "/tmp") / f"rnamotif-{os.getuid()}"
    with contextlib.suppress(OSError):
        private.mkdir(mode=0o700, exist_ok=True)
        status = private.lstat()
        if status.st_uid == os.getuid() and status.st_mode == stat.S_IFDIR | 0o700:
            yield private


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


def read(name: str) -> bytes | None:
    for folder in _folders():
        with contextlib.suppress(OSError):
            stored = (folder / name).read_bytes()
            if stored[:DIGEST_SIZE] == _checksum(name, stored[DIGEST_SIZE:]):
                return stored[DIGEST_SIZE:]
    return None


def write(name: str, code: bytes) -> bool:
    """Store atomically in the first folder that takes it, and say whether one did."""
    for folder in _folders():
        partial = folder / f".{name}.{os.urandom(8).hex()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(_checksum(name, code) + code)
            partial.replace(folder / name)
        except OSError:
            with contextlib.suppress(OSError):
                partial.unlink()
        else:
            return True
    return False
