"""The default: one row a hit."""

from collections.abc import Iterable, Iterator

from rnamotif.hit import Hit
from rnamotif.io.output.formats import TSV_HEADER
from rnamotif.io.output.style import Style


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    if style.header:
        yield "\t".join([*TSV_HEADER.decode().split(), *style.extras]) + "\n"
    for batch in batches:
        yield "".join(
            f"{hit.seq_id}\t{hit.start}\t{hit.end}\t{hit.strand}\t{hit.motif}\t{hit.cost}\t"
            f"{hit.sequence}\t{hit.structure}{style.columns(hit) if style.extras else ''}\n"
            for hit in batch
        )
