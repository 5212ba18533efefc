"""Turns an alignment into a motif that lacks only its cutoff and its seed.

The consensus columns are cut into helices and strings (runs.py). Each position gets the
probabilities of its letters (emissions.py) and of gaps (gap_prices.py), and these become the costs
of a descriptor (profile.py). Last come the lines that a search of genomes needs, such as the band.
"""

from dataclasses import replace
from itertools import chain, groupby, pairwise
from math import log2
from typing import NamedTuple

import numpy as np

from rnamotif.constants import (
    BAND_FOR_INTRONS,
    BAND_ROOT,
    BIAS_PER_POSITION,
    CELLS_FOR_KNOTS,
    CUT_BITS,
    DELETION_PRIORS,
    DRIFT_MARGIN,
    DRIFT_ROOT,
    DRIFT_SHARE,
    INSERTION_PRIORS,
    LEAST_BAND,
    LEAST_BIAS,
    LONGEST_WITH_SLACK,
    LONGEST_WITHOUT_INTRONS,
    MOST_BIAS,
    MOST_REACH,
    REPLACED_BITS,
    SHARE_OF_PIECES,
    SHORTEST_GROUP_I_INTRON,
    SHORTEST_LOOP,
    SLACK_BITS,
    SLACK_WITH_SPACERS,
)
from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment, Floats
from rnamotif.learn.building.arms import outer_reach, with_optional_arms
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.emissions import entropy_weighted
from rnamotif.learn.building.gap_prices import (
    GapPrices,
    deletion_prices,
    insertion_prices,
    with_expansions,
)
from rnamotif.learn.building.insertions import long_insertions
from rnamotif.learn.building.profile import Profile
from rnamotif.learn.building.runs import Run, lay_out
from rnamotif.learn.building.trna import BEFORE_ANTICODON, anticodon_loop, with_anticodon
from rnamotif.motif import limits
from rnamotif.motif.model import Motif, Spacer
from rnamotif.motif.pieces import Pieces
from rnamotif.motif.seed import PER_BIT, Corridor
from rnamotif.motif.significance import Cutoffs


class Fitted(NamedTuple):
    motif: Motif
    """It has no max-cost yet, and no seed, without which its corridor cannot be searched."""
    comments: dict[str, str]
    """For each element, by name, the columns of the alignment that it comes from."""
    pairing_bits: float
    """The information in its pairs that their letters alone do not have."""


def fit_motif(alignment: Alignment) -> Fitted:
    consensus = Consensus(alignment)
    if not len(consensus):
        raise SequenceError(f"{alignment.name}: no column has a letter in half of the sequences")
    usual, insertions = _usual_drift(consensus), long_insertions(consensus)
    most_knots = 1 + sum(len(consensus) * usual**2 <= cells for cells in CELLS_FOR_KNOTS)
    runs = lay_out(len(consensus), consensus.pairs, most_knots, insertions)
    profile, pairing_bits = _profile(consensus, runs, usual)
    parts, comments = profile.parts(alignment.name, insertions, consensus.columns, "columns")
    cutoffs = Cutoffs(alignment.gathering, alignment.trusted, alignment.noise)
    motif = Motif(
        alignment.name,
        parts,
        description=alignment.description,
        accession=alignment.accession,
        clan=alignment.clan,
        rna_type=alignment.rna_type,
        ontology=alignment.ontology,
        bits=profile.bits,
        cutoffs=cutoffs if cutoffs != Cutoffs() else None,
    )
    if (loop := anticodon_loop(motif)) is not None:
        first = motif.consensus_offsets[loop] + BEFORE_ANTICODON
        is_shared = consensus.base_counts([*range(first, first + 3)]).max(axis=1).min() > 0.9
        motif = with_anticodon(motif, anticodons_differ=not is_shared)
    return Fitted(for_genomes(motif, int(consensus.drifts.max())), comments, pairing_bits)


