"""Hits that wait for the end of a circular record, on disk if they are many."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import IO

from rnamotif.errors import RnamotifError
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

MOST_IN_MEMORY = 1 << 12


class HeldHits(ExitStack):
    """A queue of hits, and of numbers that keep a place among them."""

    def __init__(self) -> None:
        super().__init__()
        self._latest: list[Hit | int] = []
        self._file: IO[bytes] | None = None
        self._pages = 0
        self._motifs: dict[int, Motif] = {}

    def add(self, item: Hit | int) -> None:
        self._latest.append(item)
        if len(self._latest) >= MOST_IN_MEMORY:
            try:
                self._file = self._file or self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
                pickle.dump([*map(self._packed, self._latest)], self._file)
                self._file.flush()
            except OSError as error:
                reason = f"{error.strerror}; set TMPDIR to a folder with more room"
                raise RnamotifError(f"cannot keep hits in a temporary file: {reason}") from None
            self._latest, self._pages = [], self._pages + 1

    def drain(self) -> Iterator[Iterable[Hit | int]]:
        """All that was added, in order and a page at a time."""
        if self._file:
            self._file.seek(0)
            for _ in range(self._pages):
                yield map(self._unpacked, pickle.load(self._file))
            self._file.seek(0)
        latest, self._latest, self._pages = self._latest, [], 0
        yield latest

    def _packed(self, item: Hit | int) -> tuple[Hit, int] | int:
        """A hit's motif stays in memory."""
        if isinstance(item, int):
            return item
        self._motifs[id(item.model)] = item.model
        return replace(item, model=None), id(item.model)  # type: ignore[arg-type]

    def _unpacked(self, item: tuple[Hit, int] | int) -> Hit | int:
        if isinstance(item, int):
            return item
        item[0].model = self._motifs[item[1]]
        return item[0]
