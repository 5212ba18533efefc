"""Loads compiled kernels, and compiles those that the cache lacks."""

import ctypes
import importlib.util
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from rnamotif.errors import RnamotifError
from rnamotif.runtime.jit import cache as disk
from rnamotif.runtime.jit import cpu, elf, executable, keys
from rnamotif.runtime.jit.memory import Struct
from rnamotif.runtime.jit.sizes import ENTRY_PREFIX

COMPILER = "rnamotif.runtime.jit.compiler"

# By library, the module with its entry points.
LIBRARIES = {
    "solver": "rnamotif.scan.exact.kernels.entries",
    "filter": "rnamotif.scan.exact.filter.kernels.cascade",
    "banded": "rnamotif.scan.profile.kernels.windows",
    "duplex": "rnamotif.scan.exact.duplex.kernels.partners",
    "reader": "rnamotif.formats.sequences.kernels.fasta",
    "reads": "rnamotif.formats.reads.kernels.records",
    "descr": "rnamotif.compat.descr.kernels.entries",
}

AddressOf = Callable[[str], int | None]

_lock = threading.Lock()
_addresses: dict[str, AddressOf] = {}


def cache_name(library: str) -> str:
    setting = repr(cpu.fingerprint()).encode() + _compiler_versions()
    return keys.entry_name(library, setting, LIBRARIES[library], COMPILER)


@cache
def _compiler_versions() -> bytes:
    """Read from their files, without the second that importing Numba and llvmlite takes."""
    specs = filter(None, map(importlib.util.find_spec, ("numba", "llvmlite")))
    paths = (Path(spec.origin or "").with_name("_version.py") for spec in specs)
    return b"".join(path.read_bytes() for path in paths if path.exists())


def _compile(libraries: list[str]) -> dict[str, bytes]:
    from rnamotif.runtime.jit.compiling import compile_modules

    print("rnamotif: compiling for this processor; later runs start at once", file=sys.stderr)
    compiled = compile_modules(COMPILER, {name: LIBRARIES[name] for name in libraries})
    stored = [disk.write(cache_name(name), code) for name, code in compiled.items()]
    if not all(stored):
        advice = "set RNAMOTIF_CACHE_DIR to a writable folder to compile only once"
        print(f"rnamotif: the compiled code could not be saved; {advice}", file=sys.stderr)
    return compiled


def load(*libraries: str) -> None:
    """Make libraries ready. Those named together are compiled side by side."""
    with _lock:
        codes = {name: disk.read(cache_name(name)) for name in libraries if name not in _addresses}
        if missing := [name for name, code in codes.items() if code is None]:
            codes |= _compile(missing)
        for name, code in codes.items():
            assert code
            symbols = elf.link(code)
            _addresses[name] = symbols.get if symbols else _linked_by_llvm(code)


def _linked_by_llvm(code: bytes) -> AddressOf:
    if not executable.can_run_written_memory():
        raise executable.forbidden("run its kernels")
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), cpu.host().target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    executable.keep_for_ever(engine)
    address_of: AddressOf = engine.get_function_address
    return address_of


@contextmanager
def loading(*libraries: str) -> Iterator[None]:
    """Libraries that must be compiled are, beside the work within."""

    def try_to_load() -> None:
        # The call below says what went wrong.
        with suppress(RnamotifError):
            load(*libraries)

    if set(libraries) - _addresses.keys():
        threading.Thread(target=try_to_load, daemon=True).start()
    yield
    load(*libraries)


def address_of(library: str, name: str) -> int:
    """Of a kernel marked `@entry`."""
    load(library)
    if not (address := _addresses[library](ENTRY_PREFIX + name)):
        raise LookupError(f"the {library} has no entry point {name}")
    return address


@cache
def entry_point(library: str, name: str) -> Callable[[Struct], int]:
    """It runs without the GIL."""
    function = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(address_of(library, name))
    return lambda argument: function(ctypes.addressof(argument))
