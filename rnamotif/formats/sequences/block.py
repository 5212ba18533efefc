"""The form in which every reader hands over sequence."""

from array import array
from dataclasses import dataclass


@dataclass(slots=True)
class Block:
    """A stretch of the input: many short records, or part of a long one.

    Codes before the first record's barrier continue the last record of the block before.
    """

    codes: bytearray
    """One code of `rnamotif.motif.alphabet` a letter, and one BARRIER before each record."""
    starts: "array[int]"
    """For each record that begins here, the index just past its barrier."""
    headers: bytes
    """Those records' headers, end to end: UTF-8 without control characters, each an id that is
    not empty, then one space and a description if there is one."""
    header_ends: "array[int]"
    is_closed: bool = False
    """Its last record is known to end here, so no overlap need be kept for the next block."""
