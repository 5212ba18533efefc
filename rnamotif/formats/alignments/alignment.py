"""Aligned sequences with their common structure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rnamotif.motif.alphabet import CODES, LETTERS

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

GAP = 0
GAPS = "-._~"
SIMILAR = 0.9
"""Rows at least this identical share one vote."""
FILLED = 0.4
"""A column with letters in a smaller share of the rows is an insertion, or flank."""
WHOLE = 0.75
"""A row that reaches a smaller share of the main columns is a fragment."""
NO_STRUCTURE = "it has no structure, so the motif has no base pairs; --fold predicts them"

_CODE_OF = np.zeros(256, np.uint8)
for _letter, _code in CODES.items():
    _CODE_OF[[ord(_letter), ord(_letter.lower())]] = _code


@dataclass(frozen=True)
class Alignment:
    name: str
    ids: tuple[str, ...]
    rows: tuple[str, ...]
    pairs: tuple[tuple[int, int], ...]
    """Paired columns, from 0, the 5' one first."""
    description: str = ""
    accession: str = ""
    authors: tuple[str, ...] = ()
    rna_type: str = ""
    """Rfam's type, as in `Cis-reg; riboswitch`."""
    gathering: float | None = None
    """Rfam's gathering threshold, in bits."""
    ontology: str = ""
    """The family's Sequence Ontology term, as in `SO:0000035`."""
    clan: str = ""
    """Rfam's group of related families, as in `CL00001`."""
    trusted: float | None = None
    """The lowest score of a known member, in bits."""
    noise: float | None = None
    """The highest score of a sequence that is no member, in bits."""
    reference: tuple[int, ...] | None = None
    """The consensus columns, from 0, if the file marks them, as an RF line does."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What the user should know of how it was read."""
    markup: Mapping[str, str] = field(default_factory=dict, compare=False)
    """A Stockholm file's aligned lines as they are written, by what stands before the columns."""
    remarks: tuple[str, ...] = field(default=(), compare=False)
    """Its #=GF and #=GS lines."""

    def subset(self, chosen: Sequence[int]) -> "Alignment":
        ids, rows = (tuple(each[index] for index in chosen) for each in (self.ids, self.rows))
        return replace(self, ids=ids, rows=rows)

    @cached_property
    def codes(self) -> NDArray[np.uint8]:
        """A row a sequence and a column a column."""
        letters = np.frombuffer("".join(self.rows).encode(), np.uint8)
        return _CODE_OF[letters].reshape(len(self.rows), -1)

    @cached_property
    def sequences(self) -> list[str]:
        return ["".join(LETTERS[code] for code in row if code) for row in self.codes.tolist()]

    @cached_property
    def present(self) -> Flags:
        return np.not_equal(self.codes, GAP)

    @cached_property
    def letters_before(self) -> Integers:
        return np.asarray(np.cumsum(self.present, axis=1) - self.present)

    @cached_property
    def covered(self) -> Flags:
        """From each row's first letter to its last. A gap outside is missing data, no deletion."""
        begun = np.logical_or.accumulate(self.present, axis=1)
        return begun & np.logical_or.accumulate(self.present[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def main_columns(self) -> Integers:
        """The reference columns, or else those that are well filled."""
        if self.reference is not None:
            return np.array(self.reference, np.int64)
        # Among fragments, even the deepest column has only some of the rows.
        deepest = self.covered.sum(axis=0).max()
        return np.flatnonzero(self.present.sum(axis=0) / deepest >= FILLED)

    @cached_property
    def fragments(self) -> Flags:
        """By row, whether it lacks much of an end, as a read or a cut gene does."""
        reached = self.covered[:, self.main_columns]
        return np.asarray(reached.sum(axis=1) < WHOLE * reached.shape[1])

    @cached_property
    def independent_rows(self) -> float:
        """The number of rows, when near copies share one vote."""
        return float((1 / self._similar.sum(axis=1)).sum())

    @cached_property
    def leaders(self) -> Integers:
        """By row, the first that stands for it and its near copies."""
        leaders = np.full(len(self.rows), -1)
        for row, is_similar in enumerate(self._similar):
            if leaders[row] < 0:
                leaders[is_similar & (leaders < 0)] = leaders[row] = row
        return leaders

    @cached_property
    def _similar(self) -> Flags:
        bases = np.hstack([self.codes == 1 << base for base in range(4)]).astype(np.float32)
        lengths = bases.sum(axis=1)
        return np.asarray(bases @ bases.T >= SIMILAR * np.minimum.outer(lengths, lengths))
