"""Members of a family as a motif sees them that was learned without them and their near copies."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.seeding import Members, best_scores, open_seed
from rnamotif.motif.alphabet import BASES, CODES
from rnamotif.motif.seed import PER_BIT
from rnamotif.scan.profile.seeds import Seeds

FOLDS, MOST_MEMBERS, MOST_LETTERS = 3, 32, 12_000
FLANK = 20


def flanked(sequence: str, flank: int, chooser: random.Random) -> str:
    left, right = ("".join(chooser.choices(BASES, k=flank)) for _ in range(2))
    return left + sequence + right


def sampled(alignment: Alignment, rows: Sequence[int], most: int) -> list[str]:
    """Some of these rows that are no fragments, each between random flanks."""
    chooser, whole = random.Random(0), [row for row in rows if not alignment.fragments[row]]
    chosen = chooser.sample(whole, min(len(whole), most))
    sequences = alignment.subset(chosen).sequences if chosen else []
    return [flanked(sequence, FLANK, chooser) for sequence in sequences]


def held_out(alignment: Alignment, bits: float) -> Iterator[Members]:
    """A member has weight 1 if it may still score so many bits, and else 0."""
    leaders, folds = alignment.leaders, []
    for number in range(min(FOLDS, len(distinct := np.unique(leaders)))):
        folds.append(np.isin(leaders, distinct[number::FOLDS]))
    for is_held in folds if folds[1:] else ():
        with suppress(SequenceError):
            fitted = fit_motif(alignment.subset(np.flatnonzero(~is_held).tolist()))
            most = min(MOST_MEMBERS, MOST_LETTERS // fitted.motif.consensus_offsets[-1] + 1)
            letters = sampled(
                alignment, np.intersect1d(np.flatnonzero(is_held), distinct).tolist(), most
            )
            codes = [bytes(map(CODES.__getitem__, it)) for it in letters]
            members = Members(Seeds(fitted.motif), codes, np.zeros(len(codes)))
            rough = best_scores(members, open_seed(fitted.motif), "rough") / PER_BIT
            yield members._replace(
                weights=(rough + 1.5 * fitted.pairing_bits >= bits).astype(float)
            )
