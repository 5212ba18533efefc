"""What the kernels rendered, as `Hit` objects."""

import struct
from array import array
from collections.abc import Sequence

from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.exact.structs import DETAIL_RECORD, DETAIL_ROW, ROW_MOTIF, ROW_VALUES


def records_of(details: bytes, detail_size: int, chunk: Chunk) -> tuple[list[int], Sequence[int]]:
    """Returns the number of each hit's record and the index of its motif."""
    fields = array("q", details)
    records = [chunk.first_number + record for record in fields[DETAIL_RECORD::detail_size]]
    return records, fields[DETAIL_ROW + ROW_MOTIF :: detail_size]


def as_hits(
    rendered: bytes, details: bytes, detail_size: int, chunk: Chunk, motifs: Sequence[Motif]
) -> list[Hit]:
    text, head = rendered.decode("latin-1"), DETAIL_ROW + ROW_VALUES
    # By motif: where its costs begin and end in a row of details.
    stops = [(head + len(it.parts) + 1, head + len(it.parts) + 1 + it.cost_count) for it in motifs]
    hits, at, named = [], 0, -1
    name = description = ""
    for row in struct.iter_unpack(f"{detail_size}q", details):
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
        at = marks + 3 * length
        hit.slots = rendered[marks + length : at]
        hits.append(hit)
    return hits
