"""Writes the hits of a search in the table of Infernal's `cmsearch --tblout`.

Its parsers expect a query's rows together and the best first, so rows wait in a temporary database
until the search ends.
"""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from math import nan

from rnamotif import __version__
from rnamotif.errors import OutputError
from rnamotif.formats.hits.style import Style
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif, String
from rnamotif.motif.translated import omitted_constraints

COLUMNS = {
    "target name": "<20",
    "accession": "<9",
    "query name": "<20",
    "accession ": "<9",
    "mdl": ">3",
    "mdl from": ">8",
    "mdl to": ">8",
    "seq from": ">8",
    "seq to": ">8",
    "strand": ">6",
    "trunc": ">5",
    "pass": ">4",
    "gc": ">4",
    "bias": ">5",
    "score": ">6",
    "E-value": ">9",
    "inc": "<3",
    "description of target": "",
}
_ROWS_A_PIECE = 4096
_EVALUE = "\0" * 9
PASSES = {"": 1, "5'": 2, "3'": 3, "5'&3'": 4}
"""Infernal numbers the passes of its pipeline by the ends at which their hits are cut."""


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    try:
        with closing(sqlite3.connect("")) as store:
            store.execute("CREATE TABLE rows (motif, score, before, rate, after)")
            for batch in batches:
                rows = ((style.rank_of(hit.motif), _score(hit), *_row(hit, style)) for hit in batch)
                store.executemany("INSERT INTO rows VALUES (?, ?, ?, ?, ?)", rows)
            if style.header:
                yield heading(COLUMNS)
            # An E-value depends on how much was searched, which is known only now.
            mnt = (
                1 if "evalue" in style.extras or not style.lengths else style.lengths.total() / 1e6
            )
            ordered = store.execute(
                "SELECT before, rate, after FROM rows ORDER BY motif, score DESC, rowid"
            )
            while piece := ordered.fetchmany(_ROWS_A_PIECE):
                yield "".join(
                    f"{before}{nan if rate is None else rate * mnt:>9.2g}{after}"
                    for before, rate, after in piece
                )
    except sqlite3.Error as error:
        what = "the temporary file for tblout rows (set TMPDIR to move it)"
        raise OutputError(f"cannot write {what}: {error}") from None
    if style.header:
        yield f"#\n# Program:         rnamotif\n# Version:         {__version__}\n# [ok]\n"


def _consensus_length(motif: Motif) -> int:
    """A part of variable length counts at its longest length that costs nothing."""
    return sum(
        (len(element.letters) if isinstance(element, String) else element.length.ideal_high)
        * (len(motif.boundaries[element.name]) // 2)
        for element in motif.elements
    )


def heading(columns: Mapping[str, str]) -> str:
    """`columns` gives each column's format by its title."""
    first, *others = (title.strip() for title in columns)
    rule = " ".join("-" * int(layout[1:] or len(title)) for title, layout in columns.items())
    return line(columns, f"#{first}", *others) + f"#{rule[1:]}\n"


def line(columns: Mapping[str, str], *values: object) -> str:
    return " ".join(map(format, values, columns.values())) + "\n"


def uncommented(name: str) -> str:
    """A row that started with '#' would be a comment."""
    return "%23" + name[1:] if name.startswith("#") else name


def gc_of(hit: Hit) -> float:
    return (hit.sequence.count("G") + hit.sequence.count("C")) / max(len(hit.sequence), 1)


def _score(hit: Hit) -> float:
    if isinstance(hit.score, int | float):
        return hit.score
    return -hit.cost if hit.bits is None else hit.bits


def _row(hit: Hit, style: Style) -> tuple[str, float | None, str]:
    """Returns the row's text before its E-value, that value or its rate per Mnt, and the rest."""
    five, three = (hit.start, hit.end) if hit.strand == "+" else (hit.end, hit.start)
    rate = hit.evalue
    if rate is None and style.chance_rate and not omitted_constraints(hit.model):
        rate = style.chance_rate(hit.model, hit.cost)
    text = line(
        COLUMNS,
        uncommented(hit.seq_id),
        "-",
        hit.motif,
        "_".join(hit.model.accession.split()) or "-",
        "cm",
        *(hit.motif_range or (1, max(_consensus_length(hit.model), 1))),
        five,
        three,
        hit.strand,
        hit.partial or "no",
        PASSES[hit.partial],
        f"{gc_of(hit):.2f}",
        "0.0",
        f"{_score(hit):.1f}",
        _EVALUE,
        "!",
        hit.description or "-",
    )
    before, _, after = text.partition(_EVALUE)
    return before, rate, after
