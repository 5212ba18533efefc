"""A covariance model, as far as a motif is made from it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import Floats
from rnamotif.motif.limits import MAX_BANDED_LENGTH
from rnamotif.motif.significance import Cutoffs

STATES = {
    "BIF": ("B",),
    "MATP": ("MP", "ML", "MR", "D", "IL", "IR"),
    "MATL": ("ML", "D", "IL"),
    "MATR": ("MR", "D", "IR"),
    "BEGL": ("S",),
    "BEGR": ("S", "IL"),
    "ROOT": ("S", "IL", "IR"),
    "END": ("E",),
}
"""By kind of node, in the order of the binary form's numbers. The first is the consensus state."""
WIDTHS = {"MATP": 2, "MATL": 1, "MATR": 1}
IMPOSSIBLE = -60.0
"""Bits, in place of the logarithm of 0."""
MOST_BITS = 10.0


class Damage(Exception):
    """Why a model cannot be read. Whoever knows the file and the place makes the message."""


class Tail(NamedTuple):
    """Of the Inside scores in random sequence: `hits` in `searched` nucleotides pass `origin`."""

    slope: float
    origin: float
    searched: float
    hits: float


class CovarianceModel(NamedTuple):
    name: str
    accession: str
    description: str
    cutoffs: Cutoffs
    longest: int
    """Of its hits."""
    tail: Tail | None
    nodes: Sequence[str]
    """Their kinds, in the order of their states: each branch whole, after its parent."""
    transitions: Floats
    """In bits, from each state to the inserts that follow in its node, then to the next node."""
    emissions: Floats
    """In bits against the background, for each state's 4 letters or 16 pairs."""
    glocal_tail: Tail | None = None
    """As `tail`, where a hit must span the whole model."""

    @property
    def length(self) -> int:
        return sum(WIDTHS.get(kind, 0) for kind in self.nodes)

    def checked(self, length: int) -> "CovarianceModel":
        """`length` is the one that the file states."""
        _check_tree(self.nodes)
        if sum(len(STATES[kind]) for kind in self.nodes) != len(self.transitions):
            raise Damage("its states do not match its nodes")
        if length != self.length or not length:
            raise Damage(f"it has {self.length:,} positions, and says {length:,}")
        if length > MAX_BANDED_LENGTH:
            raise Damage(f"it has {length:,} positions, above the limit of {MAX_BANDED_LENGTH:,}")
        if not ((self.transitions <= 0.01).all() and (self.emissions <= MOST_BITS).all()):
            raise Damage("it has a score that no probability gives")
        if not all(abs(it) < 1e5 for it in self.cutoffs if it is not None):
            raise Damage("a cutoff is no bit score")
        # A long model's glocal scores are far below 0, and widely spread.
        for tail, scale in (self.tail, 1), (self.glocal_tail, 1000):
            if tail and not (0.01 / scale < tail.slope < 100 and abs(tail.origin) < 1e3 * scale):
                raise Damage("its calibration is no distribution")
            if tail and not (1 <= tail.hits < 1e30 and 1 <= tail.searched < 1e30):
                raise Damage("its calibration has no sample")
        return self._replace(
            transitions=np.maximum(self.transitions, IMPOSSIBLE),
            emissions=np.maximum(self.emissions, IMPOSSIBLE / 3),
        )


def _check_tree(nodes: Sequence[str]) -> None:
    starts, allowed, waiting = {"ROOT", "BEGL", "BEGR"}, {"ROOT"}, []
    for before, kind in zip([None, *nodes], nodes, strict=False):
        if kind not in allowed:
            raise Damage("its nodes do not form a tree")
        if before == "BIF":
            waiting.append({"BEGL", "BEGR"} - {kind})
        allowed = {"BEGL", "BEGR"} if kind == "BIF" else STATES.keys() - starts
        if kind == "END":
            allowed = waiting.pop() if waiting else set()
    if allowed:
        raise Damage("its nodes do not form a tree")
