"""Predicts a structure for an alignment that has none, with ViennaRNA."""

import random
from dataclasses import replace
from importlib.util import find_spec

from rnamotif.constants import MOST_FOLDED_ROWS
from rnamotif.errors import RnamotifError
from rnamotif.formats.alignments.alignment import NO_STRUCTURE, Alignment
from rnamotif.formats.drawings.dot_bracket import base_pairs
from rnamotif.learn.building.consensus import Consensus
from rnamotif.motif.alphabet import LETTERS
from rnamotif.motif.limits import MAX_BANDED_LENGTH


def can_fold() -> bool:
    return find_spec("RNA") is not None


def folded(alignment: Alignment) -> Alignment:
    """Adds the pairs that RNAalifold predicts, or RNAfold for one row, unless it has pairs."""
    try:
        import RNA
    except ImportError:
        raise RnamotifError(
            '--fold needs ViennaRNA: run pip install ".[vienna]" in rnamotif\'s source folder'
        ) from None
    if alignment.pairs:
        return replace(alignment, notes=(*alignment.notes, "it has a structure, which is kept"))
    # To RNAalifold, the missing end of a fragment speaks against every pair there.
    rows = alignment.codes[~alignment.fragments | alignment.fragments.all()].tolist()
    columns = Consensus(alignment).columns.tolist()
    if not 0 < len(columns) <= MAX_BANDED_LENGTH:
        return alignment
    rows = random.Random(0).sample(rows, min(len(rows), MOST_FOLDED_ROWS))
    texts = ["".join(LETTERS[row[at]] for at in columns).replace("T", "U") for row in rows]
    model = RNA.md()
    model.noLP = 1
    structure, _ = RNA.fold_compound(texts if texts[1:] else texts[0], model).mfe()
    pairs = tuple(sorted((columns[five], columns[three]) for five, three in base_pairs(structure)))
    notes = (note for note in alignment.notes if note != NO_STRUCTURE)
    note = f"ViennaRNA predicts {len(pairs):,} base pair{'s' * (len(pairs) != 1)}"
    return replace(alignment, pairs=pairs, notes=(*notes, note))
