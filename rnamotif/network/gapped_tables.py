"""Strings and helices with priced gaps, as the solver's rows."""

from rnamotif.jit.memory import ints
from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Helix, Motif, String
from rnamotif.motif.outcomes import column_outcomes, letter_outcomes
from rnamotif.wcsp.functions import GappedCost
from rnamotif.wcsp.structs import FLAG_BITS, MISMATCH_3, MISMATCH_5, MISPAIR, NO_GAP, GappedRow

_FORBIDDEN = Gap(NO_GAP, NO_GAP)


def gapped_cost(motif: Motif, element: String | Helix) -> GappedCost:
    scope = motif.boundaries[element.name]
    tables = _string_tables(element) if isinstance(element, String) else _helix_tables(element)
    return GappedCost(
        scope=scope,
        rows=[_row(table, gaps) for table, gaps in zip(tables, element.gaps, strict=True)],
        longest=element.extent[1],
        first_offset=motif.consensus_offsets[scope[0]],
        last_offset=motif.consensus_offsets[scope[-1]],
        reach=min(
            sum(part.extent[1] for part in motif.parts[scope[0] : scope[-1]]), motif.extent[1]
        ),
    )


def _string_tables(string: String) -> list[list[int]]:
    return [
        [
            it.cost << FLAG_BITS | it.mismatches * MISMATCH_5
            for it in letter_outcomes(string, letter)
        ]
        for letter in string.letters
    ]


def _helix_tables(helix: Helix) -> list[list[int]]:
    tables = []
    for column in helix.columns:
        table = []
        for pair, outcome in enumerate(column_outcomes(helix, column)):
            wrong_five = ~column.five >> (pair >> 2) & 1
            flags = wrong_five * MISMATCH_5 | (outcome.mismatches - wrong_five) * MISMATCH_3
            table.append(outcome.cost << FLAG_BITS | flags | outcome.mispairs * MISPAIR)
        tables.append(table)
    return tables


def _row(table: list[int], gaps: Gaps) -> GappedRow:
    insert, insert3, delete = (gap or _FORBIDDEN for gap in gaps)
    return GappedRow(
        table=ints(table),
        insert_open=insert.open,
        insert_extend=insert.extend,
        insert3_open=insert3.open,
        insert3_extend=insert3.extend,
        delete_open=delete.open,
        delete_extend=delete.extend,
    )
