"""Narrows a window to where the motif's letters alone would put each boundary between parts.

The dynamic programme with base pairs takes time in the square of the number of places that a
boundary may have, and a band allows hundreds. A *rough alignment* (`rough.py`) ignores base pairs,
and is cheap enough for the whole band. It gives each boundary a row of costs by *drift*, which is
how far gaps have shifted the boundary. Drift 0 is the furthest shift to the left that the band
allows, so no shift at all is in the middle of the row. The row from the 5' end plus the row from
the 3' end is the cost of the best rough alignment that has the boundary at each drift:

    drift              0    1    2    3    4    5
    from the 5' end   40   22   10   14   30   55
    from the 3' end   50   20   12   11   35   60
    sum               90   42   22   25   65  115

With a slack of 20, this boundary may have the drifts 1 to 3. These ranges are the *corridor*. It is
narrow where the letters are conserved, and it follows a gene across a long insertion. No range
reaches further than CORRIDOR_REACH from the best drift.

Letters are *missing* beyond a record's end, in a run of N, and outside the *piece* of a gene that
is being tried. Any place is as good as another there, so those ranges are kept narrow.
"""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.short_vectors import (
    least,
    load,
)
from rnamotif.runtime.jit.sizes import SHORT_LANES
from rnamotif.scan.profile.kernels.cells import (
    has_room,
    read,
)
from rnamotif.scan.profile.kernels.rough import (
    arm_cost,
    mirrored_codes,
    new_rows,
    row_pitch,
    row_width,
    run_from_end,
)
from rnamotif.scan.profile.structs import (
    CORRIDOR_REACH,
    MISSING_REACH,
    NONE,
    Window,
)


@kernel
def _keep_near_best(window: Window, x: int, forward: Bytes, backward: Bytes, best: int) -> None:
    """Sets the range of boundary `x`, and in `window.values` its first drift in a best alignment.

    The row from the 3' end is mirrored, so its last cell belongs to drift 0.
    """
    width, limit = row_width(window), best + window.plan.slack
    low, high, first = width, NONE, NONE
    for block in range(0, width, SHORT_LANES):
        # Most of a wide band is far from the best, in a way that one vector shows.
        mirrored = load(backward + 2 * (width - SHORT_LANES - block))
        if least(load(forward + 2 * block)) + least(mirrored) > limit:
            continue
        for drift in range(block, min(block + SHORT_LANES, width)):
            cost = read(forward, drift) + read(backward, width - 1 - drift)
            if cost <= limit:
                low, high = min(low, drift), drift
                first = drift if first == NONE and cost == best else first
    window.low[x], window.high[x], window.values[x] = low, high, first


@kernel
def _keep_arms_out(window: Window, forward: Bytes, backward: Bytes, best: int) -> None:
    """Widens the ranges for the good alignments that leave an optional arm out.

    An *arm* is a helix with all that it encloses. Such an alignment jumps over the arm's rows, so
    they do not show it. All the arm's boundaries must be able to meet at the place where it jumps.
    """
    pitch, width = row_pitch(window), row_width(window)
    for first in range(window.first_boundary, window.last_boundary):
        part = window.parts[first]
        if part.optional == NONE or not first < part.partner < window.last_boundary:
            continue
        (size, toll), last = arm_cost(window, first), part.partner + 1
        for drift in range(size, width):
            cost = read(forward + first * pitch, drift) + toll
            cost += read(backward + last * pitch, width - 1 - drift + size)
            for x in range(first + 1, last if cost <= best + window.plan.slack else 0):
                inner = drift + part.offset - window.parts[x].offset
                window.low[x], window.high[x] = (
                    min(window.low[x], inner),
                    max(window.high[x], inner),
                )
                # Each boundary keeps its first best drift, which is NONE until there is one.
                if cost == best and not 0 <= window.values[x] < inner:
                    window.values[x] = inner


@kernel
def _straighten_missing_ends(window: Window) -> None:
    """Allows no gaps in the ends of the motif that lie well beyond the last letter of a piece.

    There are no letters there to decide between alignments, and a single one costs almost nothing.
    """
    first, last, parts, drifts = (
        window.first_boundary,
        window.last_boundary,
        window.parts,
        window.values,
    )
    while (
        first < last
        and parts[first + 1].offset + drifts[first + 1] + MISSING_REACH < window.first_letter
    ):
        first += 1
    while (
        last > first
        and parts[last - 1].offset + drifts[last - 1] - MISSING_REACH > window.letters_end
    ):
        last -= 1
    for x in range(first + 1 if first else 0):
        window.low[x] = window.high[x] = drifts[first]
    for x in range(last, window.plan.part_count + 1 if last < window.plan.part_count else 0):
        window.low[x] = window.high[x] = drifts[last]


@kernel
def narrow_to_corridor(window: Window, best: int) -> None:
    """Sets each boundary's range of drifts. It follows `rough_cost`, which gave `best`."""
    count, first, last = window.plan.part_count, window.first_boundary, window.last_boundary
    forward, pitch = window.placed.cells, row_pitch(window)
    backward, mirrored = new_rows(window, count + 1), mirrored_codes(window)
    if not has_room(window):
        return
    run_from_end(window, backward, mirrored, is_mirrored=True)
    for x in range(first, last + 1):
        _keep_near_best(window, x, forward + x * pitch, backward + x * pitch, best)
    _keep_arms_out(window, forward, backward, best)
    for x in range(first, last + 1):
        reach, at = CORRIDOR_REACH, window.parts[x].offset + window.values[x]
        # Among missing letters every place is about as good, and trying them all gains nothing.
        if window.plan.cut_cost != NONE and window.cut.is_missing[at]:
            reach = MISSING_REACH
        window.low[x] = max(window.low[x], window.values[x] - reach)
        window.high[x] = min(window.high[x], window.values[x] + reach)
    _straighten_missing_ends(window)
