"""A learned motif's `seed` and `max-cost`: set by chance, or by the family's known members."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import log2
from typing import Literal, NamedTuple

import numpy as np

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.building.held_out import held_out, sampled
from rnamotif.learn.building.seeding import Chooser, Members, open_seed
from rnamotif.learn.building.simulation import Simulator
from rnamotif.motif.alphabet import CODES
from rnamotif.motif.limits import MAX_COST
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.chance.rates import MNT
from rnamotif.scan.chance.tail import TailCalibration, TailSampler
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.profile.seeds import Seeds
from rnamotif.scan.scanner import Scanner

Basis = Literal["chance", "members"]
Backgrounds = Mapping[Composition, float]

PRICES = {"chance": 130.0, "members": 0.1}
"""Nanoseconds for each diagonal that finding every member is worth. A library has thousands of
motifs, and spends most on those that many genomes have."""
TIME_IN = {0.5: 0.6, 0.3: 0.3, 0.7: 0.1}
"""By GC content, how much the time in such sequence counts."""
CHANCE_MARGIN = 4
EFFORTS = {"chance": 0.7, "members": 0.1}
SKEWED_RATE = 3
"""At 30% and 70% GC, chance hits may be this many times as frequent."""
LOWEST_BITS = 12
"""Real DNA has repeats that random sequence lacks, so no threshold is lower."""

MOST_MEMBERS, SIMULATED, SIMULATED_LETTERS = 24, 128, 40_000
MOST_KNOWN = 100
SHORTCUT_SHARE, RARE_BITS = 0.85, 32
"""No shortcut asks for more than this share of the cutoff, or than a score that is rare anyway."""
MOST_GAPPED_BITS = 36
"""A seed's score stops at 63.75 and then pays for its skew, so even a perfect member of an AT-rich
family may be left with no more than this."""
MARGINAL_BITS = 4
"""Simulated members score this much above the cutoff."""
HELD_OUT_WEIGHT = 0.02
"""That of each member that was held out, where all simulated ones together have 1."""
GATHERING_MARGIN, GATHERING_SHARE, GATHERING_KNEE = 4, 0.11, 50
"""A gathering threshold is for Infernal, which scores a remote member a few bits above us. Ours is
lower by the margin, and by the share of what it has above the knee."""
HAIRPIN_MARGIN = 2
"""That of a microRNA. It scores much the same in both, and repeats give it many near misses."""
MEMBER_SHARE = 0.7
"""New members score less than those that were learned from."""

_ENOUGH_LOCI = 80


class Threshold(NamedTuple):
    motif: Motif
    """With its seed, max-cost and chance lines."""
    rate: float
    """Chance loci per Mnt at max-cost."""
    tried: int
    found: int
    """Of a sample of the alignment's own sequences."""


def backgrounds_for(genome: Composition | None) -> Backgrounds:
    """The main one comes first."""
    if genome:
        return {genome: 1.0}
    return {Composition() if gc == 0.5 else Composition.of_gc(gc): it for gc, it in TIME_IN.items()}


