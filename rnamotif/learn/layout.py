"""Which columns become strings and helices, and where spacers go between them.

Strings and helices have one length, which makes them cheap to scan for. So they take only the
columns that nearly every row has, and end wherever rows differ in length.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rnamotif.learn.alignment import Alignment, Flags, Integers
from rnamotif.learn.profile import base_frequencies, information, pair_frequencies

GAP_BITS = 12
"""About what a row loses when a deletion shifts part of an element out of register."""
RARE_INSERTION = 0.02
"""Up to this share of the rows, an insertion gets no spacer."""
FLANK_BITS = 0.15
IDLE_BITS = 0.25


@dataclass(frozen=True)
class Run:
    """The columns of a string or of one strand of a helix."""

    columns: tuple[int, ...]
    partners: tuple[int, ...]
    """The column that each pairs with. Empty in a string."""
    after_spacer: bool


def lay_out(alignment: Alignment) -> list[Run]:
    """5' to 3'. Empty if no column is worth keeping."""
    partner, bits = _worthwhile_columns(alignment)
    columns = _trim_flanks(sorted(bits), partner, bits)
    columns = _widen_spacers(alignment, columns, partner, bits)
    spaced = {b for a, b in pairwise(columns) if _needs_spacer(alignment, a, b)}
    following = dict(pairwise(columns))

    def continues(a: int, b: int) -> bool:
        if a in partner and b in partner:
            stacked = following.get(partner[b]) == partner[a] and partner[a] != b
            return stacked and not {b, partner[a]} & spaced
        return a not in partner and b not in partner and b not in spaced

    groups = [[column] for column in columns[:1]]
    for a, b in pairwise(columns):
        if continues(a, b):
            groups[-1].append(b)
        else:
            groups.append([b])
    return [
        Run(tuple(group), tuple(partner[c] for c in group if c in partner), group[0] in spaced)
        for group in groups
    ]


def _worthwhile_columns(alignment: Alignment) -> tuple[dict[int, int], dict[int, float]]:
    """The pairs, both ways, and the bits that each column gives beyond what its gaps lose."""
    deleted = alignment.covered & ~alignment.present

    def loss(*columns: int) -> float | None:
        share = alignment.share(deleted[:, columns].any(axis=1))
        present = alignment.share(alignment.present[:, columns].all(axis=1))
        return GAP_BITS * share if present >= 0.5 else None

    partner, bits = {}, {}
    for five, three in alignment.pairs:
        if (lost := loss(five, three)) is not None:
            gain = information(pair_frequencies(alignment, five, three)) - lost
            if gain > 0:
                partner |= {five: three, three: five}
                bits |= {five: gain / 2, three: gain / 2}
    for column in range(alignment.codes.shape[1]):
        if column not in partner and (lost := loss(column)) is not None:
            gain = information(base_frequencies(alignment, column)) - lost
            if gain > 0 or lost < GAP_BITS * RARE_INSERTION:
                bits[column] = gain
    return partner, bits


def _trim_flanks(columns: list[int], partner: dict[int, int], bits: dict[int, float]) -> list[int]:
    """Drop from each end the unpaired stretch that says too little for its length."""
    for _ in range(2):
        flank = next((i for i, c in enumerate(columns) if c in partner), len(columns))
        gains = np.cumsum([0, *(bits[column] - FLANK_BITS for column in columns[:flank])])
        columns = columns[int(gains.argmin()) :][::-1]
    return columns


def _widen_spacers(
    alignment: Alignment, columns: list[int], partner: dict[int, int], bits: dict[int, float]
) -> list[int]:
    """Give a spacer the idle columns beside it, so that it can be shorter than any row has it."""
    for _ in range(2):
        kept = columns[:1]
        for column in columns[1:]:
            idle = column not in partner and bits[column] < IDLE_BITS and column != columns[-1]
            if not (idle and _needs_spacer(alignment, *sorted((kept[-1], column)))):
                kept.append(column)
        columns = kept[::-1]
    return columns


def _needs_spacer(alignment: Alignment, left: int, right: int) -> bool:
    between: Flags = alignment.present[:, left + 1 : right].any(axis=1)
    return alignment.share(between) > RARE_INSERTION


def spacer_lengths(alignment: Alignment, left: Run, right: Run) -> Integers:
    """For each row, the room between two runs when each lies where most of its letters do."""
    before = np.cumsum(alignment.present, axis=1) - alignment.present

    def start(run: Run) -> Integers:
        starts = before[:, run.columns] - np.arange(len(run.columns))
        return np.sort(starts, axis=1)[:, len(run.columns) // 2]

    return np.maximum(start(right) - start(left) - len(left.columns), 0)
