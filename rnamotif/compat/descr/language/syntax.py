"""Lines to a syntax tree, whose nodes can name their place in an error."""

import marshal
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rnamotif.compat.descr.language.source import Line
from rnamotif.errors import DescriptorError
from rnamotif.runtime.jit import cache as disk
from rnamotif.runtime.jit.keys import entry_name


class Node(NamedTuple):
    """A rule of the grammar, or a token, whose kind is in capitals."""

    kind: str
    text: str
    children: tuple[Any, ...]
    """Nodes, and None for what is left out."""
    line: Line
    column: int

    def error(self, cause: str) -> DescriptorError:
        return self.line.error(self.column, cause)


def parse(lines: Sequence[Line], start: str, is_cached: bool) -> Node:
    """A tree can be cached by its text: loading the parser takes longer than many a scan."""

    def node(kind: str, text: str, children: list[Any], line: int, column: int) -> Node:
        return Node(kind, text, tuple(it and node(*it) for it in children), lines[line], column)

    name = _cache_name(lines, start) if is_cached else None
    if name and (saved := disk.read(name)):
        return node(*marshal.loads(saved))
    from rnamotif.compat.descr.language.grammar import plain_tree

    tree = plain_tree(lines, start)
    if name:
        disk.write(name, marshal.dumps(tree))
    return node(*tree)


def _cache_name(lines: Sequence[Line], start: str) -> str:
    grammar = Path(__file__).with_name("grammar.lark").read_bytes()
    texts = [start, *(it.text for it in lines)]
    return entry_name("syntax", grammar + ascii(texts).encode(), __name__)
