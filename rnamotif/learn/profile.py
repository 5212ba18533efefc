"""Base and pair frequencies of columns, smoothed so that they hold for unseen family members."""

from math import lgamma

import numpy as np

from rnamotif.alphabet import ANY, BASES, BASES_OF
from rnamotif.learn.alignment import Alignment, Floats
from rnamotif.motif.model import CANONICAL, WOBBLE

UNITS_PER_BIT = 2
_PAIRS = [five + three for five in BASES for three in BASES]
_IS_CANONICAL = np.array([pair in CANONICAL for pair in _PAIRS])

# Where a row has no letter, a fixed-length element reads whatever lies there.
_BASE_SHARES = np.array(
    [
        [(base in bases) / len(bases) for base in range(4)]
        for bases in (BASES_OF[ANY], *BASES_OF[1:])
    ]
)

_DEEPEST = 25
"""The most independent rows that an alignment counts for: it is one corner of its family."""
_MISALIGNED = 0.01
_RARE = 0.04


def _base_prior() -> tuple[Floats, Floats]:
    """A column keeps one base, keeps purines or pyrimidines, or is free."""
    one = np.eye(4)
    transition = one[[2, 3, 0, 1]]
    conserved = 8 * one + 0.12 * (1 + transition)
    ring = 2 * (one + transition)[:2] + 0.3
    free = np.full((1, 4), 2.0)
    return np.vstack([conserved, ring, free]), np.array([0.1] * 4 + [0.07] * 2 + [0.45])


def _pair_prior() -> tuple[Floats, Floats]:
    """A pair keeps one Watson-Crick pair, is any canonical one, or pairs loosely."""
    usual = np.array(
        [0.05 if pair in WOBBLE else 0.2 if pair in CANONICAL else 0.012 for pair in _PAIRS]
    )
    conserved = 6 * np.eye(16)[usual == 0.2] + 1.2 * usual
    loose = 4 * usual + 0.3
    return np.vstack([conserved, 6 * usual, loose]), np.array([0.1] * 4 + [0.45, 0.15])


_log_gamma = np.vectorize(lgamma, otypes=[float])


def _posterior_mean(counts: Floats, alphas: Floats, shares: Floats) -> Floats:
    """Under a mixture of Dirichlet priors, one a row of `alphas`."""

    def log_beta(values: Floats) -> Floats:
        return np.asarray(_log_gamma(values).sum(axis=1) - _log_gamma(values.sum(axis=1)))

    seen = alphas + counts
    evidence = np.log(shares) + log_beta(seen) - log_beta(alphas)
    belief = np.exp(evidence - evidence.max())
    mean = belief / belief.sum() @ (seen / seen.sum(axis=1, keepdims=True))
    return np.asarray((1 - _MISALIGNED) * mean + _MISALIGNED / len(mean))


def _votes(alignment: Alignment) -> Floats:
    total = alignment.weights.sum()
    return np.asarray(alignment.weights / (1 + (total - 1) / _DEEPEST))


def base_frequencies(alignment: Alignment, column: int) -> Floats:
    counts = _votes(alignment) @ _BASE_SHARES[alignment.codes[:, column]]
    return _posterior_mean(counts, *_base_prior())


def pair_frequencies(alignment: Alignment, five: int, three: int) -> Floats:
    left, right = (_BASE_SHARES[alignment.codes[:, column]] for column in (five, three))
    counts = (left.T * _votes(alignment)) @ right
    frequencies = _posterior_mean(counts.ravel(), *_pair_prior())
    # Which of the rare mispairs were seen is noise, and one cost for all reads better.
    rare = ~_IS_CANONICAL & (frequencies < _RARE)
    frequencies[rare] = frequencies[rare].sum() / max(rare.sum(), 1)
    return frequencies


def information(frequencies: Floats) -> float:
    """In bits, against uniform random sequence."""
    return float(frequencies @ np.log2(frequencies * len(frequencies)))


def costs(frequencies: Floats) -> tuple[int, ...]:
    """Log-odds against the commonest choice, which costs 0."""
    bits = np.log2(frequencies.max() / frequencies)
    return tuple(np.rint(UNITS_PER_BIT * bits).astype(int).tolist())
