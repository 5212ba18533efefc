"""What FASTQ has after a sequence. Scores are counted, as any of them may look like a mark."""

from rnamotif.formats.sequences.kernels.lines import SPACE, ends_line, pass_line_end, printable_run
from rnamotif.formats.sequences.structs import (
    BAD_QUALITY,
    BETWEEN_READS,
    BLANK,
    GO_ON,
    HEADER_MARK,
    HIGH_BYTE,
    IN_CHARACTER,
    IN_HEADER,
    LINE_END,
    NO_READ,
    Scan,
)
from rnamotif.runtime.jit.decorators import inline


@inline
def skip_quality(scan: Scan) -> int:
    run = printable_run(scan, SPACE + 1)
    scan.position += run
    scan.scored += run
    if scan.scored > scan.bases + scan.gaps:
        return BAD_QUALITY
    if run:
        return GO_ON
    byte = scan.text[scan.position]
    if ends_line(byte):
        pass_line_end(scan)
        if scan.scored == scan.bases + scan.gaps:
            scan.mode = BETWEEN_READS
    elif scan.letters.kinds[byte] == BLANK:
        scan.position += 1
    else:
        return BAD_QUALITY
    return GO_ON


@inline
def find_read(scan: Scan) -> int:
    kind = scan.letters.kinds[scan.text[scan.position]]
    if kind == LINE_END:
        pass_line_end(scan)
        return GO_ON
    if kind == HIGH_BYTE:
        scan.mode = IN_CHARACTER
        return GO_ON
    if kind == HEADER_MARK:
        scan.mode = IN_HEADER
    elif kind != BLANK:
        return NO_READ
    scan.position += 1
    return GO_ON
