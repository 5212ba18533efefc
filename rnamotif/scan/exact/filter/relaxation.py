"""A motif relaxed to a chain of gaps, words and helix strands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, groupby, pairwise, product
from math import gcd, prod
from typing import TypeVar

from rnamotif.motif.alphabet import ANY
from rnamotif.motif.model import (
    Close,
    Column,
    Helix,
    Length,
    Letter,
    Motif,
    Multiplex,
    Spacer,
    Strand,
    String,
)
from rnamotif.motif.outcomes import Outcome, column_outcomes, letter_outcomes
from rnamotif.scan.exact.filter.contacts import contacts
from rnamotif.scan.exact.filter.pieces import NEVER, Budget, Gap, Piece, Row, Stem, Word, rigid_word
from rnamotif.scan.exact.filter.structs import DEAD

W = TypeVar("W", bound=Word)

MAX_VARIANTS = 8
FEWEST_IN_CORE = 4
SECTION, MAX_SECTIONS = 8, 8
"""A string without gaps is cut into words of so many letters, so that a stage can test a part."""


class Chain:
    def __init__(self, motif: Motif, max_cost: int | None) -> None:
        self._build(motif, Budget(max_cost))
        # Costs of 100, 200 and 500 fit a byte without loss, as 1, 2 and 5.
        if self.bound >= DEAD and (unit := gcd(*self._costs())) > 1:
            self._build(motif, Budget(max_cost, unit))

    def _costs(self) -> set[int]:
        costs = set[int]()
        for piece in self.pieces:
            if isinstance(piece, Gap):
                costs.update(piece.costs)
            else:
                costs.update(*(row.costs for rows in piece.variants for row in rows))
                costs.update([piece.gap_cost], getattr(piece, "column_costs", ()))
        return costs - {NEVER}

    def _build(self, motif: Motif, budget: Budget) -> None:
        self.bound = budget.bound
        self.pieces: list[Piece] = []
        self.boundaries = [0]
        """For each boundary of the motif, the pieces before it."""
        strands: dict[str, list[Piece]] = {}
        standing = contacts(motif, budget)
        for index, part in enumerate(motif.parts):
            self.pieces += standing[index]
            if isinstance(part, Spacer | Multiplex):
                self.pieces.append(_gap(part.length, budget))
            elif isinstance(part, String):
                self.pieces += _string_pieces(part, budget)
            elif isinstance(part, Strand):
                self.pieces.append(Gap(*part.extent))
            elif isinstance(part, Close):
                self.pieces += reversed(strands[part.name])
            else:
                self.pieces += strands.setdefault(part.name, _helix_pieces(part, budget))
            self.boundaries.append(len(self.pieces))
        self.pieces += standing[-1]


def _gap(length: Length, budget: Budget) -> Gap:
    if not budget(length.highest_cost):
        return Gap(length.low, length.high)
    costs = {each: budget(length.cost(each)) for each in range(length.low, length.high + 1)}
    alive = {each: cost for each, cost in costs.items() if cost != NEVER} or {length.low: NEVER}
    return Gap(min(alive), max(alive), tuple(alive.values()) if any(alive.values()) else ())


def _row(
    outcomes: list[Outcome], limits: tuple[int, int], counted: list[bool], budget: Budget
) -> Row:
    """`limits` and `counted` are for mismatches, then for mispairs."""
    costs = [
        NEVER if wrong > limits[0] or unpaired > limits[1] else budget(cost)
        for wrong, unpaired, cost in outcomes
    ]
    errors = [wrong * counted[0] + unpaired * counted[1] for wrong, unpaired, _ in outcomes]
    return Row(costs=tuple(costs), errors=bytes(errors))


def _within_a_byte(word: W) -> W:
    """A limit on errors that a byte can count.

    Of 1,000 letters with at most 300 mismatches, one half or the other has at most 150.
    """
    blocks = word.errors // DEAD + 1
    if blocks == 1:
        return word
    variants = [
        [
            row if at * blocks // len(rows) == block else row.uncounted()
            for at, row in enumerate(rows)
        ]
        for rows in word.variants
        for block in range(blocks)
    ]
    return replace(word, variants=variants, errors=word.errors // blocks)


def _sections(word: Word) -> Iterator[Word]:
    if not word.is_rigid or word.errors:
        yield word
        return
    rows = word.variants[0]
    starts = range(0, len(rows), SECTION)[:MAX_SECTIONS]
    for start, stop in pairwise([*starts, len(rows)]):
        yield rigid_word(rows[start:stop])


def _variants(rows: list[Row], optional: list[bool]) -> list[list[Row]]:
    """Every choice of optional rows, or none if there are too many."""
    groups = groupby(zip(optional, rows, strict=True), lambda pair: pair[0])
    runs = [(is_optional, [row for _, row in group]) for is_optional, group in groups]
    if prod(len(run) + 1 for is_optional, run in runs if is_optional) > MAX_VARIANTS:
        return []
    choices = (
        [run[:count] for count in range(len(run) + 1)] if is_optional else [run]
        for is_optional, run in runs
    )
    return [list(chain(*choice)) for choice in product(*choices)]


def _string_pieces(string: String, budget: Budget) -> Iterator[Piece]:
    counted = [0 < string.mismatches < sum(letter.code != ANY for letter in string.letters), False]

    @cache
    def row(letter: Letter) -> Row:
        return _row(letter_outcomes(string, letter), (string.mismatches, 0), counted, budget)

    letters, gaps = string.letters, budget.affordable(string.indels, string.indel_cost)
    tested = [index for index, letter in enumerate(letters) if not row(letter).is_free]
    if not tested:
        yield Gap(*string.extent)
        return

    def free(some: Sequence[Letter]) -> Gap:
        """Any of the string's gaps may lie among these letters, or next to them."""
        required = sum(not letter.optional for letter in some)
        return Gap(max(required - gaps * string.deletions, 0), len(some) + gaps)

    def words(variants: list[list[Row]]) -> Iterator[Word]:
        word = Word(
            shortest=max(len(variants[0]) - gaps * string.deletions, 0),
            longest=len(variants[-1]) + gaps,
            variants=variants,
            errors=string.mismatches * counted[0],
            gaps=gaps,
            gap_cost=budget(string.indel_cost) if gaps else 0,
            deletions=string.deletions,
        )
        return _sections(_within_a_byte(word))

    first, stop = tested[0], tested[-1] + 1
    if gaps:
        # An N at either end stays in the word. Left out, it would be a gap of several lengths.
        required = [index for index, letter in enumerate(letters) if not letter.optional]
        first, stop = required[0], required[-1] + 1
    core = letters[first:stop]
    if first:
        yield free(letters[:first])
    if variants := _variants([*map(row, core)], [letter.optional for letter in core]):
        yield from words(variants)
    else:
        for is_optional, group in groupby(core, lambda letter: letter.optional):
            run = list(group)
            yield from [free(run)] if is_optional else words([[*map(row, run)]])
    if stop < len(letters):
        yield free(letters[stop:])


