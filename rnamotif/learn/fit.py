"""An alignment as a motif's elements, with their costs.

A cost is what a choice scores below the best one, in quarter bits. So a deletion costs its own
price plus the best score of the position that it leaves out.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from rnamotif.alphabet import ANY, BASES
from rnamotif.descriptors.des.writer import range_text
from rnamotif.errors import SequenceError
from rnamotif.learn import gap_prices
from rnamotif.learn.alignment import Alignment, Floats
from rnamotif.learn.arms import outer_reach, with_optional_arms
from rnamotif.learn.consensus import Consensus
from rnamotif.learn.emissions import entropy_weighted
from rnamotif.learn.insertions import long_insertions
from rnamotif.learn.runs import Run, lay_out
from rnamotif.learn.trna import BEFORE_ANTICODON, anticodon_loop, with_anticodon
from rnamotif.motif import limits, model
from rnamotif.motif.gaps import Gap, Gaps, Skip
from rnamotif.motif.model import Close, Column, Helix, Length, Letter, Motif, Spacer, String
from rnamotif.motif.seed import PER_BIT, Corridor
from rnamotif.motif.significance import Cutoffs

REPLACED_BITS = 4.5
LEAST_BIAS, MOST_BIAS, BIAS_PER_POSITION = 3, 14, 0.1
"""The bits of skew that are free. Sequence of 30% GC has 0.12 at each position."""
DRIFT_SHARE, DRIFT_MARGIN, DRIFT_ROOT = 0.9, 1.2, 1.4
"""The usual drift is that of this share of the rows with a margin, or so many times the root of
the length."""
LEAST_BAND, BAND_ROOT = 31, 3
MOST_REACH = 160
"""Of the arms that a hit may lack at its ends."""
CUT_BITS = 3
"""Enough that a whole gene at a record's end is not taken for a cut one."""
LONGEST_WITH_SLACK = 250
"""A longer motif has letters enough to find its way, and pays dearly for a wide corridor."""
SLACK_BITS, SLACK_WITH_SPACERS = 12, 18
"""A long spacer lets a rough alignment borrow from a neighbour, so the best says less."""
CELLS_FOR_KNOTS = 400_000, 60_000
"""A second and a third crossing helix are kept up to these positions times the drift squared. Each
multiplies the work on a window that comes near to being a hit."""
GAP_DEPTH = 4.0
"""Gaps are rare, so for them an alignment counts for this many times more sequences."""
NOTICEABLE = 4
"""A gap cost that differs less from its element's usual one is not worth a word."""

_RARE_PAIR = 0.04
_IS_CANONICAL = np.array([a + b in model.CANONICAL for a, b in product(BASES, repeat=2)])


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
    profile = _Profile(consensus, runs, usual)
    parts: list[tuple[float, model.Part]] = []
    comments, numbers = {}, Counter[str]()
    for run in runs:
        kind = "knot" if run.is_knot else "stem" if run.three else "seq"
        numbers[kind] += 1
        element = profile.element(f"{kind}{numbers[kind]}", run)
        parts += [(run.five[0], element), *profile.spacers(element.name, run)]
        parts += [(run.three[-1], Close(element))] if isinstance(element, Helix) else []
        strands = (sorted(consensus.columns[[it[0], it[-1]]] + 1) for it in run[:2] if it)
        comments[element.name] = "columns " + " with ".join(range_text(*it) for it in strands)
    ends = {max(strand) for run in runs for strand in run[:2] if strand}
    for number, position in enumerate(sorted(ends & insertions.keys()), 1):
        parts.append((position + 0.75, Spacer(f"insertion{number}", insertions[position])))
    if len(parts) > limits.MAX_PARTS or len(consensus) > limits.MAX_BANDED_LENGTH:
        raise SequenceError(
            f"{alignment.name}: with {len(consensus):,} positions in {len(parts):,} strings and "
            f"strands it is too large for a motif, which has up to {limits.MAX_BANDED_LENGTH:,} in "
            f"{limits.MAX_PARTS:,}. Cut the alignment down to a domain."
        )
    cutoffs = Cutoffs(alignment.gathering, alignment.trusted, alignment.noise)
    motif = Motif(
        alignment.name,
        tuple(part for _, part in sorted(parts, key=lambda it: it[0])),
        description=alignment.description,
        accession=alignment.accession,
        clan=alignment.clan,
        rna_type=alignment.rna_type,
        ontology=alignment.ontology,
        bits=max(round(profile.best_score * PER_BIT) / PER_BIT, 0),
        cutoffs=cutoffs if cutoffs != Cutoffs() else None,
    )
    if (loop := anticodon_loop(motif)) is not None:
        first = motif.consensus_offsets[loop] + BEFORE_ANTICODON
        is_shared = consensus.base_counts([*range(first, first + 3)]).max(axis=1).min() > 0.9
        motif = with_anticodon(motif, anticodons_differ=not is_shared)
    return Fitted(for_genomes(motif, int(consensus.drifts.max())), comments, profile.pairing_bits)


