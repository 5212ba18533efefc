"""FASTA: each hit's sequence on one line, named by where it lies."""

from collections.abc import Iterable, Iterator

from rnamotif.hit import Hit
from rnamotif.writers.style import Style, locus


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(
            f">{locus(hit)} motif={hit.motif} cost={hit.cost} structure={hit.structure}"
            f"{style.attributes(hit) if style.extras else ''}\n{hit.sequence}\n"
            for hit in batch
        )
