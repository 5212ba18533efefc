"""Relaxes pieces to the hard limits that a packed stage can test, with no costs at all.

A packed word has a set of wrong bases for each letter, and allows up to three of them. A packed
stem forbids some bases on each strand, and allows up to three columns that are not a pair. Costs
give such limits too: with a max-cost of 5, at most one letter can cost 3 or more.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import product

from rnamotif.scan.exact.filter import structs
from rnamotif.scan.exact.filter.pieces import NEVER, Contact, Piece, Row, Stem, Word, as_gap
from rnamotif.scan.exact.filter.selectivity import Selectivity

WATSON_CRICK = frozenset({(0, 3), (1, 2), (2, 1), (3, 0)})
WITH_WOBBLE = WATSON_CRICK | {(2, 3), (3, 2)}
PAIRS = tuple(product(range(4), repeat=2))

IsWrong = Callable[[int, int], bool]
"""Whether a cost and a number of errors count against the limit."""


def hardened(piece: Piece, bound: int, selectivity: Selectivity) -> Piece:
    """Returns the most selective packed form. `selectivity` must be that for a bound of 0."""
    is_stem = isinstance(piece, Stem)
    if not isinstance(piece, Word) or isinstance(piece, Contact) or (piece.gaps and not is_stem):
        return as_gap(piece)
    choices = [_limited(piece, *limit) for limit in _limits(piece, bound)]
    best = min(choices, key=lambda word: selectivity.of(word)[0])
    return as_gap(piece) if all(row.is_free for rows in best.variants for row in rows) else best


def _limits(word: Word, bound: int) -> Iterator[tuple[int, IsWrong]]:
    yield 0, lambda cost, _: cost == NEVER
    if 0 < word.errors <= structs.MOST_PACKED_ERRORS:
        yield word.errors, lambda cost, errors: cost == NEVER or errors > 0
    costs = {cost for rows in word.variants for row in rows for cost in row.costs} - {0, NEVER}
    for count in {bound // cost for cost in costs}:
        if count <= structs.MOST_PACKED_ERRORS:
            yield count, _costs_more_than(bound // (count + 1))


def _costs_more_than(least: int) -> IsWrong:
    return lambda cost, _: cost > least


def _limited(word: Word, errors: int, is_wrong: IsWrong) -> Word:
    @cache
    def harden(row: Row) -> Row:
        wrong = [*map(is_wrong, *row)]
        forbidden = [False] * len(wrong)
        if isinstance(word, Stem):
            wrong, forbidden = _unpaired(wrong), _has_forbidden_letter(row)
        return Row(
            costs=tuple(
                NEVER * (a or (b and not errors)) for a, b in zip(forbidden, wrong, strict=True)
            ),
            errors=bytes(wrong) if errors else bytes(len(wrong)),
        )

    variants = [[*map(harden, rows)] for rows in word.variants]
    word = replace(word, variants=variants, errors=errors, gap_cost=0)
    if isinstance(word, Stem):
        return replace(word, column_costs=(0,) * len(word.column_costs))
    return word


def _unpaired(wrong: list[bool]) -> list[bool]:
    """Returns the pairs outside the strictest kind of pairing that holds all that are right."""
    right = {pair for pair, is_wrong in zip(PAIRS, wrong, strict=True) if not is_wrong}
    kind = next(kind for kind in (WATSON_CRICK, WITH_WOBBLE, set(PAIRS)) if right <= kind)
    return [pair not in kind for pair in PAIRS]


def _allowed_letters(row: Row) -> tuple[set[int], set[int]]:
    allowed = [pair for pair, cost in zip(PAIRS, row.costs, strict=True) if cost != NEVER]
    return {five for five, _ in allowed}, {three for _, three in allowed}


def _has_forbidden_letter(row: Row) -> list[bool]:
    fives, threes = _allowed_letters(row)
    return [five not in fives or three not in threes for five, three in PAIRS]


def packed_row(row: Row) -> bytes:
    """Returns a hardened letter or column as the kernels read it."""
    packed = bytearray(structs.PACKED_ROW_SIZE)
    wrong = [cost == NEVER or errors > 0 for cost, errors in zip(*row, strict=True)]
    if len(wrong) == len(PAIRS):
        fives, threes = _allowed_letters(row)
        unpaired = _unpaired(wrong)
        packed[structs.MUST_PAIR] = any(unpaired)
        packed[structs.NO_WOBBLE] = unpaired[PAIRS.index((2, 3))]
        packed[structs.TESTS_LETTERS] = len(fives) + len(threes) < 8
        packed[structs.THREE_TEST : structs.THREE_TEST + 4] = _test(
            [n not in threes for n in range(4)]
        )
        wrong = [base not in fives for base in range(4)]
    packed[structs.FIVE_TEST : structs.FIVE_TEST + 4] = _test(wrong)
    return bytes(structs.DEAD * flag for flag in packed)


def _test(wrong: list[bool]) -> list[bool]:
    """Returns the four bits from which the kernel computes this set of bases."""
    a, c, g, u = wrong
    return [a, a ^ c, a ^ g, a ^ c ^ g ^ u]
