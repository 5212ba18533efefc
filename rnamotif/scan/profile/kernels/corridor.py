"""Narrows a window to where the motif's letters alone would put each boundary.

A *rough alignment* scores letters and gaps as the seed does, over the whole motif. It has no
pairs, so a row of one cell for each drift holds it, where the tables need a square. One pass from
each end gives, for each boundary and drift, the best rough alignment through them. The corridor is
the drifts at which that comes within the slack of the best of all.

Cells are costs: what the score lacks of two bits at every position so far. The pass from the 3' end
is the same pass on mirrored drifts and letters.
"""

from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.short_vectors import (
    add,
    beyond,
    higher,
    least,
    load,
    lower,
    ramp,
    running_least,
    shifted,
    shortfalls_at,
    splat,
    splat_last,
    store,
    subtract,
)
from rnamotif.runtime.jit.sizes import SHORT_LANES
from rnamotif.scan.profile.kernels.cells import (
    BLOCK,
    clear,
    has_room,
    read,
    row_size,
    size_of,
    take,
    write,
)
from rnamotif.scan.profile.structs import (
    CORRIDOR_REACH,
    INFINITE,
    MISSING_REACH,
    NO_SEED_GAP,
    NONE,
    SEED_DELETE,
    SEED_INSERT,
    SEED_SIZE,
    TOP_SCORE,
    Window,
)


@inline
def _width(window: Window) -> int:
    return 2 * window.plan.band + 1


@inline
def _pitch(window: Window) -> int:
    """From one row to the next. A vector of INFINITE follows each."""
    return row_size(_width(window)) + BLOCK


@inline
def _gap_cost(score: int) -> int:
    return INFINITE if score == NO_SEED_GAP else -score & 255


@kernel
def _insert(ready: Bytes, width: int, scores: Bytes) -> None:
    opening, extending = splat(_gap_cost(scores[SEED_INSERT])), -scores[SEED_INSERT + 1] & 255
    carried = splat(INFINITE)
    for at in range(0, 2 * width, BLOCK):
        placed = load(ready + at)
        inserting = lower(running_least(placed, extending), add(carried, ramp(extending)))
        placed = lower(placed, add(shifted(carried, inserting), opening))
        store(ready + at, higher(placed, beyond(width - (at >> 1))))
        carried = splat_last(inserting)


@kernel
def _add_position(
    ready: Bytes, deleted: Bytes, width: int, scores: Bytes, codes: Bytes, is_mirrored: bool
) -> None:
    """A run of deletions pays extra at its 5' position, where a mirrored pass leaves it."""
    first, further = _gap_cost(scores[SEED_DELETE]), _gap_cost(scores[SEED_DELETE + 1])
    extra = first if first == INFINITE else first - further
    entering, leaving = splat(0 if is_mirrored else extra), splat(extra if is_mirrored else 0)
    each = splat(min(further + TOP_SCORE, INFINITE))
    for at in range(0, 2 * width, BLOCK):
        matched = add(load(ready + at), shortfalls_at(scores, codes + (at >> 1), TOP_SCORE))
        gap = add(lower(add(load(ready + (at + 2)), entering), load(deleted + (at + 2))), each)
        store(deleted + at, gap)
        store(ready + at, lower(matched, add(gap, leaving)))


@kernel
def _lower_by(target: Bytes, source: Bytes, width: int, shift: int, cost: int) -> None:
    """target[d] = min(target[d], source[d - shift] + cost), from the last drift down.

    A vector of INFINITE lies on either side of the source.
    """
    toll = splat(min(cost, INFINITE))
    for drift in range(min(width, width + shift) - 1 & -SHORT_LANES, -1, -SHORT_LANES):
        if drift - shift <= -SHORT_LANES:
            break
        moved = higher(add(load(source + 2 * (drift - shift)), toll), beyond(width - drift))
        store(target + 2 * drift, lower(load(target + 2 * drift), moved))


