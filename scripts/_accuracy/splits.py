"""Splits a family into rows to learn from and rows to find."""

import random
from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import Alignment, Flags
from rnamotif.learn.building.held_out import flanked

FLANK = 100
REMOTE, DISTINCT = 0.6, 0.7
FEWEST_ROWS, FEWEST_TRAINING, FEWEST_TESTS, LONGEST = 10, 5, 2, 600


class Split(NamedTuple):
    training: Alignment
    members: list[str]
    """Each between FLANK random letters."""

    @classmethod
    def of(cls, family: Alignment, training: list[int], tests: list[int]) -> "Split":
        chooser = random.Random(family.accession)
        members = [flanked(each, FLANK, chooser) for each in family.subset(tests).sequences]
        return cls(family.subset(sorted(training)), members)

    @property
    def records(self) -> list[tuple[str, str]]:
        return [(str(number), letters) for number, letters in enumerate(self.members)]


def halves(family: Alignment) -> Split:
    order = random.Random(family.accession).sample(range(len(family.rows)), len(family.rows))
    return Split.of(family, order[::2], order[1::2])


def remote(family: Alignment) -> Split | None:
    """The largest cluster at 60% identity, and one row of each 70% cluster of the rest."""
    if len(family.rows) < FEWEST_ROWS or family.present.sum(axis=1).mean() > LONGEST:
        return None
    bases = np.hstack([family.codes == 1 << base for base in range(4)]).astype(np.float32)
    lengths = bases.sum(axis=1)
    identity = bases @ bases.T / np.minimum.outer(lengths, lengths)
    rows = list(range(len(family.rows)))
    training = max(_clusters(identity > REMOTE, rows), key=len)
    rest = sorted(set(rows) - set(training))
    tests = [cluster[0] for cluster in _clusters(identity > DISTINCT, rest)]
    enough = len(training) >= FEWEST_TRAINING and len(tests) >= FEWEST_TESTS
    return Split.of(family, training, tests) if enough else None


def _clusters(linked: Flags, rows: list[int]) -> list[list[int]]:
    """By single linkage."""
    left, clusters = set(rows), []
    while left:
        left.remove(first := min(left))
        clusters.append(cluster := [first])
        for row in cluster:
            near = sorted(left.intersection(np.flatnonzero(linked[row]).tolist()))
            cluster += near
            left.difference_update(near)
    return clusters
