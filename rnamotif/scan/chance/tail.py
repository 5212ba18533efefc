"""The chance rates of a motif with a band: counted, and below that an exponential tail.

Log-odds scores of random sequence fall off by about half for each bit. The tail starts at the
cheapest loci that were counted. Its slope is their own, drawn towards that usual one.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, cycle
from math import exp, log

import numpy as np

from rnamotif.constants import LETTER_NS
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Corridor, Seed
from rnamotif.motif.significance import Chance
from rnamotif.scan import selection
from rnamotif.scan.chance.background import PIECE, as_record, piece
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.chance.rates import MNT, TRUSTED, Calibration
from rnamotif.scan.chance.survey import Tally
from rnamotif.scan.chance.work import length_of, rough_work, scan_work, window_work, work_of
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.profile.seeds import Seeds
from rnamotif.scan.scanner import Scanner

WORK = 2e8
ENOUGH_LOCI = 400
HIGHEST_COST = 0xFFFE
"""The highest that a hit with a band can have."""
_FIRST_PIECE = 1 << 10
_LOWEST_BITS = 4
_USUAL_SCALE = PER_BIT / (0.95 * log(2))
"""The cost over which the rate falls e times."""
_USUAL_WEIGHT = 20
"""The number of loci for which the usual scale counts."""


@dataclass(frozen=True)
class TailCalibration(Calibration):
    tally: Tally
    loci: Tally
    strands: int
    is_exact: bool
    """False if the counts are those of a looser seed."""
    last: int
    """The highest cost that was asked about."""

    def rate(self, cost: int) -> float:
        start, scale = self._tail
        counted = max(self.tally.rate(max(cost, start)), 1 / self.tally.exposure(start))
        return MNT * self.strands * counted * exp(min(cost - start, 0) / scale)

    def is_extrapolated(self, cost: int) -> bool:
        return not (self.is_exact and self.loci.is_trusted(cost) and cost >= self._tail[0])

    def costs(self) -> list[int]:
        return list(range(max(*self.tally.counts, self._tail[0], self.last) + 1))

    def max_cost_for(self, rate: float) -> int:
        return max(bisect_right(self.costs(), rate, key=self.rate) - 1, 0)

    def as_line(self, motif: Motif, cost: int) -> Chance:
        """Returns the tail through this cost, as a motif's `chance` line."""
        halving = self._tail[1] * log(2) / PER_BIT
        bits = (motif.bits_of(cost) or 0) + halving * log(self.rate(cost) or 1e-300) / log(2)
        return Chance(round(bits, 1), round(halving, 2))

    @cached_property
    def _tail(self) -> tuple[int, float]:
        """The cost at which it starts, and its scale."""
        costs = sorted(self.loci.counts.elements())
        start = costs[TRUSTED - 1] if len(costs) >= TRUSTED else min(self.loci.scanned)
        if start >= HIGHEST_COST:
            start = max(costs, default=0)
        below = [start - cost + 0.5 for cost in costs if cost <= start]
        return start, (sum(below) + _USUAL_WEIGHT * _USUAL_SCALE) / (len(below) + _USUAL_WEIGHT)


class TailSampler:
    """Searches random sequence for a motif, wherever its max-cost stands."""

    def __init__(self, motif: Motif, random_seed: int = 0) -> None:
        self._motif, self._random_seed = replace(motif, max_cost=None), random_seed
        self._scanners: dict[Seed | None, Scanner] = {}

    def sample(
        self,
        strands: Sequence[Composition],
        up_to: int = 0,
        effort: float = 1,
        enough: int = ENOUGH_LOCI,
    ) -> tuple[TailCalibration, TailCalibration]:
        """Returns the rates of occurrences and of loci. The weakest hits count only to `up_to`."""
        motif, bound = self._motif, HIGHEST_COST
        if motif.bits is not None:
            bound = min(max(int((motif.bits - _LOWEST_BITS) * PER_BIT), up_to), bound)
        # A strict seed hides the low scores from which the tail starts. If it could not even pass
        # enough of the letters that we can afford, it is not tried.
        work, starts = WORK * effort, WORK * effort / LETTER_NS * length_of(motif)
        is_hopeless = motif.seed and starts * 2 ** (-motif.seed.gapped / PER_BIT) < TRUSTED
        looser = self._looser_seed(strands[0]) if is_hopeless else None
        hits, loci = self._tallies(looser or motif.seed, strands, bound, enough, work)
        is_sparse = motif.seed and not is_hopeless and loci.counts.total() < TRUSTED
        if is_sparse and (looser := self._looser_seed(strands[0])):
            hits, loci = self._tallies(looser, strands, bound, enough, work)
        shared = loci, len(strands), not looser, min(up_to, HIGHEST_COST)
        return TailCalibration(hits, *shared), TailCalibration(loci, *shared)

    def _tallies(
        self,
        seed: Seed | None,
        strands: Sequence[Composition],
        bound: int,
        enough: int,
        work: float,
    ) -> tuple[Tally, Tally]:
        """Samples grow until the work is spent. Their bound falls as costs get enough loci."""
        scanner, hits, loci = self._scanner(seed), Tally(), Tally()
        motif, size, overhang = scanner.motifs[0], _FIRST_PIECE, length_of(self._motif) - 1
        limit = work_of(motif, scanner.stats) + work
        for number, composition in zip(count(1), cycle(strands)):
            codes = piece(composition, self._random_seed, number)[: size + overhang]
            found = list(scanner.hits([as_record(codes)], ceiling=bound + 1))
            best = next(selection.best([(found, (1, 0))]))[0]
            for tally, each in (hits, found), (loci, best):
                tally.counts.update(hit.cost for hit in each)
                tally.scanned[bound] += len(codes) - overhang
            length, left = loci.scanned.total(), limit - work_of(motif, scanner.stats)
            size = min(4 * size, PIECE, int(length * left / (work - left)))
            if size < min(length // 8, PIECE // 2):
                break
            costs, rank = sorted(loci.counts.elements()), enough * length // (length + size)
            bound = min([bound, *costs[max(rank, TRUSTED) :][:1]])
        return hits, loci

    def _scanner(self, seed: Seed | None) -> Scanner:
        if seed not in self._scanners:
            motif = replace(self._motif, seed=seed)
            if seed != self._motif.seed and motif.corridor:
                motif = replace(motif, corridor=Corridor(motif.corridor.slack))
            # The ends of a sample are no contig's, so they cut no hit.
            options = ScanOptions(strand="plus", threads=1, cuts=False)
            self._scanners[seed] = Scanner([motif], options)
        return self._scanners[seed]

    def _looser_seed(self, composition: Composition) -> Seed | None:
        """Returns a seed whose windows take longer than the scan, or None if ours do already."""
        motif, seed = self._motif, self._motif.seed
        assert seed
        usual = int(PER_BIT * (log(length_of(motif), 2) + 4))
        loose = Seed(max(min(seed.ungapped - 2 * PER_BIT, usual), 1), 1, seed.width)
        each = window_work(motif) + 2 * rough_work(motif) * bool(motif.corridor)
        wanted = max(int(3 * PIECE * (LETTER_NS + scan_work(motif)) / each), 4)
        scores = Seeds(motif).scores(piece(composition, self._random_seed, 1), loose)["gapped"]
        gapped = int(np.sort(scores)[-wanted:][0]) if len(scores) else 1
        if gapped >= seed.gapped and not seed.word:
            return None
        return loose._replace(gapped=min(gapped, seed.gapped))
