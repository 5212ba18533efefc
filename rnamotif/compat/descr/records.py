"""Blocks of the input to groups of whole records, with their strands one after another.

RNAMotif reports a record's forward strand before its reverse strand, and a score can ask for the
record's length. So a record is searched only once all of it has been read.
"""

from array import array
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from rnamotif.compat.descr.structs import TrackCopy
from rnamotif.errors import Notify, RnamotifError
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import ANY, BASES_OF, complement
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import ints, point_at, zeros

_COMPLEMENTS = bytes(complement(code) if len(BASES_OF[code]) < 2 else ANY for code in range(16))


class Records(NamedTuple):
    codes: bytearray
    """Each track, which is one strand of one record, between barriers."""
    tracks: Any
    headers: bytes
    header_ends: "array[int]"
    first_number: int


def whole_records(
    blocks: Iterable[Block], strands: range, longest: int | None, notify: Notify
) -> Iterator[Records]:
    """A record is cut after `longest` letters."""
    codes, starts, headers, number = bytearray(), array("q"), bytearray(), 0
    header_ends = array("q", [0])

    def take(count: int) -> Iterator[Records]:
        """The first records, which are known to be whole."""
        nonlocal starts, header_ends, number
        if count < 1:
            return
        used, named = starts[count] - 1, header_ends[count]
        group = _laid_out(codes, starts, count, strands, longest)
        for index in range(count if longest else 0):
            if (size := starts[index + 1] - starts[index] - 1) > (longest or 0):
                name = headers[header_ends[index] : header_ends[index + 1]].split()[0].decode()
                notify(f"{name} has {size:,} letters, and only the first {longest:,} are searched")
        whole = Records(*group, bytes(headers[:named]), header_ends, number)
        del codes[:used], headers[:named]
        starts = array("q", [start - used for start in starts[count:]])
        header_ends = array("q", [end - named for end in header_ends[count:]])
        number += count
        yield whole

    def take_all() -> Iterator[Records]:
        starts.append(len(codes) + 1)
        yield from take(len(starts) - 1)
        starts.pop()

    try:
        for block in blocks:
            starts.extend(map(len(codes).__add__, block.starts))
            header_ends.extend(map(len(headers).__add__, block.header_ends))
            codes += block.codes
            headers += block.headers
            yield from take_all() if block.is_closed else take(len(starts) - 1)
    except RnamotifError:
        # What was read before the fault is searched to its end.
        yield from take_all()
        raise
    yield from take_all()


def _laid_out(
    source: bytearray, starts: "array[int]", count: int, strands: range, longest: int | None
) -> tuple[bytearray, Any]:
    codes = bytearray(len(strands) * (starts[count] - starts[0]) + 1)
    tracks = zeros(len(strands) * count + 1)
    job = TrackCopy(
        source=point_at(source),
        starts=ints(starts),
        record_count=count,
        longest=longest or len(source),
        first_strand=strands.start,
        strand_count=len(strands),
        complements=point_at(_COMPLEMENTS),
        codes=point_at(codes),
        tracks=tracks,
    )
    entry_point("descr", "lay_tracks")(job)
    return codes, tracks