def choose_threshold(
    motif: Motif, alignment: Alignment, basis: Basis, rate: float, genome: Composition | None
) -> Threshold:
    """`rate` is the most chance loci per Mnt, in sequence like `genome` or in any."""
    best, backgrounds = motif.bits or 0, backgrounds_for(genome)
    most = min(MOST_MEMBERS, SIMULATED_LETTERS // motif.consensus_offsets[-1])
    members = sampled(alignment, range(len(alignment.rows)), most)
    # A log-odds score of b bits comes by chance about once in 2 ** b positions, or less often.
    bits, needed = -log2(rate / MNT) - CHANCE_MARGIN, 0.0
    if basis == "members":
        costs = cheapest_costs(replace(motif, seed=open_seed(motif)), members)
        needed = _needed_by_members(best, [it for it in costs if it is not None], alignment)
    bits = min(max(bits, needed), best)
    price = PRICES[basis] * (spread_of(alignment.independent_rows) if basis == "members" else 1)
    unseen = [it._replace(weights=HELD_OUT_WEIGHT * it.weights) for it in held_out(alignment, bits)]
    known = _reaching(motif, alignment, bits)
    motif = with_shortcuts(motif, bits, unseen, known, price, basis == "members", backgrounds)
    most = max(int(PER_BIT * (best - needed)), 0)
    motif, chance_rate = with_chance(motif, backgrounds, rate, EFFORTS[basis], most)
    found = sum(cost is not None for cost in cheapest_costs(motif, members))
    return Threshold(motif, chance_rate, len(members), found)


def with_chance(
    motif: Motif, backgrounds: Backgrounds, rate: float, effort: float, most: int = MAX_COST
) -> tuple[Motif, float]:
    """With its chance line and a max-cost of up to `most`, and the chance loci per Mnt at that."""
    max_cost, loci = _allowed_by_chance(motif, backgrounds, rate, effort)
    max_cost, rare = min(max_cost, most), max(int(PER_BIT * ((motif.bits or 0) - 30)), 0)
    chance = loci.as_line(motif, min(max_cost, rare))
    return replace(motif, max_cost=max_cost, chance=chance), loci.rate(max_cost)


def spread_of(independent_rows: float) -> float:
    """A guess at how many more genomes have a family than have one of a single sequence."""
    return 1 + independent_rows / 4


def with_shortcuts(
    motif: Motif,
    bits: float,
    real: Sequence[Members],
    known: Sequence[bytes],
    price: float,
    is_for_library: bool,
    backgrounds: Backgrounds,
) -> Motif:
    """With a seed for hits that score at least so many bits."""
    assert motif.corridor
    count = min(SIMULATED, max(SIMULATED_LETTERS // motif.consensus_offsets[-1], 24))
    codes = Simulator(motif).marginal(bits + MARGINAL_BITS, count)
    members = [Members(Seeds(motif), codes, np.full(count, 1 / count)), *real]
    seed, least = Chooser(motif, members, known, price, backgrounds).shortcuts(is_for_library)
    # A piece of a gene in a read has no more to show than its hit needs.
    most = int(PER_BIT * max(SHORTCUT_SHARE * bits, RARE_BITS))
    seed = seed._replace(gapped=min(seed.gapped, most, PER_BIT * MOST_GAPPED_BITS))
    return replace(motif, seed=seed, corridor=motif.corridor._replace(least=min(least, most)))


def _reaching(motif: Motif, alignment: Alignment, bits: float) -> list[bytes]:
    """A sample of the alignment's own sequences that score so much, if it is deep."""
    if len(alignment.rows) < MOST_MEMBERS:
        return []
    most = min(MOST_KNOWN, SIMULATED_LETTERS // motif.consensus_offsets[-1])
    members = sampled(alignment, range(len(alignment.rows)), most)
    max_cost = int(PER_BIT * ((motif.bits or 0) - bits))
    costs = cheapest_costs(replace(motif, seed=open_seed(motif), max_cost=max_cost), members)
    reaching = (it for it, cost in zip(members, costs, strict=True) if cost is not None)
    return [bytes(map(CODES.__getitem__, it)) for it in reaching]


def _allowed_by_chance(
    motif: Motif, backgrounds: Backgrounds, rate: float, effort: float
) -> tuple[int, TailCalibration]:
    """The highest max-cost, and the loci at each cost in the first background."""
    max_cost, tails = max(int(PER_BIT * ((motif.bits or 0) - LOWEST_BITS)), 0), []
    sampler = TailSampler(motif)
    for index, composition in enumerate(backgrounds):
        strands, slack = [composition, composition.mirrored()], SKEWED_RATE if index else 1
        tails.append(sampler.sample(strands, effort=effort / slack, enough=_ENOUGH_LOCI)[1])
        max_cost = min(max_cost, tails[-1].max_cost_for(slack * rate))
    return max_cost, tails[0]


def _needed_by_members(best: float, costs: list[int], family: Alignment) -> float:
    """In bits."""
    weakest = max(best - sorted(costs)[len(costs) * 9 // 10] / PER_BIT, 0) if costs else 0
    if not (gathering := family.gathering):
        return MEMBER_SHARE * weakest
    margin = GATHERING_MARGIN + GATHERING_SHARE * max(gathering - GATHERING_KNEE, 0)
    margin = HAIRPIN_MARGIN if "miRNA" in family.rna_type else margin
    return min(gathering - margin, weakest or gathering)


def cheapest_costs(motif: Motif, sequences: Sequence[str]) -> list[int | None]:
    """Each sequence's cheapest hit on the plus strand, or None if it has none."""
    scanner = Scanner([motif], ScanOptions(strand="plus", report="best", threads=1))
    records = ((str(number), letters) for number, letters in enumerate(sequences))
    hits = scanner.hits(Reader(notify=lambda _: None).records(records))
    costs = {hit.record: hit.cost for hit in sorted(hits, key=lambda hit: -hit.cost)}
    return [costs.get(number) for number in range(len(sequences))]
