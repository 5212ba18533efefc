"""Descriptor bytes to numbered lines of words, and errors that point at one of them."""

import codecs
import re
from collections.abc import Iterable
from typing import NamedTuple

from rnamotif.errors import DescriptorError
from rnamotif.motif.limits import MAX_NAME

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x1a"))
# What typesetting makes of the characters that descriptors use.
_TYPESET = str.maketrans(
    dict.fromkeys("\u2018\u2019\u201b\u2032\u2035\u02b9\u02bc\xb4`", "'")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | dict.fromkeys("\u2217\u204e\uff0a", "*")
    | dict.fromkeys("\u2236\uff1a", ":")
    | {"\u2025": "..", "\ufb00": "ff", "\ufb01": "fi", "\ufb02": "fl"}
)
_SHOWN = 100
"""The most characters of the user's text that a message repeats."""


class Line(NamedTuple):
    source: str
    number: int
    text: str
    """As written, less its comment, with single spaces."""

    @property
    def words(self) -> list[str]:
        return plain(self.text).split()

    def error(self, problem: str, fix: str = "") -> DescriptorError:
        message = f"{self.source}, line {self.number}: {problem}\n    {shown(self.text)}"
        return DescriptorError(f"{message}\n{fix}" if fix else message)


def decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if data[:4].count(0) == 2:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def raw_lines(text: str) -> list[str]:
    """Each line as it looks: without zero-width characters or a terminal's colour codes."""
    text = re.sub(r"\x1b\[[0-9;]*[mK]", "", text.translate(_INVISIBLE))
    return re.split("[\n\x85\u2028\u2029]", re.sub("\r+\n?", _line_ends, text))


def _line_ends(run: re.Match[str]) -> str:
    # CR CR LF is one line end that was converted twice.
    return "\n" if run[0].endswith("\n") else "\n" * len(run[0])


def split_lines(text: str, source: str) -> list[Line]:
    """The lines that say something."""
    bare = (" ".join(raw.partition("#")[0].split()) for raw in raw_lines(text))
    return [Line(source, number, line) for number, line in enumerate(bare, 1) if line]


def plain(text: str) -> str:
    return text if text.isascii() and "`" not in text else text.translate(_TYPESET)


def shown(text: str) -> str:
    """The text, short and safe for a terminal."""
    safe = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_SHOWN])
    return safe + "..." * (len(text) > _SHOWN)


def quoted(text: str) -> str:
    return f'"{shown(text)}"'


def suggestion(word: str, known: Iterable[str], otherwise: str) -> str:
    """A likely fix for a word that is not among the known ones."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word[:_SHOWN].lower(), by_lower, n=1)
    return f"Did you mean {quoted(by_lower[near[0]])}?" if near else otherwise


def safe_name(text: str) -> str:
    """Returns the text as one word, fit for a descriptor and for a cell of a table."""
    return re.sub(r"[^\w.+-]+|\.\.+", "_", plain(text))[:MAX_NAME] or "motif"
