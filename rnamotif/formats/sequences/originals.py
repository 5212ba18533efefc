"""Keeps a copy of the input as text, for an output that repeats its records."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import NamedTuple

from rnamotif.errors import OutputError
from rnamotif.formats.sequences.flatfile import DIALECTS, FlatRecord, flat_records
from rnamotif.formats.sequences.reader import Reader
from rnamotif.formats.sequences.stream import PIECE_SIZE, Pieces
from rnamotif.formats.sequences.whole import whole_records
from rnamotif.motif.alphabet import LETTERS

_SPELLING = LETTERS.encode().ljust(256)


class Original(NamedTuple):
    header: str
    letters: bytes
    format: str
    flat_record: FlatRecord | None
    """The record as it stood, if that was in GenBank or EMBL. It lasts until the next is read."""


class Originals(ExitStack):
    """Give `copied` to a reader, and take the records once that has ended."""

    def __init__(self) -> None:
        super().__init__()
        self._file = self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._starts: list[tuple[str, int]] = []

    def copied(self, pieces: Pieces, format: str) -> Pieces:
        self._starts.append((format, self._file.tell()))
        for piece in pieces:
            try:
                self._file.write(piece)
                self._file.flush()
            except OSError as error:
                reason = f"{error.strerror}; set TMPDIR to a folder with more room"
                raise OutputError(f"cannot keep a copy of the input: {reason}") from None
            yield piece

    def records(self) -> Iterator[Original]:
        reader, ends = Reader(notify=lambda _: None), [it for _, it in self._starts[1:]]
        for (format, start), end in zip(self._starts, [*ends, self._file.tell()], strict=False):
            flats = flat_records(self._pieces(start, end), format)
            for header, codes in whole_records(reader.pieces(self._pieces(start, end))):
                flat = next(flats) if format in DIALECTS else None
                yield Original(header, bytes(codes.translate(_SPELLING)), format, flat)

    def _pieces(self, start: int, end: int) -> Pieces:
        for at in range(start, end, PIECE_SIZE):
            self._file.seek(at)
            yield self._file.read(min(PIECE_SIZE, end - at))
