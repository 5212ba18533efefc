"""Parses FASTA and FASTQ text into a block. It can stop, and go on, at any byte."""

from rnamotif.formats.sequences.kernels.fastq import find_read, skip_quality
from rnamotif.formats.sequences.kernels.headers import begin_record, read_header
from rnamotif.formats.sequences.kernels.lines import (
    FEED,
    RETURN,
    SPACE,
    WITHOUT_CASE,
    encode_run,
    ends_line,
    pass_line_end,
    printable_run,
)
from rnamotif.formats.sequences.structs import (
    AFTER_HEADER,
    BAD_BYTE,
    BETWEEN_READS,
    BLANK,
    BLOCK_FULL,
    COMMENT_MARK,
    GAP,
    GO_ON,
    HEADER_MARK,
    HIGH_BYTE,
    IN_CHARACTER,
    IN_COMMENT,
    IN_HEADER,
    IN_QUALITY,
    IN_SEPARATOR,
    IN_SEQUENCE,
    LINE_END,
    NEEDS_TEXT,
    NO_HEADER,
    QUALITY_MARK,
    Scan,
)
from rnamotif.runtime.jit.decorators import entry, inline
from rnamotif.runtime.jit.sizes import LANES

# In UTF-8: a byte-order mark, a zero-width space and a no-break space, also that of Latin-1.
INVISIBLE = (0xEFBBBF, 0xE2808B, 0xC2A0, 0xA0)
INVISIBLE_STARTS = (0xEF, 0xEFBB, 0xE2, 0xE280, 0xC2)
INOSINE = ord("I")


@inline
def _read_plain_lines(scan: Scan) -> None:
    """The fast path: common letters and line ends, while a whole vector of text is left."""
    draft, text, codes = scan.draft, scan.text, scan.draft.codes
    position, size, line, in_line = scan.position, draft.size, scan.line, scan.in_line
    last, capacity = scan.end - LANES - 2, draft.capacity
    while position <= last:
        run = min(encode_run(scan.letters, text + position, codes + size), capacity - size)
        if not run:
            break
        position += run
        size += run
        in_line = 1
        if text[position] == RETURN and text[position + 1] == FEED:
            position += 1
        if text[position] == FEED:
            position += 1
            line += 1
            in_line = 0
        # Where lines are alike, the next can start before this one has been judged.
        while not in_line and position <= last and size + run <= capacity:
            is_alike = encode_run(scan.letters, text + position, codes + size) == run
            if not is_alike or text[position + run] != FEED:
                break
            position, size, line = position + run + 1, size + run, line + 1
    scan.bases += size - draft.size
    scan.position, draft.size, scan.line, scan.in_line = position, size, line, in_line


@inline
def _read_mark(scan: Scan, kind: int) -> int:
    if kind == HEADER_MARK and not scan.fastq:
        if scan.in_line and not scan.glued_line:
            scan.glued_line = scan.line
        scan.mode = IN_HEADER
    elif kind == COMMENT_MARK and not scan.in_line:
        scan.mode = IN_COMMENT
    elif kind == QUALITY_MARK and not scan.in_line:
        scan.mode = IN_SEPARATOR
    else:
        return BAD_BYTE
    scan.position += 1
    return GO_ON


@inline
def _read_sequence(scan: Scan) -> int:
    if scan.records:
        _read_plain_lines(scan)
    draft = scan.draft
    kind = scan.letters.kinds[scan.text[scan.position]]
    if kind < LINE_END:
        if not scan.records:
            return NO_HEADER
        if draft.size >= draft.capacity:
            return BLOCK_FULL
        draft.codes[draft.size] = kind
        draft.size += 1
        scan.bases += 1
        scan.inosines += scan.text[scan.position] & WITHOUT_CASE == INOSINE
        scan.in_line = 1
        scan.position += 1
    elif kind == LINE_END:
        pass_line_end(scan)
    elif kind == BLANK:
        scan.position += 1
    elif kind == GAP:
        scan.gaps += 1
        scan.position += 1
    elif kind == HIGH_BYTE and not scan.fastq:
        scan.mode = IN_CHARACTER
    else:
        return _read_mark(scan, kind)
    return GO_ON


@inline
def _skip_invisible(scan: Scan) -> int:
    character = scan.character << 8 | scan.text[scan.position]
    if character in INVISIBLE:
        scan.mode, scan.character = BETWEEN_READS if scan.fastq else IN_SEQUENCE, 0
    elif character in INVISIBLE_STARTS:
        scan.character = character
    else:
        return BAD_BYTE
    scan.position += 1
    return GO_ON


@inline
def _skip_line(scan: Scan, then: int) -> int:
    byte = scan.text[scan.position]
    if not byte:
        return BAD_BYTE
    if ends_line(byte):
        pass_line_end(scan)
        scan.mode = then
    else:
        scan.position += max(printable_run(scan, SPACE), 1)
    return GO_ON


@inline
def _step(scan: Scan) -> int:
    if scan.mode == IN_SEQUENCE:
        return _read_sequence(scan)
    if scan.mode == IN_HEADER:
        return read_header(scan)
    if scan.mode == AFTER_HEADER:
        return begin_record(scan)
    if scan.mode == IN_COMMENT or scan.mode == IN_SEPARATOR:
        return _skip_line(scan, IN_SEQUENCE if scan.mode == IN_COMMENT else IN_QUALITY)
    if scan.mode == IN_CHARACTER:
        return _skip_invisible(scan)
    return skip_quality(scan) if scan.mode == IN_QUALITY else find_read(scan)


@entry
def parse(scan: Scan) -> int:
    """Go on until the text runs out or something needs Python, and say which."""
    while scan.position < scan.end:
        status = _step(scan)
        if status != GO_ON:
            return status
    scan.after_return = scan.text[scan.end - 1] == RETURN
    return NEEDS_TEXT
