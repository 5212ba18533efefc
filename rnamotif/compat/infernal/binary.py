"""Reads models in Infernal 1.1's binary form, which `cmconvert -b` and `cmpress` write."""

import struct
from collections.abc import Iterator
from typing import Any

import numpy as np

from rnamotif.compat.infernal.model import STATES, CovarianceModel, Damage, Summary, Tail
from rnamotif.compat.infernal.packing import BINARY_MAGIC
from rnamotif.motif.significance import Cutoffs

FILTER_MAGIC = bytes.fromhex("baedede8")
_KINDS = list(STATES)
_STATE_KINDS = {"D": 0, "MP": 1, "ML": 2, "MR": 3, "IL": 4, "IR": 5, "S": 6, "E": 7, "B": 8}
_RNA, _DNA = 1, 2
_MOST_STATES, _LONGEST_TEXT = 200_000, 1 << 20

# The flags that say what a model has, and then those of its filter.
ACCESSION, DESCRIPTION, REFERENCE = 0x2, 0x4, 0x8
CUTOFFS, MAP, CONSENSUS, CALIBRATION, FILTER = (0x10, 0x20, 0x40), 0x100, 0x200, 0x1000, 0x10000
FILTER_TEXTS, FILTER_MAP, FILTER_COMPOSITION = (0x200, 0x2), 0x100, 0x4000
FILTER_LINES = 0x4, 0x20000, 0x10000, 0x8, 0x1000


class BinaryReader:
    def __init__(self, data: bytes) -> None:
        self._data, self._offset = data, 0

    @property
    def place(self) -> str:
        return f"byte {self._offset:,}"

    def models(self) -> Iterator[CovarianceModel]:
        while self._offset < len(self._data):
            if self._take(4) != BINARY_MAGIC:
                raise Damage("a model should start here")
            yield self._model()

    def _take(self, count: int) -> bytes:
        if self._offset + count > len(self._data):
            raise Damage("the file ends in the middle of a model: it is cut short")
        self._offset += count
        return self._data[self._offset - count : self._offset]

    def _values(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack("<" + layout, self._take(struct.calcsize("<" + layout)))

    def _text(self) -> str:
        (size,) = self._values("I")
        if size > _LONGEST_TEXT:
            raise Damage(f"a text claims {size:,} bytes")
        return self._take(size).partition(b"\0")[0].decode(errors="replace")

    def _model(self) -> CovarianceModel:
        """Reads the fields that a motif needs, and skips the others by their sizes."""
        offset = self._offset - len(BINARY_MAGIC)
        flags, states, count, length, alphabet = self._values("5I")
        if max(states, count, length) > _MOST_STATES or alphabet not in (_RNA, _DNA):
            raise Damage(f"a model claims {states:,} states in {count:,} nodes, or is not of RNA")
        state_kinds = self._take(states)
        owners = dict.fromkeys(self._values(f"{states}I"))
        self._take(17 * states + 4 * count)
        if max(numbers := self._take(count), default=0) >= len(_KINDS):
            raise Damage("a node is of no known kind")
        nodes = [_KINDS[numbers[node]] for node in owners if node < count]
        if state_kinds != bytes(_STATE_KINDS[name] for kind in nodes for name in STATES[kind]):
            raise Damage("its states do not match its nodes")
        self._take(16 * states)
        chances = np.frombuffer(self._take(88 * states), "<f4").reshape(-1, 22)
        name, accession, description = (
            self._text() if flags & flag == flag else "" for flag in (0, ACCESSION, DESCRIPTION)
        )
        self._take((length + 2) * (bool(flags & REFERENCE) + bool(flags & CONSENSUS)))
        self._take(4 * (length + 1) * bool(flags & MAP))
        (longest,), _, _ = self._values("i"), self._text(), self._text()
        self._values("2f3d3fifI")
        background = np.array(self._values("4f"))
        cutoffs = Cutoffs(
            *(round(self._values("f")[0], 2) if flags & flag else None for flag in CUTOFFS)
        )
        self._take(8 * bool(flags & FILTER))
        fits = [self._values("3dqid") for _ in range(4 if flags & CALIBRATION else 0)]
        tails = [Tail(*fit[:2], *fit[3:5]) for fit in fits]
        if not flags & FILTER:
            raise Damage("the model has no filter HMM")
        self._skip_filter(length)
        is_pair = np.frombuffer(state_kinds, np.uint8)[:, None] == _STATE_KINDS["MP"]
        with np.errstate(all="ignore"):
            nulls = np.where(is_pair, np.kron(background, background), np.tile(background, 4))
            onward, emitted = np.log2(chances[:, :6], dtype=float), np.log2(chances[:, 6:] / nulls)
        sizes = length, nodes.count("MATP"), longest
        summary = Summary(name, accession, description, cutoffs, *sizes, tails, offset)
        return CovarianceModel(summary, nodes, onward, emitted).checked()

    def _skip_filter(self, length: int) -> None:
        magic, flags, size, _ = self._values("4s3I")
        if magic != FILTER_MAGIC or size != length:
            raise Damage("the model's filter should start here")
        self._take(60 * size + 44)
        for _ in range(1 + sum(bool(flags & flag) for flag in FILTER_TEXTS)):
            self._text()
        self._take((size + 2) * sum(bool(flags & flag) for flag in FILTER_LINES))
        self._text(), self._values("ifi"), self._text()
        self._take(4 * (size + 1) * bool(flags & FILTER_MAP))
        self._take(52 + 16 * bool(flags & FILTER_COMPOSITION))
