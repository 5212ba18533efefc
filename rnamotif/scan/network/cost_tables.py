"""Turns a string or helix that counts its errors into the look-up tables that the solver reads.

The solver calls each letter of a string, and each pair of a helix, a *row*. A row's table has an
entry for every nucleotide code, or for a pair every two codes. A code is a set of bases with a bit
for each, so there are 16, and code 0 is the barrier between records. An entry is RULED_OUT, or else
a cost shifted left by FLAG_BITS, with flags below it that say which kinds of error were made. The
solver counts those flags against the element's limits. For `string s R mismatches=1
mismatch-cost=3`:

    A, G or R                        cost 0
    C, U, N or any other code        cost 3, and the flag of a mismatch
    the barrier                      RULED_OUT

An ambiguous code does as badly as the worst of its bases. The exception is a motif that can be cut
at a contig's end. Each of its positions has a fifth cost, after those of the four bases, which all
ambiguous codes pay.
"""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import TypeVar

from rnamotif.motif.alphabet import ANY, BARRIER, BASES, BASES_OF, UNKNOWN
from rnamotif.motif.model import WOBBLE, Column, Helix, Length, Letter, Pairs, String
from rnamotif.wcsp.functions import PatternCost
from rnamotif.wcsp.structs import FLAG_BITS, MISMATCH_3, MISMATCH_5, MISPAIR, RULED_OUT

Position = TypeVar("Position", Letter, Column)

_PAIRS = [five + three for five in BASES for three in BASES]
_INDICES = [bases[0] if len(bases) == 1 else UNKNOWN for bases in BASES_OF]
_CODE_PAIRS = [(five, three) for five in range(16) for three in range(16)]


def string_cost(string: String, scope: tuple[int, ...]) -> PatternCost:
    """Returns the cost function of a string that lies between the two boundaries in `scope`."""
    rows: list[tuple[Letter, int]] = []
    for letter, run in groupby(string.letters):
        count = len(list(run))
        # Without indels, one row takes a whole run of optional letters.
        is_run = letter.optional and not string.indels
        rows += [(letter, count)] if is_run else [(letter, int(letter.optional))] * count
    tables, table_of = _shared([letter for letter, _ in rows], lambda row: _letter(string, row))
    fixed = sum(letter.code != ANY for letter in string.letters)
    return PatternCost(
        scope,
        tables,
        table_of,
        [optional for _, optional in rows],
        *string.extent,
        gaps=string.indels,
        gap_cost=string.indel_cost,
        gap_letters=string.inserted,
        mismatches=_binding(string.mismatches, fixed),
        deletions=string.deletions,
    )


def helix_cost(helix: Helix, scope: tuple[int, ...], loop: tuple[int, int]) -> PatternCost:
    """Returns the cost function of a helix, whose strands lie between the four boundaries in
    `scope`.

    `loop` is the least and the greatest distance between the strands.
    """
    columns = [helix.columns[index] for index in helix.alignment_order]
    tables, table_of = _shared(columns, lambda column: _column(helix, column))
    fixed = sum((column.five != ANY) + (column.three != ANY) for column in columns)
    return PatternCost(
        scope,
        tables,
        table_of,
        [int(column.optional) for column in columns],
        *helix.extent,
        gaps=helix.extent[1] - len(columns),
        gap_cost=helix.bulge_cost,
        gap_letters=helix.bulged,
        mismatches=_binding(helix.mismatches, fixed),
        mispairs=_binding(helix.mispairs, len(columns)),
        length_costs=[helix.length.cost(count) for count in range(len(columns) + 1)],
        loop=loop,
    )


def _binding(limit: int, possible: int) -> int | None:
    """Returns the limit if the solver must count errors against it, and otherwise None.

    The tables themselves enforce a limit of 0, and one that cannot be exceeded needs no count.
    """
    return limit if 0 < limit < possible else None


