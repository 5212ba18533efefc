"""Finds where records start, compares the ids of mates, and copies the chosen records.

Nothing here judges whether the text is sound. The sequence parser does that afterwards.
"""

from rnamotif.formats.reads.structs import (
    BETWEEN_READS,
    HEADER,
    QUALITY,
    SEPARATOR,
    SEQUENCE,
    Column,
    Rows,
    Split,
)
from rnamotif.runtime.jit.decorators import copy, entry, inline
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import above, bits, load, lowest_bit, splat

FEED, RETURN, SPACE, TILDE, AT, GREATER, PLUS, ONE, THREE = b"\n\r ~@>+13"


@inline
def _word_end(text: Bytes, position: int, end: int) -> int:
    """Returns the offset of the next blank or line end, or `end` if there is none."""
    while position + LANES <= end:
        blanks = above(splat(SPACE + 1), load(text + position))
        for word in range(LANES // 64):
            if bits(blanks, word):
                return position + 64 * word + int(lowest_bit(bits(blanks, word)))
        position += LANES
    while position < end and text[position] > SPACE:
        position += 1
    return position


@inline
def _kind_of_line(split: Split, kind: int, first: int) -> int:
    """Returns the kind of a line from the kind that was expected and the line's first byte."""
    if not split.fastq:
        return HEADER if first == GREATER else SEQUENCE
    if kind == QUALITY:
        # Scores are counted, because a line of them may start with any mark.
        return QUALITY
    if kind == BETWEEN_READS or first == AT:
        return HEADER
    return SEPARATOR if first == PLUS else SEQUENCE


@entry
def find_starts(split: Split) -> int:
    """Reads on until the text or the room ends, and returns the number of records begun."""
    text, position, end, found = split.text, split.position, split.end, 0
    kind, in_line, unscored = split.kind, split.in_line, split.unscored
    while position < end and found < split.room:
        byte = text[position]
        if byte in (FEED, RETURN):
            if kind in (SEPARATOR, QUALITY):
                kind = QUALITY if unscored > 0 else BETWEEN_READS
            elif kind == HEADER:
                kind = SEQUENCE
            position, in_line = position + 1, 0
        elif byte <= SPACE or (byte > TILDE and not in_line):
            # A byte-order mark may stand before any header, where files were joined.
            position += 1
        else:
            if not in_line:
                kind, in_line = _kind_of_line(split, kind, byte), 1
                if kind == HEADER:
                    split.starts[found] = position
                    found, unscored = found + 1, 0
            after = _word_end(text, position, end)
            if kind == SEQUENCE:
                unscored += after - position
            elif kind == QUALITY:
                unscored -= after - position
            position = after
    split.position, split.kind, split.in_line, split.unscored = position, kind, in_line, unscored
    return found


@inline
def _id_of(column: Column, row: int) -> tuple[int, int]:
    """Returns the offset and the length of a record's id."""
    start, end = column.edges[row * column.step] + 1, column.edges[row * column.step + 1]
    while start < end and column.text[start] <= SPACE and column.text[start] not in (FEED, RETURN):
        start += 1
    return start, _word_end(column.text, start, end) - start


@entry
def count_mates(rows: Rows) -> int:
    """Returns the number of rows before the first whose ids are not those of mates.

    As in cutadapt, the ids of mates are equal, except that each may end in any of 1, 2 and 3.
    """
    for row in range(rows.count):
        start, length = _id_of(rows.first, row)
        mate_start, mate_length = _id_of(rows.second, row)
        if length != mate_length:
            return row
        first, second = rows.first.text + start, rows.second.text + mate_start
        if length and ONE <= first[length - 1] <= THREE and ONE <= second[length - 1] <= THREE:
            length -= 1
        difference = 0
        for index in range(length):
            difference |= first[index] ^ second[index]
        if difference:
            return row
    return rows.count


@inline
def _copy_read(column: Column, row: int, output: Bytes) -> int:
    start, end = column.edges[row * column.step], column.edges[row * column.step + 1]
    copy(output, column.text + start, end - start)
    return end - start


@entry
def copy_rows(rows: Rows) -> int:
    """Copies the wanted rows to the output, and returns the number of bytes."""
    size = 0
    for row in range(rows.count):
        if rows.marks[row] == rows.wanted:
            size += _copy_read(rows.first, row, rows.output + size)
            if rows.has_second:
                size += _copy_read(rows.second, row, rows.output + size)
    return size
