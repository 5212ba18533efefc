"""Names that a spreadsheet would run as formulas."""

import re
from collections.abc import Iterable, Iterator

from rnamotif.errors import Notify
from rnamotif.formats.hits.target import Sink
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.encoding import decoded, visible

_FIRST_FIELD = re.compile(rb'\n("?[-+=@][^\t\n]{0,60})')
_ANY_FIELD = re.compile(rb'[\n\t]("?(?:[=@]|[-+](?![\d.]*[\t\n]))[^\t\n]{0,60})')
"""Strands and numbers start with a sign too."""


def as_text(name: str) -> str:
    """For a table that is made for people: after an apostrophe, a spreadsheet runs nothing."""
    name = visible(name)
    return "'" + name if name.lstrip('" ').startswith(("=", "+", "-", "@")) else name


def formula_note(rows: bytes, has_names: bool = True) -> str:
    """On whole rows of TSV, or empty. It is faster if only their first column has names."""
    found = (_ANY_FIELD if has_names else _FIRST_FIELD).search(b"\n" + rows)
    if not found:
        return ""
    return (
        f"a spreadsheet would run the name {decoded(found[1])!r} as a formula. "
        "The table of hits has it as it is, so import that as text"
    )


class FormulaWatch:
    """Passes on rows as they are, as programs need them, with one note."""

    def __init__(self, sink: Sink, notify: Notify, has_names: bool) -> None:
        self._sink, self._notify, self._has_names = sink, notify, has_names
        self._is_noted, self._is_wary = False, True

    def heeding(self, blocks: Iterable[Block]) -> Iterator[Block]:
        """Passes on the input. If only ids can be names, rows are read once an id looks odd."""
        self._is_wary = self._has_names
        for block in blocks:
            starts = [0, *block.header_ends[:-1]] if block.headers else []
            firsts = bytes(map((block.headers + b" ").__getitem__, starts))
            self._is_wary |= any(sign in firsts for sign in b'"-+=@')
            yield block

    def write(self, data: bytes, /) -> None:
        if self._is_wary and not self._is_noted and (note := formula_note(data, self._has_names)):
            self._is_noted = True
            self._notify(note)
        self._sink.write(data)

    def flush(self) -> None:
        self._sink.flush()
