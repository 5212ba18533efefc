"""Finds the partner of a strand by its word, in a time that does not depend on the distance.

A hash table has a slot for the 3' words within reach. The slot holds where the last of them ended,
and a signature with three bits set for each. It is never cleared: a stale entry or a collision can
only let a start pass, since a later end is within reach whenever an earlier one is.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.scan.exact.filter.structs import Stage, StageStep

GOLDEN_RATIO = 0x1E3779B97F4A7C15
SIGNATURE = (1 << 32) - 1


@inline
def _hashed(word: int, slots: int) -> tuple[int, int]:
    """Its slot and its signature."""
    mixed = word * GOLDEN_RATIO
    signature = 1 << (mixed >> 39 & 31) | 1 << (mixed >> 34 & 31) | 1 << (mixed >> 29 & 31)
    return mixed >> 44 & slots, signature


@inline
def _insert(table: Ints, slots: int, word: int, end: int, spread: int) -> None:
    slot, signature = _hashed(word, slots)
    kept = SIGNATURE * (table[slot] >> 32 >= end - spread)
    table[slot] = end << 32 | table[slot] & kept | signature


@kernel
def look_up_partners(stage: Stage, step: StageStep) -> None:
    """`step.left` is the table."""
    size, nearest, furthest = step.length, step.target.shortest, step.target.longest
    table, slots = stage.scratch_ints + (step.left.offset >> 3), (step.left.size >> 3) - 1
    partners, letters, origin = stage.tables + step.tables, stage.plane, stage.origin
    target, mask, highest = stage.scratch + step.target.offset, (1 << 2 * size) - 1, 2 * size - 2
    five = three = 0
    for at in range(nearest - size, furthest):
        three = three >> 2 | partners[letters[at]] << highest
        _insert(table, slots, three, origin + at + 1, furthest - nearest)
    for at in range(size - 1):
        five = five << 2 | letters[at]
    for at in range(stage.width):
        five = (five << 2 | letters[at + size - 1]) & mask
        slot, signature = _hashed(five, slots)
        if table[slot] & signature == signature and table[slot] >> 32 >= origin + at + nearest:
            target[at] = 0
        three = three >> 2 | partners[letters[at + furthest]] << highest
        _insert(table, slots, three, origin + at + furthest + 1, furthest - nearest)
