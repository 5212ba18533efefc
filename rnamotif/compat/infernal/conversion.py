"""Converts a covariance model into a motif, written as a commented descriptor.

A motif cannot say all that a model can, so its score only comes near the model's. The constants
below shape that likeness. Those without another origin were fitted to Prokka's models in E. coli,
S. aureus and V. cholerae. In cmscan and cmsearch they decide only which candidates are tried.
"""

import pickle
import textwrap
from dataclasses import replace
from itertools import pairwise
from math import log, log2
from typing import NamedTuple

import numpy as np

from rnamotif.compat.infernal.model import CovarianceModel, Tail
from rnamotif.compat.infernal.scores import Scores, scores_of
from rnamotif.constants import CHANCE_MARGIN, EFFORTS, PRICES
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
from rnamotif.runtime.jit import cache
from rnamotif.runtime.jit.keys import entry_name
from rnamotif.scan.chance.rates import MNT

BIAS_BITS = 16
"""Infernal's second null model has a prior of 2 to the minus this."""
MOST_DRIFT, LONGEST_INSERTION = 100, 400
"""These limits, in nucleotides, keep the search quick for a model whose hits can be very long."""
REPLACED_BITS, LONGEST_HELIX = 5, 4
"""A model lets a few pairs lose one strand. A motif has helices of at most so many pairs instead,
and each may be replaced by any letters for so many bits."""
TIP_BITS, LONGEST_TIP = 11, 60
"""This is about what Infernal charges for a local end, and the most nucleotides that we give it."""
RATE = 0.05
"""The max-cost of a model without cutoffs allows so many chance loci per Mnt."""
SEED_MARGIN, SEED_KNEE = 4, 40
"""In a library, seeds are chosen for hits that score so many bits below the cutoff, and lower by
half of what the cutoff has above the knee. Chance is rare up there, so that costs little."""
MOST_SHORTCUT_BITS = 26
"""Real members have more gaps than simulated ones, so no test on the way to a hit asks for more
than this, or half the cutoff. It is the lowest value that did not slow the search of E. coli."""
LIBRARY_PRICE = 0.5
"""This is the time that a library spends on not missing a member, as in `PRICES`."""


class Task(NamedTuple):
    model: CovarianceModel
    facts: dict[str, str]
    """These are fields of `Motif` that are known of its family, and that a model does not hold."""
    is_for_library: bool


def cached_descriptor_of(task: Task) -> str:
    """Keeps each model's descriptor as it is made, so that an interrupted conversion can go on."""
    name = entry_name("model", pickle.dumps(task), __name__)
    if not (text := cache.read(name)):
        cache.write(name, text := descriptor_of(task).encode())
    return text.decode()


def descriptor_of(task: Task) -> str:
    motif, comments = _shaped(task.model, task.facts)
    motif = _with_thresholds(motif, task.is_for_library)
    source = "its lowest cutoff" if motif.cutoffs else f"{RATE:g} chance loci per Mnt"
    head = (
        f"Converted from a covariance model of Infernal. Its max-cost stands for {source}. Costs "
        "are quarter bits: the `at` lines hold them, and the patterns show the consensus."
    )
    return to_descriptor(motif, comments | {"": textwrap.fill(head, 98)})


def _shaped(model: CovarianceModel, facts: dict[str, str]) -> tuple[Motif, dict[str, str]]:
    scores, summary, length = scores_of(model), model.summary, model.length
    # A priced gap cannot cost less for its first letter than for the next, but a spacer can.
    insertions = {at: flat(1, max(bits, 1 / PER_BIT)) for at, bits in scores.single.items()}
    insertions |= _local_ends(scores, model) | _long_insertions(scores, model)
    runs = lay_out(length, scores.pairs, 0, insertions)
    runs = lay_out(length, scores.pairs, 0, {*insertions, *helix_breaks(runs, LONGEST_HELIX)})
    profile = Profile(runs, scores.chances, scores.insert, scores.delete, REPLACED_BITS)
    parts, comments = profile.parts(summary.name, insertions, np.arange(length), "positions")
    motif = Motif(
        summary.name,
        parts,
        description=summary.description,
        accession=summary.accession,
        bits=profile.bits,
        cutoffs=summary.cutoffs if summary.cutoffs != Cutoffs() else None,
        chance=_chance(summary.tail()) if summary.tails else None,
    )
    motif = replace(motif, **facts)  # type: ignore[arg-type]
    motif = with_anticodon(motif, anticodons_differ=True, intron_bits=TIP_BITS)
    motif = for_genomes(motif, min(max(model.summary.longest - length, 0) // 2, MOST_DRIFT))
    cut = round(PER_BIT * log2(length))
    return replace(motif, bias=PER_BIT * BIAS_BITS, partial=cut), comments


def _long_insertions(scores: Scores, model: CovarianceModel) -> dict[int, Length]:
    """Returns spacers for the insertions that a quarter bit for each letter would overprice."""
    first, further, _ = (prices[:-1] for prices in scores.insert)
    usual = 1 / np.maximum(further * log(2), 1e-3)
    costs = first + further * usual
    places = [at for at in np.argsort(costs, kind="stable").tolist() if usual[at] >= LONG / 2]
    most = min(max(model.summary.longest - model.length, LONG), LONGEST_INSERTION)
    return {
        at: flat(min(int(4 * usual[at]), most), max(costs[at], 1))
        for at in places[: 2 + model.length // POSITIONS_A_PLACE]
    }


def _local_ends(scores: Scores, model: CovarianceModel) -> dict[int, Length]:
    """Infernal lets any letters stand for a hairpin's tip. Here they follow its loop."""
    strands = sorted(position for pair in scores.pairs for position in pair)
    tips = set(pairwise(strands)).intersection(scores.pairs)
    longest = min(model.summary.longest - model.length, LONGEST_TIP)
    return {three - 1: flat(longest, TIP_BITS) for _, three in tips if longest >= LONG / 2}


def _chance(tail: Tail) -> Chance:
    """Returns a motif's chance line. Infernal counts the nucleotides of both strands."""
    return Chance(round(max(tail.bits_at(1, 2 * MNT), 0), 2), round(log(2) / tail.slope, 3))


def _with_thresholds(motif: Motif, is_for_library: bool) -> Motif:
    best, backgrounds = motif.bits or 0, threshold.backgrounds_for(None)
    by_chance = -log2(RATE / MNT) - CHANCE_MARGIN
    cutoff = min((bits for bits in motif.cutoffs or () if bits is not None), default=None)
    # A small file of models can afford seeds that go down to the scores of chance.
    usual = (cutoff or 0) * is_for_library
    weakest = max(by_chance, min(usual, (usual + SEED_KNEE) / 2) - SEED_MARGIN)
    price = LIBRARY_PRICE if is_for_library else PRICES["chance"]
    motif = threshold.with_shortcuts(
        motif, min(weakest, best), (), (), price, is_for_library, backgrounds
    )
    assert motif.seed and motif.corridor and motif.corridor.least is not None
    most = PER_BIT * MOST_SHORTCUT_BITS
    least_rough = min(motif.corridor.least, max(most, int(PER_BIT * usual / 2)))
    seed = motif.seed._replace(gapped=min(motif.seed.gapped, most))
    motif = replace(motif, seed=seed, corridor=motif.corridor._replace(least=least_rough))
    if not motif.chance:
        motif = threshold.with_chance(motif, backgrounds, RATE, EFFORTS["members"])[0]
    assert motif.chance
    least = motif.chance.bits_at(RATE) if cutoff is None else cutoff
    return replace(motif, max_cost=max(int(PER_BIT * (best - least)), 0))
