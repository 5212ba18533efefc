"""An alignment's runs of columns as a motif's elements, with their costs and hard limits."""

from collections import Counter
from itertools import pairwise

import numpy as np

from rnamotif.alphabet import ANY, CODES
from rnamotif.errors import SequenceError
from rnamotif.learn import profile
from rnamotif.learn.alignment import Alignment, Flags, Floats
from rnamotif.learn.layout import Run, lay_out, spacer_lengths
from rnamotif.learn.lengths import fit_length, quantile
from rnamotif.motif.model import (
    CANONICAL,
    Close,
    Column,
    Helix,
    Length,
    Letter,
    Motif,
    Part,
    Spacer,
    String,
)

_PAIRS = np.zeros((16, 16), bool)
for _five, _three in CANONICAL:
    _PAIRS[CODES[_five], CODES[_three]] = True


def fit_motif(alignment: Alignment) -> Motif:
    """Without max-cost."""
    runs = lay_out(alignment)
    if not runs:
        raise SequenceError(f"{alignment.name}: no column is conserved enough to build a motif on")
    numbers: Counter[str] = Counter()

    def name(kind: str) -> str:
        numbers[kind] += 1
        return f"{kind}{numbers[kind]}"

    parts: list[Part] = []
    closing: dict[int, Helix] = {}
    for previous, run in pairwise([runs[0], *runs]):
        if run.after_spacer:
            parts.append(_spacer(name("gap"), alignment, previous, run))
        outermost = run in (runs[0], runs[-1]) or runs[-1].columns[-1] in run.partners
        if not run.partners:
            parts.append(_string(name("seq"), alignment, run, outermost))
        elif run.columns[0] in closing:
            parts.append(Close(closing[run.columns[0]]))
        else:
            closing[run.partners[-1]] = _helix(name("stem"), alignment, run, outermost)
            parts.append(closing[run.partners[-1]])
    return Motif(alignment.name, tuple(parts), description=alignment.description)


def _spacer(name: str, alignment: Alignment, left: Run, right: Run) -> Spacer:
    whole = alignment.covered[:, [left.columns[-1], right.columns[0]]].all(axis=1)
    lengths = spacer_lengths(alignment, left, right)
    return Spacer(name, fit_length(lengths[whole], alignment.weights[whole]))


def _string(name: str, alignment: Alignment, run: Run, firm: bool) -> String:
    columns = [profile.base_frequencies(alignment, column) for column in run.columns]
    letters = tuple(Letter(_consensus(column), costs=profile.costs(column)) for column in columns)
    pattern = np.array([letter.code for letter in letters])
    codes = alignment.codes[:, run.columns]
    wrong = (pattern != ANY) & (codes & pattern == 0)
    most = int((pattern != ANY).sum())
    limit = min(_limit(alignment, wrong), most) if firm else most
    return String(name, letters, mismatches=limit, mismatch_cost=0 if limit else 1)


def _helix(name: str, alignment: Alignment, run: Run, firm: bool) -> Helix:
    columns = []
    for five, three in zip(run.columns, run.partners, strict=True):
        pairs = profile.pair_frequencies(alignment, five, three)
        columns.append(Column(costs=profile.costs(pairs)))
    size = len(columns)
    wrong = ~_PAIRS[alignment.codes[:, run.columns], alignment.codes[:, run.partners]]
    limit = min(_limit(alignment, wrong), size) if firm else size
    return Helix(name, tuple(columns), Length.free(size, size), mispairs=limit, mispair_cost=0)


def _consensus(frequencies: Floats) -> int:
    """The IUPAC code of the one or two bases that most rows have."""
    first, second = np.argsort(-frequencies, kind="stable")[:2].tolist()
    if frequencies[first] >= 0.6:
        return 1 << first
    return 1 << first | 1 << second if frequencies[[first, second]].sum() >= 0.8 else ANY


def _limit(alignment: Alignment, wrong: Flags) -> int:
    """A hard limit on errors that leaves room for members worse than nearly every row."""
    errors = quantile(wrong.sum(axis=1), alignment.weights, 0.99)
    return errors + 1 + wrong.shape[1] // 8
