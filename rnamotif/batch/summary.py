"""The table of a batch: a row for each genome, and a column for each motif."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from rnamotif.batch.manifest import Entry
from rnamotif.formats.hits.spreadsheets import as_text
from rnamotif.formats.sequences.encoding import visible


def summary_lines(motifs: Sequence[str], entries: Iterable[Entry]) -> Iterator[bytes]:
    columns = {motif: column for column, motif in enumerate(motifs)}
    yield ("\t".join(["genome", *map(as_text, motifs), "status", "path"]) + "\n").encode()
    for entry in entries:
        counts = _counts(entry.counts, columns) if entry.status == "done" else "\tNA" * len(motifs)
        yield f"{as_text(entry.name)}{counts}\t{entry.status}\t{visible(entry.genome)}\n".encode()


def _counts(counts: Mapping[str, int], columns: Mapping[str, int]) -> str:
    """With a library nearly all are 0, so those are written in runs and not one by one."""
    cells, filled = [], 0
    for column, count in sorted((columns[motif], count) for motif, count in counts.items()):
        cells.append("\t0" * (column - filled) + f"\t{count}")
        filled = column + 1
    return "".join(cells) + "\t0" * (len(columns) - filled)
