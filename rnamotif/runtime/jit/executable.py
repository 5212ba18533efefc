"""Memory that holds machine code, also on systems that never let written memory be run."""

import ctypes
import mmap
import os
from contextlib import suppress

from rnamotif.errors import RnamotifError

_RUNNABLE = mmap.PROT_READ | mmap.PROT_EXEC
_MAP_FIXED = 0x10

libc = ctypes.CDLL(None)


def forbidden(needed_to: str) -> RnamotifError:
    return RnamotifError(
        f"this system forbids executable memory, which rnamotif needs to {needed_to}.\n"
        "Lift the limit for this program: it comes from systemd's MemoryDenyWriteExecute, "
        "prctl(PR_SET_MDWE), SELinux or the like."
    )


def keep_for_ever(holder: object) -> None:
    """The interpreter frees its objects as it exits, while a thread may still be in a kernel."""
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(holder))


def address_of(image: mmap.mmap) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(image))


def can_run_written_memory() -> bool:
    """LLVM needs this, and without it goes on to a segmentation fault."""
    with mmap.mmap(-1, mmap.PAGESIZE, flags=mmap.MAP_PRIVATE) as page:
        return _protect(page)


def make_runnable(image: mmap.mmap) -> None:
    """From now on it can be run and not written, for as long as the process lives."""
    if not (_protect(image) or _map_from_file(image)):
        raise forbidden("run its kernels")
    keep_for_ever(image)


def _region(image: mmap.mmap) -> tuple[ctypes.c_void_p, ctypes.c_size_t]:
    return ctypes.c_void_p(address_of(image)), ctypes.c_size_t(len(image))


def _protect(image: mmap.mmap) -> bool:
    return not libc.mprotect(*_region(image), _RUNNABLE)


def _map_from_file(image: mmap.mmap) -> bool:
    """As a shared library is mapped: never writable, which is all that such systems ask."""
    libc.mmap.restype = ctypes.c_void_p
    with suppress(AttributeError, OSError), os.fdopen(os.memfd_create("rnamotif"), "wb") as file:
        file.write(image)
        file.flush()
        flags, offset = mmap.MAP_PRIVATE | _MAP_FIXED, ctypes.c_int64(0)
        mapped = libc.mmap(*_region(image), _RUNNABLE, flags, file.fileno(), offset)
        return bool(mapped == address_of(image))
    return False
