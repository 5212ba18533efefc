"""The `seed` line and the corridor's `least`: each test as strict as its saving is worth.

A test that is one bit stricter lets about half as much random sequence through, and loses some
members. Each threshold is the one with the least sum of the two: the time for what passes, and the
share of members that fail at a price in time.
"""

from collections.abc import Callable, Mapping, Sequence
from math import log, log2
from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import Floats
from rnamotif.motif.alphabet import BARRIER
from rnamotif.motif.limits import MAX_SEED
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Seed
from rnamotif.scan.chance import work
from rnamotif.scan.chance.background import PIECE, piece
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.profile.seeds import LONGEST, Seeds

WORD_SPACE = 4**12
MOST_WORDS = 60_000
DOUBT = 1.5 * PER_BIT
"""Members that were not seen score like those that were, give or take a few times this."""
ODD_SHARE, ODD_SCORE = 0.1, 0.6
"""And a few are far more broken up by gaps, and get only this much of their score."""
IN_REPEATS = 3e-8
"""The share of diagonals that passes any seed in real genomes."""
KNOWN_PRICE = 0.5
"""Nanoseconds for each diagonal that one more of the alignment's own sequences is worth."""
_COUNTED = 24
"""Below this many diagonals in a sample, their number is extrapolated."""


class Members(NamedTuple):
    """Some that a seed should admit, as one motif sees them."""

    seeds: Seeds
    codes: Sequence[bytes]
    weights: Floats


class Shortcuts(NamedTuple):
    seed: Seed
    least: int


def open_seed(motif: Motif) -> Seed:
    """It admits any member that a seed could, and a few diagonals in a hundred."""
    return Seed(int(PER_BIT * max(log2(work.length_of(motif)), 1)), 1)


