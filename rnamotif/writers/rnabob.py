"""The rows of `rnabob -q`: from, to, name and description. From is the 5' end."""

from collections.abc import Iterable, Iterator

from rnamotif.hit import Hit
from rnamotif.writers.style import Style


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(map(_row, batch))


def _row(hit: Hit) -> str:
    five, three = (hit.start, hit.end) if hit.strand == "+" else (hit.end, hit.start)
    return f"{five:6d} {three:6d} {hit.seq_id:>12} {hit.description}\n"
