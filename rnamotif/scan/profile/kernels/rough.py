"""Aligns a motif to a window by its letters alone, without base pairs: the *rough alignment*.

It is an ordinary banded profile alignment with affine gaps. Base pairs would need a square table
for each stretch of the motif. Without them, one row is enough for each boundary between two parts.
The row has a cell for each *drift*, which is how far gaps have shifted the boundary from where it
would lie without any. One position of the motif changes the row as follows:

    it matches a letter       the drift stays        new[d] = old[d] + the letter's cost
    it is deleted             the drift falls by 1   new[d] = old[d + 1] + the gap's cost
    2 letters follow it       the drift rises by 2   new[d] = old[d - 2] + the gap's cost

Vectors hold unsigned costs, so a cell holds what the score lacks of TOP_SCORE for each position so
far. A *mirrored* pass starts at the 3' end. It runs the same code on reversed letters and drifts.

`corridor.py` joins a pass from each end. `pieces.py` uses an *extension*, which is a pass that
starts in the middle of the seed.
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
    INFINITE,
    NO_SEED_GAP,
    NONE,
    SEED_DELETE,
    SEED_INSERT,
    SEED_SIZE,
    TOP_SCORE,
    Window,
)


@inline
def row_width(window: Window) -> int:
    """Returns the number of drifts that the band allows."""
    return 2 * window.plan.band + 1


@inline
def row_pitch(window: Window) -> int:
    """Returns the bytes from one row to the next. A vector of INFINITE follows each row."""
    return row_size(row_width(window)) + BLOCK


@inline
def _gap_cost(score: int) -> int:
    """Turns a gap's score, which is a negative signed byte, into a cost."""
    return INFINITE if score == NO_SEED_GAP else -score & 255


@kernel
def _insert(ready: Bytes, width: int, scores: Bytes) -> None:
    """Lets any number of inserted letters follow a position. It changes the row in place."""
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
    """Adds one position of the motif, which either matches a letter or is deleted.

    `ready` is the row of the best alignments so far, and `deleted` that of those which end in a
    deletion. A run of deletions pays its opening cost at its 5' position, which a mirrored pass
    meets last.
    """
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
    """Sets target[d] = min(target[d], source[d - shift] + cost), from the last drift down.

    A vector of INFINITE must lie on either side of the source.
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
    """Lowers `target` by `source` under every shift from `first` to `last`.

    The first shift costs `cost`, and each further one `slope` more. The range of shifts that is
    covered doubles with each pass, so a spacer of 1,000 lengths takes ten passes.
    """
    width, spare, covered = row_width(window), window.spare.cells, 1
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
    """Adds a spacer. Its lengths below, within and above the ideal range each have a slope."""
    length, size = window.parts[index].rough_length, size_of(window, index)
    low, high, free = length.low - size, length.high - size, TOP_SCORE * size
    ideal_low, ideal_high = length.ideal_low - size, length.ideal_high - size
    clear(target, row_size(row_width(window)))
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
    for at in range(0, 2 * row_width(window), BLOCK):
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
    part, size, width = window.parts[index], size_of(window, index), row_width(window)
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
    part, size, width = window.parts[index], size_of(window, index), row_width(window)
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
def arm_cost(window: Window, first: int) -> tuple[int, int]:
    """Returns the number of positions in an optional arm, and the cost of leaving it out."""
    part = window.parts[first]
    size = window.parts[part.partner + 1].offset - part.offset
    return size, TOP_SCORE * size + part.rough_optional


@kernel
def _pin(window: Window, row: Bytes, x: int, is_mirrored: bool) -> None:
    """Keeps a boundary on its own side of the seed, so that no neighbouring gene is aligned
    instead.
    """
    width, offset = row_width(window), window.parts[x].offset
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
    pitch, width, step = row_pitch(window), row_width(window), -1 if is_mirrored else 1
    is_pinned = window.extension.origin == NONE
    if is_pinned:
        _pin(window, rows + first * pitch, first, is_mirrored)
    for x in range(first, window.first_boundary if is_mirrored else window.last_boundary, step):
        index, target = x - is_mirrored, rows + (x + step) * pitch
        _add_part(window, index, target, rows + x * pitch, codes, is_mirrored)
        part = window.parts[index]
        opening = part.partner + is_mirrored
        if part.optional != NONE and step * first <= step * opening < step * x:
            size, cost = arm_cost(window, min(index, part.partner))
            _lower_by(target, rows + opening * pitch, width, -size, cost)
        if is_pinned:
            _pin(window, target, x + step, is_mirrored)
        window.work += size_of(window, index) * (pitch // BLOCK)


@kernel
def new_rows(window: Window, count: int) -> Bytes:
    """Takes memory for some rows, with a vector of INFINITE before and after each."""
    pitch = row_pitch(window)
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
def run_from_end(window: Window, rows: Bytes, codes: Bytes, is_mirrored: bool) -> None:
    """Fills the rows of a whole pass, from the 5' end or mirrored from the 3' end."""
    width, first = row_width(window), window.last_boundary if is_mirrored else window.first_boundary
    row = rows + first * row_pitch(window)
    clear(row, row_size(width))
    for drift in range(width):
        cost = _end_cost(window, drift, not is_mirrored)
        write(row, width - 1 - drift if is_mirrored else drift, cost)
    _run(window, rows, codes, first, is_mirrored)


@kernel
def mirrored_codes(window: Window) -> Bytes:
    """Returns the window's letters in reverse order, for a pass from the 3' end."""
    size = window_size(window)
    mirrored = take(window, size + BLOCK)
    for at in range(size + SHORT_LANES if has_room(window) else 0):
        mirrored[at] = window.codes[max(size - 1 - at, 0)]
    return mirrored


@kernel
def _cheapest_end(window: Window, rows: Bytes, is_mirrored: bool) -> int:
    """Returns the least cost with which a finished pass reaches the motif's far end."""
    width, last = row_width(window), window.first_boundary if is_mirrored else window.last_boundary
    row, best = rows + last * row_pitch(window), INFINITE
    for drift in range(width):
        cost = read(row, width - 1 - drift if is_mirrored else drift)
        best = min(best, cost + _end_cost(window, drift, is_mirrored))
    return best


