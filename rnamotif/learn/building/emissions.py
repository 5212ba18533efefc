"""The chance of each base or pair at each position, flattened to suit remote family members."""

import json
from functools import cache
from math import log2
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import Floats

PRIORS = Path(__file__).with_name("priors.json")
BITS_PER_POSITION = 0.59
BITS_WITHOUT_PAIRS = 0.42
FEWEST_BITS = 45
"""A short RNA needs more at each position, or no member would stand out from chance."""


class Mixture(NamedTuple):
    """Of Dirichlet distributions: a column is of one of a few kinds, with its own pseudocounts."""

    shares: Floats
    alphas: Floats

    def log_evidence(self, counts: Floats) -> Floats:
        """By column and kind."""
        seen = self.alphas + counts[:, None, :]
        return np.asarray(np.log(self.shares) + _log_beta(seen) - _log_beta(self.alphas))

    def beliefs(self, counts: Floats) -> Floats:
        evidence = self.log_evidence(counts)
        odds = np.exp(evidence - evidence.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    def posterior_mean(self, counts: Floats) -> Floats:
        seen = self.alphas + counts[:, None, :]
        means = seen / seen.sum(axis=2, keepdims=True)
        return np.asarray(np.einsum("ck,ckb->cb", self.beliefs(counts), means))


def _log_gamma(x: Floats) -> Floats:
    """Stirling's series, four steps up where it is precise."""
    y = x + 4
    series = (y - 0.5) * np.log(y) - y + 0.918938533 + 1 / (12 * y) - 1 / (360 * y * y * y)
    return np.asarray(series - np.log(x * (x + 1) * (x + 2) * (x + 3)))


def _log_beta(alphas: Floats) -> Floats:
    return np.asarray(_log_gamma(alphas).sum(axis=-1) - _log_gamma(alphas.sum(axis=-1)))


@cache
def priors() -> dict[str, Mixture]:
    """For "bases" and "pairs". scripts/estimate_priors.py made them."""
    stored = json.loads(PRIORS.read_text())
    return {
        name: Mixture(np.array(rows)[:, 0], np.array(rows)[:, 1:]) for name, rows in stored.items()
    }


class Emissions(NamedTuple):
    bases: Floats
    pairs: Floats
    depth: float
    """The number of sequences that the alignment counted for."""

    @property
    def information(self) -> float:
        """In bits, against uniform random sequence."""
        return sum(float((p * np.log2(p * p.shape[1])).sum()) for p in (self.bases, self.pairs))


def entropy_weighted(bases: Floats, pairs: Floats, rows: int) -> Emissions:
    """From counts that add up to 1. The alignment counts for as few sequences as reach a target.

    An alignment shows one corner of its family, so the less it counts for, the further it sees.
    """
    length = len(bases) + 2 * len(pairs)
    per_position = BITS_PER_POSITION if len(pairs) else BITS_WITHOUT_PAIRS
    target = max(per_position * length, FEWEST_BITS + log2(length * (length + 1) / 2))

    def at(depth: float) -> Emissions:
        return Emissions(
            priors()["bases"].posterior_mean(depth * bases),
            priors()["pairs"].posterior_mean(depth * pairs),
            depth,
        )

    low, best = 0.1, at(rows)
    while best.information > target and best.depth > 1.02 * low:
        tried = at((low * best.depth) ** 0.5)
        low, best = (low, tried) if tried.information > target else (tried.depth, best)
    return best
