"""Narrows a window to where the motif's letters alone would put each boundary.

A *rough alignment* scores letters and gaps as the seed does, over the whole motif. It has no
pairs, so a row of one cell for each drift holds it, where the tables need a square. One pass from
each end gives, for each boundary and drift, the best rough alignment through them. The corridor is
the drifts at which that comes within the slack of the best of all.

Cells are costs: what the score lacks of two bits at every position so far. The pass from the 3' end
is the same pass on mirrored drifts and letters.
"""

from rnamotif.motif.pieces import POSITIONS_A_QUARTER_BIT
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
from rnamotif.scan.profile.kernels.letters import window_size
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
def _note_peak(window: Window, row: Bytes, position: int) -> None:
    """Records the score and the end of an extension that stops here, if it is the best so far."""
    extension, cheapest = window.extension, splat(INFINITE)
    for at in range(0, 2 * _width(window), BLOCK):
        cheapest = lower(cheapest, load(row + at))
    cost = least(cheapest)
    score = TOP_SCORE * (position - extension.origin) - cost
    if POSITIONS_A_QUARTER_BIT * (score - extension.score) > position - extension.position:
        drift = 0
        while least(load(row + 2 * drift)) != cost:
            drift += SHORT_LANES
        while read(row, drift) != cost:
            drift += 1
        extension.score, extension.position, extension.end = score, position, position + drift


@inline
def _start_of(window: Window, index: int, is_mirrored: bool) -> int:
    """Returns the number of positions that a pass in this direction has before a part."""
    if is_mirrored:
        return window.plan.length - window.parts[index + 1].offset
    return window.parts[index].offset


@kernel
def _add_positions(
    window: Window, index: int, row: Bytes, codes: Bytes, is_mirrored: bool, skipped: int
) -> None:
    """Adds a part's positions to a row one by one, all but the first `skipped` of them."""
    part, size, width = window.parts[index], size_of(window, index), _width(window)
    deleted, start = window.deleted.cells, _start_of(window, index, is_mirrored)
    clear(deleted, row_size(width))
    for done in range(skipped, size):
        position = part.offset + (size - 1 - done if is_mirrored else done)
        scores = window.scores + position * SEED_SIZE
        if is_mirrored:
            _insert(row, width, scores)
        _add_position(row, deleted, width, scores, codes + (start + done), is_mirrored)
        if window.extension.origin != NONE:
            _note_peak(window, row, start + done + 1)
        if not is_mirrored:
            _insert(row, width, scores)


