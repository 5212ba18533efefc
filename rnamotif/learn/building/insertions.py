"""The places where some members have a long insertion, such as an intron or an extra arm."""

from math import log2

import numpy as np

from rnamotif.learn.building.consensus import Consensus
from rnamotif.motif.limits import MAX_CORRIDOR_BAND
from rnamotif.motif.model import Length
from rnamotif.motif.seed import PER_BIT

LONG = 24
"""A shorter one is cheap enough letter by letter."""
POSITIONS_A_PLACE = 16
"""Each spacer adds work to every window, so only the commonest places get one."""
MARGIN, LEAST_MARGIN = 1.5, 20


def flat(longest: int, bits: float) -> Length:
    """Nothing is free, and any other length costs the same."""
    cost = round(PER_BIT * bits)
    return Length(0, longest, 0, 0, long=cost, cap=cost)


def long_insertions(consensus: Consensus) -> dict[int, Length]:
    """By the position that they follow. One costs what its rarity and its choice of length do."""
    before = consensus.alignment.letters_before[:, consensus.columns]
    inserted = np.diff(before, axis=1) - consensus.alignment.present[:, consensus.columns[:-1]]
    covered = consensus.alignment.covered[:, consensus.columns]
    inserted *= covered[:, :-1] & covered[:, 1:]
    shares = consensus.weights @ (inserted >= LONG)
    places = np.argsort(-shares, kind="stable")[: 2 + len(consensus) // POSITIONS_A_PLACE]
    found = {}
    for position in places[shares[places] > 0].tolist():
        longest = min(int(inserted[:, position].max() * MARGIN) + LEAST_MARGIN, MAX_CORRIDOR_BAND)
        found[position] = flat(longest, log2(longest / 2 / min(shares[position], 0.5)))
    return found
