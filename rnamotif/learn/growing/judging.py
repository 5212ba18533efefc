"""What tells a member from a chance hit that would otherwise vouch for itself or its copies."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from rnamotif.formats.alignments.alignment import Alignment, Flags, Floats
from rnamotif.learn.aligning.rows import Row
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.held_out import FLANK, flanked
from rnamotif.learn.building.seeding import open_seed
from rnamotif.learn.building.threshold import cheapest_costs
from rnamotif.motif.alphabet import CODES
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Close, Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.motif.seed_scores import worth_of

Letters = NDArray[np.uint8]
"""By hit and position of the motif, the code of its letter there."""

ALIKE = 0.8
"""Hits that share so many of their letters stand or fall together."""
KIN = 0.55
"""A chance hit seldom has one member's letters at this share of the motif's positions."""
PART = 0.4
"""The share of a motif that one hairpin with its tail may fit."""
FOLDS = 8
MOST_COMPARED = 2000
PERIODIC, LONGEST_PERIOD = 0.7, 12
"""In a simple repeat, this share of the letters comes again after one period."""


def opened(motif: Motif) -> Motif:
    """A fitted motif that finds whatever scores above 0 bits."""
    return replace(motif, seed=open_seed(motif), max_cost=int(PER_BIT * (motif.bits or 0)))


def on_better_strand(hits: Iterable[Hit]) -> list[Hit]:
    """A structure pairs on both strands, so a member's other strand often scores a little too."""
    kept: list[Hit] = []
    for hit in hits:
        last = kept[-1] if kept and kept[-1].record == hit.record else None
        shared = min(last.end, hit.end) - max(last.start, hit.start) if last else 0
        if last and 2 * shared >= min(len(last.sequence), len(hit.sequence)):
            kept[-1] = min(last, hit, key=attrgetter("cost"))
        else:
            kept.append(hit)
    return kept


def letters_of(rows: Sequence[Row], positions: int) -> Letters:
    codes = [CODES.get(letter, 0) for row in rows for letter in row.cells[1::2]]
    return np.array(codes, np.uint8).reshape(-1, positions)


def have_kin(hits: Letters, members: Letters) -> Flags:
    return np.asarray(_shared(hits, _sample(members)).max(axis=1) >= KIN * hits.shape[1])


def copies(hits: Letters) -> Floats:
    """For each, how many are alike, itself included."""
    sample = _sample(hits)
    return np.asarray(_alike(hits, sample).sum(axis=1) * len(hits) / max(len(sample), 1))


def is_simple_repeat(sequence: str) -> bool:
    letters = np.frombuffer(sequence.encode(), np.uint8)
    periods = range(1, min(LONGEST_PERIOD, len(letters) // 4) + 1)
    return any((letters[it:] == letters[:-it]).mean() >= PERIODIC for it in periods)


def bits_beside_best_part(hit: Hit) -> float:
    """What it scores outside its best stretch. A terminator fits one hairpin of many families."""
    motif = hit.model
    offsets, scores = motif.consensus_offsets, np.zeros(motif.consensus_offsets[-1] + 1)
    for index, part in enumerate(motif.parts):
        if not isinstance(part, Close):
            edges = [offsets[it] for it in motif.boundaries[part.name]]
            own = [at for a, b in zip(edges[::2], edges[1::2], strict=True) for at in range(a, b)]
            scores[own or edges[:1]] += (worth_of(part) - hit.costs[index]) / max(len(own), 1)
    best = np.convolve(scores, np.ones(max(int(PART * len(scores)), 1)), "valid").max()
    return float(scores.sum() - best) / PER_BIT


def held_out_bits(
    learned: Alignment, hits: Sequence[Hit], letters: Letters, rows: Sequence[str]
) -> dict[int, float]:
    """Scores the hits that the motif was learned from, and those alike, by motifs that were not.

    `rows` has the name of each hit's row in `learned`, or nothing.
    """
    teachers = [at for at, name in enumerate(rows) if name]
    is_alike = _alike(letters, letters[teachers])
    is_alike[teachers, range(len(teachers))] = True
    involved, scores, chooser = np.flatnonzero(is_alike.any(axis=1)), {}, random.Random(0)
    # Hits whose first teacher is the same are judged together.
    _, groups = np.unique([is_alike[at].argmax() for at in involved], return_inverse=True)
    for fold in np.unique(groups % FOLDS):
        judged = involved[groups % FOLDS == fold].tolist()
        held = {rows[teachers[at]] for at in np.flatnonzero(is_alike[judged].any(axis=0))}
        others = [at for at, name in enumerate(learned.ids) if name not in held]
        motif = opened(fit_motif(learned.subset(others)).motif)
        costs = cheapest_costs(motif, [flanked(hits[at].sequence, FLANK, chooser) for at in judged])
        for at, cost in zip(judged, costs, strict=True):
            scores[at] = 0 if cost is None else motif.bits_of(cost) or 0
    return scores


def _sample(letters: Letters) -> Letters:
    return letters[:: len(letters) // MOST_COMPARED + 1]


def _alike(these: Letters, those: Letters) -> Flags:
    lengths = np.minimum.outer(*(np.count_nonzero(it, axis=1) for it in (these, those)))
    return np.asarray(_shared(these, those) >= ALIKE * lengths)


def _shared(these: Letters, those: Letters) -> NDArray[np.float32]:
    a, b = (
        np.hstack([it == 1 << base for base in range(4)]).astype(np.float32)
        for it in (these, those)
    )
    return np.asarray(a @ b.T)
