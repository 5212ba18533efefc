"""Reads the letters on both sides of a hit, for `search` and for `grow`."""

from rnamotif.motif.alphabet import LETTERS, reverse_complement_codes
from rnamotif.motif.hit import Flanks, Hit
from rnamotif.scan.context.ahead import ReadAhead

_SPELLING = ("N" + LETTERS[1:]).encode().ljust(256)
"""A masked letter is spelled N, because the reader has not kept it."""


def flanks_of(hit: Hit, size: int, records: ReadAhead, circular: bool) -> Flanks:
    length = records.length(hit.record)
    if circular:
        # No letter comes twice.
        spare = length - (hit.end - hit.start + 1)
        before, after = min(size, spare // 2), min(size, spare - spare // 2)
    else:
        before, after = min(size, hit.start - 1), min(size, length - hit.end)
    left = records.codes(hit.record, hit.start - 1 - before, before)
    right = records.codes(hit.record, hit.end, after)
    if hit.strand == "-":
        left, right = reverse_complement_codes(right), reverse_complement_codes(left)
    turn = length * (hit.start <= before)
    return Flanks(
        left.translate(_SPELLING).decode(),
        right.translate(_SPELLING).decode(),
        hit.start - before + turn,
        hit.end + after + turn,
    )
