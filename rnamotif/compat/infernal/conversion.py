"""From a covariance model to a commented descriptor."""

import textwrap
from dataclasses import replace
from itertools import pairwise
from math import inf, log, log2
from typing import NamedTuple

import numpy as np

from rnamotif.compat.infernal import glocal
from rnamotif.compat.infernal.model import CovarianceModel, Tail
from rnamotif.compat.infernal.scores import Scores, scores_of
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.learn.building import threshold
from rnamotif.learn.building.fit import for_genomes
from rnamotif.learn.building.insertions import LONG, POSITIONS_A_PLACE, flat
from rnamotif.learn.building.profile import Profile
from rnamotif.learn.building.runs import helix_breaks, lay_out
from rnamotif.learn.building.trna import with_anticodon
from rnamotif.motif.model import Length, Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.motif.significance import Chance, Cutoffs
from rnamotif.scan.chance.rates import MNT

BIAS_BITS = 16
"""Infernal's second null model has a prior of 2 to the minus this."""
MOST_DRIFT, LONGEST_INSERTION = 100, 400
REPLACED_BITS = 5
LONGEST_HELIX = 4
"""A model lets a few pairs lose one strand. Here that is a short helix which is replaced."""
TIP_BITS, LONGEST_TIP = 11, 60
RATE = 0.05
"""Chance loci per Mnt at the max-cost of a model without cutoffs."""
SEED_MARGIN = 4
LIBRARY_PRICE = 0.5
"""As `threshold.PRICES`, for a family that is fairly widespread."""


class Task(NamedTuple):
    model: CovarianceModel
    facts: dict[str, str]
    """Fields of `Motif` that are known of its family, and that a model does not hold."""
    is_for_library: bool


def descriptor_of(task: Task) -> str:
    motif, comments = _shaped(task.model, task.facts)
    motif = _with_thresholds(motif, task.is_for_library)
    source = "its lowest cutoff" if motif.cutoffs else f"{RATE:g} chance loci per Mnt"
    head = (
        f"Converted from a covariance model of Infernal. Its max-cost stands for {source}. Costs "
        "are quarter bits: the `at` lines hold them, and the patterns show the consensus."
    )
    lines = textwrap.wrap(head, 98)
    if tail := task.model.glocal_tail:
        lines.append(glocal.comment(_chance(tail, lowest=-inf)))
    return to_descriptor(motif, comments | {"": "\n".join(lines)})


def _shaped(model: CovarianceModel, facts: dict[str, str]) -> tuple[Motif, dict[str, str]]:
    scores, length = scores_of(model), model.length
    # A priced gap cannot cost less for its first letter than for the next, but a spacer can.
    insertions = {at: flat(1, max(bits, 1 / PER_BIT)) for at, bits in scores.single.items()}
    insertions |= _local_ends(scores, model) | _long_insertions(scores, model)
    runs = lay_out(length, scores.pairs, 0, insertions)
    runs = lay_out(length, scores.pairs, 0, {*insertions, *helix_breaks(runs, LONGEST_HELIX)})
    profile = Profile(runs, scores.chances, scores.insert, scores.delete, REPLACED_BITS)
    parts, comments = profile.parts(model.name, insertions, np.arange(length), "positions")
    motif = Motif(
        model.name,
        parts,
        description=model.description,
        accession=model.accession,
        bits=profile.bits,
        cutoffs=model.cutoffs if model.cutoffs != Cutoffs() else None,
        chance=_chance(model.tail) if model.tail else None,
    )
    motif = replace(motif, **facts)  # type: ignore[arg-type]
    motif = with_anticodon(motif, anticodons_differ=True, intron_bits=TIP_BITS)
    motif = for_genomes(motif, min(max(model.longest - length, 0) // 2, MOST_DRIFT))
    cut = round(PER_BIT * log2(length))
    return replace(motif, bias=PER_BIT * BIAS_BITS, partial=cut), comments


def _long_insertions(scores: Scores, model: CovarianceModel) -> dict[int, Length]:
    """Where an insertion goes on so easily that a quarter bit a letter would overprice it."""
    first, further, _ = (it[:-1] for it in scores.insert)
    usual = 1 / np.maximum(further * log(2), 1e-3)
    costs = first + further * usual
    places = [it for it in np.argsort(costs, kind="stable").tolist() if usual[it] >= LONG / 2]
    most = min(max(model.longest - model.length, LONG), LONGEST_INSERTION)
    return {
        it: flat(min(int(4 * usual[it]), most), max(costs[it], 1))
        for it in places[: 2 + model.length // POSITIONS_A_PLACE]
    }


def _local_ends(scores: Scores, model: CovarianceModel) -> dict[int, Length]:
    """Infernal lets any letters stand for a hairpin's tip. Here they follow its loop."""
    strands = sorted(position for pair in scores.pairs for position in pair)
    tips = set(pairwise(strands)).intersection(scores.pairs)
    longest = min(model.longest - model.length, LONGEST_TIP)
    return {three - 1: flat(longest, TIP_BITS) for _, three in tips if longest >= LONG / 2}


def _chance(tail: Tail, lowest: float = 0) -> Chance:
    """Infernal counts each strand's nucleotides."""
    bits = tail.origin + log(2 * MNT * tail.hits / tail.searched) / tail.slope
    return Chance(round(max(bits, lowest), 2), round(log(2) / tail.slope, 3))


def _with_thresholds(motif: Motif, is_for_library: bool) -> Motif:
    best, backgrounds = motif.bits or 0, threshold.backgrounds_for(None)
    by_chance = -log2(RATE / MNT) - threshold.CHANCE_MARGIN
    cutoff = min((it for it in motif.cutoffs or () if it is not None), default=None)
    # A few models can afford seeds that go down to the scores of chance.
    weakest = max(by_chance, (cutoff or 0) * is_for_library - SEED_MARGIN)
    price = LIBRARY_PRICE if is_for_library else threshold.PRICES["chance"]
    motif = threshold.with_shortcuts(
        motif, min(weakest, best), (), (), price, is_for_library, backgrounds
    )
    if not motif.chance:
        motif = threshold.with_chance(motif, backgrounds, RATE, threshold.EFFORTS["members"])[0]
    assert motif.chance
    least = motif.chance.bits_at(RATE) if cutoff is None else cutoff
    return replace(motif, max_cost=max(int(PER_BIT * (best - least)), 0))
