"""A look-up's memory, as both Python and the kernel see it."""

from rnamotif.runtime.jit.memory import Bytes, Ints, Pointer, Struct, struct
from rnamotif.wcsp.structs import Aligner

ON_TARGET, FROM_START, FROM_END = range(3)


@struct
class Piece(Struct):
    """A part of the target, with its rows in the target's order."""

    kind: int  # a string on the target, or a duplex of which the hit's start or end is known
    anchor: int  # that boundary of the hit
    rows: Aligner


@struct
class Lookup(Struct):
    targets: Bytes
    suffixes: Ints
    suffix_count: int
    pieces: Pointer[Piece]
    piece_count: int
    cancelled: Ints

    # The placements of the motif alone, as a scan's rows.
    rows: Ints
    row_size: int
    row_count: int
    plus: Bytes
    minus: Bytes
    ceiling: int

    # One of them.
    row: int
    codes: Bytes
    values: Ints
    budget: int  # its partner must cost less
    stamp: int
    stamps: Ints  # by position in the targets: the last placement that was given it

    found: Ints  # a row and a position in the targets, for each partner
    found_count: int
    found_capacity: int
