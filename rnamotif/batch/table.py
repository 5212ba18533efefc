"""The table of all of a batch's hits: each genome's TSV, after a column with its name."""

from collections.abc import Iterator, Sequence

from rnamotif.batch.folder import TABLE_START, Folder
from rnamotif.batch.manifest import Entry
from rnamotif.batch.search import Search
from rnamotif.errors import Notify
from rnamotif.formats.hits.spreadsheets import formula_note
from rnamotif.scan.reporting import extra_columns

_PIECE = 1 << 18


def lacking_rows(search: Search, entries: Sequence[Entry]) -> int:
    """The genomes whose hits are kept in no TSV."""
    return 0 if search.format == "tsv" else sum(bool(it.counts and not it.rows) for it in entries)


def table_pieces(
    search: Search, entries: Sequence[Entry], folder: Folder, notify: Notify
) -> Iterator[bytes]:
    extras = extra_columns(search.motifs, search.wanted)
    yield b"\t".join([TABLE_START, *map(str.encode, extras)]) + b"\n"
    note = ""
    for entry in (entry for entry in entries if entry.counts):
        name = entry.name.encode() + b"\t"
        with (folder.rows_of(entry) if entry.rows else folder.result_of(entry)).open("rb") as rows:
            if not entry.rows:
                rows.readline()
            while piece := rows.read(_PIECE) + rows.readline():
                note = note or formula_note(name, False) or formula_note(piece, bool(extras))
                yield name + piece[:-1].replace(b"\n", b"\n" + name) + b"\n"
    if note:
        notify(note)
