"""A learned motif's `seed` and `max-cost`: set by chance, or by the family's known members."""

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import log2
from typing import Literal, NamedTuple

from rnamotif.alphabet import BASES
from rnamotif.banded.plan import BandPlan, band_plan
from rnamotif.chance.composition import Composition
from rnamotif.chance.rates import MNT
from rnamotif.chance.tail import sample_tail
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.fit import Fitted
from rnamotif.learn.seeding import Budget, admitting, choose_seed
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Seed
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

Basis = Literal["chance", "members"]
Backgrounds = Mapping[Composition, float]

BUDGETS = {"chance": Budget(0.01, 14.0), "members": Budget(0.0015, 0.4)}
USUAL_BITS, BITS_A_HALVING, LEAST_SHARE = 30, 8, 1 / 10
"""The budget for members is that of a threshold of the usual bits. It shrinks as that rises."""
CHANCE_MARGIN = 4
EFFORTS = {"chance": 0.7, "members": 0.1}
SKEWED_GC = 0.3, 0.7
SKEWED_RATE, SKEWED_TIME = 3, 8
"""In such sequence, chance hits and the search time may be this many times higher."""
LOWEST_BITS = 12
"""Real DNA has repeats that random sequence lacks, so no threshold is lower."""
PAIRING_WORTH, SEED_MARGIN = 2.0, 8
"""A hit's letters alone score at least its threshold less this many times the information in the
pairing, less this many bits. A looser seed than that would only take time."""
MOST_BY_LETTERS = 127
"""In quarter bits. A seed covers only a part of a long RNA."""

MOST_MEMBERS = 24
GATHERING_SHARE, GATHERING_MARGIN = 0.93, 2
"""A gathering threshold is for Infernal, which scores a remote member a few bits above us."""
MEMBER_SHARE = 0.7
"""New members score less than those that were learned from."""
FLANK = 20

_KEPT_WINDOWS = 80


class Threshold(NamedTuple):
    seed: Seed
    max_cost: int
    rate: float
    """Chance loci per Mnt at max-cost."""
    tried: int
    found: int
    """Of a sample of the alignment's own sequences."""


def choose_threshold(
    fitted: Fitted, alignment: Alignment, basis: Basis, rate: float, genome: Composition | None
) -> Threshold:
    """`rate` is the most chance loci per Mnt, in sequence like `genome` or in any."""
    motif, plan = fitted.motif, band_plan(fitted.motif)
    assert motif.bits is not None
    main, skewed = genome or Composition(), [] if genome else map(Composition.of_gc, SKEWED_GC)
    backgrounds = {main: 1.0} | dict.fromkeys(skewed, SKEWED_TIME)
    # A log-odds score of b bits comes by chance about once in 2 ** b positions, or less often.
    bits = -log2(rate / MNT) - CHANCE_MARGIN
    if basis == "members" and alignment.gathering:
        bits = max(bits, _from_gathering(alignment.gathering))
    seed = _seed(fitted, plan, basis, min(bits, motif.bits), backgrounds)
    seed = admitting(seed, plan, members := _members(alignment))
    motif, plan = replace(motif, seed=seed), plan._replace(seed=seed)
    max_cost, loci = _allowed_by_chance(motif, plan, backgrounds, rate, EFFORTS[basis])
    costs = cheapest_costs(replace(motif, max_cost=max_cost), members)
    found = sorted(cost for cost in costs if cost is not None)
    if basis == "members":
        max_cost = min(max_cost, _needed_by_members(motif.bits or 0, found, alignment.gathering))
    return Threshold(seed, max_cost, loci(max_cost), len(costs), sum(c <= max_cost for c in found))


def _seed(
    fitted: Fitted, plan: BandPlan, basis: Basis, bits: float, backgrounds: Backgrounds
) -> Seed:
    """For hits of about `bits`. The more those score, the stricter their seed can be."""
    budget = BUDGETS[basis]
    if basis == "members":
        share = max(2 ** ((USUAL_BITS - bits) / BITS_A_HALVING), LEAST_SHARE)
        budget = Budget(*(share * each for each in budget))
    seed = choose_seed(plan, budget, backgrounds)
    by_letters = int(PER_BIT * (bits - PAIRING_WORTH * fitted.pairing_bits - SEED_MARGIN))
    return seed._replace(gapped=max(seed.gapped, min(by_letters, MOST_BY_LETTERS)))


def _from_gathering(gathering: float) -> float:
    return GATHERING_SHARE * gathering - GATHERING_MARGIN


def _allowed_by_chance(
    motif: Motif,
    plan: BandPlan,
    backgrounds: Backgrounds,
    rate: float,
    effort: float,
) -> tuple[int, Callable[[int], float]]:
    """The highest max-cost, and the rate at each cost in the first background."""
    max_cost, rates = max(int(PER_BIT * ((motif.bits or 0) - LOWEST_BITS)), 0), []
    for index, composition in enumerate(backgrounds):
        strands, slack = [composition, composition.mirrored()], SKEWED_RATE if index else 1
        _, loci = sample_tail(motif, plan, strands, effort=effort / slack, kept=_KEPT_WINDOWS)
        max_cost = min(max_cost, loci.max_cost_for(slack * rate))
        rates.append(loci.rate)
    return max_cost, rates[0]


def _needed_by_members(best: float, costs: list[int], gathering: float | None) -> int:
    weakest = best - costs[len(costs) * 9 // 10] / PER_BIT if costs else 0
    bits = MEMBER_SHARE * weakest
    if gathering:
        bits = min(_from_gathering(gathering), weakest or gathering)
    return max(int(PER_BIT * (best - bits)), 0)


def _members(alignment: Alignment) -> list[str]:
    chooser, rows = random.Random(0), [at for at, cut in enumerate(alignment.fragments) if not cut]
    sample = alignment.subset(chooser.sample(rows, min(len(rows), MOST_MEMBERS)))
    return [flanked(sequence, FLANK, chooser) for sequence in sample.sequences] if rows else []


def flanked(sequence: str, flank: int, chooser: random.Random) -> str:
    left, right = ("".join(chooser.choices(BASES, k=flank)) for _ in range(2))
    return left + sequence + right


def cheapest_costs(motif: Motif, sequences: Sequence[str]) -> list[int | None]:
    """Each sequence's cheapest hit on the plus strand, or None if it has none."""
    scanner = Scanner([motif], ScanOptions(strand="plus", report="best", threads=1))
    records = ((str(number), letters) for number, letters in enumerate(sequences))
    hits = scanner.hits(Reader(notify=lambda _: None).records(records))
    costs = {hit.record: hit.cost for hit in sorted(hits, key=lambda hit: -hit.cost)}
    return [costs.get(number) for number in range(len(sequences))]
