"""The `seed` line: as loose as a given search time allows."""

from collections.abc import Mapping, Sequence
from math import ceil, log2
from typing import NamedTuple

import numpy as np

from rnamotif.alphabet import CODES
from rnamotif.banded.plan import BandPlan
from rnamotif.chance.composition import Composition
from rnamotif.chance.windows import PIECE, WindowSampler, window_work
from rnamotif.learn.alignment import Integers
from rnamotif.motif.limits import MAX_SEED
from rnamotif.motif.seed import PER_BIT, Seed

_COUNTED = 15
"""Below this many seeds in a sample, their number is taken to halve with each bit."""
_PILOT = 1 << 15
_MEMBER_MARGIN = 5 * PER_BIT
_MOST_LOOSENING = 3 * PER_BIT
"""Each bit doubles the windows to align."""


class Budget(NamedTuple):
    passing: float
    """The share of diagonals that may reach the ungapped score."""
    aligning: float
    """Nanoseconds for each diagonal to align windows in, for a motif of 100 positions and the
    least band. A larger one gets more by the square of its size."""


def choose_seed(plan: BandPlan, budget: Budget, backgrounds: Mapping[Composition, float]) -> Seed:
    """In each kind of background, the search may take so many times the budget."""
    sampler, ungapped, gapped = WindowSampler(plan), 0, 0
    for composition, slack in backgrounds.items():
        scores = sampler.seeds(Seed(ungapped, 0), composition, _PILOT)[:, 0]
        ungapped = _reached_by(scores, slack * budget.passing * _PILOT, ungapped)
    size = (plan.length + plan.band - 15) / 100
    windows = budget.aligning * size * max(size, 1) / window_work(plan)
    for composition, slack in backgrounds.items():
        length = int(min(max(4 * _COUNTED / windows, _PILOT), 4 * PIECE) / slack) + _PILOT
        scores = sampler.seeds(Seed(ungapped, 1), composition, length)[:, 1]
        gapped = _reached_by(scores, slack * windows * length, gapped)
    return Seed(ungapped, gapped)


def admitting(seed: Seed, plan: BandPlan, members: Sequence[str]) -> Seed:
    """Looser, within bounds, if known members come near to failing it.

    Their letters then say little, because the family's conservation lies in its pairing.
    """
    if not members:
        return seed
    sampler, open_seed = WindowSampler(plan), seed._replace(gapped=1)
    scores = sorted(
        sampler.best_seed(open_seed, bytes(map(CODES.__getitem__, it))) for it in members
    )
    wanted = scores[len(scores) // 10] - _MEMBER_MARGIN
    return seed._replace(gapped=min(seed.gapped, max(wanted, seed.gapped - _MOST_LOOSENING, 1)))


def _reached_by(scores: Integers, count: float, least: int) -> int:
    """The lowest score from `least` up that at most `count` of these reach."""
    rank = max(int(count), _COUNTED)
    if len(scores) > rank:
        score = int(np.partition(scores, -rank - 1)[-rank - 1]) + 1
        least = max(least, score + max(ceil(PER_BIT * log2(rank / count)), 0))
    return min(least, MAX_SEED)
