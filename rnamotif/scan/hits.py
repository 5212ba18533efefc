"""What the kernels rendered, as `Hit` objects."""

from collections.abc import Sequence
from typing import NamedTuple

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.layout import DETAIL_ROW, ROW_VALUES


class Rendered(NamedTuple):
    text: bytes
    details: bytes
    detail_size: int
    chunk: Chunk
    done: int | None = None
    """The index in the chunk before which every hit has now been rendered, if known."""


def as_hits(rendered: Rendered, motifs: Sequence[Motif]) -> list[Hit]:
    text, chunk = rendered.text.decode(), rendered.chunk
    details = tuple(memoryview(rendered.details).cast("q"))
    hits, at, named = [], 0, -1
    name = description = ""
    for row in range(0, len(details), rendered.detail_size):
        values = row + DETAIL_ROW + ROW_VALUES
        record, start, end, strand, index, cost = details[row:values]
        if record != named:
            name, _, description = chunk.header(record).decode().partition(" ")
            named = record
        motif, length = motifs[index], end - start + 1
        costs = values + len(motif.parts) + 1
        structure, marks = at + length + 1, at + 2 * length + 2
        hits.append(
            Hit(
                *(name, start, end, "+-"[strand], motif.name, cost),
                text[at : at + length],
                text[structure : structure + length],
                text[marks : marks + length],
                details[values:costs],
                details[costs : costs + len(motif.parts) + len(motif.spans)],
                *(motif, description, chunk.first_number + record),
            )
        )
        at = marks + length
    return hits
