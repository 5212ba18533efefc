"""Reads sequences in the forms that a Python program has them in."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby
from typing import Any

from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.reader import Reader

_NUCLEOTIDES = frozenset("ACGTURYSWKMBDHVN")


def blocks_of(reader: Reader, given: Any) -> Iterator[Block]:
    if hasattr(given, "iloc"):
        given = _from_series(given)
    if hasattr(given, "reverse_complement") and not hasattr(given, "seq"):
        return reader.text(str(given))
    if isinstance(given, str) and kind_of(given) != "path":
        return reader.text(given)
    if isinstance(given, str | os.PathLike):
        return reader.files([given])
    if hasattr(given, "seq"):
        return reader.records([given])
    if isinstance(given, Mapping):
        return reader.records((name, getattr(it, "seq", it)) for name, it in given.items())
    if isinstance(given, bytes) or not isinstance(given, Iterable) or hasattr(given, "readline"):
        forms = "a path, a string, a Biopython record, a dict or a list"
        raise TypeError(f"sequences are {forms}, not {type(given).__name__}")
    if isinstance(given, list | tuple):
        # A missing file is an error at once.
        reader.files(it for it in given if kind_of(it) == "path")
    return _several(reader, given)


def _from_series(series: Any) -> list[Any]:
    """A pandas `Series` names its sequences by its index, unless that only counts them."""
    if series.ndim != 1:
        raise TypeError('give one column of a DataFrame, as in table.set_index("id")["sequence"]')
    if (missing := series.isna()).any():
        raise ValueError(f"the Series has no sequence for {missing.idxmax()!r}")
    only_counts = series.index.name is None and list(series.index) == list(range(len(series)))
    return [
        item
        if only_counts or kind_of(item) in ("text", "record") or _is_file(item)
        else (name, item)
        for name, item in series.items()
    ]


def _is_file(item: Any) -> bool:
    # A sequence with a wrong letter is no path, so that the error names the letter.
    return kind_of(item) == "path" and not str(item).replace("-", "").isalpha()


def _several(reader: Reader, items: Iterable[Any]) -> Iterator[Block]:
    """Reads each item in turn. A bare sequence is named by its place among them, from 1."""
    for kind, group in groupby(enumerate(items, 1), lambda it: kind_of(it[1])):
        if kind == "path":
            yield from reader.files(it for _, it in group)
        elif kind == "text":
            yield from chain.from_iterable(reader.text(it) for _, it in group)
        elif kind == "letters":
            yield from reader.records((f"sequence{number}", it) for number, it in group)
        else:
            yield from reader.records(it for _, it in group)


def kind_of(item: Any) -> str:
    if isinstance(item, os.PathLike):
        return "path"
    if not isinstance(item, str):
        is_bare = hasattr(item, "reverse_complement") and not hasattr(item, "seq")
        return "letters" if is_bare else "record"
    if "\n" in item:
        return "letters" if set("".join(item.upper().split())) <= _NUCLEOTIDES else "text"
    # A word of nucleotides is a sequence, unless a file has that name.
    is_word = set(item.upper()) <= _NUCLEOTIDES and not os.path.isfile(item)  # noqa: PTH113
    return "letters" if is_word else "path"
