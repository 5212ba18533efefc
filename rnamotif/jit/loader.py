"""Loads compiled kernels, and compiles those that the cache lacks."""

import ctypes
import hashlib
import importlib.util
import os
import sys
import threading
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from rnamotif.errors import RnamotifError
from rnamotif.jit import cache as disk
from rnamotif.jit import cpu, elf
from rnamotif.jit.memory import Struct

PACKAGE = Path(__file__).parent.parent

# By library: the module with its entry points, and the packages whose kernels it uses.
LIBRARIES = {
    "solver": ("rnamotif.scan.kernels.entries", ("scan", "wcsp")),
    "filter": ("rnamotif.filter.kernels.cascade", ("filter",)),
    "banded": ("rnamotif.banded.kernels.windows", ("banded", "wcsp")),
    "reader": ("rnamotif.readers.kernels.fasta", ("readers",)),
    "descr": ("rnamotif.standin.kernels.entries", ("standin",)),
}

AddressOf = Callable[[str], int | None]

_lock = threading.Lock()
_addresses: dict[str, AddressOf] = {}


def sources(library: str) -> list[Path]:
    """The files that a library is compiled from. Its kernels may import no other."""
    files = [PACKAGE / "alphabet.py", *PACKAGE.glob("jit/*.py")]
    for package in LIBRARIES[library][1]:
        files += [*PACKAGE.glob(f"{package}/structs.py"), *PACKAGE.glob(f"{package}/kernels/*.py")]
    if library == "descr":
        files += [PACKAGE / f"descriptors/descr/{name}.py" for name in ("__init__", "opcodes")]
    return sorted(files)


def cache_name(library: str) -> str:
    key = hashlib.sha256(repr((cpu.fingerprint(), sys.version_info[:2])).encode())
    for path in (*_version_files(), *sources(library)):
        key.update(path.read_bytes())
    return f"{library}-{key.hexdigest()[:24]}.o"


@cache
def _version_files() -> list[Path]:
    """They give the compilers' versions, without the second that importing those takes."""
    specs = filter(None, map(importlib.util.find_spec, ("numba", "llvmlite")))
    return [path for it in specs for path in Path(it.origin or "").parent.glob("_version.py")]


def content_name(kind: str, content: bytes, patterns: Iterable[str]) -> str:
    """The name in the cache of what the package's files that match `patterns` make of `content`."""
    key = hashlib.sha256(repr(sys.version_info[:2]).encode())
    key.update(content)
    for path in sorted(path for pattern in patterns for path in PACKAGE.glob(pattern)):
        key.update(path.read_bytes())
    return f"{kind}-{key.hexdigest()[:24]}"


def _compile(libraries: list[str]) -> dict[str, bytes]:
    import subprocess

    print("rnamotif: compiling kernels for this CPU; later runs start at once", file=sys.stderr)
    search_path = os.pathsep.join([str(PACKAGE.parent), *filter(None, sys.path)])
    compilers = {
        library: subprocess.Popen(
            [sys.executable, "-P", "-m", "rnamotif.jit.compiler", LIBRARIES[library][0]],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": search_path},
        )
        for library in libraries
    }
    compiled, stored = {}, True
    try:
        for library, compiler in compilers.items():
            name = cache_name(library)
            compiled[library], complaint = compiler.communicate()
            if compiler.returncode:
                raise RnamotifError(f"cannot compile the {library}:\n{complaint.decode()}")
            stored &= disk.write(name, compiled[library])
    finally:
        for compiler in compilers.values():
            compiler.kill()
            compiler.wait()
    if not stored:
        advice = "set RNAMOTIF_CACHE_DIR to a writable folder to compile only once"
        print(f"rnamotif: the kernels could not be saved; {advice}", file=sys.stderr)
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
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), cpu.host().target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    address_of: AddressOf = engine.get_function_address
    return address_of


@cache
def entry_point(library: str, name: str) -> Callable[[Struct], int]:
    """A kernel marked `@entry`. It runs without the GIL."""
    load(library)
    address = _addresses[library](f"rnamotif_{name}")
    if not address:
        raise LookupError(f"the {library} has no entry point {name}")
    function = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(address)
    return lambda argument: function(ctypes.addressof(argument))
