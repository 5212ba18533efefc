"""Takes a stream of text apart at marked lines, without holding a whole line or record."""

import re
from functools import cache

from rnamotif.formats.sequences.stream import PAUSE, Pieces
from rnamotif.formats.sequences.structs import HEADER_LIMIT

LONGEST_MARK = 16


@cache
def _line_start(marks: tuple[bytes, ...]) -> re.Pattern[bytes]:
    return re.compile(b"\n(?:%b)" % b"|".join(b"(%b)" % mark for mark in marks))


class Sections:
    def __init__(self, pieces: Pieces) -> None:
        self.line = 1
        self.mark: bytes | None = None
        """The one that the next line starts with, or None at the end of the stream."""
        self._pieces = with_plain_line_ends(pieces)
        # From `_at` on is what has not been taken; the byte before says if it starts a line.
        self._text, self._at = b"\n", 1

    def until(self, *marks: bytes) -> Pieces:
        """The text before the next line that starts with a mark, which is a regular expression."""
        pattern = _line_start(marks)
        while not (found := pattern.search(self._text, self._at - 1)):
            if text := self._take(len(self._text) - LONGEST_MARK):
                yield text
            if (piece := next(self._pieces, None)) is None:
                yield self._take(len(self._text))
                self.mark = None
                return
            self._text, self._at = self._text[self._at - 1 :] + piece, 1
            if not piece:
                yield PAUSE
        if text := self._take(found.start() + 1):
            yield text
        self.mark = marks[(found.lastindex or 1) - 1]

    def line_pieces(self) -> Pieces:
        """Takes the line that starts with `mark`, with its line end."""
        yield self._take(self._at + 1)
        yield from self.until(b"")

    def rest_of_line(self) -> bytes:
        """The same in one piece, cut to the limit for a header."""
        line = b""
        for text in self.line_pieces():
            line += text[: HEADER_LIMIT - len(line)]
        return line

    def skip_as_line(self, size: int) -> None:
        """Drops the start of a mark, and lets what follows it count as the start of a line."""
        self._at += size
        if self._text[self._at] != ord("\n"):
            self._text, self._at = b"\n" + self._text[self._at :], 1

    def _take(self, end: int) -> bytes:
        text = self._text[self._at : end] if end > self._at else b""
        self._at += len(text)
        self.line += text.count(b"\n")
        return text


def line_ends(text: bytes) -> bytes:
    """What is left of text that is skipped, so that the parser's line numbers stay right."""
    return b"\n" * text.count(b"\n")


def with_plain_line_ends(pieces: Pieces) -> Pieces:
    after_return = False
    for piece in pieces:
        text = piece.removeprefix(b"\n") if after_return else piece
        after_return = piece.endswith(b"\r") if piece else after_return
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # Joined files may each start with a byte-order mark.
        yield text.replace(b"\xef\xbb\xbf", b"")
    yield b"\n"
