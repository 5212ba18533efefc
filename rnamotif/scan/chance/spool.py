"""Keeps blocks for a second pass, since a pipe can be read only once."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from typing import Self

from rnamotif.formats.hits.target import reporting
from rnamotif.formats.sequences.block import Block

IN_MEMORY = 32 << 20


class Spool:
    def __enter__(self) -> Self:
        self._file, self._count = tempfile.SpooledTemporaryFile(IN_MEMORY), 0
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def kept(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            with reporting("a temporary copy of the input (TMPDIR sets its place)"):
                pickle.dump(block, self._file)
                self._file.flush()
            self._count += 1
            yield block

    def replayed(self) -> Iterator[Block]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))
