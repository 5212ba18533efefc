"""A covariance model: a tree of nodes, each with a few states that emit letters or pairs."""

from collections.abc import Sequence
from math import log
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
"""The states of each kind of node, with the consensus state first. The binary form numbers the
kinds in this order."""
WIDTHS = {"MATP": 2, "MATL": 1, "MATR": 1}
"""The consensus positions that a node stands for."""
IMPOSSIBLE = -60.0
"""These bits stand for the logarithm of 0."""
MOST_BITS = 10.0


class Damage(Exception):
    """Says why a model cannot be read. The caller adds the file and the place."""


class Tail(NamedTuple):
    """The exponential tail of a model's scores in random sequence, as cmcalibrate fits it.

    In `searched` nucleotides, `hits` hits scored above `origin`.
    """

    slope: float
    origin: float
    searched: float
    hits: float

    def trials(self, size: float) -> float:
        """Returns what turns a P-value into an E-value, in a search of `size` nucleotides."""
        return size / self.searched * self.hits

    def bits_at(self, evalue: float, size: float) -> float:
        return self.origin + log(self.trials(size) / evalue) / self.slope


class Summary(NamedTuple):
    """What is known of a model without its scores."""

    name: str
    accession: str
    description: str
    cutoffs: Cutoffs
    length: int
    """The number of its consensus positions."""
    pairs: int
    longest: int
    """The greatest length of a hit, which Infernal calls W."""
    tails: Sequence[Tail]
    """Those of glocal CYK, glocal Inside, local CYK and local Inside, or none if uncalibrated."""
    offset: int
    """Where the model starts in its decompressed file."""

    def tail(self, is_glocal: bool = False, is_cyk: bool = False) -> Tail:
        return self.tails[2 * (not is_glocal) + (not is_cyk)]

    @property
    def reach(self) -> int:
        """The length of sequence that Infernal keeps together, so that no hit is cut."""
        return max(self.longest, int(1.25 * self.length))


class CovarianceModel(NamedTuple):
    summary: Summary
    nodes: Sequence[str]
    """The kinds of its nodes, in the order of their states: each branch follows its parent."""
    transitions: Floats
    """Bits from each state to the insert states that follow in its node, then to the next node."""
    emissions: Floats
    """Bits against the background, for each state's 4 letters or 16 pairs."""

    @property
    def length(self) -> int:
        return sum(WIDTHS.get(kind, 0) for kind in self.nodes)

    def checked(self) -> "CovarianceModel":
        """Raises Damage for what Infernal cannot have written, and makes all scores finite."""
        length = self.summary.length
        _check_tree(self.nodes)
        if sum(len(STATES[kind]) for kind in self.nodes) != len(self.transitions):
            raise Damage("its states do not match its nodes")
        if length != self.length or not length:
            raise Damage(f"it has {self.length:,} positions, and says {length:,}")
        if length > MAX_BANDED_LENGTH:
            raise Damage(f"it has {length:,} positions, above the limit of {MAX_BANDED_LENGTH:,}")
        if not ((self.transitions <= 0.01).all() and (self.emissions <= MOST_BITS).all()):
            raise Damage("it has a score that no probability gives")
        if not all(abs(bits) < 1e5 for bits in self.summary.cutoffs if bits is not None):
            raise Damage("a cutoff is no bit score")
        if not 0 < self.summary.longest < 1e6:
            raise Damage("its W is no length of a hit")
        # A long model's glocal scores are far below 0, and widely spread.
        for tail, scale in zip(self.summary.tails, (1000, 1000, 1, 1), strict=False):
            if not (0.01 / scale < tail.slope < 100 and abs(tail.origin) < 1e3 * scale):
                raise Damage("its calibration is no distribution")
            if not (1 <= tail.hits < 1e30 and 1 <= tail.searched < 1e30):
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
