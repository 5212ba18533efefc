"""BED6: 0-based and half-open, with the motif as the name and the cost as the score."""

from collections.abc import Iterable, Iterator

from rnamotif.formats.hits.style import Style
from rnamotif.motif.hit import Hit

HIGHEST_SCORE = 1000
"""BED allows no more."""


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(
            f"{hit.seq_id}\t{hit.start - 1}\t{hit.end}\t{hit.motif}\t"
            f"{min(hit.cost, HIGHEST_SCORE)}\t{hit.strand}"
            f"{style.columns(hit) if style.extras else ''}\n"
            for hit in batch
        )
