"""Strings and helices with priced gaps, as the solver's rows."""

from collections.abc import Sequence

from rnamotif.motif.alphabet import UNKNOWN
from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Helix, Motif, String
from rnamotif.motif.outcomes import column_outcomes, letter_outcomes
from rnamotif.motif.unknown import Costs
from rnamotif.runtime.jit.memory import ints
from rnamotif.wcsp.functions import GappedCost
from rnamotif.wcsp.structs import FLAG_BITS, MISMATCH_3, MISMATCH_5, MISPAIR, NO_GAP, GappedRow

_NO_GAP = Gap(NO_GAP, NO_GAP)
_READINGS = [*([base] for base in range(UNKNOWN)), [*range(UNKNOWN)]]

Entries = list[tuple[int, int]]
"""A cost and flags for each base or pair."""


def gapped_cost(
    motif: Motif, element: String | Helix, with_unknown: Sequence[Costs], longest: int
) -> GappedCost:
    """`with_unknown` is empty unless the motif prices unknown letters."""
    scope = motif.boundaries[element.name]
    entries = _of_string(element) if isinstance(element, String) else _of_helix(element)
    tables = map(_table, entries, with_unknown or [()] * len(entries))
    return GappedCost(
        scope=scope,
        rows=[_row(table, gaps) for table, gaps in zip(tables, element.gaps, strict=True)],
        longest=min(element.extent[1], longest),
        has_unknown=bool(with_unknown),
        reach=min(
            sum(part.extent[1] for part in motif.parts[scope[0] : scope[-1]]), motif.extent[1]
        ),
    )


def _of_string(string: String) -> list[Entries]:
    return [
        [(it.cost, it.mismatches * MISMATCH_5) for it in letter_outcomes(string, letter)]
        for letter in string.letters
    ]


def _of_helix(helix: Helix) -> list[Entries]:
    columns = []
    for column in helix.columns:
        entries = []
        for pair, outcome in enumerate(column_outcomes(helix, column)):
            wrong_five = ~column.five >> (pair >> 2) & 1
            flags = wrong_five * MISMATCH_5 | (outcome.mismatches - wrong_five) * MISMATCH_3
            entries.append((outcome.cost, flags | outcome.mispairs * MISPAIR))
        columns.append(entries)
    return columns


def _table(entries: Entries, with_unknown: Costs) -> list[int]:
    """An unknown letter has the flags of all its readings."""
    readings = _READINGS
    if len(entries) > UNKNOWN:
        readings = [
            [4 * a + b for a in five for b in three] for five in readings for three in readings
        ]
    table = []
    for index, each in enumerate(readings):
        cost, flags = entries[each[0]]
        for other in each[1:]:
            flags |= entries[other][1]
        table.append((with_unknown[index] if with_unknown else cost) << FLAG_BITS | flags)
    return table


def _row(table: list[int], gaps: Gaps) -> GappedRow:
    insert, insert3, delete = (gap or _NO_GAP for gap in gaps)
    return GappedRow(
        table=ints(table),
        insert_open=insert.open,
        insert_extend=insert.extend,
        insert3_open=insert3.open,
        insert3_extend=insert3.extend,
        delete_open=delete.open,
        delete_extend=delete.extend,
    )
