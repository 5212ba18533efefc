"""Gives a fitted motif its cutoff (`max-cost`), its seed and its `chance` line.

The cutoff has one of two bases. With "chance" it is as low as the allowed rate of random hits
permits. With "members" it is the family's gathering threshold, or follows its known members.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import log2
from typing import Literal, NamedTuple

import numpy as np

from rnamotif.constants import (
    CHANCE_MARGIN,
    DEFAULT_RATES,
    EFFORTS,
    ENOUGH_LOCI,
    GATHERING_BIAS,
    GATHERING_MARGIN,
    HELD_OUT_WEIGHT,
    LOWEST_BITS,
    MARGINAL_BITS,
    MEMBER_LETTERS,
    MEMBER_SHARE,
    MOST_GAPPED_BITS,
    OWN_MEMBERS,
    PAIRED_MARGIN,
    POSITIONS_A_PAIRED_BIT,
    PRICE_POWER,
    PRICES,
    RARE_BITS,
    ROWS_PER_PRICE,
    SCORED_MEMBERS,
    SHORTCUT_SHARE,
    SIMULATED_MEMBERS,
    SKEWED_RATE,
    TIME_BY_GC,
)
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.building.held_out import held_out, readings, sampled
from rnamotif.learn.building.seeding import Backgrounds, Members, ThresholdChooser, open_seed
from rnamotif.learn.building.simulation import Simulator
from rnamotif.motif.alphabet import CODES
from rnamotif.motif.limits import MAX_COST
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.chance.rates import MNT
from rnamotif.scan.chance.tail import TailSampler
from rnamotif.scan.chance.work import length_of
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.profile.seeds import Seeds
from rnamotif.scan.scanner import Scanner

Basis = Literal["chance", "members"]


class Threshold(NamedTuple):
    motif: Motif
    """The finished motif."""
    rate: float
    """The chance loci per Mnt at its cutoff."""
    is_too_common: bool
    """Whether what it must find is more frequent by chance than was asked."""
    tried: int
    found: int
    """How many of a sample of the alignment's own sequences it finds."""


def backgrounds_for(genome: Composition | None) -> Backgrounds:
    """Returns the kinds of random sequence that stand for this genome, or for any."""
    if genome:
        return {genome: 1.0}
    return {
        Composition() if gc == 0.5 else Composition.of_gc(gc): share
        for gc, share in TIME_BY_GC.items()
    }


def choose_threshold(
    motif: Motif, alignment: Alignment, basis: Basis, rate: float | None, genome: Composition | None
) -> Threshold:
    """Allows `rate` chance loci per Mnt, in sequence like `genome` or in any.

    The default rate never raises a cutoff above a gathering threshold, which its curators have set
    with real genomes in view.
    """
    best = motif.bits or 0
    gathering = alignment.gathering if basis == "members" else None
    highest = gathering if gathering and not (rate or genome) else best
    rate, price, lowest = rate or DEFAULT_RATES[basis], PRICES[basis], 0.0
    if gathering:
        motif = replace(motif, bias=PER_BIT * GATHERING_BIAS)
    backgrounds = backgrounds_for(genome)
    # Where a gathering threshold decides, biased backgrounds could take at most its margin.
    sampled_in = backgrounds if highest == best else {Composition(): 1.0}
    if required := readings(alignment):
        costs = cheapest_costs(replace(motif, seed=open_seed(motif)), required)
        highest = min(highest, best - max(cost or 0 for cost in costs) / PER_BIT)
    members = _own_members(motif, alignment, SCORED_MEMBERS)
    if basis == "members":
        lowest = _cutoff_of_members(motif, members, gathering)
        price *= (1 + alignment.independent_rows / ROWS_PER_PRICE) ** PRICE_POWER

    # Chance hits are counted with the seed, so the seed is made for an estimate of the cutoff. A
    # log-odds score of b bits comes by chance about once in 2 ** b positions, or less often.
    bits = min(max(-log2(rate / MNT) - CHANCE_MARGIN, lowest), highest, best)
    unseen = [
        fold._replace(weights=HELD_OUT_WEIGHT * fold.weights) for fold in held_out(alignment, bits)
    ]
    known = required or _reaching(motif, alignment, bits)
    own = [bytes(map(CODES.__getitem__, member)) for member in known]
    motif = with_shortcuts(motif, bits, unseen, own, price, basis == "members", backgrounds)

    most, least = (max(int(PER_BIT * (best - score)), 0) for score in (lowest, highest))
    motif, chance_rate = with_chance(motif, sampled_in, rate, EFFORTS[basis], most, least)
    if basis == "members":
        motif = with_paired_test(motif, [*known, *members])
    found = sum(cost is not None for cost in cheapest_costs(motif, members))
    return Threshold(motif, chance_rate, chance_rate > rate and not gathering, len(members), found)