def _shared(
    rows: Sequence[Position], table: Callable[[Position], list[int]]
) -> tuple["array[int]", list[int]]:
    """Returns the tables of the distinct rows end to end, and where each row finds its own."""
    tables, offsets = array("q"), dict.fromkeys(rows, 0)
    for row in offsets:
        offsets[row] = len(tables)
        tables.extend(table(row))
    return tables, [offsets[row] for row in rows]


def _worst(by_base: Sequence[int]) -> list[int]:
    """Spreads a value for each base over the 16 codes. A fifth value is for all ambiguous ones."""
    if len(by_base) > UNKNOWN:
        return [by_base[index] for index in _INDICES]
    return [max((by_base[base] for base in bases), default=0) for bases in BASES_OF]


@lru_cache(256)
def _worst_of_pairs(by_pair: tuple[int, ...]) -> list[int]:
    """Does the same for pairs: from 16 values, or 25 with unknown letters, to 256."""
    if len(by_pair) > len(_PAIRS):
        return [by_pair[5 * five + three] for five in _INDICES for three in _INDICES]
    by_five = [_worst(by_pair[start : start + 4]) for start in range(0, 16, 4)]
    # This builds the rows of the codes in order: none, A, C, A or C, G, A or G, and so on.
    rows = [[0] * 16]
    for row in by_five:
        rows += [list(map(max, row, earlier)) for earlier in rows]
    return [value for row in rows for value in row]


def _may_be(pairs: Pairs) -> list[int]:
    """Returns, for every two codes, whether they can be read as one of these pairs."""
    return _worst_of_pairs(tuple(int(pair in pairs) for pair in _PAIRS))


def _letter(string: String, letter: Letter) -> list[int]:
    """Returns the table of one letter of a string."""
    entries = []
    for code, cost in enumerate(_worst(letter.costs or (0,) * 4)):
        wrong = bool(code & ~letter.code)
        allowed = code != BARRIER and wrong <= string.mismatches
        entry = (cost + wrong * string.mismatch_cost) << FLAG_BITS | wrong * MISMATCH_5
        entries.append(entry if allowed else RULED_OUT)
    return entries


def _column(helix: Helix, column: Column) -> list[int]:
    """Returns the table of one pair of a helix."""
    # The columns of a learned helix differ only in their costs, so the rest is cached. The fields
    # that do not matter are blanked, so that many helices share that entry.
    rules = replace(helix, name="", columns=(), length=Length.free(0, 0))
    entries = _unpriced_column(rules, column.five, column.three)
    if not column.costs:
        return entries
    priced = zip(entries, _worst_of_pairs(column.costs), strict=True)
    return [entry if entry == RULED_OUT else entry + (cost << FLAG_BITS) for entry, cost in priced]


@lru_cache(256)
def _unpriced_column(helix: Helix, five_code: int, three_code: int) -> list[int]:
    """Returns the table of a pair from the helix's rules, without the costs of its position."""
    entries = []
    facts = zip(_may_be(frozenset(_PAIRS) - helix.pairs), _may_be(WOBBLE), strict=True)
    for (five, three), (unpaired, wobble) in zip(_CODE_PAIRS, facts, strict=True):
        wrong_five, wrong_three = bool(five & ~five_code), bool(three & ~three_code)
        if wrong_three and helix.close_mismatch_is_mispair:
            unpaired, wrong_three = 1, False
        wrong = wrong_five + wrong_three
        if BARRIER in (five, three) or wrong > helix.mismatches or unpaired > helix.mispairs:
            entries.append(RULED_OUT)
            continue
        cost = wrong * helix.mismatch_cost
        cost += helix.mispair_cost if unpaired else wobble * helix.wobble_cost
        flags = wrong_five * MISMATCH_5 | wrong_three * MISMATCH_3 | unpaired * MISPAIR
        entries.append(cost << FLAG_BITS | flags)
    return entries
