"""Finds the partner of a strand by its word, in a time that does not depend on the distance."""

from rnamotif.filter.structs import Stage, Step
from rnamotif.jit.decorators import kernel

GOLDEN_RATIO = 0x1E3779B97F4A7C15


@kernel
def look_up_partners(stage: Stage, step: Step) -> None:
    """A hash table, `step.left`, holds where each 3' word last ended. It is never cleared.

    A stale entry or a collision can only let a start pass: an entry is overwritten by a later end
    alone, and that is within reach whenever the earlier one was.
    """
    size, nearest, furthest = step.length, step.target.shortest, step.target.longest
    table, slots = stage.scratch_ints + (step.left.offset >> 3), (step.left.size >> 3) - 1
    partners, letters, origin = stage.tables + step.tables, stage.plane, stage.origin
    target, mask, highest = stage.scratch + step.target.offset, (1 << 2 * size) - 1, 2 * size - 2
    five = three = 0
    for at in range(nearest - size, furthest):
        three = three >> 2 | partners[letters[at]] << highest
        table[three * GOLDEN_RATIO >> 40 & slots] = origin + at + 1
    for at in range(size - 1):
        five = five << 2 | letters[at]
    for at in range(stage.width):
        five = (five << 2 | letters[at + size - 1]) & mask
        if nearest <= table[five * GOLDEN_RATIO >> 40 & slots] - origin - at <= furthest:
            target[at] = 0
        three = three >> 2 | partners[letters[at + furthest]] << highest
        table[three * GOLDEN_RATIO >> 40 & slots] = origin + at + furthest + 1
