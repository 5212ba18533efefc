"""The tests that tell a family's new members from chance hits.

A motif gives a high score to whatever side was learned from. So a chance hit that is once let in
would confirm itself and its copies, and the family would drift. rounds.py applies these tests.
"""

import random
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from rnamotif.constants import (
    ALIKE_IDENTITY,
    FLANK,
    HAIRPIN_SHARE,
    JUDGING_FOLDS,
    LONGEST_PERIOD,
    MOST_COMPARED_HITS,
    PERIODIC_SHARE,
    RELATED_IDENTITY,
    REPEAT_WORD,
)
from rnamotif.formats.alignments.alignment import Alignment, Flags, Floats
from rnamotif.learn.aligning.rows import Row
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.held_out import flanked
from rnamotif.learn.building.seeding import open_seed
from rnamotif.learn.building.threshold import cheapest_costs
from rnamotif.motif.alphabet import CODES
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Close, Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.motif.seed_scores import worth_of

Letters = NDArray[np.uint8]
"""The code of each hit's letter at each position of the motif."""


def opened(motif: Motif) -> Motif:
    """Makes a fitted motif find whatever scores above 0 bits."""
    return replace(motif, seed=open_seed(motif), max_cost=int(PER_BIT * (motif.bits or 0)))


def on_better_strand(hits: Iterable[Hit]) -> list[Hit]:
    """Keeps each locus's better strand. A structure pairs on both, so both often score."""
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


def are_related(hits: Letters, members: Letters) -> Flags:
    """Says of each hit whether its letters are much like those of one of the members."""
    return np.asarray(
        _shared(hits, _sample(members)).max(axis=1) >= RELATED_IDENTITY * hits.shape[1]
    )


def copies(hits: Letters, sequences: Sequence[str]) -> Floats:
    """Returns for each hit how many are nearly the same or share a long word, itself included.

    A repeat may be only a part of each hit, and the word still shows it.
    """
    sample = _sample(hits)
    alike = _alike(hits, sample).sum(axis=1) * len(hits) / max(len(sample), 1)
    words = [
        {letters[at : at + REPEAT_WORD] for at in range(len(letters) - REPEAT_WORD + 1)}
        for letters in sequences
    ]
    counts = Counter(word for own in words for word in own)
    return np.asarray(
        np.maximum(alike, [max(map(counts.__getitem__, own), default=0) for own in words])
    )


def is_simple_repeat(sequence: str) -> bool:
    letters = np.frombuffer(sequence.encode(), np.uint8)
    periods = range(1, min(LONGEST_PERIOD, len(letters) // 4) + 1)
    return any((letters[n:] == letters[:-n]).mean() >= PERIODIC_SHARE for n in periods)


def bits_beside_best_part(hit: Hit) -> float:
    """Returns its score outside its best stretch. A terminator fits a hairpin of many families."""
    motif = hit.model
    offsets, scores = motif.consensus_offsets, np.zeros(motif.consensus_offsets[-1] + 1)
    for index, part in enumerate(motif.parts):
        if not isinstance(part, Close):
            edges = [offsets[boundary] for boundary in motif.boundaries[part.name]]
            own = [at for a, b in zip(edges[::2], edges[1::2], strict=True) for at in range(a, b)]
            scores[own or edges[:1]] += (worth_of(part) - hit.costs[index]) / max(len(own), 1)
    best = np.convolve(scores, np.ones(max(int(HAIRPIN_SHARE * len(scores)), 1)), "valid").max()
    return float(scores.sum() - best) / PER_BIT


def held_out_bits(
    learned: Alignment, hits: Sequence[Hit], letters: Letters, rows: Sequence[str]
) -> dict[int, float]:
    """Scores the hits that the motif was learned from, and those alike, by motifs that were not.

    `rows` has the name of each hit's row in `learned`, or nothing.
    """
    learned_from = [at for at, name in enumerate(rows) if name]
    is_alike = _alike(letters, letters[learned_from])
    is_alike[learned_from, range(len(learned_from))] = True
    involved, scores = np.flatnonzero(is_alike.any(axis=1)), dict[int, float]()
    # Hits that are like the same learned row are judged together.
    _, groups = np.unique([is_alike[at].argmax() for at in involved], return_inverse=True)
    for fold in np.unique(groups % JUDGING_FOLDS):
        judged = involved[groups % JUDGING_FOLDS == fold].tolist()
        held = {rows[learned_from[at]] for at in np.flatnonzero(is_alike[judged].any(axis=0))}
        bits = bits_without(learned, held, [hits[at] for at in judged])
        scores.update(zip(judged, bits, strict=True))
    return scores


def bits_without(learned: Alignment, held: Container[str], hits: Sequence[Hit]) -> list[float]:
    """Scores hits by a motif that is learned without the rows of these names."""
    others = [at for at, name in enumerate(learned.ids) if name not in held]
    motif, chooser = opened(fit_motif(learned.subset(others)).motif), random.Random(0)
    costs = cheapest_costs(motif, [flanked(hit.sequence, FLANK, chooser) for hit in hits])
    return [0 if cost is None else motif.bits_of(cost) or 0 for cost in costs]


def _sample(letters: Letters) -> Letters:
    return letters[:: len(letters) // MOST_COMPARED_HITS + 1]


def _alike(these: Letters, those: Letters) -> Flags:
    lengths = np.minimum.outer(*(np.count_nonzero(side, axis=1) for side in (these, those)))
    return np.asarray(_shared(these, those) >= ALIKE_IDENTITY * lengths)


def _shared(these: Letters, those: Letters) -> NDArray[np.float32]:
    a, b = (
        np.hstack([side == 1 << base for base in range(4)]).astype(np.float32)
        for side in (these, those)
    )
    return np.asarray(a @ b.T)
