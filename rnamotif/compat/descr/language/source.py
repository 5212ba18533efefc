"""A descriptor's text with its includes in place, and where each line came from."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rnamotif.descriptors.lines import decode, shown
from rnamotif.errors import DescriptorError
from rnamotif.motif.limits import MAX_BYTES
from rnamotif.runtime.overwriting import will_read

MAX_INCLUDE_DEPTH = 20
MAX_INCLUDES = 1000

_INCLUDE = re.compile(r"""\s*#\s*include\s*(?:'([^']*)'|"([^"]*)")""")
_BAD_INCLUDE = re.compile(r"\s*#include\b")


class Line(NamedTuple):
    file: str
    number: int
    text: str

    def error(self, column: int, cause: str) -> DescriptorError:
        first = max(column - 60, 0)
        part = "".join(c if c.isprintable() else " " for c in self.text[first : column + 40])
        return DescriptorError(
            f"{self.file}, line {self.number}, column {column}: {cause}\n"
            f"    {part}\n    {' ' * (column - 1 - first)}^"
        )


def numbered(text: str, file: str) -> list[Line]:
    return [Line(file, at, line) for at, line in enumerate(re.split(r"\r\n?|\n", text), 1)]


def with_includes(text: str, file: str, folders: Sequence[str] = ()) -> list[Line]:
    """An included file is sought in the current folder, in `folders`, then beside its includer."""
    count, size = 0, len(text)

    def expand(text: str, file: str, within: tuple[Path, ...]) -> Iterator[Line]:
        nonlocal count, size
        for line in numbered(text, file):
            if not (found := _INCLUDE.match(line.text)):
                if _BAD_INCLUDE.match(line.text):
                    raise line.error(1, "write the file's name in quotes: #include 'file'")
                yield line
                continue
            column = found.start(found.lastindex or 1)
            path, included = _read(found[1] or found[2] or "", folders, line, column)
            count, size = count + 1, size + len(included)
            if path.resolve() in within:
                raise line.error(column, f"{shown(str(path))} includes itself")
            if len(within) > MAX_INCLUDE_DEPTH:
                raise line.error(column, f"includes nest deeper than {MAX_INCLUDE_DEPTH} files")
            if count > MAX_INCLUDES or size > MAX_BYTES:
                limits = f"{MAX_INCLUDES:,} files and {MAX_BYTES >> 20} MiB"
                raise line.error(column, f"the includes are above the limit of {limits}")
            yield from expand(included, str(path), (*within, path.resolve()))

    return list(expand(text, file, (Path(file).resolve(),)))


def _read(name: str, folders: Sequence[str], line: Line, column: int) -> tuple[Path, str]:
    try:
        for folder in ("", *folders, str(Path(line.file).parent)):
            if (path := Path(folder, name)).is_file():
                will_read(path)
                with path.open("rb") as file:
                    return path, decode(file.read(MAX_BYTES + 1))
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise line.error(column, f"cannot read {shown(name)}: {reason}") from None
    raise line.error(column, f'there is no file "{shown(name)}" to include')