def _helix_pieces(helix: Helix, budget: Budget) -> list[Piece]:
    """Its 5' strand. A plain helix of many lengths is a core of the fewest pairs, and the rest.

    The core alone is quick to test, and passes once a hairpin rather than once a length.
    """
    stem, core = _stem(helix, budget), helix.length.low
    is_plain = set(helix.columns) == {Column(), Column(optional=True)}
    if not (isinstance(stem, Stem) and is_plain and min(core, stem.trailing) >= FEWEST_IN_CORE):
        return [_within_a_byte(stem) if isinstance(stem, Stem) else stem]
    rows, gaps = stem.variants[0], stem.gaps
    outer = replace(
        stem,
        shortest=0,
        longest=stem.trailing + gaps,
        variants=[rows[core:]],
        column_costs=stem.column_costs[core:],
    )
    inner = replace(
        stem,
        longest=core + gaps,
        variants=[rows[:core]],
        trailing=0,
        column_costs=(0,) * (core + 1),
    )
    bulge = [Gap(0, 1, (0, stem.gap_cost))] if gaps else []
    return [_within_a_byte(outer), *bulge, _within_a_byte(inner)]


def _stem(helix: Helix, budget: Budget) -> Piece:
    columns = helix.columns
    gaps = budget.affordable(min(helix.bulges, len(columns) - 1), helix.bulge_cost)
    if not columns:
        return Gap(*helix.extent)
    if helix.mispairs:
        # An ambiguous pair may pay for a mispair where one of its readings is a costlier wobble.
        helix = replace(helix, wobble_cost=min(helix.wobble_cost, helix.mispair_cost))
    fixed = sum((column.five != ANY) + (column.three != ANY) for column in columns)
    limits = helix.mismatches, helix.mispairs
    counted = [0 < helix.mismatches < fixed, 0 < helix.mispairs < len(columns)]

    @cache
    def row(column: Column) -> Row:
        return _row(column_outcomes(helix, column), limits, counted, budget)

    rows, optional = [*map(row, columns)], [column.optional for column in columns]
    # An optional column may trade places with any that is like it.
    alike = len(rows)
    while alike and rows[alike - 1] == row(Column()):
        alike -= 1
    trailing = sum(optional[alike:])
    variants = [v + rows[alike:] for v in _variants(rows[:alike], optional[:alike])]
    if not variants:
        trailing = sum(optional)
        variants = [[_least(rows[index : index + trailing + 1]) for index in range(len(rows))]]
    return Stem(
        shortest=helix.length.low,
        longest=len(rows) + gaps,
        variants=variants,
        errors=limits[0] * counted[0] + limits[1] * counted[1],
        gaps=gaps,
        gap_cost=budget(helix.bulge_cost) if gaps else 0,
        trailing=trailing,
        column_costs=tuple(
            budget(helix.length.cost(max(count, helix.length.low)))
            for count in range(len(rows) + 1)
        ),
    )


def _least(rows: list[Row]) -> Row:
    """A row that stands for whichever of these a column may turn out to be."""
    distinct = set(rows)
    return Row(
        costs=tuple(map(min, zip(*(row.costs for row in distinct), strict=True))),
        errors=bytes(map(min, zip(*(row.errors for row in distinct), strict=True))),
    )
