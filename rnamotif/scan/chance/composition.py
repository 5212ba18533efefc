"""What chance depends on in a genome: its dinucleotides, and how much of it there is."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import BARRIER, A, C, G, T

Floats = NDArray[np.float64]
BASE_CODES = np.array([A, C, G, T], np.uint8)


@dataclass(frozen=True)
class Composition:
    """The default is uniform."""

    dinucleotides: tuple[int, ...] = (0,) * 16
    """Counts on the forward strand, at 4 * (first base) + (second base)."""
    length: int = 0
    """The letters that are A, C, G or T."""
    stretches: Mapping[int, int] = field(default_factory=dict, repr=False, compare=False)
    """By length, the number of records, or of their pieces between masked regions."""

    @classmethod
    def of(cls, blocks: Iterable[Block]) -> "Composition":
        pairs = np.zeros(256, np.int64)
        stretches: Counter[int] = Counter()
        last, run = BARRIER, 0
        for block in blocks:
            codes = np.frombuffer(block.codes, np.uint8)
            if not codes.size:
                continue
            pairs[16 * last + int(codes[0])] += 1
            pairs += np.bincount(codes[:-1] * np.uint8(16) + codes[1:], minlength=256)
            edges = np.concatenate([[-1 - run], np.flatnonzero(codes == BARRIER), [codes.size]])
            lengths = np.diff(edges) - 1
            last, run = int(codes[-1]), int(lengths[-1])
            stretches.update(lengths[:-1][lengths[:-1] > 0].tolist())
        stretches.update([run] if run else [])
        ending_in_base = pairs.reshape(16, 16)[:, BASE_CODES]
        dinucleotides = tuple(ending_in_base[BASE_CODES].ravel().tolist())
        return cls(dinucleotides, int(ending_in_base.sum()), stretches)

    @classmethod
    def of_gc(cls, share: float) -> "Composition":
        """Independent letters, with this share of G and C."""
        bases = np.array([1 - share, share, share, 1 - share]) * 1000
        return cls(tuple(np.outer(bases, bases).round().astype(int).ravel().tolist()))

    def positions(self, span: int) -> float:
        """The places where a hit of `span` nucleotides can start, less the ambiguous share."""
        letters = sum(length * count for length, count in self.stretches.items())
        if not letters:
            return self.length
        room = sum(max(length - span + 1, 0) * count for length, count in self.stretches.items())
        return room * self.length / letters

    def mirrored(self) -> "Composition":
        """That of the reverse strand."""
        counts = np.reshape(self.dinucleotides, (4, 4))[::-1, ::-1].T
        return Composition(tuple(counts.ravel().tolist()), self.length, self.stretches)

    @property
    def transitions(self) -> Floats:
        """The chance of each base (column) after each base (row), with one pseudocount."""
        counts = np.reshape(self.dinucleotides, (4, 4)) + 1.0
        chances: Floats = counts / counts.sum(axis=1, keepdims=True)
        return chances

    @property
    def frequencies(self) -> Floats:
        counts = np.reshape(self.dinucleotides, (4, 4)) + 1.0
        chances: Floats = counts.sum(axis=1) / counts.sum()
        return chances
