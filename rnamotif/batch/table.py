"""The table of all of a batch's hits: each genome's TSV, after a column with its name."""

from collections.abc import Iterator, Sequence

from rnamotif.batch.folder import Folder
from rnamotif.batch.manifest import Entry
from rnamotif.batch.search import Job
from rnamotif.errors import Notify
from rnamotif.formats.hits.formats import TSV_HEADER
from rnamotif.formats.hits.spreadsheets import formula_note

_PIECE = 1 << 18


def lacking_rows(search: Job, entries: Sequence[Entry]) -> int:
    """The genomes whose hits are kept in no TSV."""
    return 0 if search.format == "tsv" else sum(bool(it.counts and not it.rows) for it in entries)


def table_pieces(
    search: Job, entries: Sequence[Entry], folder: Folder, notify: Notify
) -> Iterator[bytes]:
    yield "\t".join(["genome", *search.table_columns]).encode() + b"\n"
    extras = len(search.table_columns) > len(TSV_HEADER.split())
    note = ""
    for entry in (entry for entry in entries if entry.counts):
        name = entry.name.encode() + b"\t"
        with (folder.rows_of(entry) if entry.rows else folder.result_of(entry)).open("rb") as rows:
            if not entry.rows:
                rows.readline()
            while piece := rows.read(_PIECE) + rows.readline():
                note = note or formula_note(name, False) or formula_note(piece, extras)
                yield name + piece[:-1].replace(b"\n", b"\n" + name) + b"\n"
    if note:
        notify(note)
