"""The sequences that a motif's duplexes pair with."""

import hashlib
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from rnamotif.errors import SequenceError
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.whole import whole_records
from rnamotif.motif.alphabet import BARRIER
from rnamotif.motif.limits import MAX_TARGETS

INDEX_DEPTH = 32
"""The index tells places apart by this many letters."""


@dataclass(frozen=True)
class Targets:
    names: tuple[str, ...]
    starts: tuple[int, ...]
    codes: bytes
    """All of them, with a barrier before each and after the last."""

    @classmethod
    def of(cls, blocks: Iterable[Block], label: str) -> "Targets":
        names, starts, codes = [], [], bytearray([BARRIER])
        for header, letters in whole_records(_limited(blocks, label)):
            names.append(header.partition(" ")[0])
            starts.append(len(codes))
            codes += letters + bytes([BARRIER])
        if len(codes) == len(names) + 1:
            raise SequenceError(f"{label}: there is no sequence in it to serve as a target")
        return cls(tuple(names), tuple(starts), bytes(codes))

    @property
    def length(self) -> int:
        return len(self.codes) - len(self.names) - 1

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(self.names).encode() + self.codes).hexdigest()[:16]

    @cached_property
    def suffixes(self) -> list[int]:
        """Every position, in the order of the letters from there on."""
        codes = self.codes
        return sorted(range(1, len(codes)), key=lambda at: codes[at : at + INDEX_DEPTH])

    def record_at(self, position: int) -> int:
        return bisect_right(self.starts, position) - 1

    def extent_of(self, record: int) -> tuple[int, int]:
        """Its first position, and that of the barrier after it."""
        later = self.starts[record + 1 : record + 2]
        return self.starts[record], (later[0] if later else len(self.codes)) - 1


def _limited(blocks: Iterable[Block], label: str) -> Iterator[Block]:
    length = 0
    for block in blocks:
        if (length := length + len(block.codes) - len(block.starts)) > MAX_TARGETS:
            raise SequenceError(
                f"{label}: the targets are longer than the limit of {MAX_TARGETS:,} nt.\n"
                "Give the molecules that are paired with, such as the rRNAs, not their genome."
            )
        yield block
