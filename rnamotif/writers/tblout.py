"""The table of Infernal's `cmsearch --tblout`.

Its parsers expect a query's rows together and the best first, so rows wait in a temporary database
until the search ends.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing

from rnamotif import __version__
from rnamotif.errors import OutputError
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif, String
from rnamotif.writers.style import Style

_COLUMNS = {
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
_ROW = " ".join(f"{{:{layout}}}" for layout in _COLUMNS.values()) + "\n"
_ROWS_A_PIECE = 4096


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    ranks = {motif.name: rank for rank, motif in enumerate(style.motifs)}
    try:
        with closing(sqlite3.connect("")) as store:
            store.execute("CREATE TABLE rows (motif, score, text)")
            for batch in batches:
                rows = ((ranks[hit.motif], _score(hit), _row(hit)) for hit in batch)
                store.executemany("INSERT INTO rows VALUES (?, ?, ?)", rows)
            if style.header:
                yield _header()
            ordered = store.execute("SELECT text FROM rows ORDER BY motif, score DESC, rowid")
            while piece := ordered.fetchmany(_ROWS_A_PIECE):
                yield "".join(text for (text,) in piece)
    except sqlite3.Error as error:
        what = "the temporary file for tblout rows (set TMPDIR to move it)"
        raise OutputError(f"cannot write {what}: {error}") from None
    if style.header:
        yield f"#\n# Program:         rnamotif\n# Version:         {__version__}\n# [ok]\n"


def model_span(hit: Hit) -> tuple[int, int]:
    """The first and last consensus positions that a hit covers. Hits are global, so that is all."""
    return 1, max(_consensus_length(hit.model), 1)


def _consensus_length(motif: Motif) -> int:
    """A part of variable length counts at its longest length that costs nothing."""
    return sum(
        (len(element.letters) if isinstance(element, String) else element.length.ideal_high)
        * (len(motif.boundaries[element.name]) // 2)
        for element in motif.elements
    )


def _header() -> str:
    first, *others = (title.strip() for title in _COLUMNS)
    widths = [int(layout[1:] or len(title)) for title, layout in _COLUMNS.items()]
    rule = " ".join("-" * width for width in widths)
    return _ROW.format(f"#{first}", *others) + f"#{rule[1:]}\n"


def _score(hit: Hit) -> float:
    if isinstance(hit.score, int | float):
        return hit.score
    return -hit.cost if hit.bits is None else hit.bits


def _row(hit: Hit) -> str:
    five, three = (hit.start, hit.end) if hit.strand == "+" else (hit.end, hit.start)
    strong = hit.sequence.count("G") + hit.sequence.count("C")
    return _ROW.format(
        # A row that starts with '#' would be a comment.
        "%23" + hit.seq_id[1:] if hit.seq_id.startswith("#") else hit.seq_id,
        "-",
        hit.motif,
        "_".join(hit.model.accession.split()) or "-",
        "cm",
        *model_span(hit),
        five,
        three,
        hit.strand,
        "no",
        1,
        f"{strong / max(len(hit.sequence), 1):.2f}",
        "0.0",
        f"{_score(hit):.1f}",
        "nan" if hit.evalue is None else f"{hit.evalue:.2g}",
        "!",
        hit.description or "-",
    )
