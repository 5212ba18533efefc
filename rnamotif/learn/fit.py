"""An alignment's runs of columns as a motif's elements, with their costs and hard limits."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rnamotif.alphabet import ANY, CODES
from rnamotif.descriptors.des.writer import range_text
from rnamotif.errors import SequenceError
from rnamotif.learn import profile
from rnamotif.learn.alignment import Alignment, Flags, Floats
from rnamotif.learn.lengths import fit_length, quantile
from rnamotif.learn.segments import Run, lay_out, spacer_lengths
from rnamotif.motif import model
from rnamotif.motif.limits import MAX_LENGTH
from rnamotif.motif.model import Close, Helix, Motif, Spacer, String

INDEL_COST = 7 * profile.UNITS_PER_BIT
"""For one that was seen in too few rows to get a spacer, or in none: about one in a hundred."""
SHORTEST_WITH_INDEL = 4
FIRM_SHARE = 0.9
"""The limits at a motif's ends lie a little above the errors of this share of the rows."""
ENOUGH_BITS = 28
"""About what makes a typical member rarer than one chance hit in 100 Mnt."""
WORTH_ROWS = 8
"""The bits that leaving rows out must gain."""

_PAIRS = np.zeros((16, 16), bool)
for _pair in model.CANONICAL:
    _PAIRS[CODES[_pair[0]], CODES[_pair[1]]] = True


class Fitted(NamedTuple):
    motif: Motif
    """Without max-cost."""
    comments: dict[str, str]
    """By element name: where in the alignment it comes from."""
    notes: tuple[str, ...] = ()
    """What of the alignment was left out."""


def fit_motif(alignment: Alignment) -> Fitted:
    layout, notes = lay_out(alignment), []
    if layout.bits < ENOUGH_BITS and 0 < len(rows := alignment.complete_rows()) < len(
        alignment.rows
    ):
        # A few rows that lack whole arms can hide what all the others share.
        complete = alignment.subset(rows)
        if (better := lay_out(complete)).bits > layout.bits + WORTH_ROWS:
            notes.append(
                f"Only {len(rows)} of the {len(alignment.rows)} sequences are used: "
                "the others lack much of the RNA."
            )
            alignment, layout = complete, better
    if not (runs := layout.runs):
        raise SequenceError(f"{alignment.name}: no column is conserved enough to build a motif on")
    if layout.is_domain:
        notes.append(
            "The whole RNA is too large for one motif, so this is its most telling domain: columns "
            f"{runs[0].columns[0] + 1}..{runs[-1].columns[-1] + 1} of {len(alignment.rows[0])}."
        )
    return Fitted(*_assemble(alignment, runs), tuple(notes))


def _assemble(alignment: Alignment, runs: list[Run]) -> tuple[Motif, dict[str, str]]:
    parts: list[model.Part] = []
    comments: dict[str, str] = {}
    numbers: Counter[str] = Counter()

    def name(kind: str, comment: str) -> str:
        numbers[kind] += 1
        comments[new := f"{kind}{numbers[kind]}"] = comment
        return new

    closing: dict[int, Helix] = {}
    ends = {runs[0].columns[0], runs[-1].columns[-1]}
    for previous, run in pairwise([runs[0], *runs]):
        if run.after_spacer:
            lengths, weights = spacer_lengths(alignment, previous.columns, run.columns)
            seen = f"seen: {range_text(lengths.min(), lengths.max())} nt"
            parts.append(Spacer(name("gap", seen), fit_length(lengths, weights)))
        firm = not ends.isdisjoint(run.columns + run.partners)
        if not run.partners:
            parts.append(_string(name("seq", _origin(run)), alignment, run, firm))
        elif run.columns[0] in closing:
            parts.append(Close(closing[run.columns[0]]))
        else:
            closing[run.partners[-1]] = _helix(name("stem", _origin(run)), alignment, run, firm)
            parts.append(closing[run.partners[-1]])
    motif = Motif(alignment.name, tuple(parts), description=alignment.description)
    _check_length(motif)
    return motif, comments


def _check_length(motif: Motif) -> None:
    if motif.extent[1] > MAX_LENGTH:
        raise SequenceError(
            f"{motif.name}: the motif would pass the limit of {MAX_LENGTH:,} nt. "
            "Cut the alignment down to a conserved domain"
        )


def _origin(run: Run) -> str:
    strands = (range_text(min(s) + 1, max(s) + 1) for s in (run.columns, run.partners) if s)
    return f"column{'s' * (len(run.columns + run.partners) > 1)} {' with '.join(strands)}"


def _string(name: str, alignment: Alignment, run: Run, firm: bool) -> String:
    columns = [profile.base_frequencies(alignment, column) for column in run.columns]
    letters = tuple(model.Letter(_consensus(each), costs=profile.costs(each)) for each in columns)
    pattern = np.array([letter.code for letter in letters])
    wrong = (alignment.codes[:, run.columns] & pattern == 0)[:, pattern != ANY]
    limit = _limit(alignment, wrong, firm)
    string = String(name, letters, mismatches=limit, mismatch_cost=0 if limit else 1)
    if firm or len(letters) < SHORTEST_WITH_INDEL:
        return string
    return replace(string, indels=1, indel_cost=INDEL_COST)


def _helix(name: str, alignment: Alignment, run: Run, firm: bool) -> Helix:
    columns = tuple(
        model.Column(costs=profile.costs(profile.pair_frequencies(alignment, five, three)))
        for five, three in zip(run.columns, run.partners, strict=True)
    )
    wrong = ~_PAIRS[alignment.codes[:, run.columns], alignment.codes[:, run.partners]]
    length = model.Length.free(len(columns), len(columns))
    return Helix(name, columns, length, mispairs=_limit(alignment, wrong, firm), mispair_cost=0)


def _consensus(frequencies: Floats) -> int:
    """The IUPAC code of the one or two bases that most rows have."""
    first, second = np.argsort(-frequencies, kind="stable")[:2].tolist()
    if frequencies[first] >= 0.55:
        return int(1 << first)
    return int(1 << first | 1 << second) if frequencies[[first, second]].sum() >= 0.8 else ANY


def _limit(alignment: Alignment, wrong: Flags, firm: bool) -> int:
    """The errors allowed. Inside a motif any number is, and costs alone decide.

    At its ends a limit keeps a strong hit from also being reported with every nearby end.
    """
    positions: int = wrong.shape[1]
    if not firm:
        return positions
    seen = quantile(wrong.sum(axis=1), alignment.weights, FIRM_SHARE)
    return min(seen + 1 + positions // 6, positions)
