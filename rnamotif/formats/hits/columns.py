"""Puts the letters of one motif's hits into common columns, element by element.

A hit is cut into slots. The motif fixes the slots and their order, and a slot is as wide as
the most letters that any hit puts there.
"""

from collections.abc import Sequence
from functools import lru_cache
from string import ascii_lowercase, ascii_uppercase

from rnamotif.formats.hits.deletions import kept_positions
from rnamotif.motif.alphabet import BASES_OF, CODES
from rnamotif.motif.hit import INSERTED, MISMATCHED, Hit
from rnamotif.motif.model import (
    Close,
    Helix,
    Letter,
    Motif,
    Multiplex,
    Part,
    Spacer,
    Strand,
    String,
)

MISSING = "-"
"""A letter that is cut off."""
WUSS_PAIRS = ("<>", *map(str.__add__, ascii_uppercase, ascii_lowercase))


def slots(hit: Hit) -> list[str]:
    """A string or helix strand of n positions has 2n + 1 slots: each position, with room for
    insertions (in lower case) on both sides. A spacer has one."""
    found, whole = [], hit.uncut
    five, three, _ = hit.overhang or ("", "", ())
    sequence = MISSING * len(five) + hit.sequence + MISSING * len(three)
    for part, left, right in zip(
        hit.model.parts, whole.boundaries, whole.boundaries[1:], strict=False
    ):
        letters, marks = sequence[left:right], whole.marks[left:right]
        if isinstance(part, Spacer):
            found.append(letters.replace(MISSING, ""))
        elif isinstance(part, Close):
            # Both strands count from the outermost pair, so that partners share a column pair.
            positions = _positions(part.helix, whole, left, right)
            inwards = _spread(letters[::-1], marks[::-1], positions, positions_in(part))
            found += (slot[::-1] for slot in reversed(inwards))
        else:
            found += _spread(
                letters, marks, _positions(part, whole, left, right), positions_in(part)
            )
    return found


def _positions(
    part: String | Helix | Multiplex | Strand, hit: Hit, left: int, right: int
) -> Sequence[int]:
    """Those of the letters between two boundaries that are not inserted."""
    letters, marks = hit.sequence[left:right], hit.marks[left:right]
    if isinstance(part, Multiplex | Strand):
        first = positions_in(part) - len(letters) if part.is_backward else 0
        return range(first, first + len(letters))
    if part.gaps:
        return kept_positions(part, hit)
    if isinstance(part, String):
        return _string_positions(part, letters, marks)
    return _helix_positions(part, marks)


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


def positions_in(part: Part) -> int:
    if isinstance(part, Spacer):
        return 0
    if isinstance(part, String):
        return len(part.letters)
    if isinstance(part, Multiplex | Strand):
        return part.extent[1]
    return len((part if isinstance(part, Helix) else part.helix).columns)


def _spread(letters: str, marks: str, positions: Sequence[int], size: int) -> list[str]:
    """`positions` are those of the letters that are not inserted."""
    row = [""] * (2 * size + 1)
    slot, remaining = -1, iter(positions)
    for letter, mark in zip(letters, marks, strict=True):
        if mark == INSERTED:
            row[slot + 1] += letter.lower().strip(MISSING)
        else:
            slot = 2 * next(remaining) + 1
            row[slot] = letter
    return row


def _helix_positions(helix: Helix, marks: str) -> Sequence[int]:
    """The innermost optional columns are the first to be left out."""
    left_out = len(helix.columns) - len(marks) + marks.count(INSERTED)
    if not left_out:
        return range(len(helix.columns))
    unused = [index for index, column in enumerate(helix.columns) if column.optional][-left_out:]
    return [index for index in range(len(helix.columns)) if index not in unused]


def _string_positions(string: String, letters: str, marks: str) -> Sequence[int]:
    if len(letters) - marks.count(INSERTED) == len(string.letters):
        return range(len(string.letters))
    kept = [(CODES[x], mark) for x, mark in zip(letters, marks, strict=True) if mark != INSERTED]
    return _cheapest_positions(string, tuple(kept))


@lru_cache(4096)
def _cheapest_positions(string: String, kept: tuple[tuple[int, str], ...]) -> tuple[int, ...]:
    """A hit does not say which pattern letters it left out: find those that explain its marks."""
    spare = len(string.letters) - len(kept)
    # By the number of pattern letters left out: (marks unexplained, cost, positions taken).
    best: dict[int, tuple[int, int, tuple[int, ...]]] = {0: (0, 0, ())}
    for position, letter in enumerate(string.letters):
        before, best = best, {}
        for left_out, (faults, cost, taken) in before.items():
            choices = []
            if len(taken) < len(kept):
                fault, price = _fit(letter, *kept[len(taken)])
                choices.append((left_out, (faults + fault, cost + price, (*taken, position))))
            if left_out < spare:
                fault = not (letter.optional or (string.indels and string.deletions))
                price = 0 if letter.optional else string.indel_cost
                choices.append((left_out + 1, (faults + fault, cost + price, taken)))
            for key, choice in choices:
                best[key] = min(best.get(key, choice), choice)
    return best[spare][2]


def _fit(letter: Letter, code: int, mark: str) -> tuple[int, int]:
    fault = bool(code & ~letter.code) != (mark == MISMATCHED)
    costs = letter.costs or (0,) * 4
    return fault, max(costs[base] for base in BASES_OF[code])
