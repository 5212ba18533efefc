"""The default: one row a hit."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rnamotif.formats.hits.formats import TSV_HEADER
from rnamotif.formats.hits.style import Style
from rnamotif.formats.hits.target import Sink
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

_MOTIF_COLUMN = re.compile(rb"\t[-+]\t([^\t]+)\t")


def copied(batches: Iterable[list[Hit]], sink: Sink, style: Style) -> Iterator[list[Hit]]:
    """The same batches, whose rows also go to `sink`."""
    for batch in batches:
        sink.write("".join(render([batch], style._replace(header=False))).encode(errors="replace"))
        yield batch


def motif_counts(rows: bytes, motifs: Sequence[Motif]) -> dict[str, int]:
    if len(motifs) == 1:
        return {motifs[0].name: rows.count(b"\n")}
    return {name.decode(): count for name, count in Counter(_MOTIF_COLUMN.findall(rows)).items()}


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    if style.header:
        yield "\t".join([*TSV_HEADER.decode().split(), *style.extras]) + "\n"
    for batch in batches:
        yield "".join(
            f"{hit.seq_id}\t{hit.start}\t{hit.end}\t{hit.strand}\t{hit.motif}\t{hit.cost}\t"
            f"{hit.sequence}\t{hit.structure}{style.columns(hit) if style.extras else ''}\n"
            for hit in batch
        )