def for_genomes(motif: Motif, drift: int) -> Motif:
    """With the lines that every learned motif has, for members that drift so far."""
    motif, length = with_optional_arms(motif), motif.consensus_offsets[-1]
    drift = max(drift, min(outer_reach(motif), MOST_REACH))
    runs = groupby(motif.parts, lambda it: isinstance(it, Spacer))
    longest = max(sum(it.extent[1] for it in run) * is_spacer for is_spacer, run in runs)
    # A seed may lie anywhere in a member, so the band must span all its diagonals.
    band = max(drift * DRIFT_MARGIN, longest + length**0.5, BAND_ROOT * length**0.5, LEAST_BAND)
    needs_slack = longest > 2 * LEAST_BAND and length <= LONGEST_WITH_SLACK
    return replace(
        motif.with_band(min(int(band) | 7, limits.MAX_CORRIDOR_BAND)),
        bias=PER_BIT * min(max(round(BIAS_PER_POSITION * length), LEAST_BIAS), MOST_BIAS),
        partial=PER_BIT * CUT_BITS,
        corridor=Corridor(PER_BIT * (SLACK_WITH_SPACERS if needs_slack else SLACK_BITS)),
    )


class _Profile:
    """Scores in bits, by position. Those of a pair are kept at its 5' position."""

    def __init__(self, consensus: Consensus, runs: list[Run], usual_drift: int) -> None:
        pairs = [pair for run in runs for pair in run.pairs]
        unpaired = [position for run in runs if not run.three for position in run.five]
        rows = len(consensus.weights)
        counts = consensus.base_counts(unpaired), consensus.pair_counts(pairs)
        emissions = entropy_weighted(*counts, rows)
        self._chances = dict(zip(unpaired, emissions.bases, strict=True))
        self._chances |= {
            five: _tidied(each) for (five, _), each in zip(pairs, emissions.pairs, strict=True)
        }
        self._best = {at: np.log2(p.max() * len(p)) for at, p in self._chances.items()}
        self.pairing_bits = sum(_mutual_information(each) for each in emissions.pairs)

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
        priors = [gap_prices.INSERTION[not each] for each in is_loop]
        self._insert = gap_prices.gap_prices(inserted, depth, priors)
        priors = [gap_prices.DELETION[each] for each in is_paired]
        self._delete = gap_prices.gap_prices(deleted, depth, priors)
        self.best_score = sum(map(self._score_of, runs))
        self._usual_drift = usual_drift

    def element(self, name: str, run: Run) -> String | Helix:
        size, chances = len(run.five), [self._chances[position] for position in run.five]
        skip = Skip(_quarters(self._score_of(run) + REPLACED_BITS), size)
        if run.is_knot:
            columns = tuple(Column(costs=_costs(each)) for each in chances)
            return Helix(name, columns, Length.free(size, size), size, mispair_cost=0, skip=skip)
        gaps = self._gaps(run)
        if not run.three:
            letters = tuple(Letter(_letter(each), costs=_costs(each)) for each in chances)
            return String(name, letters, gaps=gaps, skip=skip)
        columns = tuple(Column(*_letters(each), costs=_costs(each)) for each in chances)
        return Helix(name, columns, Length.free(size, size), gaps=gaps, skip=skip)

    def spacers(self, name: str, run: Run) -> Iterator[tuple[float, Spacer]]:
        """A crossing helix has no gaps, so a spacer takes what is inserted after its strands."""
        ends = {"5": run.five[-1], "3": run.three[0]} if run.is_knot else {}
        for strand, position in ends.items():
            first, further = self._insertion(position)
            length = Length(0, self._usual_drift, 0, 0, long=max(first, 2), cap=first + 3 * further)
            yield position + 0.5, Spacer(f"{name}-gap{strand}", length)

    def _score_of(self, run: Run) -> float:
        """At best."""
        own = sum(self._best[position] - self._delete.none[position] for position in run.five)
        return float(own - self._insert.none[[*run.five, *run.three]].sum())

    def _insertion(self, position: int) -> Gap:
        return Gap(*(_quarters(each[position]) for each in self._insert[:2]))

    def _gaps(self, run: Run) -> tuple[Gaps, ...]:
        inserts = _levelled([self._insertion(position) for position in (*run.five, *run.three)])
        deletes = []
        for position in run.five:
            best, (first, further, none) = (
                self._best[position],
                (it[position] for it in self._delete),
            )
            # The motif's score has paid `none` here, for not opening a deletion. One that is open
            # already never has that choice, so a further position gets it back.
            deletes.append(Gap(_quarters(best + first), _quarters(best + further - none)))
        size = len(run.five)
        threes: Sequence[Gap | None] = inserts[size:] if run.three else [None] * size
        return tuple(map(Gaps, inserts[:size], threes, _levelled(deletes)))


