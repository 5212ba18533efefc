"""BED: 0-based and half-open, with the motif as the name and the cost as the score.

A search of transcripts gives BED12, whose blocks are a hit's pieces. Any other gives BED6.
"""

from collections.abc import Iterable, Iterator

from rnamotif.formats.hits.style import Style
from rnamotif.motif.hit import Hit

HIGHEST_SCORE = 1000
"""BED allows no more."""


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(
            f"{hit.seq_id}\t{hit.start - 1}\t{hit.end}\t{hit.motif}\t"
            f"{min(hit.cost, HIGHEST_SCORE)}\t{hit.strand}{_blocks(hit) if hit.blocks else ''}"
            f"{style.columns(hit) if style.extras else ''}\n"
            for hit in batch
        )


def _blocks(hit: Hit) -> str:
    sizes = ",".join(str(end + 1 - start) for start, end in hit.blocks or ())
    starts = ",".join(str(start - hit.start) for start, _ in hit.blocks or ())
    return f"\t{hit.start - 1}\t{hit.end}\t0\t{len(hit.blocks or ())}\t{sizes}\t{starts}"
