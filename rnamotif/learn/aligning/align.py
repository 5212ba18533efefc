"""From a motif and records to their alignment."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rnamotif.errors import DescriptorError, Notify, SequenceError
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.read import Source, label_of, read_alignments
from rnamotif.formats.drawings.wording import visible
from rnamotif.learn.aligning.curated import columns_for
from rnamotif.learn.aligning.merging import alignment_of, with_rows
from rnamotif.learn.aligning.records import record_row, why_none
from rnamotif.learn.aligning.rows import Row
from rnamotif.learn.explaining.verdict import Verdict
from rnamotif.motif.model import Motif

_MOST_NAMED = 3


def one_alignment(source: Source) -> Alignment:
    first, *others = read_alignments(source)
    if others:
        raise SequenceError(
            f"{label_of(source)}: it has {len(others) + 1:,} families, and one is needed here"
        )
    return first


def alignments(
    motifs: Sequence[Motif], verdicts: Iterable[Verdict], curated: Alignment | None, notify: Notify
) -> Iterator[Alignment]:
    """One for each motif that has a row."""
    if curated and motifs[1:]:
        raise DescriptorError(f"one motif can add to an alignment, and there are {len(motifs):,}")
    columns = curated and columns_for(motifs[0], curated)
    rows: dict[str, list[Row]] = {motif.name: [] for motif in motifs}
    lost, misses = [], 0
    for verdict in verdicts:
        if row := record_row(verdict):
            rows[verdict.motif.name].append(row)
            misses += not verdict.is_hit
        else:
            lost.append(f"{visible(verdict.name)} ({why_none(verdict)})")
    if lost:
        named = ", ".join(lost[:_MOST_NAMED]) + ", ..." * bool(lost[_MOST_NAMED:])
        notify(f"warning: {len(lost):,} left out of the alignment: {named}")
    if misses:
        notify(f"a search would miss {misses:,} of the new rows; -f tsv says which and why")
    if curated and columns:
        reference = curated.reference or tuple(it for it in columns if it is not None)
        yield with_rows(replace(curated, reference=reference), columns, rows[motifs[0].name])
    elif not any(rows.values()):
        raise SequenceError("no record could be aligned")
    else:
        yield from (alignment_of(it, rows[it.name]) for it in motifs if rows[it.name])