@kernel
def _spread(
    window: Window, target: Bytes, source: Bytes, first: int, last: int, cost: int, slope: int
) -> None:
    """Lowers `target` by `source` under any shift from `first` to `last`, which costs `cost` for
    the first and `slope` more for each further one. Doubling takes 1,000 shifts in ten passes."""
    width, spare, covered = _width(window), window.spare.cells, 1
    if last <= -width or first >= width or first > last:
        return
    if first <= -width:
        first, cost = 1 - width, cost + slope * (1 - width - first)
    last = min(last, width - 1)
    if slope < 0 or first < 0:
        # Doubling would push drifts off the row's end that a shift to the left brings back.
        for shift in range(first, min(last, -1) + 1 if slope >= 0 else last + 1):
            _lower_by(target, source, width, shift, cost + slope * (shift - first))
        if slope < 0 or last < 0:
            return
        first, cost = 0, cost - slope * first
    copy(spare, source, row_size(width))
    while covered <= last - first:
        step = min(covered, last - first + 1 - covered)
        _lower_by(spare, spare, width, step, slope * step)
        covered += step
    _lower_by(target, spare, width, first, cost)


@kernel
def _add_spacer(window: Window, index: int, target: Bytes, source: Bytes) -> None:
    length, size = window.parts[index].rough_length, size_of(window, index)
    low, high, free = length.low - size, length.high - size, TOP_SCORE * size
    ideal_low, ideal_high = length.ideal_low - size, length.ideal_high - size
    clear(target, row_size(_width(window)))
    shortest = free + length.short * (ideal_low - low)
    _spread(window, target, source, low, ideal_low - 1, shortest, -length.short)
    _spread(window, target, source, ideal_low, ideal_high, free, 0)
    _spread(window, target, source, ideal_high + 1, high, free + length.long, length.long)
    if length.cap < INFINITE:
        _spread(window, target, source, low, high, free + length.cap, 0)


@kernel
def _add_part(
    window: Window, index: int, target: Bytes, source: Bytes, codes: Bytes, is_mirrored: bool
) -> None:
    """`codes` start where drift 0 puts the part's first position in this direction."""
    part, size, width = window.parts[index], size_of(window, index), _width(window)
    if part.rough_length.high != NONE:
        _add_spacer(window, index, target, source)
        return
    deleted = window.deleted.cells
    copy(target, source, row_size(width))
    clear(deleted, row_size(width))
    for done in range(size):
        scores = (
            window.scores + (part.offset + (size - 1 - done if is_mirrored else done)) * SEED_SIZE
        )
        if is_mirrored:
            _insert(target, width, scores)
        _add_position(target, deleted, width, scores, codes + done, is_mirrored)
        if not is_mirrored:
            _insert(target, width, scores)
    if part.skip_longest != NONE:
        cost = TOP_SCORE * size + part.rough_skip_cost
        _spread(window, target, source, -size, part.skip_longest - size, cost, 0)


@inline
def _arm_cost(window: Window, first: int) -> tuple[int, int]:
    """The positions of an optional arm, and the cost of leaving it out."""
    part = window.parts[first]
    size = window.parts[part.partner + 1].offset - part.offset
    return size, TOP_SCORE * size + part.rough_optional


@kernel
def _pin(window: Window, row: Bytes, x: int, is_mirrored: bool) -> None:
    """Keeps a boundary to its side of the seed, or a neighbouring gene could take its place."""
    width, offset = _width(window), window.parts[x].offset
    first, last = 0, window.anchor + window.plan.width - offset
    if offset > window.anchor - window.plan.band:
        first, last = window.anchor - window.plan.width - offset, width - 1
    first, last = (width - 1 - last, width - 1 - first) if is_mirrored else (first, last)
    for at in range(0, width if first > 0 or last < width - 1 else 0, SHORT_LANES):
        outside = higher(beyond(last + 1 - at), subtract(splat(INFINITE), beyond(first - at)))
        store(row + 2 * at, higher(load(row + 2 * at), outside))


