"""Finds an alignment's conserved letters and covarying pairs, for the report's drawing."""

from itertools import combinations

import numpy as np

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.drawings.shapes import Classes
from rnamotif.learn.building.consensus import Consensus
from rnamotif.motif.alphabet import BASES
from rnamotif.motif.model import CANONICAL

LEVELS = {"nearly-all": 0.97, "most": 0.9, "many": 0.75}
"""By class, the share of the rows that have a position's commonest letter."""
PAIRED, SEEN = 0.8, 0.04
"""A pair covaries if this share of the rows can form it, and two kinds of pair that differ in both
letters are each seen in the other share."""
COVARYING = "covarying"


def classes_of(alignment: Alignment) -> Classes:
    """Returns the class of each position and pair that has one. Near copies count for little."""
    consensus = Consensus(alignment)
    shares = consensus.base_counts([*range(len(consensus))]).max(axis=1)
    classes: dict[object, str] = {
        at: name
        for name, least in reversed(LEVELS.items())
        for at in np.flatnonzero(shares >= least).tolist()
    }
    for pair, counts in zip(consensus.pairs, consensus.pair_counts(consensus.pairs), strict=True):
        kinds = {BASES[at // 4] + BASES[at % 4]: share for at, share in enumerate(counts.tolist())}
        seen = [kind for kind in CANONICAL if kinds[kind] >= SEEN]
        has_swap = any(a[0] != b[0] and a[1] != b[1] for a, b in combinations(seen, 2))
        if has_swap and sum(kinds[kind] for kind in CANONICAL) >= PAIRED * counts.sum():
            classes[pair] = COVARYING
    return classes