@kernel
def rough_cost(window: Window) -> int:
    """Returns the cost of the best rough alignment. Its rows stay in `window.placed`."""
    forward = window.placed.cells = new_rows(window, window.plan.part_count + 1)
    window.deleted.cells, window.spare.cells = new_rows(window, 1), new_rows(window, 1)
    if not has_room(window):
        return INFINITE
    run_from_end(window, forward, window.codes, False)
    return _cheapest_end(window, forward, False)


@kernel
def extend_from_seed(window: Window, is_mirrored: bool) -> int:
    """Returns the best score of a rough alignment from the seed's middle to one end of the motif.

    `window.extension` then has the best score of one that may stop anywhere, and where it stops.
    """
    plan, extension, used, pitch = window.plan, window.extension, window.used, row_pitch(window)
    rows, codes = new_rows(window, plan.part_count + 1), window.codes
    window.deleted.cells, window.spare.cells = new_rows(window, 1), new_rows(window, 1)
    origin = window.anchor - plan.band
    if is_mirrored:
        codes, origin = mirrored_codes(window), plan.length - origin
    if not has_room(window):
        return 0
    extension.origin = extension.position = origin
    extension.score, extension.end = 0, origin + plan.band
    index = window.last_boundary - 1 if is_mirrored else window.first_boundary
    while _start_of(window, index, is_mirrored) + size_of(window, index) <= origin:
        index += -1 if is_mirrored else 1
    row = rows + (index + 1 - is_mirrored) * pitch
    clear(row, row_size(row_width(window)))
    write(row, plan.band, 0)
    skipped = origin - _start_of(window, index, is_mirrored)
    _add_positions(window, index, row, codes, is_mirrored, skipped)
    _run(window, rows, codes, index + 1 - is_mirrored, is_mirrored)
    extension.origin, window.used = NONE, used
    return TOP_SCORE * (plan.length - origin) - _cheapest_end(window, rows, is_mirrored)
