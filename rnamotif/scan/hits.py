"""What the kernels rendered, as `Hit` objects."""

import struct
from collections.abc import Sequence
from typing import NamedTuple

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.selection import Batch
from rnamotif.scan.structs import DETAIL_ROW, ROW_VALUES


class Rendered(NamedTuple):
    text: bytes
    details: bytes
    detail_size: int
    chunk: Chunk
    done: int | None = None
    """The index in the chunk before which every hit has now been rendered, if known."""


def as_batch(rendered: Rendered, motifs: Sequence[Motif]) -> Batch:
    hits = _as_hits(rendered, motifs)
    if rendered.done is None:
        return hits, (hits[-1].record, hits[-1].start)
    return hits, rendered.chunk.place(rendered.done)


def _as_hits(rendered: Rendered, motifs: Sequence[Motif]) -> list[Hit]:
    text, chunk, head = rendered.text.decode(), rendered.chunk, DETAIL_ROW + ROW_VALUES
    # By motif: where its costs begin and end in a row of details.
    stops = [(head + len(it.parts) + 1, head + len(it.parts) + 1 + it.cost_count) for it in motifs]
    hits, at, named = [], 0, -1
    name = description = ""
    for row in struct.iter_unpack(f"{rendered.detail_size}q", rendered.details):
        record, start, end, strand, index, cost = row[:head]
        if record != named:
            name, _, description = chunk.header(record).decode().partition(" ")
            named, number = record, chunk.first_number + record
        motif, (costs, stop), length = motifs[index], stops[index], end - start + 1
        structure = at + length + 1
        marks = structure + length + 1
        hit = Hit(
            name,
            start,
            end,
            "+-"[strand],
            motif.name,
            cost,
            text[at : structure - 1],
            text[structure : marks - 1],
            text[marks : marks + length],
            row[head:costs],
            row[costs:stop],
            motif,
            description,
            number,
        )
        if motif.bits is not None:
            hit.bits = motif.bits_of(cost)
        hits.append(hit)
        at = marks + length
    return hits
