"""Runs `grammar.lark`, and words its syntax errors."""

import io
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import lark

from rnamotif.compat.descr.language.source import Line
from rnamotif.descriptors.lines import shown
from rnamotif.errors import DescriptorError
from rnamotif.runtime.jit import cache as disk
from rnamotif.runtime.jit.keys import entry_name

MAX_DEPTH = 200

_IN_WORDS = {
    "KIND": "an element",
    "NAME": "a name",
    "INTEGER": "a number",
    "REAL": "a number",
    "TEXT": "a string",
    "SEQUENCE": "a string",
    "ASSIGN": '"="',
    "$END": "the end of the file",
    **dict.fromkeys(("MATCH", "COMPARE", "STEP", "PLUS", "MINUS", "TIMES"), "an operator"),
}


Tree = tuple[str, str, list[Any], int, int]
"""The fields of a `syntax.Node`, with the index of its line."""


def plain_tree(lines: Sequence[Line], start: str) -> Tree:
    def tree(item: Any, depth: int) -> Tree:
        if isinstance(item, lark.Token):
            return str(item.type), str(item), [], (item.line or 1) - 1, item.column or 1
        line, column = getattr(item.meta, "line", 1) - 1, getattr(item.meta, "column", 1)
        if depth > MAX_DEPTH:
            cause = f"this nests deeper than the limit of {MAX_DEPTH} levels"
            raise lines[line].error(column, cause)
        children = [None if it is None else tree(it, depth + 1) for it in item.children]
        return str(item.data), "", children, line, column

    try:
        return tree(_parser().parse("\n".join(line.text for line in lines), start), 0)
    except lark.UnexpectedCharacters as error:
        is_quote = error.char in "'\""
        cause = "this string is not closed" if is_quote else f"{error.char!r} is not allowed here"
        raise lines[error.line - 1].error(error.column, f"syntax error: {cause}") from None
    except lark.UnexpectedToken as error:
        raise _unexpected(error, lines) from None


def _unexpected(error: lark.UnexpectedToken, lines: Sequence[Line]) -> DescriptorError:
    token = error.token
    found, column = f'"{shown(str(token))}"', token.column
    if token.type == "$END":
        found, column = _IN_WORDS["$END"], token.end_column
    wanted = {
        _IN_WORDS.get(name) or f'"{_parser().get_terminal(name).pattern.value}"'
        for name in error.accepts or error.expected
    }
    if {'"||"', '"&&"'} <= wanted:
        wanted -= {'"||"', '"&&"'}
    hint = f"; expected {' or '.join(sorted(wanted))}" if len(wanted) <= 6 else ""
    return lines[(token.line or 1) - 1].error(column or 1, f"syntax error at {found}{hint}")


@cache
def _parser() -> lark.Lark:
    """Its tables are kept with the kernels: building them takes longer than many a search."""
    grammar = Path(__file__).with_name("grammar.lark").read_text()
    name = entry_name("grammar", (grammar + lark.__version__).encode(), __name__)
    if saved := disk.read(name):
        loaded: lark.Lark = lark.Lark.load(io.BytesIO(saved))
        return loaded
    starts = ["start", "definitions"]
    parser = lark.Lark(
        grammar, parser="lalr", lexer="basic", start=starts, propagate_positions=True
    )
    parser.save(tables := io.BytesIO())
    disk.write(name, tables.getvalue())
    return parser
