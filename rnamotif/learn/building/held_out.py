"""Samples an alignment's sequences, to stand for the members that a search will meet.

A motif scores the sequences that it was learned from too well. So parts of the alignment are held
out in turn, with their near copies, and are scored by a motif that is learned from the rest.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, product
from math import prod

import numpy as np

from rnamotif.constants import FLANK, FOLDS, HELD_OUT_LETTERS, HELD_OUT_MEMBERS, MEMBER_LETTERS
from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.building.consensus import pair_readings
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.seeding import Members, best_scores, open_seed
from rnamotif.motif.alphabet import BASES, BASES_OF, CODES
from rnamotif.motif.seed import PER_BIT
from rnamotif.scan.profile.seeds import Seeds


def flanked(sequence: str, flank: int, chooser: random.Random) -> str:
    left, right = ("".join(chooser.choices(BASES, k=flank)) for _ in range(2))
    return left + sequence + right


def sampled(alignment: Alignment, rows: Sequence[int], most: int) -> list[str]:
    """Returns up to `most` of these rows, but no fragment, each between random flanks."""
    chooser, whole = random.Random(0), [row for row in rows if not alignment.fragments[row]]
    chosen = chooser.sample(whole, min(len(whole), most))
    sequences = alignment.subset(chosen).sequences if chosen else []
    return [flanked(sequence, FLANK, chooser) for sequence in sequences]


def readings(alignment: Alignment) -> list[str]:
    """Returns what a lone row with IUPAC letters stands for, or a sample of that, and the row.

    Such a row is a consensus that somebody wrote, and its motif must find all that fits it.
    """
    row = alignment.codes[0].tolist()
    if alignment.rows[1:] or all(len(BASES_OF[code]) < 2 for code in row):
        return []
    pairs = [pair for pair in alignment.pairs if row[pair[0]] and row[pair[1]]]
    unpaired = sorted({*np.flatnonzero(row).tolist()}.difference(*pairs))
    choices: list[Sequence[tuple[int, ...]]] = [pair_readings(row[a], row[b]) for a, b in pairs]
    choices += ([(base,) for base in BASES_OF[row[column]]] for column in unpaired)
    chosen: Iterable[Iterable[tuple[int, ...]]] = product(*choices)
    if prod(map(len, choices)) > (most := MEMBER_LETTERS // len(row)):
        chooser = random.Random(0)
        chosen = ([*map(chooser.choice, choices)] for _ in range(most))
    order = np.argsort([*chain(*pairs), *unpaired])
    spelled = ([BASES[base] for base in chain(*bases)] for bases in chosen)
    return [*("".join(letters[at] for at in order) for letters in spelled), *alignment.sequences]


def held_out(alignment: Alignment, bits: float) -> Iterator[Members]:
    """Yields each held-out part. A member has weight 1 if it may reach this cutoff, and else 0."""
    distinct = np.unique(alignment.leaders)
    for fold in range(min(FOLDS, len(distinct)) if len(distinct) > 1 else 0):
        held = distinct[fold::FOLDS].tolist()
        others = np.flatnonzero(~np.isin(alignment.leaders, held)).tolist()
        with suppress(SequenceError):
            motif, _, pairing_bits = fit_motif(alignment.subset(others))
            most = min(HELD_OUT_MEMBERS, HELD_OUT_LETTERS // motif.consensus_offsets[-1] + 1)
            codes = [bytes(map(CODES.__getitem__, row)) for row in sampled(alignment, held, most)]
            members = Members(Seeds(motif), codes, np.zeros(len(codes)))
            # A rough alignment is quick. Perfect pairing adds about half as much again as the mean.
            rough = best_scores(members, open_seed(motif), "rough") / PER_BIT
            yield members._replace(weights=(rough + 1.5 * pairing_bits >= bits).astype(float))
