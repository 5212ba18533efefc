"""Seeded random sequence: a Markov chain for calibration, and an exact shuffle to check it by."""

import random
from array import array
from collections.abc import Iterator
from copy import copy
from functools import lru_cache

import numpy as np

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import BARRIER
from rnamotif.scan.chance.composition import BASE_CODES, Composition

_WORD = 4
"""The letters that one 16-bit random number chooses."""
_DRAWS = 1 << 16
_STEPS = 128
_CHAIN = _WORD * _STEPS
_BLOCK = 1 << 20
_HEADER = b"random"
PIECE = 1 << 18


class Background:
    """Sequence with a composition's dinucleotides. Each call goes on with fresh letters.

    Chains of 512 letters advance side by side and are then laid end to end, so one
    dinucleotide in 512 follows the base frequencies alone.
    """

    def __init__(self, composition: Composition, random_seed: int) -> None:
        # NumPy keeps a bit generator's raw stream the same from release to release.
        self._bits = np.random.PCG64(random_seed)
        words = np.indices((4,) * _WORD).reshape(_WORD, -1).T
        transitions = composition.transitions
        inner = transitions[words[:, :-1], words[:, 1:]].prod(axis=1)
        # A row for each letter before the word, and a fifth for the start of a chain.
        rows = np.vstack([transitions, composition.frequencies])[:, words[:, 0]] * inner
        draws = (np.arange(_DRAWS) + 0.5) / _DRAWS
        chosen = [np.searchsorted(row.cumsum()[:-1], draws) for row in rows]
        self._word_of_draw = np.concatenate(chosen).astype(np.uint8)
        self._row_after = words[:, -1] * _DRAWS
        self._codes = np.ascontiguousarray(BASE_CODES[words]).view(np.uint32).ravel()

    def stream(self, number: int) -> "Background":
        """Another with the same dinucleotides, and letters of its own for each `number` from 1."""
        other = copy(self)
        other._bits = self._bits.jumped(number)
        return other

    def blocks(self, length: int, block_size: int = _BLOCK) -> Iterator[Block]:
        """One record of `length` nucleotides."""
        for start in range(0, length, block_size):
            codes = self.codes(min(block_size, length - start))
            yield Block(codes, array("q"), b"", array("q")) if start else as_record(codes)

    def codes(self, length: int) -> bytearray:
        chains = -(-length // _CHAIN)
        bits = self._bits.random_raw(chains * _STEPS // 4).astype("<u8", copy=False)
        draws = bits.view("<u2").reshape(_STEPS, chains)
        words = np.empty((_STEPS, chains), np.uint8)
        rows = np.full(chains, 4 * _DRAWS)
        for step in range(_STEPS):
            words[step] = self._word_of_draw.take(rows + draws[step])
            rows = self._row_after.take(words[step])
        return bytearray(self._codes.take(words.T.ravel()).view(np.uint8)[:length].data)


def as_record(codes: bytes | bytearray) -> Block:
    """The block that begins a record."""
    return Block(bytearray([BARRIER]) + codes, array("q", [1]), _HEADER, array("q", [len(_HEADER)]))


@lru_cache(8)
def _background(composition: Composition, random_seed: int) -> Background:
    return Background(composition, random_seed)


@lru_cache(128)
def piece(composition: Composition, random_seed: int, number: int) -> bytes:
    """PIECE codes. Every motif of a library is tried on the same."""
    return bytes(_background(composition, random_seed).stream(number).codes(PIECE))


def shuffled(sequence: str, random_seed: int) -> str:
    """A uniformly random order of the letters that keeps every dinucleotide's count.

    The sequence is a walk over letters that takes each dinucleotide once. Any order of each
    letter's exits is another such walk, provided that the last exits form a tree that leads to
    the final letter (Altschul and Erickson's shuffle).
    """
    if not sequence:
        return sequence
    letters = np.frombuffer(sequence.encode("ascii"), np.uint8)
    exits = {int(letter): letters[1:][letters[:-1] == letter] for letter in np.unique(letters)}
    chooser, generator = random.Random(random_seed), np.random.default_rng(random_seed)
    last_exit: dict[int, int] = {}
    # Wilson's algorithm: random walks, whose loops are overwritten, give a uniform tree.
    in_tree = {int(letters[-1])}
    for start in exits:
        letter = start
        while letter not in in_tree:
            last_exit[letter] = chooser.randrange(len(exits[letter]))
            letter = int(exits[letter][last_exit[letter]])
        letter = start
        while letter not in in_tree:
            in_tree.add(letter)
            letter = int(exits[letter][last_exit[letter]])
    onward = {}
    for letter, targets in exits.items():
        kept = [last_exit[letter]] if letter in last_exit else []
        order = generator.permutation(np.delete(targets, kept))
        onward[letter] = iter(order.tobytes() + targets[kept].tobytes())
    walk = bytearray([letter := int(letters[0])])
    for _ in range(len(letters) - 1):
        walk.append(letter := next(onward[letter]))
    return walk.decode()
