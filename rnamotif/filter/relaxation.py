"""A motif relaxed to a chain of gaps, words and helix strands, with costs that fit a byte."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, groupby, product
from math import prod

from rnamotif.alphabet import ANY
from rnamotif.filter.contacts import contacts
from rnamotif.filter.pieces import Gap, Piece, Row, Scale, Stem, Word, partners
from rnamotif.filter.structs import DEAD, MAX_GAPS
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

MAX_VARIANTS = 8
FEWEST_IN_CORE = 4


class Chain:
    def __init__(self, motif: Motif, max_cost: int | None) -> None:
        scale = Scale(max_cost)
        self.bound = scale.bound
        self.pieces: list[Piece] = []
        self.boundaries = [0]
        """For each boundary of the motif, the pieces before it."""
        strands: dict[str, list[Piece]] = {}
        standing = contacts(motif, scale)
        for index, part in enumerate(motif.parts):
            self.pieces += standing[index]
            if isinstance(part, Spacer | Multiplex):
                self.pieces.append(_gap(part.length, scale))
            elif isinstance(part, String):
                self.pieces += _string_pieces(part, scale)
            elif isinstance(part, Strand):
                self.pieces.append(Gap(*part.extent))
            elif isinstance(part, Close):
                self.pieces += reversed(strands[part.name])
            else:
                self.pieces += strands.setdefault(part.name, _helix_pieces(part, scale))
            self.boundaries.append(len(self.pieces))
        self.pieces += standing[-1]
        self.partner = partners(self.pieces)


def _gap(length: Length, scale: Scale) -> Gap:
    if not scale(length.highest_cost):
        return Gap(length.low, length.high)
    costs = bytes(scale(length.cost(each)) for each in range(length.low, length.high + 1))
    alive = costs.strip(bytes([DEAD])) or costs
    shortest = length.low + costs.index(alive)
    return Gap(shortest, shortest + len(alive) - 1, alive if any(alive) else b"")


def _row(
    outcomes: list[Outcome], limits: tuple[int, int], counted: list[bool], scale: Scale
) -> Row:
    return Row(
        bytes(
            DEAD if wrong > limits[0] or unpaired > limits[1] else scale(cost)
            for wrong, unpaired, cost in outcomes
        ),
        bytes(wrong * counted[0] + unpaired * counted[1] for wrong, unpaired, _ in outcomes),
    )


def _variants(rows: list[Row], optional: list[bool]) -> list[list[Row]]:
    """Every choice of optional rows, or none if there are too many."""
    runs = [
        [run[:count] for count in range(len(run) + 1)] if is_optional else [run]
        for is_optional, group in groupby(zip(optional, rows, strict=True), lambda pair: pair[0])
        for run in [[row for _, row in group]]
    ]
    if prod(map(len, runs)) > MAX_VARIANTS:
        return []
    return [list(chain(*choice)) for choice in product(*runs)]


def _string_pieces(string: String, scale: Scale) -> Iterator[Piece]:
    counted = [0 < string.mismatches < sum(letter.code != ANY for letter in string.letters), False]

    @cache
    def row(letter: Letter) -> Row:
        return _row(letter_outcomes(string, letter), (string.mismatches, 0), counted, scale)

    letters, gaps = string.letters, scale.affordable(string.indels, string.indel_cost)
    telling = [index for index, letter in enumerate(letters) if not row(letter).is_free]
    if not telling or gaps > MAX_GAPS:
        yield Gap(*string.extent)
        return

    def free(some: Sequence[Letter]) -> Gap:
        """Any of the string's gaps may lie among these letters, or next to them."""
        required = sum(not letter.optional for letter in some)
        return Gap(max(required - gaps * string.deletions, 0), len(some) + gaps)

    def word(variants: list[list[Row]]) -> Word:
        shortest = max(len(variants[0]) - gaps * string.deletions, 0)
        errors = min(string.mismatches * counted[0], DEAD)
        limits = errors, gaps, scale(string.indel_cost), string.deletions
        return Word(shortest, len(variants[-1]) + gaps, variants, *limits)

    first, stop = telling[0], telling[-1] + 1
    if gaps:
        # Free letters cost a row each, and save loose ends.
        required = [index for index, letter in enumerate(letters) if not letter.optional]
        first, stop = required[0], required[-1] + 1
    core = letters[first:stop]
    if first:
        yield free(letters[:first])
    if variants := _variants([*map(row, core)], [letter.optional for letter in core]):
        yield word(variants)
    else:
        for is_optional, group in groupby(core, lambda letter: letter.optional):
            run = list(group)
            yield free(run) if is_optional else word([[*map(row, run)]])
    if stop < len(letters):
        yield free(letters[stop:])


def _helix_pieces(helix: Helix, scale: Scale) -> list[Piece]:
    """Its 5' strand. A plain helix of many lengths is a core of the fewest pairs, and the rest.

    The core alone is quick to test, and passes once a hairpin rather than once a length.
    """
    stem, core = _stem(helix, scale), helix.length.low
    is_plain = set(helix.columns) == {Column(), Column(optional=True)}
    if not (isinstance(stem, Stem) and is_plain and min(core, stem.trailing) >= FEWEST_IN_CORE):
        return [stem]
    rows, gaps = stem.variants[0], stem.gaps
    outer = replace(
        stem,
        shortest=0,
        longest=stem.trailing + gaps,
        variants=[rows[core:]],
        column_costs=stem.column_costs[core:],
    )
    inner = replace(
        stem, longest=core + gaps, variants=[rows[:core]], trailing=0, column_costs=bytes(core + 1)
    )
    return [outer, *[Gap(0, 1, bytes([0, stem.gap_cost]))] * bool(gaps), inner]


def _stem(helix: Helix, scale: Scale) -> Piece:
    columns = helix.columns
    gaps = scale.affordable(min(helix.bulges, len(columns) - 1), helix.bulge_cost)
    if gaps > MAX_GAPS or not columns:
        return Gap(*helix.extent)
    if helix.mispairs:
        # An ambiguous pair may pay for a mispair where one of its readings is a dearer wobble.
        helix = replace(helix, wobble_cost=min(helix.wobble_cost, helix.mispair_cost))
    fixed = sum((column.five != ANY) + (column.three != ANY) for column in columns)
    limits = helix.mismatches, helix.mispairs
    counted = [0 < helix.mismatches < fixed, 0 < helix.mispairs < len(columns)]

    @cache
    def row(column: Column) -> Row:
        return _row(column_outcomes(helix, column), limits, counted, scale)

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
        helix.length.low,
        len(rows) + gaps,
        variants,
        errors=min(limits[0] * counted[0] + limits[1] * counted[1], DEAD),
        gaps=gaps,
        gap_cost=scale(helix.bulge_cost),
        trailing=trailing,
        column_costs=bytes(scale(helix.length.cost(count)) for count in range(len(rows) + 1)),
    )


def _least(rows: list[Row]) -> Row:
    """A row that stands for whichever of these a column may turn out to be."""
    distinct = set(rows)
    return Row(
        *(bytes(map(min, zip(*tables, strict=True))) for tables in zip(*distinct, strict=True))
    )