def for_genomes(motif: Motif, drift: int) -> Motif:
    """Adds the lines that every learned motif has, for members whose gaps shift them so far."""
    motif, length = with_optional_arms(motif), motif.consensus_offsets[-1]
    drift = max(drift, min(outer_reach(motif), MOST_REACH))
    runs = groupby(motif.parts, lambda part: isinstance(part, Spacer))
    longest = max(sum(part.extent[1] for part in run) * is_spacer for is_spacer, run in runs)
    # A seed may lie anywhere in a member, so the band must span all its diagonals.
    band = max(drift * DRIFT_MARGIN, longest + length**0.5, BAND_ROOT * length**0.5, LEAST_BAND)
    if length > LONGEST_WITHOUT_INTRONS:
        band = max(band, BAND_FOR_INTRONS)
    needs_slack = longest > 2 * LEAST_BAND and length <= LONGEST_WITH_SLACK
    return replace(
        motif.with_band(min(int(band) | 7, limits.MAX_CORRIDOR_BAND)),
        bias=PER_BIT * min(max(round(BIAS_PER_POSITION * length), LEAST_BIAS), MOST_BIAS),
        partial=PER_BIT * CUT_BITS,
        pieces=Pieces(round(PER_BIT * log2(length / SHARE_OF_PIECES)), SHORTEST_GROUP_I_INTRON),
        corridor=Corridor(PER_BIT * (SLACK_WITH_SPACERS if needs_slack else SLACK_BITS)),
    )


def _profile(consensus: Consensus, runs: list[Run], usual_drift: int) -> tuple[Profile, float]:
    """Returns the scores of all positions, and the information in the pairing alone."""
    pairs = [pair for run in runs for pair in run.pairs]
    unpaired = [position for run in runs if not run.three for position in run.five]
    emissions = entropy_weighted(
        consensus.base_counts(unpaired), consensus.pair_counts(pairs), len(consensus.weights)
    )
    chances = dict(zip(unpaired, emissions.bases, strict=True))
    chances |= {five: each for (five, _), each in zip(pairs, emissions.pairs, strict=True)}
    insert, delete = _gap_prices(consensus, runs, emissions.depth)
    profile = Profile(runs, chances, insert, delete, REPLACED_BITS, usual_drift)
    return profile, sum(map(_mutual_information, emissions.pairs))


def _gap_prices(consensus: Consensus, runs: list[Run], depth: float) -> tuple[GapPrices, GapPrices]:
    """Returns the prices of insertions and of deletions, with the prior that suits each place."""
    pairs, length = [pair for run in runs for pair in run.pairs], len(consensus)
    strands = [strand for run in runs if run.three for strand in (run.five, run.three)]
    kinds = ["loop" if pairs else "no structure"] * length
    for position in chain(*strands):
        kinds[position] = "helix"
    kinds_after = kinds.copy()
    for strand in strands:
        kinds_after[min(strand) - 1] = kinds_after[max(strand)] = "helix end"
    previous, following = [-1] * length, [*range(length)]
    for before, position in (step for run in runs for step in pairwise(run.five)):
        previous[position], following[before] = before, position
    inserted, deleted = consensus.gap_counts(pairs, previous)
    insert = insertion_prices(inserted, depth, [INSERTION_PRIORS[kind] for kind in kinds_after])
    loops = (run.five[:-1] for run in runs if not run.three and len(run.five) >= SHORTEST_LOOP)
    return (
        with_expansions(insert, loops if pairs else ()),
        deletion_prices(deleted, depth, [DELETION_PRIORS[kind] for kind in kinds], following),
    )


def _usual_drift(consensus: Consensus) -> int:
    """Returns how far gaps shift the positions of nearly all members, in letters."""
    order = np.argsort(consensus.drifts, kind="stable")
    reached = np.searchsorted(consensus.weights[order].cumsum(), DRIFT_SHARE)
    drift = max(consensus.drifts[order[reached]] * DRIFT_MARGIN, DRIFT_ROOT * len(consensus) ** 0.5)
    return min(max(int(drift) | 7, 15), limits.MAX_BAND)


def _mutual_information(pair: Floats) -> float:
    grid = pair.reshape(4, 4)
    return float((grid * np.log2(grid / np.outer(grid.sum(axis=1), grid.sum(axis=0)))).sum())