def _usual_drift(consensus: Consensus) -> int:
    order = np.argsort(consensus.drifts, kind="stable")
    reached = np.searchsorted(consensus.weights[order].cumsum(), DRIFT_SHARE)
    drift = max(consensus.drifts[order[reached]] * DRIFT_MARGIN, DRIFT_ROOT * len(consensus) ** 0.5)
    return min(max(int(drift) | 7, 15), limits.MAX_BAND)


def _quarters(bits: float) -> int:
    return max(round(PER_BIT * float(bits)), 1)


def _levelled(gaps: Sequence[Gap]) -> list[Gap]:
    """Those near the median become the median."""
    usual = Gap(*(sorted(costs)[len(gaps) // 2] for costs in zip(*gaps, strict=True)))

    def is_near(gap: Gap) -> bool:
        return abs(gap.open - usual.open) < NOTICEABLE and 2 * gap.extend > usual.extend

    return [usual if is_near(gap) else gap for gap in gaps]


def _tidied(pair: Floats) -> Floats:
    """Which of the rare mispairs were seen is noise, and one cost for all reads better."""
    rare = ~_IS_CANONICAL & (pair < _RARE_PAIR)
    return np.where(rare, pair[rare].sum() / max(rare.sum(), 1), pair)


def _costs(chances: Floats) -> tuple[int, ...]:
    return tuple(np.rint(PER_BIT * np.log2(chances.max() / chances)).astype(int).tolist())


def _letter(chances: Floats) -> int:
    """The bases that come within a bit of the likeliest. Three of them are no consensus."""
    likely = np.flatnonzero(2 * chances > chances.max())
    return int((1 << likely).sum()) if len(likely) < 3 else ANY


def _letters(pair: Floats) -> tuple[int, int]:
    grid = pair.reshape(4, 4)
    return _letter(grid.max(axis=1)), _letter(grid.max(axis=0))


def _mutual_information(pair: Floats) -> float:
    grid = pair.reshape(4, 4)
    return float((grid * np.log2(grid / np.outer(grid.sum(axis=1), grid.sum(axis=0)))).sum())