@kernel
def _add_part(
    window: Window, index: int, target: Bytes, source: Bytes, codes: Bytes, is_mirrored: bool
) -> None:
    """Makes the row of the boundary after a part from the row of the boundary before it."""
    part, size, width = window.parts[index], size_of(window, index), _width(window)
    if part.rough_length.high != NONE:
        _add_spacer(window, index, target, source)
        return
    copy(target, source, row_size(width))
    _add_positions(window, index, target, codes, is_mirrored, 0)
    if part.skip_longest != NONE:
        cost = TOP_SCORE * size + part.rough_skip_cost
        # Letters in place of an element would let an extension thread its way through any DNA.
        longest = part.skip_longest if window.extension.origin == NONE else 0
        _spread(window, target, source, -size, longest - size, cost, 0)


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
def _run(window: Window, rows: Bytes, codes: Bytes, first: int, is_mirrored: bool) -> None:
    """Fills a row for each boundary in one direction, after that of `first`, which is given."""
    pitch, width, step = _pitch(window), _width(window), -1 if is_mirrored else 1
    is_pinned = window.extension.origin == NONE
    if is_pinned:
        _pin(window, rows + first * pitch, first, is_mirrored)
    for x in range(first, window.first_boundary if is_mirrored else window.last_boundary, step):
        index, target = x - is_mirrored, rows + (x + step) * pitch
        _add_part(window, index, target, rows + x * pitch, codes, is_mirrored)
        part = window.parts[index]
        opening = part.partner + is_mirrored
        if part.optional != NONE and step * first <= step * opening < step * x:
            size, cost = _arm_cost(window, min(index, part.partner))
            _lower_by(target, rows + opening * pitch, width, -size, cost)
        if is_pinned:
            _pin(window, target, x + step, is_mirrored)
        window.work += size_of(window, index) * (pitch // BLOCK)


@kernel
def _new_rows(window: Window, count: int) -> Bytes:
    pitch = _pitch(window)
    rows = take(window, count * pitch + BLOCK) + BLOCK
    for row in range(count + 1 if has_room(window) else 0):
        store(rows + (row * pitch - BLOCK), splat(INFINITE))
    return rows


@kernel
def _end_cost(window: Window, drift: int, is_five_prime: bool) -> int:
    """Returns the cost of all that lies beyond the first or last boundary in reach, at a drift.

    That is the price of a cut end, and the positions out of reach, which score nothing.
    """
    plan, x = window.plan, window.first_boundary if is_five_prime else window.last_boundary
    offset = window.parts[x].offset
    at, beyond = offset + drift, offset if is_five_prime else plan.length - offset
    if not window.start <= at <= window.end:
        return INFINITE
    if plan.cut_cost == NONE or at + is_five_prime == 0:
        return 0
    price = window.cut.five_cost if is_five_prime else window.cut.three_cost
    return min(price * window.cut.is_missing[at - 1 + is_five_prime] + TOP_SCORE * beyond, INFINITE)


@kernel
def _run_from_end(window: Window, rows: Bytes, codes: Bytes, is_mirrored: bool) -> None:
    width, first = _width(window), window.last_boundary if is_mirrored else window.first_boundary
    row = rows + first * _pitch(window)
    clear(row, row_size(width))
    for drift in range(width):
        cost = _end_cost(window, drift, not is_mirrored)
        write(row, width - 1 - drift if is_mirrored else drift, cost)
    _run(window, rows, codes, first, is_mirrored)


@kernel
def _mirrored_codes(window: Window) -> Bytes:
    size = window_size(window)
    mirrored = take(window, size + BLOCK)
    for at in range(size + SHORT_LANES if has_room(window) else 0):
        mirrored[at] = window.codes[max(size - 1 - at, 0)]
    return mirrored


@kernel
def _cheapest_end(window: Window, rows: Bytes, is_mirrored: bool) -> int:
    """Returns the least cost with which a finished pass reaches the motif's far end."""
    width, last = _width(window), window.first_boundary if is_mirrored else window.last_boundary
    row, best = rows + last * _pitch(window), INFINITE
    for drift in range(width):
        cost = read(row, width - 1 - drift if is_mirrored else drift)
        best = min(best, cost + _end_cost(window, drift, is_mirrored))
    return best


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
    for first in range(window.first_boundary, window.last_boundary):
        part = window.parts[first]
        if part.optional == NONE or not first < part.partner < window.last_boundary:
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
    forward = window.placed.cells = _new_rows(window, window.plan.part_count + 1)
    window.deleted.cells, window.spare.cells = _new_rows(window, 1), _new_rows(window, 1)
    if not has_room(window):
        return INFINITE
    _run_from_end(window, forward, window.codes, False)
    return _cheapest_end(window, forward, False)


@kernel
def extend_from_seed(window: Window, is_mirrored: bool) -> int:
    """Returns the best score of a rough alignment from the seed's middle to one end of the motif.

    `window.extension` then has the best score of one that may stop anywhere, and where it stops.
    """
    plan, extension, used, pitch = window.plan, window.extension, window.used, _pitch(window)
    rows, codes = _new_rows(window, plan.part_count + 1), window.codes
    window.deleted.cells, window.spare.cells = _new_rows(window, 1), _new_rows(window, 1)
    origin = window.anchor - plan.band
    if is_mirrored:
        codes, origin = _mirrored_codes(window), plan.length - origin
    if not has_room(window):
        return 0
    extension.origin = extension.position = origin
    extension.score, extension.end = 0, origin + plan.band
    index = window.last_boundary - 1 if is_mirrored else window.first_boundary
    while _start_of(window, index, is_mirrored) + size_of(window, index) <= origin:
        index += -1 if is_mirrored else 1
    row = rows + (index + 1 - is_mirrored) * pitch
    clear(row, row_size(_width(window)))
    write(row, plan.band, 0)
    skipped = origin - _start_of(window, index, is_mirrored)
    _add_positions(window, index, row, codes, is_mirrored, skipped)
    _run(window, rows, codes, index + 1 - is_mirrored, is_mirrored)
    extension.origin, window.used = NONE, used
    return TOP_SCORE * (plan.length - origin) - _cheapest_end(window, rows, is_mirrored)


@kernel
def narrow_to_corridor(window: Window, best: int) -> None:
    """Sets each boundary's range of drifts. It follows `rough_cost`, which gave `best`."""
    count, first, last = window.plan.part_count, window.first_boundary, window.last_boundary
    forward, pitch = window.placed.cells, _pitch(window)
    backward, mirrored = _new_rows(window, count + 1), _mirrored_codes(window)
    if not has_room(window):
        return
    _run_from_end(window, backward, mirrored, True)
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


@kernel
def _straighten_missing_ends(window: Window) -> None:
    """Allows no gaps in the ends of the motif that lie well beyond a piece's letters."""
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
