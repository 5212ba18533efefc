"""Moves through the text of a line, a vector at a time where one fits."""

from rnamotif.formats.sequences.structs import Letters, Scan
from rnamotif.runtime.jit.decorators import inline
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import (
    Lanes,
    above,
    bits,
    both,
    differs,
    either,
    load,
    lookup,
    lowest_bit,
    splat,
    store,
)

TAB, FEED, RETURN, SPACE, QUESTION_MARK, TILDE = b"\t\n\r ?~"
WITHOUT_CASE = 0xDF


@inline
def _first(mask: Lanes) -> int:
    """The first lane that is set, or LANES."""
    for word in range(LANES // 64):
        if bits(mask, word):
            return 64 * word + int(lowest_bit(bits(mask, word)))
    return LANES


@inline
def encode_run(letters: Letters, text: Bytes, codes: Bytes) -> int:
    """Encode a vector of text, and say how many common letters it starts with."""
    characters = load(text)
    low = both(characters, splat(15))
    unmasked = above(splat(letters.masked_from), characters)
    store(codes, both(lookup(letters.common_codes, low), unmasked))
    return _first(differs(both(characters, splat(WITHOUT_CASE)), lookup(letters.common, low)))


@inline
def printable_run(scan: Scan, lowest: int) -> int:
    """How many of the next bytes, up to a vector of them, are ASCII from `lowest` up."""
    text, left = scan.text + scan.position, scan.end - scan.position
    if left >= LANES:
        characters = load(text)
        return _first(either(above(splat(lowest), characters), above(characters, splat(TILDE))))
    run = 0
    while run < left and lowest <= text[run] <= TILDE:
        run += 1
    return run


@inline
def ends_line(byte: int) -> bool:
    return byte in (FEED, RETURN)


@inline
def pass_line_end(scan: Scan) -> None:
    """Step over CR or LF. The two together end one line."""
    at = scan.position
    byte = scan.text[at]
    after_return = scan.text[at - 1] == RETURN if at else scan.after_return != 0
    if byte == RETURN or not after_return:
        scan.line += 1
    scan.position = at + 1
    scan.in_line = 0
