"""Runs a motif with a band over random sequence: the scores of its seeds, and its cheapest loci.

Work is in rough nanoseconds. It is counted and never timed, so the same call gives the same result.
"""

import ctypes
import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, cycle
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rnamotif.banded.plan import BandPlan
from rnamotif.banded.runner import BandFilter, plan_structs
from rnamotif.banded.structs import INFINITE, Candidate
from rnamotif.chance.background import Background
from rnamotif.chance.composition import Composition
from rnamotif.jit.loader import entry_point
from rnamotif.jit.sizes import SHORT_LANES
from rnamotif.motif.seed import PER_BIT, Seed

PIECE = 1 << 18
_FIRST_PIECE = 1 << 10


@lru_cache(8)
def _background(composition: Composition, seed: int) -> Background:
    return Background(composition, seed)


@lru_cache(128)
def _piece(composition: Composition, seed: int, number: int) -> bytes:
    """Every motif of a library is tried on the same letters."""
    return bytes(_background(composition, seed).stream(number).codes(PIECE))


def window_work(plan: BandPlan) -> float:
    width = 2 * plan.band + 1
    return plan.length * width * -(-width // SHORT_LANES) * (3.5 + width / 30)


def seed_work(plan: BandPlan) -> float:
    """For each diagonal."""
    return 0.5 + 0.03 * plan.length


class Sample(NamedTuple):
    """Of one strand."""

    hits: Counter[int]
    """By cost."""
    loci: Counter[int]
    ceiling: int
    """The counts are complete below it."""
    length: int


class WindowSampler:
    def __init__(self, plan: BandPlan, seed: int = 0) -> None:
        self._plan, self._seed = plan, seed
        self._structs = plan_structs([plan], [INFINITE])
        self._filter = BandFilter([plan], self._structs, PIECE)

    def seeds(self, seed: Seed, composition: Composition, length: int) -> NDArray[np.int64]:
        """A row for each seed in so many letters: its ungapped and its gapped score."""
        self._use(seed)
        job, found = self._filter.job, []
        for number, start in enumerate(range(0, length, PIECE), 1):
            self._lay_out(composition, number, min(length - start, PIECE) + self._plan.length)
            job.plan = 0
            size = entry_point("banded", "find_seeds")(job) * ctypes.sizeof(Candidate)
            candidates: Any = job.candidates
            found.append(np.frombuffer(ctypes.string_at(candidates, size), np.dtype(Candidate)))
        every = np.concatenate(found)
        return np.column_stack([every["ungapped"], every["gapped"]])

    def best_seed(self, seed: Seed, codes: bytes) -> int:
        """The highest gapped score among the seeds of one sequence, or 0."""
        self._use(seed)
        self._filter.lay_out(codes[:PIECE])
        return max((window.gapped for window in self._filter.windows()), default=0)

    def loosen_seed(self, composition: Composition) -> bool:
        """Until windows take longer than the search for them. False if they do already."""
        if not (seed := self._plan.seed):
            return False
        loose = Seed(max(seed.ungapped - 2 * PER_BIT, 0), 1, seed.width)
        wanted = max(int(3 * PIECE * seed_work(self._plan) / window_work(self._plan)), 4)
        scores = np.sort(self.seeds(loose, composition, PIECE)[:, 1])[-wanted:]
        gapped = int(scores[0]) if len(scores) else 1
        self._use(loose._replace(gapped=min(gapped, seed.gapped)))
        return gapped < seed.gapped

    def loci(self, strands: Sequence[Composition], ceiling: int, kept: int, work: float) -> Sample:
        """About the `kept` cheapest windows below `ceiling`, in as much as `work` allows."""
        job, plan = self._filter.job, self._plan
        job.ceiling, job.branch_count = ceiling, 0
        cheapest: list[int] = []
        hits, loci, length, size = Counter[int](), Counter[int](), 0, _FIRST_PIECE
        for number, composition in zip(count(1), cycle(strands)):
            self._lay_out(composition, number, min(size + plan.length, PIECE))
            found: dict[tuple[int, int], int] = {}
            for _, (cost, (start, *_, end)) in self._filter.placements():
                found[start, end] = min(cost, found.get((start, end), cost))
                (heapq.heappush if len(cheapest) < kept else heapq.heappushpop)(cheapest, -cost)
                if len(cheapest) == kept:
                    job.ceiling = min(job.ceiling, 1 - cheapest[0])
            hits.update(found.values())
            loci.update(_loci(found))
            length += job.size - plan.length + 1
            spent = job.branch_count * window_work(plan) + length * seed_work(plan)
            size = min(4 * size, int(length * (work - spent) / spent))
            if size < min(length // 8, PIECE // 2):
                break
        hits, loci = (
            Counter({c: n for c, n in it.items() if c < job.ceiling}) for it in (hits, loci)
        )
        return Sample(hits, loci, job.ceiling, length)

    def _use(self, seed: Seed) -> None:
        plan = self._structs[0]
        plan.has_seed, plan.ungapped, plan.gapped, plan.width = True, *seed

    def _lay_out(self, composition: Composition, number: int, size: int) -> None:
        self._filter.lay_out(_piece(composition, self._seed, number)[:size])


def _loci(hits: dict[tuple[int, int], int]) -> Iterator[int]:
    """The costs of the hits that overlap no cheaper one that is kept."""
    covered = bytearray(max((end for _, end in hits), default=0))
    for (start, end), cost in sorted(hits.items(), key=lambda hit: hit[1]):
        if covered.find(1, start, end) < 0:
            covered[start:end] = b"\1" * (end - start)
            yield cost
