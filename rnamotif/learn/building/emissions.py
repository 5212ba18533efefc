"""Estimates the probability of each base or base pair at each position.

A column's counts are combined with a mixture of Dirichlet priors. An alignment shows only a part of
its family, so its counts are scaled down until the motif has a set amount of information. This is
entropy weighting, and it lets the motif find remote members.
"""

import json
from functools import cache
from math import log2
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rnamotif.constants import BITS_PER_POSITION, BITS_WITHOUT_PAIRS, FEWEST_BITS
from rnamotif.formats.alignments.alignment import Floats

PRIORS = Path(__file__).with_name("priors.json")


class Mixture(NamedTuple):
    """A Dirichlet mixture: a column is of one of a few kinds, each with its own pseudocounts."""

    shares: Floats
    alphas: Floats

    def log_evidence(self, counts: Floats) -> Floats:
        """Returns, by column and kind, the log probability of the kind and the counts together."""
        seen = self.alphas + counts[:, None, :]
        return np.asarray(np.log(self.shares) + _log_beta(seen) - _log_beta(self.alphas))

    def beliefs(self, counts: Floats) -> Floats:
        """Returns, for each column, the posterior probability of each kind."""
        evidence = self.log_evidence(counts)
        odds = np.exp(evidence - evidence.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    def posterior_mean(self, counts: Floats) -> Floats:
        seen = self.alphas + counts[:, None, :]
        means = seen / seen.sum(axis=2, keepdims=True)
        return np.asarray(np.einsum("ck,ckb->cb", self.beliefs(counts), means))


def _log_gamma(x: Floats) -> Floats:
    """Uses Stirling's series at x + 4, where that is precise."""
    y = x + 4
    series = (y - 0.5) * np.log(y) - y + 0.918938533 + 1 / (12 * y) - 1 / (360 * y * y * y)
    return np.asarray(series - np.log(x * (x + 1) * (x + 2) * (x + 3)))


def _log_beta(alphas: Floats) -> Floats:
    return np.asarray(_log_gamma(alphas).sum(axis=-1) - _log_gamma(alphas.sum(axis=-1)))


@cache
def priors() -> dict[str, Mixture]:
    """Returns the mixtures that scripts/estimate_priors.py has fitted, by kind of column."""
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
        """The relative entropy of all positions against uniform random sequence, in bits."""
        return sum(float((p * np.log2(p * p.shape[1])).sum()) for p in (self.bases, self.pairs))


def entropy_weighted(bases: Floats, pairs: Floats, rows: int) -> Emissions:
    """Estimates from weighted counts, of which all the rows together have 1 in a column."""
    length = len(bases) + 2 * len(pairs)
    per_position = BITS_PER_POSITION if len(pairs) else BITS_WITHOUT_PAIRS
    target = max(per_position * length, FEWEST_BITS + log2(length * (length + 1) / 2))
    base_prior = priors()["bases" if len(pairs) else "bases without structure"]

    def at(depth: float) -> Emissions:
        return Emissions(
            base_prior.posterior_mean(depth * bases),
            priors()["pairs"].posterior_mean(depth * pairs),
            depth,
        )

    low, best = 0.1, at(rows)
    while best.information > target and best.depth > 1.02 * low:
        tried = at((low * best.depth) ** 0.5)
        low, best = (low, tried) if tried.information > target else (tried.depth, best)
    return best
