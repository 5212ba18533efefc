"""Reads a stream by counts of bytes, for binary formats."""

from rnamotif.formats.sequences.stream import Fault, Pieces


class ByteReader:
    def __init__(self, pieces: Pieces, what: str) -> None:
        self.position = 0
        self._pieces, self._what = filter(None, pieces), what
        self._piece, self._at = b"", 0

    def is_at_end(self) -> bool:
        if self._at == len(self._piece):
            self._piece, self._at = next(self._pieces, b""), 0
        return not self._piece

    def until(self, position: int) -> Pieces:
        """The bytes up to a position, which the stream must reach."""
        while self.position < position:
            if self.is_at_end():
                raise Fault(f"the {self._what} is truncated. Copy or download it again")
            piece = self._piece[self._at : self._at + position - self.position]
            self._at += len(piece)
            self.position += len(piece)
            yield piece

    def rest(self) -> Pieces:
        while not self.is_at_end():
            yield from self.until(self.position + len(self._piece) - self._at)

    def read(self, size: int) -> bytes:
        return b"".join(self.until(self.position + size))

    def skip_to(self, position: int) -> None:
        for _ in self.until(position):
            pass
