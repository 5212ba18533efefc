"""The nearest placement of a motif with a band, and the `seed` and `max-cost` that admit it."""

from typing import NamedTuple

from rnamotif.alphabet import reverse_complement_codes
from rnamotif.banded.plan import band_plan
from rnamotif.banded.runner import BandFilter, Window, plan_structs
from rnamotif.banded.structs import INFINITE
from rnamotif.chance.windows import window_work
from rnamotif.explain.advice import Advice
from rnamotif.explain.finder import Finder
from rnamotif.explain.stretches import Stretch
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Seed
from rnamotif.scan.options import Strand

WORK = 3e8
"""Rough nanoseconds for the windows of one stretch."""
FEWEST_WINDOWS = 8
SLIGHT = 2 * PER_BIT
"""A looser seed is advised only for a placement that is cheaper by more than this."""


class _Nearest(NamedTuple):
    cost: int
    window: Window


class NearestWindow:
    def __init__(self, motif: Motif, finder: Finder, strand: Strand) -> None:
        self._motif, self._finder, self._strand = motif, finder, strand
        self._plan = band_plan(motif)
        self._structs = plan_structs([self._plan], [INFINITE])

    def find(self, stretch: Stretch) -> tuple[Hit, Advice] | None:
        """For a stretch without a hit."""
        strands = [stretch.codes] * (self._strand != "minus")
        strands += [reverse_complement_codes(stretch.codes)] * (self._strand != "plus")
        band_filter = BandFilter([self._plan], self._structs, len(stretch.codes))
        seed, best = (
            self._motif.seed,
            self._cheapest(band_filter, strands, self._motif.seed, INFINITE),
        )
        if seed:
            loose = self._loosest(band_filter, strands, seed)
            ceiling = best.cost - SLIGHT if best else INFINITE
            best = self._cheapest(band_filter, strands, loose, ceiling) or best
        if best is None:
            return None
        needed = seed and seed._replace(
            ungapped=min(seed.ungapped, best.window.ungapped),
            gapped=min(seed.gapped, best.window.gapped),
        )
        # The filter's cost is exact, unless the motif has limits that the filter leaves out.
        for cost in best.cost, 2 * best.cost + 1, INFINITE:
            advice = Advice(cost=cost, seed=needed)
            if hit := self._finder.cheapest(advice.applied_to(self._motif), stretch):
                return hit, Advice(cost=hit.cost, seed=needed)
        return None

    def _loosest(self, band_filter: BandFilter, strands: list[bytes], seed: Seed) -> Seed:
        """The seed that admits as many windows as there is time for."""
        self._set_seed(Seed(0, 1, seed.width))
        scores = []
        for codes in strands:
            band_filter.lay_out(codes)
            scores += [window.gapped for window in band_filter.windows()]
        count = max(int(WORK / window_work(self._plan)), FEWEST_WINDOWS)
        return Seed(0, min(sorted(scores, reverse=True)[:count], default=0), seed.width)

    def _cheapest(
        self, band_filter: BandFilter, strands: list[bytes], seed: Seed | None, ceiling: int
    ) -> _Nearest | None:
        if seed:
            self._set_seed(seed)
        best, band_filter.job.ceiling = None, max(ceiling, 0)
        for codes in strands:
            band_filter.lay_out(codes)
            for window, placement in band_filter.placements():
                best, band_filter.job.ceiling = _Nearest(placement.cost, window), placement.cost
        return best

    def _set_seed(self, seed: Seed) -> None:
        self._structs[0].ungapped, self._structs[0].gapped = seed.ungapped, seed.gapped
