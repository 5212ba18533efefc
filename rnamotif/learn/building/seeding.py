"""Chooses how strict the tests are that a search makes before it folds a motif.

A *diagonal* is one way to lay the motif along the sequence without gaps, so a genome has about one
for each letter. Folding on every diagonal would be far too slow. A search first makes four tests of
the letters alone, each slower than the last, and each of what the last let through:

    word        twelve positions in a row, which an index looks up (in a file of many motifs)
    ungapped    the best stretch of the diagonal
    gapped      the best local alignment near the diagonal
    rough       an alignment of the whole motif, without its base pairs

Their thresholds are a descriptor's `seed` line and the `least` of its `corridor` line. A higher
threshold saves the time that random sequence would take in the later steps, and loses some true
members. To compare the two, a lost member is given a price in time. We take the threshold with the
least sum of both, one test after the other:

    (share of random diagonals that pass) * (time for each) + (share of members that fail) * price

For example, let 1 diagonal in 1,000 reach 10 bits and then take 100 ns, let 1% of the members score
less, and let the price be 20 ns. The sum is 0.1 + 0.2. At 9 bits twice as many diagonals pass, so
that is better only if it loses under half as many members.

The first share is counted in random sequence. The second comes from members that the motif was not
learned from (simulation.py and held_out.py). Scores here are in quarter bits. `Seed(u, g)` has the
ungapped and the gapped threshold: a gapped one of 0 skips that test, and 1 runs it but passes
nearly all. `piece(composition, 0, 1)` is a fixed sample of random sequence.
"""

from collections.abc import Callable, Mapping, Sequence
from math import log, log2
from typing import Literal, NamedTuple

import numpy as np

from rnamotif.constants import (
    BROKEN_SCORE,
    BROKEN_SHARE,
    COUNTED_DIAGONALS,
    DOUBT_BITS,
    MOST_WORDS,
    NOTABLE_NS,
    OWN_MEMBER_PRICE,
    REPEAT_SHARE,
    WORD_NS,
)
from rnamotif.formats.alignments.alignment import Floats
from rnamotif.motif.alphabet import BARRIER
from rnamotif.motif.limits import MAX_SEED
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Seed
from rnamotif.scan.chance import work
from rnamotif.scan.chance.background import PIECE, piece
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.profile.seeds import LONGEST, Seeds

Test = Literal["word", "ungapped", "gapped", "rough"]
Backgrounds = Mapping[Composition, float]
"""Kinds of random sequence, each with its share of all that is searched. The main one is first."""
PassRates = Callable[[Floats], Floats]
"""Gives the share of random diagonals that reach each of some thresholds."""

_ALL_WORDS = 4**12


class Members(NamedTuple):
    """Sequences that the tests should pass, with the motif that scores them and their weights."""

    seeds: Seeds
    codes: Sequence[bytes]
    weights: Floats


def open_seed(motif: Motif) -> Seed:
    """Returns a seed so loose that it passes a few random diagonals in a hundred."""
    return Seed(int(PER_BIT * max(log2(work.length_of(motif)), 1)), 1)


