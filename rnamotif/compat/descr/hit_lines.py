"""Reads RNAMotif's output, for the programs that filter it."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from rnamotif.errors import RnamotifError

_ELEMENT = re.compile(rb"(ss|ctx|[hp][53]|t[1-3]|q[1-4])(?:\(tag='(.*?)'\))?(?:\s+|$)")


class HitLines(NamedTuple):
    title: bytes
    """The line that starts with >, which rmfmt leaves out."""
    line: bytes
    name: bytes
    score: list[bytes]
    strand: int
    position: int
    length: int
    letters: list[bytes]
    """By element. An empty one is a dot."""


class Output:
    def __init__(self, lines: Iterator[bytes], file: str) -> None:
        self._file = file
        self._lines: Iterator[tuple[int, bytes]] = enumerate(lines, 1)
        self.head: list[bytes] = []
        """The lines before the first hit."""
        self.elements: list[tuple[bytes, bytes]] = []
        """The kind and tag of each."""
        for number, line in self._lines:
            line = line.removeprefix(b"\xef\xbb\xbf")
            if b"\r" in line.rstrip():
                raise self._error(number, "its lines end with a carriage return alone")
            if line.strip() and not line.startswith(b"#"):
                self._lines = chain([(number, line)], self._lines)
                if not self.elements:
                    raise self._error(number, 'no "#RM descr" line stands before this one')
                break
            self.head.append(line)
            self.elements = self.elements or _elements(line)

    def hits(self) -> Iterator[HitLines]:
        title, letters, number = b"", -len(self.elements), 0
        for number, line in self._lines:
            if line.startswith(b">"):
                title = line
            elif line.startswith(b"#") and not title:
                if _elements(line) not in ([], self.elements):
                    raise self._error(number, "the hits of another descriptor begin here")
            elif words := line.split():
                numbers = words[1:][letters - 3 : letters]
                is_whole = len(numbers) == 3 and words[-1].replace(b".", b"a").isalpha()
                if not is_whole or not b"".join(numbers).isdigit():
                    raise self._error(number, f"this is not a hit of {-letters} elements")
                strand, position, length = map(int, numbers)
                score = words[1 : letters - 3]
                yield HitLines(
                    title, line, words[0], score, strand, position, length, words[letters:]
                )
                title = b""
        if title:
            raise self._error(number, "the last hit is cut short")

    def _error(self, number: int, cause: str) -> RnamotifError:
        advice = 'The input must be what "rnamotif -descr" prints.'
        return RnamotifError(f"{self._file}, line {number}: {cause}.\n{advice}")


def _elements(line: bytes) -> list[tuple[bytes, bytes]]:
    return _ELEMENT.findall(line[9:]) if line.startswith(b"#RM descr") else []
