"""FASTA: each hit's sequence on one line, named by where it lies."""

from collections.abc import Iterable, Iterator

from rnamotif.formats.hits.style import Style, locus
from rnamotif.motif.hit import Hit


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(_record(hit, style) for hit in batch)


def _record(hit: Hit, style: Style) -> str:
    sequence, structure = hit.sequence, hit.structure
    if hit.flanks:
        five, three, *_ = hit.flanks
        sequence = five.lower() + sequence + three.lower()
        structure = "." * len(five) + structure + "." * len(three)
    return (
        f">{locus(hit)} motif={hit.motif} cost={hit.cost} structure={structure}"
        f"{style.attributes(hit) if style.extras or hit.flanks else ''}\n{sequence}\n"
    )