def best_scores(members: Members, seed: Seed, test: Test) -> Floats:
    """Returns each member's best score in one test, among the diagonals that `seed` passes."""
    best = np.full(len(members.codes), -np.inf)
    step = max(LONGEST // (max(map(len, members.codes), default=0) + 200), 1)
    for first in range(0, len(members.codes), step):
        records = bytes([BARRIER]).join(members.codes[first : first + step])[:LONGEST]
        found = members.seeds.scores(records, seed, are_rough=test == "rough")
        np.maximum.at(best, first + found["segment"], found[test])
    return best


class ThresholdChooser:
    """Chooses the four thresholds of one motif.

    The `unseen` members stand for those in new genomes, and losing them all costs `price`. The
    `own` members were learned from, so they say nothing of others, but each has a price too.
    """

    def __init__(
        self,
        motif: Motif,
        unseen: Sequence[Members],
        own: Sequence[bytes],
        price: float,
        backgrounds: Backgrounds,
    ) -> None:
        self._motif, self._seeds, self._unseen = motif, Seeds(motif), unseen
        self._own = Members(self._seeds, own, np.full(len(own), OWN_MEMBER_PRICE))
        weights = np.concatenate([members.weights for members in unseen])
        self._prices, self._backgrounds = price * weights / weights.sum(), backgrounds
        self._sample_length = PIECE * 100 // max(work.length_of(motif), 100)

    def choose(self, may_use_words: bool, most_gapped: int) -> tuple[Seed, int]:
        """Returns the seed, and the least score of a rough alignment."""
        seed, least, excess = self._choose(may_use_words, most_gapped, 0)
        # Scanning every diagonal was chosen in trust that the gapped test would stop nearly all
        # that pass. If that test may not be so strict, a word may be cheaper after all.
        if may_use_words and not seed.word and excess > NOTABLE_NS:
            seed, least, _ = self._choose(may_use_words, most_gapped, excess)
        return seed, least

    def _choose(
        self, may_use_words: bool, most_gapped: int, excess: float
    ) -> tuple[Seed, int, float]:
        """Also returns the time for each diagonal that the limit on the gapped threshold costs.

        `excess` is that time as an earlier choice found it, and counts against scanning.
        """
        motif, seed = self._motif, open_seed(self._motif)._replace(gapped=0)
        word, passing = self._word(seed, excess) if may_use_words else (0, 1.0)
        seed = seed._replace(word=word)

        rates, highest_counted = self._pass_rates(Seed(seed.ungapped + 2 * PER_BIT, 0), "ungapped")
        time = work.gapped_work(motif)
        ungapped, reaching = self._cheapest(seed, "ungapped", rates, passing, time)
        seed = seed._replace(ungapped=ungapped, gapped=1)

        # Random sequence is sampled with a seed that is loose enough for some of it to pass.
        loose = Seed(min(ungapped, highest_counted), 1)
        rates, highest_counted = self._pass_rates(loose, "gapped")
        # About a quarter of the rough alignments pass, and are folded.
        time = work.rough_work(motif) + work.window_work(motif) / 4
        gapped, passing = self._cheapest(seed, "gapped", rates, reaching, time)
        seed = seed._replace(gapped=gapped)
        least = self._least(seed, Seed(min(ungapped, highest_counted), highest_counted), passing)
        gapped = min(gapped, most_gapped)
        unstopped = min(float(rates(np.array([gapped], dtype=float))[0]), reaching) - passing
        return seed._replace(gapped=gapped), least, unstopped * time

    def _cheapest(
        self, seed: Seed, test: Test, rates: PassRates, reaching: float, time: float
    ) -> tuple[int, float]:
        """Returns a test's best threshold, and the share of all diagonals that then pass it.

        The share `reaching` has passed the earlier tests. Each that passes this one takes `time`.
        """
        thresholds = np.arange(max(getattr(seed, test), 1), MAX_SEED + 1, dtype=float)
        passing = np.minimum(rates(thresholds), reaching)
        best = np.argmin(passing * time + self._losses(seed, test, thresholds))
        return int(thresholds[best]), float(passing[best])

    def _losses(self, seed: Seed, test: Test, thresholds: Floats) -> Floats:
        """Returns the price of the members that fail at each threshold."""
        scores = np.concatenate([best_scores(members, seed, test) for members in self._unseen])
        # A few real members have far more gaps than any sampled one, and so score much less.
        broken = np.minimum(BROKEN_SCORE * scores, scores)
        failing = _failing(thresholds, scores) + BROKEN_SHARE * _failing(thresholds, broken)
        own_failing = best_scores(self._own, seed, test) < thresholds[:, None]
        return np.asarray(failing @ self._prices + own_failing @ self._own.weights)

    def _pass_rates(self, seed: Seed, test: Test) -> tuple[PassRates, int]:
        """Samples random sequence. Also returns the score above which rates are extrapolated."""
        samples = []
        for composition, share in self._backgrounds.items():
            found = self._seeds.scores(piece(composition, 0, 1)[: self._sample_length], seed)
            samples.append((np.sort(np.append(found[test], [0] * COUNTED_DIAGONALS)), share))

        def rates(thresholds: Floats) -> Floats:
            counts = sum(share * _reaching(scores, thresholds) for scores, share in samples)
            # The sample shows nothing below its own seed, where each bit less passes twice as much.
            below = np.maximum(getattr(seed, test) - thresholds, 0) / PER_BIT
            return np.asarray(counts * 2**below / self._sample_length)

        return rates, max(int(samples[0][0][-COUNTED_DIAGONALS]), 1)

    def _word(self, seed: Seed, excess: float) -> tuple[int, float]:
        """Returns the word's threshold, and the share of diagonals that have such a word.

        That share needs no sample, as the words can be counted. The threshold is 0 if it is
        cheaper to scan every diagonal, even with the time `excess` added to that.
        """
        thresholds = np.arange(24 * PER_BIT, 4 * PER_BIT, -2, dtype=float)
        losses = self._losses(seed._replace(word=4 * PER_BIT), "word", thresholds)
        scanning = work.scan_work(self._motif) + self._losses(seed, "ungapped", np.zeros(1))[0]
        least_sum, chosen = scanning + excess, (0, 1.0)
        for word, loss in zip(map(int, thresholds), losses, strict=True):
            if loss >= least_sum:
                continue
            count = self._seeds.word_count(word)
            if count is None or count > MOST_WORDS * max(work.length_of(self._motif), 200):
                break
            if (time := WORD_NS * count / _ALL_WORDS) > least_sum:
                break
            if time + loss < least_sum:
                least_sum, chosen = time + loss, (word, count / _ALL_WORDS)
        return chosen

    def _least(self, seed: Seed, loose: Seed, passing: float) -> int:
        """Returns the threshold of the rough alignment, for the share `passing` that reaches it."""
        letters = piece(next(iter(self._backgrounds)), 0, 1)[: self._sample_length]
        random_scores = np.append(self._seeds.scores(letters, loose, True)["rough"], 0)
        # A diagonal that passes a stricter seed than the sample's scores that much more.
        random_scores += max(seed.gapped - loose.gapped, 0)
        scores = np.concatenate([best_scores(members, seed, "rough") for members in self._unseen])
        lowest = int(scores[np.isfinite(scores)].min(initial=0)) - 12 * PER_BIT
        thresholds = np.arange(lowest, lowest + 200 * PER_BIT, dtype=float)
        # Real genomes also have repeats, which pass any seed.
        shares = (passing + REPEAT_SHARE) * (1 - _failing(thresholds, random_scores).mean(axis=1))
        time = work.window_work(self._motif) + work.rough_work(self._motif)
        return int(thresholds[np.argmin(shares * time + self._losses(seed, "rough", thresholds))])


def _failing(thresholds: Floats, scores: Floats) -> Floats:
    """Returns, by threshold and score, the chance that a sequence like the scored one fails.

    New members are taken to scatter around each score by about DOUBT_BITS.
    """
    excess = (scores - thresholds[:, None]) / (PER_BIT * DOUBT_BITS)
    return np.asarray(1 / (1 + np.exp(np.clip(excess, -50, 50))))


def _reaching(scores: Floats, thresholds: Floats) -> Floats:
    """Returns how many of these sorted scores reach each threshold.

    Above the highest few the count falls exponentially, and by at most half for each bit.
    """
    highest = scores[-COUNTED_DIAGONALS:]
    scale = max((highest - highest[0]).mean(), PER_BIT / log(2))
    counts = len(scores) - np.searchsorted(scores, np.minimum(thresholds, highest[0]))
    return np.asarray(counts * np.exp(-np.maximum(thresholds - highest[0], 0) / scale))
