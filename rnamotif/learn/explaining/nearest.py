"""The placement that is nearest to being a hit, and the least that admits it."""

from dataclasses import replace

from rnamotif.learn.explaining.advice import Advice
from rnamotif.learn.explaining.finder import Finder
from rnamotif.learn.explaining.limits import HIGH, LOW, Limits, beyond, limits_of, needs
from rnamotif.learn.explaining.probe import unit_cost
from rnamotif.learn.explaining.rising_bound import RisingBound
from rnamotif.learn.explaining.stretches import Stretch
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

MARGIN = 300
"""The nucleotides on either side in which a placement that needs less is looked for."""


class Nearest:
    def __init__(self, motif: Motif, finder: Finder) -> None:
        self._motif, self._finder, self._rising = motif, finder, RisingBound(motif, finder)
        self._limits, self._unit = limits_of(motif), unit_cost(motif)

    def find(self, stretch: Stretch) -> tuple[Hit, Advice] | None:
        """For a stretch without a hit."""
        found = self._rising.climb(stretch)
        return found and self.settle(min(found[0], key=self._distance), found[1], stretch)

    def _distance(self, hit: Hit) -> int:
        """The probe cannot price an error by whether it is the one too many."""
        return hit.cost + self._unit * len(beyond(needs(hit), self._limits))

    def settle(self, near: Hit, reach: Limits, stretch: Stretch) -> tuple[Hit, Advice] | None:
        """Searches with the advice itself, so that it is sure to work, and trims its excess."""
        # A band's windows depend on what lies around them.
        if not self._motif.band:
            stretch = stretch.cut(near.start - MARGIN, near.end + MARGIN)
        limits = beyond(needs(near.uncut), self._limits)
        hit = self._admitted(limits, near.cost, stretch)
        if hit is None:
            # An optional letter or pair stood in for a required one, which no count shows.
            unseen = (LOW, HIGH, "indels")
            limits |= beyond({k: v for k, v in reach.items() if k.kind in unseen}, self._limits)
            hit = self._admitted(limits, near.cost, stretch)
        if hit is None:
            # Other limits give a band other diagonals, which may not hold the placement.
            return None
        for limit in list(limits):
            # Most needs are exact, so one step back is tried first. After that it is a bisection.
            failed, step = self._limits[limit] - limit.direction, 1
            while (room := abs(limits.get(limit, self._limits[limit]) - failed)) > 1:
                value = limits[limit] - limit.direction * (step or room // 2)
                tighter, step = beyond(limits | {limit: value}, self._limits), 0
                if found := self._admitted(tighter, hit.cost, stretch):
                    limits, hit = tighter, found
                else:
                    failed = value
        return hit, Advice(limits, hit.cost)

    def _admitted(self, limits: Limits, cost: int, stretch: Stretch) -> Hit | None:
        loosened = Advice(limits, cost).applied_to(self._motif)
        # Priced gaps can meet almost any limit, by a placement that is not the member's.
        return self._finder.cheapest(
            replace(loosened, max_cost=cost) if loosened.band else loosened, stretch
        )
