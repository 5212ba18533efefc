"""The names of cache entries. A name changes with the input, and with any code that made the entry.

That code is found by following import lines from the modules that make the entry, so there is no
list of files to forget one in.
"""

import hashlib
import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

ENDING = ".rnamotif"
NAME_PATTERN = rf"[\w-]+-[0-9a-f]{{32}}\{ENDING}"
ROOT = __file__.rsplit(os.sep, 4)[0]
"""The folder that holds the package. Paths are strings, since `pathlib` would double the time."""

# Parsing would take longer than many a search. A test holds these against a real parser.
_IMPORT = re.compile(rb"from (rnamotif[\w.]*) import (\([^)]*|.*)")
_PLAIN_IMPORT = re.compile(rb"import (rnamotif[\w.]*)")
_TYPES_ONLY = re.compile(rb"\nif TYPE_CHECKING:(?:\r?\n(?: .*)?(?=\r?\n))*")


class _Source(NamedTuple):
    text: bytes
    is_package: bool


def entry_name(kind: str, content: bytes, *makers: str) -> str:
    """The name of what the modules `makers` make of `content`.

    `content` must hold all else that the entry depends on: input, options and data files.
    """
    key = hashlib.sha256(_code_digest(makers))
    key.update(content)
    return f"{kind}-{key.hexdigest()[:32]}{ENDING}"


def covered_modules(*makers: str) -> list[str]:
    """The makers and all that they import from this package, within functions too."""
    found, waiting = set(makers), list(makers)
    while waiting:
        new = _imports(waiting.pop()) - found
        found |= new
        waiting += new
    return sorted(found)


def source_of(module: str) -> bytes:
    return _existing(module).text


@cache
def _code_digest(makers: tuple[str, ...]) -> bytes:
    key = hashlib.sha256(repr(sys.version_info[:2]).encode())
    for module in covered_modules(*makers):
        key.update(_digest(module))
    return key.digest()


@cache
def _digest(module: str) -> bytes:
    return hashlib.sha256(module.encode() + b"\n" + _existing(module).text).digest()


@cache
def _imports(module: str) -> set[str]:
    text = _TYPES_ONLY.sub(b"", _existing(module).text)
    # Importing a module runs its package's __init__.py first.
    named = {module.rpartition(".")[0], *map(bytes.decode, _PLAIN_IMPORT.findall(text))}
    for origin, names in _IMPORT.findall(text):
        named.add(origin := origin.decode())
        if (source := _source(origin)) and source.is_package:
            named.update(_members(origin, _words(names)))
    return {name for name in named if name and _source(name)}


def _members(package: str, names: set[bytes]) -> Iterator[str]:
    """The modules that `from package import names` may stand for."""
    yield from (f"{package}.{name.decode()}" for name in names)
    # A package that loads its public names on first use says where they are under TYPE_CHECKING.
    for origin, offered in _IMPORT.findall(_existing(package).text):
        if names & _words(offered):
            yield origin.decode()


def _words(names: bytes) -> set[bytes]:
    return set(names.replace(b",", b" ").replace(b"(", b" ").split())


def _existing(module: str) -> _Source:
    if source := _source(module):
        return source
    raise LookupError(f"there is no module {module}")


@cache
def _source(module: str) -> _Source | None:
    stem = f"{ROOT}/{module.replace('.', '/')}"
    for path, is_package in (f"{stem}.py", False), (f"{stem}/__init__.py", True):
        try:
            with open(path, "rb", buffering=0) as file:  # noqa: PTH123
                return _Source(file.read(), is_package)
        except (FileNotFoundError, NotADirectoryError):
            continue
    return None
