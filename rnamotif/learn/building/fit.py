"""An alignment as a motif, with the lines that fit it for genomes."""

from dataclasses import replace
from itertools import groupby
from math import log2
from typing import NamedTuple

import numpy as np

from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment, Floats
from rnamotif.learn.building.arms import outer_reach, with_optional_arms
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.emissions import entropy_weighted
from rnamotif.learn.building.gap_prices import DELETION, INSERTION, gap_prices
from rnamotif.learn.building.insertions import long_insertions
from rnamotif.learn.building.profile import Profile
from rnamotif.learn.building.runs import Run, lay_out
from rnamotif.learn.building.trna import BEFORE_ANTICODON, anticodon_loop, with_anticodon
from rnamotif.motif import limits
from rnamotif.motif.model import Motif, Spacer
from rnamotif.motif.pieces import Pieces
from rnamotif.motif.seed import PER_BIT, Corridor
from rnamotif.motif.significance import Cutoffs

REPLACED_BITS = 4.5
LEAST_BIAS, MOST_BIAS, BIAS_PER_POSITION = 3, 14, 0.1
"""The bits of skew that are free. Sequence of 30% GC has 0.12 at each position."""
DRIFT_SHARE, DRIFT_MARGIN, DRIFT_ROOT = 0.9, 1.2, 1.4
"""The usual drift is that of this share of the rows with a margin, or so many times the root of
the length."""
LEAST_BAND, BAND_ROOT = 31, 3
LONGEST_WITHOUT_INTRONS, BAND_FOR_INTRONS = 1200, 800
"""The large rRNAs often have an intron or a scaffold's gap, at places that no alignment shows."""
MOST_REACH = 160
"""Of the arms that a hit may lack at its ends."""
CUT_BITS = 3
"""Enough that a whole gene at a record's end is not taken for a cut one."""
SHARE_OF_PIECES = 1 / 8
"""The chance that a gene stops short at one end, which all its positions share equally. It is a
guess, near to the 0.05 of Infernal's local alignment."""
SHORTEST_INTRON = 200
"""Group I introns are longer. A shorter insertion may as well be an expansion segment."""
LONGEST_WITH_SLACK = 250
"""A longer motif has letters enough to find its way, and pays dearly for a wide corridor."""
SLACK_BITS, SLACK_WITH_SPACERS = 12, 18
"""A long spacer lets a rough alignment borrow from a neighbour, so the best says less."""
CELLS_FOR_KNOTS = 400_000, 60_000
"""A second and a third crossing helix are kept up to these positions times the drift squared. Each
multiplies the work on a window that comes near to being a hit."""
GAP_DEPTH = 4.0
"""Gaps are rare, so for them an alignment counts for this many times more sequences."""


class Fitted(NamedTuple):
    motif: Motif
    """Without max-cost and seed, which its corridor needs."""
    comments: dict[str, str]
    """By element name: where in the alignment it comes from."""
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
    """With the lines that every learned motif has, for members that drift so far."""
    motif, length = with_optional_arms(motif), motif.consensus_offsets[-1]
    drift = max(drift, min(outer_reach(motif), MOST_REACH))
    runs = groupby(motif.parts, lambda it: isinstance(it, Spacer))
    longest = max(sum(it.extent[1] for it in run) * is_spacer for is_spacer, run in runs)
    # A seed may lie anywhere in a member, so the band must span all its diagonals.
    band = max(drift * DRIFT_MARGIN, longest + length**0.5, BAND_ROOT * length**0.5, LEAST_BAND)
    if length > LONGEST_WITHOUT_INTRONS:
        band = max(band, BAND_FOR_INTRONS)
    needs_slack = longest > 2 * LEAST_BAND and length <= LONGEST_WITH_SLACK
    return replace(
        motif.with_band(min(int(band) | 7, limits.MAX_CORRIDOR_BAND)),
        bias=PER_BIT * min(max(round(BIAS_PER_POSITION * length), LEAST_BIAS), MOST_BIAS),
        partial=PER_BIT * CUT_BITS,
        pieces=Pieces(round(PER_BIT * log2(length / SHARE_OF_PIECES)), SHORTEST_INTRON),
        corridor=Corridor(PER_BIT * (SLACK_WITH_SPACERS if needs_slack else SLACK_BITS)),
    )


def _profile(consensus: Consensus, runs: list[Run], usual_drift: int) -> tuple[Profile, float]:
    """With the information in its pairs."""
    pairs = [pair for run in runs for pair in run.pairs]
    unpaired = [position for run in runs if not run.three for position in run.five]
    rows = len(consensus.weights)
    emissions = entropy_weighted(
        consensus.base_counts(unpaired), consensus.pair_counts(pairs), rows
    )
    chances = dict(zip(unpaired, emissions.bases, strict=True))
    chances |= {five: each for (five, _), each in zip(pairs, emissions.pairs, strict=True)}

    previous, is_loop = [-1] * len(consensus), [False] * len(consensus)
    is_paired = [True] * len(consensus)
    for run in runs:
        for position in run.five:
            previous[position] = position - 1 if position > run.five[0] else -1
            is_paired[position] = bool(run.three)
        # What follows a strand of a helix is no bulge in it.
        for position in (run.five[-1], run.three[0]) if run.three else run.five:
            is_loop[position] = True
    inserted, deleted = consensus.gap_counts(pairs, previous)
    depth = min(GAP_DEPTH * emissions.depth, rows)
    insert = gap_prices(inserted, depth, [INSERTION[not each] for each in is_loop])
    delete = gap_prices(deleted, depth, [DELETION[each] for each in is_paired])
    profile = Profile(runs, chances, insert, delete, REPLACED_BITS, usual_drift)
    return profile, sum(map(_mutual_information, emissions.pairs))


def _usual_drift(consensus: Consensus) -> int:
    order = np.argsort(consensus.drifts, kind="stable")
    reached = np.searchsorted(consensus.weights[order].cumsum(), DRIFT_SHARE)
    drift = max(consensus.drifts[order[reached]] * DRIFT_MARGIN, DRIFT_ROOT * len(consensus) ** 0.5)
    return min(max(int(drift) | 7, 15), limits.MAX_BAND)


def _mutual_information(pair: Floats) -> float:
    grid = pair.reshape(4, 4)
    return float((grid * np.log2(grid / np.outer(grid.sum(axis=1), grid.sum(axis=0)))).sum())
