"""Finds the columns of a curated alignment that a motif's positions stand for."""

import random
from dataclasses import replace

import numpy as np

from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment, Integers
from rnamotif.learn.aligning.merging import Columns
from rnamotif.learn.aligning.records import placed, record_row
from rnamotif.learn.aligning.rows import position_count
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.explaining.report import CHANCE_BITS
from rnamotif.motif.model import Motif

VOTERS = 40
AGREED = 0.5
"""The share of the rows' letters that must come back to their own columns."""


def columns_for(motif: Motif, curated: Alignment) -> Columns:
    """Those that it was learned from. For any other motif, where it puts the rows' letters."""
    votes = _votes(motif, curated)
    columns, positions = _heaviest_path(votes), np.arange(len(votes))
    most = sum(votes[at, it] for at, it in enumerate(columns) if it is not None)
    if most <= AGREED * votes.sum():
        raise SequenceError(
            f"{motif.name} does not fit the rows of the alignment {curated.name}, so it cannot "
            "add to it.\nBuild the motif from that alignment."
        )
    for reading in curated, replace(curated, reference=None):
        own = Consensus(reading).columns
        if motif.band and len(own) == len(votes) and votes[positions, own].sum() >= 0.95 * most:
            return list(map(int, own))
    return columns


def _votes(motif: Motif, curated: Alignment) -> Integers:
    """By position and column, the rows that have their letter of the one in the other."""
    count = len(curated.rows)
    voters = curated.subset(random.Random(0).sample(range(count), min(count, VOTERS)))
    votes = np.zeros((position_count(motif), len(curated.rows[0])), np.int64)
    verdicts = placed(motif, (("row", it) for it in voters.sequences))
    for present, verdict in zip(voters.present, verdicts, strict=True):
        row = record_row(verdict, is_whole=True)
        bits = verdict.placement.bits if verdict.placement else None
        if row and (verdict.is_hit or bits is None or bits >= CHANCE_BITS):
            sizes = np.array([len(it) for it in row.cells])
            positions = np.flatnonzero(sizes[1::2])
            votes[positions, np.flatnonzero(present)[sizes.cumsum()[2 * positions]]] += 1
    return votes


def _heaviest_path(votes: Integers) -> Columns:
    """The rising columns with the most votes."""
    best = np.zeros((votes.shape[0] + 1, votes.shape[1] + 1), np.int32)
    for at, row in enumerate(votes):
        best[at + 1, 1:] = np.maximum.accumulate(np.maximum(best[at, 1:], best[at, :-1] + row))
    columns: list[int | None] = [None] * len(votes)
    at, column = votes.shape
    while best[at, column]:
        if best[at, column] == best[at, column - 1]:
            column -= 1
        elif best[at, column] == best[at - 1, column]:
            at -= 1
        else:
            at, column = at - 1, column - 1
            columns[at] = column
    return columns