def with_chance(
    motif: Motif,
    backgrounds: Backgrounds,
    rate: float,
    effort: float,
    most: int = MAX_COST,
    least: int = 0,
) -> tuple[Motif, float]:
    """Adds the `chance` line, and the highest max-cost from `least` to `most` that keeps the rate.

    Also returns the chance loci per Mnt at that cost, in the main background.
    """
    best, sampler, tails = motif.bits or 0, TailSampler(motif), []
    max_cost = max(int(PER_BIT * (best - LOWEST_BITS)), 0)
    for index, composition in enumerate(backgrounds):
        strands, slack = [composition, composition.mirrored()], SKEWED_RATE if index else 1
        tails.append(sampler.sample(strands, effort=effort / slack, enough=ENOUGH_LOCI)[1])
        max_cost = min(max_cost, tails[-1].max_cost_for(slack * rate))
    max_cost = max(min(max_cost, most), least)
    chance = tails[0].as_line(motif, min(max_cost, max(int(PER_BIT * (best - 30)), 0)))
    return replace(motif, max_cost=max_cost, chance=chance), tails[0].rate(max_cost)


def with_shortcuts(
    motif: Motif,
    bits: float,
    unseen: Sequence[Members],
    own: Sequence[bytes],
    price: float,
    is_for_library: bool,
    backgrounds: Backgrounds,
) -> Motif:
    """Adds a seed, and the corridor's `least`, for hits that score at least so many bits."""
    assert motif.corridor
    count = min(SIMULATED_MEMBERS, max(MEMBER_LETTERS // length_of(motif), SCORED_MEMBERS))
    codes = Simulator(motif).members(bits + MARGINAL_BITS, count)
    unseen = [Members(Seeds(motif), codes, np.full(count, 1 / count)), *unseen]
    most = int(PER_BIT * max(SHORTCUT_SHARE * bits, RARE_BITS))
    chooser = ThresholdChooser(motif, unseen, own, price, backgrounds)
    seed, least = chooser.choose(is_for_library, min(most, PER_BIT * MOST_GAPPED_BITS))
    return replace(motif, seed=seed, corridor=motif.corridor._replace(least=min(least, most)))


def with_paired_test(motif: Motif, members: Sequence[str]) -> Motif:
    """Adds the corridor's `paired` score, as high as the cutoff and these known members allow."""
    assert motif.corridor and motif.bits is not None and motif.max_cost is not None
    margin = PAIRED_MARGIN + length_of(motif) // POSITIONS_A_PAIRED_BIT
    highest = int(PER_BIT * (motif.bits - margin)) - motif.max_cost
    costs = cheapest_costs(motif, members)
    members = [member for member, cost in zip(members, costs, strict=True) if cost is not None]
    for paired in range(highest, highest - PER_BIT * margin, -PER_BIT * MARGINAL_BITS):
        tested = replace(motif, corridor=motif.corridor._replace(paired=paired))
        if None not in cheapest_costs(tested, members):
            return tested
    return motif


def _own_members(motif: Motif, alignment: Alignment, most: int) -> list[str]:
    rows = range(len(alignment.rows))
    return sampled(alignment, rows, min(most, MEMBER_LETTERS // length_of(motif)))


def _reaching(motif: Motif, alignment: Alignment, bits: float) -> list[str]:
    """Returns a sample of a deep alignment's sequences that score so much."""
    if len(alignment.rows) < SCORED_MEMBERS:
        return []
    members = _own_members(motif, alignment, OWN_MEMBERS)
    max_cost = int(PER_BIT * ((motif.bits or 0) - bits))
    costs = cheapest_costs(replace(motif, seed=open_seed(motif), max_cost=max_cost), members)
    return [member for member, cost in zip(members, costs, strict=True) if cost is not None]


def _cutoff_of_members(motif: Motif, members: Sequence[str], gathering: float | None) -> float:
    """Returns the score in bits that a new member must reach, if chance allows it."""
    if gathering:
        return gathering - GATHERING_MARGIN
    found = cheapest_costs(replace(motif, seed=open_seed(motif)), members)
    costs = sorted(cost for cost in found if cost is not None)
    return MEMBER_SHARE * max(motif.bits_of(costs[len(costs) * 9 // 10]) or 0, 0) if costs else 0


def cheapest_costs(motif: Motif, sequences: Sequence[str]) -> list[int | None]:
    """Returns the cost of each sequence's best hit on the plus strand, or None if it has none."""
    scanner = Scanner([motif], ScanOptions(strand="plus", report="best", threads=1))
    records = ((str(number), letters) for number, letters in enumerate(sequences))
    hits = scanner.hits(Reader(notify=lambda _: None).records(records))
    costs = {hit.record: hit.cost for hit in sorted(hits, key=lambda hit: -hit.cost)}
    return [costs.get(number) for number in range(len(sequences))]
