"""Reads a header line, and begins its record."""

from rnamotif.formats.sequences.kernels.ids import hash_of
from rnamotif.formats.sequences.kernels.lines import (
    QUESTION_MARK,
    SPACE,
    TAB,
    ends_line,
    printable_run,
)
from rnamotif.formats.sequences.structs import (
    AFTER_HEADER,
    BAD_BYTE,
    BLOCK_FULL,
    GO_ON,
    HEADER_LIMIT,
    HEADERS_FULL,
    IN_SEQUENCE,
    LONG_HEADER,
    ODD_HEADER,
    Draft,
    Scan,
)
from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import copy, inline
from rnamotif.runtime.jit.memory import Bytes


@inline
def read_header(scan: Scan) -> int:
    draft = scan.draft
    run = printable_run(scan, SPACE)
    copy(draft.headers + draft.header_end, scan.text + scan.position, run)
    draft.header_end += run
    scan.position += run
    if draft.header_end - draft.header_start > HEADER_LIMIT:
        return LONG_HEADER
    if scan.position == scan.end:
        return GO_ON
    byte = scan.text[scan.position]
    if ends_line(byte):
        scan.mode = AFTER_HEADER
        scan.odd_header |= draft.headers[draft.header_start] == QUESTION_MARK
    elif not byte:
        return BAD_BYTE
    elif not run:
        draft.headers[draft.header_end] = SPACE if byte == TAB else byte
        draft.header_end += 1
        scan.position += 1
        scan.odd_header |= byte != TAB
    return GO_ON


@inline
def _drop_spaces(draft: Draft, at: int) -> None:
    headers, after = draft.headers, at
    while after < draft.header_end and headers[after] == SPACE:
        after += 1
    if after > at:
        copy(headers + at, headers + after, draft.header_end - after)
        draft.header_end -= after - at


@inline
def _id_length(header: Bytes, length: int) -> int:
    for index in range(length):
        if header[index] == SPACE:
            return index
    return length


@inline
def begin_record(scan: Scan) -> int:
    """Tidy the header to an id, one space and a description, and put it in the block."""
    draft = scan.draft
    start = draft.header_start
    if draft.size >= draft.capacity or draft.records == draft.record_capacity:
        return BLOCK_FULL
    if start >= HEADERS_FULL:
        return BLOCK_FULL
    while draft.header_end > start and draft.headers[draft.header_end - 1] == SPACE:
        draft.header_end -= 1
    if scan.odd_header or draft.header_end == start:
        return ODD_HEADER
    _drop_spaces(draft, start)
    id_length = _id_length(draft.headers + start, draft.header_end - start)
    _drop_spaces(draft, start + id_length + 1)

    draft.codes[draft.size] = BARRIER
    draft.size += 1
    draft.starts[draft.records] = draft.size
    draft.header_ends[draft.records] = draft.header_start = draft.header_end
    draft.id_hashes[draft.records] = hash_of(draft.headers + start, id_length)
    draft.records += 1
    scan.records += 1
    scan.earlier_bases = scan.bases
    scan.mode = IN_SEQUENCE
    return GO_ON
