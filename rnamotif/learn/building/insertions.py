"""Finds where some members have a long insertion, such as an intron or an extra arm."""

from math import log2

import numpy as np

from rnamotif.constants import LONG_INSERTION, POSITIONS_PER_SPACER, SPACER_EXTRA, SPACER_FACTOR
from rnamotif.learn.building.consensus import Consensus
from rnamotif.motif.limits import MAX_CORRIDOR_BAND
from rnamotif.motif.model import Length
from rnamotif.motif.seed import PER_BIT

LONG, POSITIONS_A_PLACE = LONG_INSERTION, POSITIONS_PER_SPACER


def flat(longest: int, bits: float) -> Length:
    """Returns the lengths of a spacer that is free when empty, and else has one price."""
    cost = round(PER_BIT * bits)
    return Length(0, longest, 0, 0, long=cost, cap=cost)


def long_insertions(consensus: Consensus) -> dict[int, Length]:
    """Returns spacers by the position that they follow.

    The price of each is that of its rarity in the alignment, plus that of a choice of length.
    """
    before = consensus.alignment.letters_before[:, consensus.columns]
    inserted = np.diff(before, axis=1) - consensus.alignment.present[:, consensus.columns[:-1]]
    covered = consensus.alignment.covered[:, consensus.columns]
    inserted *= covered[:, :-1] & covered[:, 1:]
    shares = consensus.weights @ (inserted >= LONG_INSERTION)
    places = np.argsort(-shares, kind="stable")[: 2 + len(consensus) // POSITIONS_PER_SPACER]
    found = {}
    for position in places[shares[places] > 0].tolist():
        longest = int(inserted[:, position].max() * SPACER_FACTOR) + SPACER_EXTRA
        longest = min(longest, MAX_CORRIDOR_BAND)
        found[position] = flat(longest, log2(longest / 2 / min(shares[position], 0.5)))
    return found
