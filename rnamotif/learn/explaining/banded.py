"""The nearest placement of a motif with a band, and the least that admits it.

Its shortcuts are opened wide, and its hard limits are priced as any motif's are. Then each
shortcut is put back as far as the placement allows.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rnamotif.learn.explaining.advice import Advice, Shortcuts
from rnamotif.learn.explaining.finder import Finder
from rnamotif.learn.explaining.limits import with_limits
from rnamotif.learn.explaining.nearest import Nearest
from rnamotif.learn.explaining.probe import Slack, probe, reach
from rnamotif.learn.explaining.rising_bound import SLACKS
from rnamotif.learn.explaining.stretches import Stretch
from rnamotif.motif.alphabet import reverse_complement_codes
from rnamotif.motif.hit import Hit
from rnamotif.motif.limits import MAX_BAND, MAX_CORRIDOR_BAND
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Corridor, Seed
from rnamotif.scan.chance.work import rough_work, window_work
from rnamotif.scan.options import Strand
from rnamotif.scan.profile.seeds import Seeds

WORK = 3e8
"""Rough nanoseconds for the windows of one stretch."""
FEWEST_WINDOWS = 8
SEEDS_TRIED = 8
SLIGHT = 2 * PER_BIT
"""A looser shortcut is advised only for a placement that is cheaper by more than this."""


class NearestWindow:
    def __init__(self, motif: Motif, finder: Finder, strand: Strand) -> None:
        self._motif, self._finder, self._strand = motif, finder, strand

    def find(self, stretch: Stretch) -> tuple[Hit, Advice] | None:
        """For a stretch without a hit."""
        best = self._nearest(Shortcuts.of(self._motif), stretch, None)
        to_beat = best and max(best[0].cost - SLIGHT - 1, 0)
        best = self._nearest(self._widest(stretch), stretch, to_beat) or best
        if not (best := best or self._nearest(self._narrowest(stretch), stretch, None)):
            return None
        (hit, advice), most = best, best[0].cost + SLIGHT
        for name in "band", "corridor", "seed":
            assert advice.shortcuts
            for value in self._ladder(name, advice, stretch):
                tried = replace(
                    advice, cost=most, shortcuts=advice.shortcuts._replace(**{name: value})
                )
                loosened = replace(tried.applied_to(self._motif), max_cost=most)
                if (attempt := self._finder.attempt(loosened, stretch, 1)) and attempt.hits:
                    hit, advice = attempt.hits[0], tried
                    break
        return hit, replace(advice, cost=hit.cost)

    def _nearest(
        self, shortcuts: Shortcuts, stretch: Stretch, most: int | None
    ) -> tuple[Hit, Advice] | None:
        motif = shortcuts.applied_to(self._motif)
        nearest, tried = Nearest(motif, self._finder), []
        for slack in *SLACKS, Slack(0, 0, 0, 0):
            if (limits := reach(motif, slack)) in tried:
                continue
            tried.append(limits)
            priced = replace(probe(motif, limits), max_cost=most)
            attempt = self._finder.attempt(priced, stretch, 1)
            if attempt and not attempt.hits and most is not None:
                break
            if (
                attempt
                and attempt.hits
                and (found := nearest.settle(attempt.hits[0], limits, stretch))
            ):
                return found[0], replace(found[1], shortcuts=shortcuts)
        return None

    def _widest(self, stretch: Stretch) -> Shortcuts:
        """With the seed that admits as many windows as there is time for."""
        band, seed, corridor = Shortcuts.of(self._motif)
        band = min(2 * band + 1, MAX_CORRIDOR_BAND if corridor else MAX_BAND)
        wide = Shortcuts(band, seed, corridor and Corridor(2 * corridor.slack + SLIGHT))
        if not seed:
            return wide
        motif, loose = wide.applied_to(self._motif), Seed(int(bool(corridor)), 1, seed.width)
        count = max(int(WORK / (window_work(motif) + rough_work(motif))), FEWEST_WINDOWS)
        scores = np.sort(self._scores(motif, loose, stretch)["gapped"])
        return wide._replace(
            seed=loose._replace(gapped=int(scores[-count]) if len(scores) > count else 0)
        )

    def _narrowest(self, stretch: Stretch) -> Shortcuts:
        """The last resort, where a large motif on unrelated letters takes too much work.

        It tries the best diagonal alone, in a corridor with no slack.
        """
        band, seed, corridor = own = Shortcuts.of(self._motif)
        if not (seed and corridor):
            return own
        loose = Seed(1, 1, seed.width)
        best = self._scores(self._motif, loose, stretch)["gapped"].max(initial=0)
        return Shortcuts(band, loose._replace(gapped=int(best)), Corridor(0))

    def _ladder(self, name: str, advice: Advice, stretch: Stretch) -> Iterator[Any]:
        """Values of one shortcut, from the motif's own towards that of the advice."""
        own, loose = Shortcuts.of(self._motif), advice.shortcuts
        assert loose
        yield getattr(own, name)
        if name == "band":
            yield from (own.band + (loose.band - own.band) * step // 4 for step in (1, 2, 3))
        if name == "band" or not (own.seed and loose.seed):
            return
        motif = loose.applied_to(with_limits(self._motif, advice.limits))
        rows = self._scores(motif, loose.seed._replace(gapped=max(loose.seed.gapped, 1)), stretch)
        rows = np.sort(rows, order="rough" if own.corridor else "gapped")[::-1][:SEEDS_TRIED]
        if name == "corridor" and own.corridor and loose.corridor:
            least = own.corridor.least
            lower = least if least is None else min(least, *rows["rough"][:1].tolist(), least)
            yield own.corridor._replace(least=lower)
            for slack in own.corridor.slack, loose.corridor.slack:
                yield from dict.fromkeys(Corridor(slack, it) for it in (least, lower, None))
        for ungapped, gapped in rows[["ungapped", "gapped"]].tolist() if name == "seed" else ():
            lower_seed = own.seed._replace(
                ungapped=min(own.seed.ungapped, ungapped), gapped=min(own.seed.gapped, gapped)
            )
            yield from dict.fromkeys([lower_seed, lower_seed._replace(word=0)])

    def _scores(self, motif: Motif, seed: Seed, stretch: Stretch) -> NDArray[np.void]:
        strands = [stretch.codes] * (self._strand != "minus")
        strands += [reverse_complement_codes(stretch.codes)] * (self._strand != "plus")
        seeds = Seeds(motif)
        return np.concatenate([seeds.scores(it, seed, are_rough=True) for it in strands])
