"""Puts the letters of one motif's hits into common columns, element by element.

A hit is cut into the slots that `motif/alignment.py` describes, and a spacer has one slot. The
motif fixes the slots and their order. A slot is as wide as the most letters that any hit puts
there.
"""

from string import ascii_lowercase, ascii_uppercase

from rnamotif.motif.alignment import DELETED, positions_in
from rnamotif.motif.hit import INSERTED, Hit
from rnamotif.motif.model import (
    Close,
    Helix,
    Motif,
)

WUSS_PAIRS = ("<>", *map(str.__add__, ascii_uppercase, ascii_lowercase))


def slots(hit: Hit) -> list[list[str]]:
    """Returns the letters in each slot of each part. Insertions are in lower case."""
    found = [[""] * (2 * positions_in(part) + 1) for part in hit.model.parts]
    previous, slot = -1, 0
    for part, position, letter, mark in hit.alignment:
        previous, slot = part, slot if part == previous else 0
        if position:
            found[part][2 * position - 1] = "" if letter == DELETED else letter
            slot = 2 * position
        else:
            found[part][slot] += letter.lower() if mark == INSERTED else letter
    return found


def structure(motif: Motif) -> list[str]:
    """For each slot, its WUSS symbol."""
    symbols = []
    for part in motif.parts:
        symbol = "."
        if isinstance(part, Helix | Close):
            level = motif.bracket_levels[part.name]
            if level < len(WUSS_PAIRS):
                symbol = WUSS_PAIRS[level][isinstance(part, Close)]
        symbols += [".", symbol] * positions_in(part) + ["."]
    return symbols


def gaps(motif: Motif) -> list[str]:
    """For each slot, what fills it: a dash for a position left out, a dot beside an insertion."""
    return [gap for part in motif.parts for gap in [".", "-"] * positions_in(part) + ["."]]