@kernel
def _run(window: Window, rows: Bytes, codes: Bytes, is_mirrored: bool) -> None:
    """Fills a row for each boundary, from the first in this direction, which is given."""
    count, pitch, width = window.plan.part_count, _pitch(window), _width(window)
    _pin(window, rows + count * is_mirrored * pitch, count * is_mirrored, is_mirrored)
    for done in range(count):
        index = count - 1 - done if is_mirrored else done
        part, source = window.parts[index], rows + (index + is_mirrored) * pitch
        target = rows + (index + 1 - is_mirrored) * pitch
        offset = window.plan.length - window.parts[index + 1].offset if is_mirrored else part.offset
        _add_part(window, index, target, source, codes + offset, is_mirrored)
        if part.optional != NONE and (part.partner > index) == is_mirrored:
            size, cost = _arm_cost(window, min(index, part.partner))
            _lower_by(target, rows + (part.partner + is_mirrored) * pitch, width, -size, cost)
        _pin(window, target, index + 1 - is_mirrored, is_mirrored)
    window.work += window.plan.length * (pitch // BLOCK)


@kernel
def _new_rows(window: Window, count: int) -> Bytes:
    pitch = _pitch(window)
    rows = take(window, count * pitch + BLOCK) + BLOCK
    for row in range(count + 1 if has_room(window) else 0):
        store(rows + (row * pitch - BLOCK), splat(INFINITE))
    return rows


@inline
def _end_cost(window: Window, position: int, is_allowed: bool) -> int:
    """For the hit's first or last letter."""
    if not is_allowed:
        return INFINITE
    if window.plan.cut_cost == NONE or position < 0:
        return 0
    return min(window.cut.cost * window.cut.is_missing[position], INFINITE)


@kernel
def _keep_near_best(window: Window, x: int, forward: Bytes, backward: Bytes, best: int) -> None:
    width, limit = _width(window), best + window.plan.slack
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
    """An alignment that leaves an arm out passes none of the rows inside it."""
    pitch, width = _pitch(window), _width(window)
    for first in range(window.plan.part_count):
        part = window.parts[first]
        if part.optional == NONE or part.partner < first:
            continue
        (size, toll), last = _arm_cost(window, first), part.partner + 1
        for drift in range(size, width):
            cost = read(forward + first * pitch, drift) + toll
            cost += read(backward + last * pitch, width - 1 - drift + size)
            for x in range(first + 1, last if cost <= best + window.plan.slack else 0):
                inner = drift + part.offset - window.parts[x].offset
                window.low[x], window.high[x] = (
                    min(window.low[x], inner),
                    max(window.high[x], inner),
                )
                if cost == best and not 0 <= window.values[x] < inner:
                    window.values[x] = inner


@kernel
def rough_cost(window: Window) -> int:
    """Of the best rough alignment. Its rows stay in `placed`."""
    width, count, length = _width(window), window.plan.part_count, window.plan.length
    forward = window.placed.cells = _new_rows(window, count + 1)
    window.deleted.cells, window.spare.cells = _new_rows(window, 1), _new_rows(window, 1)
    if not has_room(window):
        return INFINITE
    clear(forward, row_size(width))
    for drift in range(max(window.start, 0), width):
        write(forward, drift, _end_cost(window, drift, True))
    _run(window, forward, window.codes, False)
    best, last = INFINITE, forward + count * _pitch(window)
    for end in range(max(window.start, length), min(window.end + 1, length + width)):
        best = min(best, read(last, end - length) + _end_cost(window, end - 1, True))
    return best


@kernel
def narrow_to_corridor(window: Window, best: int) -> None:
    """After `rough_cost`, which gave `best`."""
    width, count, length = _width(window), window.plan.part_count, window.plan.length
    forward, pitch, size = window.placed.cells, _pitch(window), length + width - 1
    backward, mirrored = _new_rows(window, count + 1), take(window, size + BLOCK)
    if not has_room(window):
        return
    for at in range(size + SHORT_LANES):
        mirrored[at] = window.codes[max(size - 1 - at, 0)]
    clear(backward + count * pitch, row_size(width))
    for end in range(max(window.start, length), min(window.end + 1, length + width)):
        write(backward + count * pitch, size - end, _end_cost(window, end - 1, True))
    _run(window, backward, mirrored, True)
    for x in range(count + 1):
        _keep_near_best(window, x, forward + x * pitch, backward + x * pitch, best)
    _keep_arms_out(window, forward, backward, best)
    for x in range(count + 1):
        reach, at = CORRIDOR_REACH, window.parts[x].offset + window.values[x]
        # Among missing letters every place is about as good, and trying them all gains nothing.
        if window.plan.cut_cost != NONE and window.cut.is_missing[at]:
            reach = MISSING_REACH
        window.low[x] = max(window.low[x], window.values[x] - reach)
        window.high[x] = min(window.high[x], window.values[x] + reach)