def best_scores(members: Members, seed: Seed, test: str) -> Floats:
    """Of each member in one test, among the diagonals that `seed` admits."""
    best = np.full(len(members.codes), -np.inf)
    step = max(LONGEST // (max(map(len, members.codes), default=0) + 200), 1)
    for first in range(0, len(members.codes), step):
        records = bytes([BARRIER]).join(members.codes[first : first + step])[:LONGEST]
        found = members.seeds.scores(records, seed, are_rough=test == "rough")
        np.maximum.at(best, first + found["segment"], found[test])
    return best


class Chooser:
    """`price` is the time for each diagonal that finding all members is worth, in nanoseconds.
    `backgrounds` have the weight of each kind of sequence in that time. The `known` members were
    learned from, so their scores are certain but say nothing of others."""

    def __init__(
        self,
        motif: Motif,
        members: Sequence[Members],
        known: Sequence[bytes],
        price: float,
        backgrounds: Mapping[Composition, float],
    ) -> None:
        self._motif, self._seeds, self._members = motif, Seeds(motif), members
        self._known = Members(self._seeds, known, np.full(len(known), KNOWN_PRICE))
        weights = np.concatenate([it.weights for it in members])
        self._prices, self._backgrounds = price * weights / weights.sum(), backgrounds

    def shortcuts(self, may_use_words: bool) -> Shortcuts:
        motif, seed = self._motif, open_seed(self._motif)
        word, passing = self._word(seed) if may_use_words else (0, 1.0)
        rates, sampled = self._rates(Seed(seed.ungapped + 2 * PER_BIT, 0), "ungapped")
        seed = seed._replace(word=word, gapped=0)
        # A diagonal that passes is also a chance of a window.
        each = work.gapped_work(motif) + work.rough_work(motif) / 50
        ungapped, passing = self._threshold(seed, "ungapped", rates, passing, each)
        seed = seed._replace(ungapped=ungapped, gapped=1)
        rates, sampled = self._rates(Seed(min(ungapped, sampled), 1), "gapped")
        each = work.rough_work(motif) + work.window_work(motif) / 4
        gapped, passing = self._threshold(seed, "gapped", rates, passing, each)
        seed = seed._replace(gapped=gapped)
        return Shortcuts(seed, self._least(seed, Seed(min(ungapped, sampled), sampled), passing))

    def _losses(self, seed: Seed, test: str, thresholds: Floats) -> Floats:
        scores = np.concatenate([best_scores(it, seed, test) for it in self._members])
        usual, odd = (
            _failing(thresholds, it) for it in (scores, np.minimum(ODD_SCORE * scores, scores))
        )
        lost = best_scores(self._known, seed, test) < thresholds[:, None]
        return np.asarray((usual + ODD_SHARE * odd) @ self._prices + lost @ self._known.weights)

    def _word(self, seed: Seed) -> tuple[int, float]:
        """With the share of diagonals that have one. It is 0 if scanning is the better way."""
        thresholds = np.arange(24 * PER_BIT, 4 * PER_BIT, -2, dtype=float)
        losses = self._losses(seed._replace(gapped=0, word=4 * PER_BIT), "word", thresholds)
        unseen = self._losses(seed._replace(gapped=0), "ungapped", np.zeros(1))[0]
        best = work.scan_work(self._motif) * sum(self._backgrounds.values()) + unseen, 0, 1.0
        for word, loss in zip(map(int, thresholds), losses, strict=True):
            if loss < best[0]:
                if (count := self._seeds.word_count(word)) is None or count > MOST_WORDS * max(
                    work.length_of(self._motif) / 200, 1
                ):
                    break
                share = count / WORD_SPACE * sum(self._backgrounds.values())
                if share * work.WORD > best[0]:
                    break
                best = min(best, (share * work.WORD + loss, word, share))
        return best[1:]

    def _rates(self, seed: Seed, test: str) -> tuple[Callable[[Floats], Floats], int]:
        """The weighted share of diagonals that reach each score, and the highest counted score."""
        samples, highest = [], []
        length = PIECE * 100 // max(work.length_of(self._motif), 100)
        for composition, weight in self._backgrounds.items():
            found = self._seeds.scores(piece(composition, 0, 1)[:length], seed)
            scores = np.sort(np.append(found[test], [0] * _COUNTED))
            samples.append((scores, weight / length))
            highest.append(int(scores[-_COUNTED]))

        def rates(thresholds: Floats) -> Floats:
            return np.asarray(sum(weight * _reaching(it, thresholds) for it, weight in samples))

        return rates, max(highest[0], 1)

    def _threshold(
        self, seed: Seed, test: str, rates: Callable[[Floats], Floats], most: float, each: float
    ) -> tuple[int, float]:
        """With the share that passes. No more than `most` does, and each takes so much work."""
        thresholds = np.arange(max(getattr(seed, test), 1), MAX_SEED + 1, dtype=float)
        passing = np.minimum(rates(thresholds), most)
        best = np.argmin(passing * each + self._losses(seed, test, thresholds))
        return int(thresholds[best]), float(passing[best])

    def _least(self, seed: Seed, sampled: Seed, passing: float) -> int:
        motif, composition = self._motif, next(iter(self._backgrounds))
        length = PIECE * 100 // max(work.length_of(motif), 100)
        rough = self._seeds.scores(piece(composition, 0, 1)[:length], sampled, True)["rough"]
        scores = np.concatenate([best_scores(it, seed, "rough") for it in self._members])
        lowest = int(scores[np.isfinite(scores)].min(initial=0)) - 12 * PER_BIT
        thresholds = np.arange(lowest, lowest + 200 * PER_BIT, dtype=float)
        # A diagonal that passes a stricter seed than those of the sample scores that much more.
        raised = np.append(rough, 0) + max(seed.gapped - sampled.gapped, 0)
        shares = 1 - _failing(thresholds, raised).mean(axis=1)
        each = work.window_work(motif) + work.rough_work(motif)
        totals = (passing + IN_REPEATS) * shares * each + self._losses(seed, "rough", thresholds)
        return int(thresholds[np.argmin(totals)])


def _failing(thresholds: Floats, scores: Floats) -> Floats:
    """By threshold and score, the chance that one like it falls short."""
    return np.asarray(1 / (1 + np.exp(np.clip((scores - thresholds[:, None]) / DOUBT, -50, 50))))


def _reaching(scores: Floats, thresholds: Floats) -> Floats:
    """How many of these sorted scores reach each threshold, with a tail beyond the highest few."""
    start, usual = scores[-_COUNTED], PER_BIT / log(2)
    scale = max((scores[-_COUNTED:] - start).mean(), usual)
    counts = len(scores) - np.searchsorted(scores, np.minimum(thresholds, start))
    return np.asarray(counts * np.exp(-np.maximum(thresholds - start, 0) / scale))
