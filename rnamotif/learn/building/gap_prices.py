"""What insertions and deletions cost at each position, in bits.

At each position the alignment's counts and a prior give two probabilities: that a gap opens, and
that an open one goes on. A gap's price is minus the logarithm of all that it needs, which is to
open, to go on at each further position, and to close.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rnamotif.constants import EXPANSION_BITS, GAP_PLACES_BITS, GapPrior
from rnamotif.formats.alignments.alignment import Floats
from rnamotif.learn.building.consensus import GapCounts


class GapPrices(NamedTuple):
    first: Floats
    """The price of a gap of one position, beyond that of having none."""
    further: Floats
    """What each further position adds."""
    none: Floats
    """The price of having no gap."""


def insertion_prices(counts: GapCounts, depth: float, priors: Sequence[GapPrior]) -> GapPrices:
    """Prices insertions after each position, in an alignment that counts for `depth` sequences."""
    opening, none, extending, closing = _surprises(counts, depth, priors)
    return GapPrices(opening + closing - none - GAP_PLACES_BITS, extending, none)


def with_expansions(prices: GapPrices, loops: Iterable[range]) -> GapPrices:
    """Gives each loop one position where an insertion is dear to open and cheap to go on.

    A new member may have a whole domain or an intron in a loop. The position is the one where an
    ordinary insertion is least likely, and so least missed.
    """
    first, further = prices.first.copy(), prices.further.copy()
    for loop in loops:
        position = max(loop, key=lambda each: (first[each], -abs(each - loop[len(loop) // 2])))
        first[position], further[position] = max(first[position], EXPANSION_BITS), 0
    return GapPrices(first, further, prices.none)


def deletion_prices(
    counts: GapCounts, depth: float, priors: Sequence[GapPrior], following: Sequence[int]
) -> GapPrices:
    """Prices deletions of each position. `following` is the next in its element, or else itself.

    A deletion closes at the position after its last, which a descriptor cannot say. So each deleted
    position pays for closing after it, and gets back what the one before it has paid for that.
    """
    opening, none, extending, closing = _surprises(counts, depth, priors)
    here = closing - none
    after = here[list(following)]
    return GapPrices(opening - none + after - GAP_PLACES_BITS, extending + after - here, none)


def _surprises(counts: GapCounts, depth: float, priors: Sequence[GapPrior]) -> list[Floats]:
    """Returns the bits for opening a gap, for not opening one, for going on and for closing."""
    opens, opening_weight, extends, extending_weight = np.array(priors).T

    def chance(yes: Floats, no: Floats, prior: Floats, weight: Floats) -> Floats:
        return np.asarray((depth * yes + weight * prior) / (depth * (yes + no) + weight))

    opening = np.minimum(chance(counts.opened, counts.not_opened, opens, opening_weight), 0.9)
    extending = chance(counts.extended, counts.closed, extends, extending_weight)
    return [-np.log2(each) for each in (opening, 1 - opening, extending, 1 - extending)]
