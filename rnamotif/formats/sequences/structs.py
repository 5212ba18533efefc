"""What the sequence parser shares with Python."""

from rnamotif.runtime.jit.memory import Bytes, Ints, Struct, struct

HEADER_LIMIT = 1_000_000
"""Bytes in one header line."""
HEADERS_FULL = 1 << 20
"""A block ends once its headers take this many bytes."""

# What a byte is in a sequence line. A letter is its code, which is below all of these.
LINE_END, BLANK, GAP, HEADER_MARK, COMMENT_MARK, QUALITY_MARK, HIGH_BYTE, STRAY_BYTE = range(16, 24)

# Where the parser is. A read of FASTQ goes through the last three after its sequence.
IN_SEQUENCE, IN_HEADER, AFTER_HEADER, IN_COMMENT, IN_CHARACTER = range(5)
IN_SEPARATOR, IN_QUALITY, BETWEEN_READS = range(5, 8)

# Why the parser stopped, if it did. It can go on after the first four.
GO_ON, NEEDS_TEXT, BLOCK_FULL, ODD_HEADER, NO_HEADER = range(5)
BAD_BYTE, LONG_HEADER, BAD_QUALITY, NO_READ = range(5, 9)


@struct
class Letters(Struct):
    """How to read the bytes of a sequence line."""

    kinds: Bytes
    """For each byte, its code or kind."""
    common: Bytes
    """For each value of the low four bits, one capital letter that vectors can read."""
    common_codes: Bytes
    masked_from: int
    """Letters from this byte up become barriers."""


@struct
class Draft(Struct):
    """The block being filled. `codes` and `headers` have a vector to spare."""

    codes: Bytes
    size: int
    capacity: int
    starts: Ints
    header_ends: Ints
    id_hashes: Ints
    records: int
    record_capacity: int
    headers: Bytes
    header_start: int
    """The header being read lies from here to `header_end`, after the finished ones."""
    header_end: int


@struct
class Scan(Struct):
    """The parser's place in one file, and what it has met there."""

    text: Bytes
    position: int
    end: int
    letters: Letters
    draft: Draft
    fastq: int
    mode: int
    line: int
    in_line: int
    """Whether the line has had more than blanks."""
    after_return: int
    character: int
    """The bytes so far of a UTF-8 character."""
    odd_header: int
    """Whether Python must look at the header: it is not plain ASCII, or may be a gap line."""
    records: int
    bases: int
    earlier_bases: int
    """Those of the records before this one."""
    gaps: int
    inosines: int
    scored: int
    """The quality scores so far: one for each base or gap."""
    glued_line: int
    """The first line on which a header follows sequence, or 0."""


@struct
class IdSet(Struct):
    """An open-addressing set of hashes, and the hashes to add to it. Zero is no hash."""

    slots: Ints
    mask: int
    size: int
    limit: int
    hashes: Ints
    count: int
    first_repeat: int
