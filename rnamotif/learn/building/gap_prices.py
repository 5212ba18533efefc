"""What insertions and deletions cost at each position, in bits."""

from typing import NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import Floats
from rnamotif.learn.building.consensus import GapCounts


class GapPrior(NamedTuple):
    opens: float
    """The chance of a gap at a position."""
    extends: float


# By whether the position is paired. They were tuned on the even-numbered families of Rfam.
INSERTION = {False: GapPrior(0.03, 0.78), True: GapPrior(0.01, 0.6)}
DELETION = {False: GapPrior(0.03, 0.5), True: GapPrior(0.02, 0.4)}
OPENING_STRENGTH, EXTENDING_STRENGTH = 4.0, 2.0
"""The sequences that the priors count for."""
PLACES_BITS = 1.0
"""A gap could mostly lie in a few places as well. A hit shows one, and gains the others' chance."""


class GapPrices(NamedTuple):
    first: Floats
    """Of a gap's first position, against having none."""
    further: Floats
    none: Floats
    """Of having none."""


def gap_prices(counts: GapCounts, depth: float, priors: list[GapPrior]) -> GapPrices:
    opens, extends = np.array(priors).T

    def chance(yes: Floats, no: Floats, prior: Floats, strength: float) -> Floats:
        return np.asarray((depth * yes + strength * prior) / (depth * (yes + no) + strength))

    opening = np.minimum(chance(counts.opened, counts.not_opened, opens, OPENING_STRENGTH), 0.6)
    extending = chance(counts.extended, counts.closed, extends, EXTENDING_STRENGTH)
    none, further = -np.log2(1 - opening), -np.log2(extending)
    first = -np.log2(opening * (1 - extending)) - none - PLACES_BITS
    return GapPrices(np.maximum(first, further), further, none)
