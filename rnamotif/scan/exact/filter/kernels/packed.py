"""Strings and helices in a packed stage, where a bit is set if a hard limit is broken.

The bases A, C, G and U are the numbers 0 to 3, with their high bits in one plane and their low bits
in another. Two bases make a Watson-Crick pair if both their bits differ. The wobble pair, G with U,
has low bits that differ and both high bits set.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import (
    Lanes,
    bits,
    both,
    differs,
    either,
    flipped,
    inverted,
    load,
    splat,
    store,
)
from rnamotif.scan.exact.filter.kernels.grids import byte_count, cell, starts
from rnamotif.scan.exact.filter.structs import (
    DEAD,
    FIVE_TEST,
    MOST_PACKED_ERRORS,
    MUST_PAIR,
    NO_WOBBLE,
    PACKED_ROW_SIZE,
    SOLE,
    TESTS_LETTERS,
    THREE_TEST,
    Stage,
    StageStep,
)

Tally = tuple[Lanes, Lanes, Lanes, Lanes]
"""Where the errors are too many, and where they are within 0, 1 and 2 of their limit."""
TALLY_SIZE = (MOST_PACKED_ERRORS + 1) * LANES


@inline
def _start_tally(dead: Lanes, errors: int) -> Tally:
    return dead, splat(DEAD * (errors < 1)), splat(DEAD * (errors < 2)), splat(DEAD * (errors < 3))


@inline
def _count(tally: Tally, wrong: Lanes, errors: int) -> Tally:
    """Adds one error where `wrong` is set."""
    if not errors:
        return either(tally[0], wrong), tally[1], tally[2], tally[3]
    dead = either(tally[0], both(tally[1], wrong))
    if errors == 1:
        return dead, either(tally[1], wrong), tally[2], tally[3]
    nearer = either(tally[1], both(tally[2], wrong)), either(tally[2], both(tally[3], wrong))
    return dead, nearer[0], nearer[1], either(tally[3], wrong)


@inline
def _is_wrong(stage: Stage, test: Bytes, letter: Bytes) -> Lanes:
    """Any set of bases is `t0 ^ t1 & low ^ t2 & high ^ t3 & high & low`, for some four bits t."""
    high, low = load(letter), load(letter + stage.to_second)
    if_high = flipped(splat(test[2]), both(splat(test[3]), low))
    return flipped(flipped(splat(test[0]), both(splat(test[1]), low)), both(high, if_high))


@inline
def _add_column(
    stage: Stage, tally: Tally, row: Bytes, five: Bytes, three: Bytes, errors: int
) -> Tally:
    """A wrong pair is an error, and a wrong letter is forbidden."""
    if row[TESTS_LETTERS]:
        wrong = _is_wrong(stage, row + FIVE_TEST, five)
        wrong = either(wrong, _is_wrong(stage, row + THREE_TEST, three))
        tally = either(tally[0], wrong), tally[1], tally[2], tally[3]
    if not row[MUST_PAIR]:
        return tally
    lows = flipped(load(five + stage.to_second), load(three + stage.to_second))
    one, other = load(five), load(three)
    highs = flipped(one, other) if row[NO_WOBBLE] else either(one, other)
    return _count(tally, inverted(both(lows, highs)), errors)


@inline
def _is_all_set(dead: Lanes) -> bool:
    alive = differs(dead, splat(DEAD))
    return bits(alive, 0) | bits(alive, 1) == 0


@inline
def _put(step: StageStep, target: Bytes, dead: Lanes) -> None:
    store(target, dead if step.turn == SOLE else both(load(target), dead))


@kernel
def match_packed_string(stage: Stage, step: StageStep) -> None:
    first, last = starts(step.target, step.length)
    target, plane = cell(stage, step.target, step.length, first), stage.plane + first
    offsets, before = stage.numbers + step.offsets, stage.scratch + step.left.offset
    tests, rows, errors = stage.tables + (step.tables + FIVE_TEST), step.rows, step.errors
    for at in range(0, byte_count(stage, first, last), LANES):
        tally = _start_tally(load(before + at), errors)
        for row in range(rows):
            wrong = _is_wrong(stage, tests + row * PACKED_ROW_SIZE, plane + (at + offsets[2 * row]))
            tally = _count(tally, wrong, errors)
        _put(step, target + at, tally[0])


@inline
def _or_closed(
    stage: Stage, step: StageStep, length: int, start: int, at: int, dead: Lanes, best: Lanes
) -> Lanes:
    """Adds the way of stopping here, around a stretch of this length and start."""
    if not step.left.shortest <= length <= step.left.longest:
        return best
    first, last = starts(step.left, length)
    if not first <= start <= last:
        return best
    return both(best, either(dead, load(cell(stage, step.left, length, start) + at)))


@inline
def _wrap(stage: Stage, step: StageStep, length: int, errors: int) -> None:
    """Reads the pairs from the outside inwards, and closes the helix at each allowed length."""
    fewest = max(step.length, (length - step.left.longest + 1) >> 1)
    most = min(step.rows, (length - step.left.shortest) >> 1)
    first, last = starts(step.target, length)
    target, rows = cell(stage, step.target, length, first), stage.tables + step.tables
    for at in range(0, byte_count(stage, first, last) if fewest <= most else 0, LANES):
        five, three = stage.plane + (first + at), stage.plane + (first + at + length - 1)
        tally, best = _start_tally(splat(0), errors), splat(DEAD)
        row, stop = 0, min(step.first_check, fewest)
        while True:
            while row < stop:
                table = rows + row * PACKED_ROW_SIZE
                tally = _add_column(stage, tally, table, five + row, three + -row, errors)
                row += 1
            if row >= fewest:
                best = _or_closed(stage, step, length - 2 * row, first + row, at, tally[0], best)
            if row == most or _is_all_set(tally[0]):
                break
            stop = max(min(stop + 3, fewest), row + 1)
        _put(step, target + at, best)


@kernel
def wrap_packed_helix(stage: Stage, step: StageStep) -> None:
    for length in range(step.target.shortest, step.target.longest + 1):
        if stage.cancelled[0]:
            return
        # Each call is compiled by itself, so the usual limits are not looked at in every row.
        if step.errors == 0:
            _wrap(stage, step, length, 0)
        elif step.errors == 1:
            _wrap(stage, step, length, 1)
        else:
            _wrap(stage, step, length, step.errors)


@inline
def _state(stage: Stage, step: StageStep, a: int, b: int) -> Bytes:
    return stage.states + (a * (step.gaps + 1) + b) * TALLY_SIZE


@inline
def _or_from(state: Bytes, tally: Tally, errors: int) -> Tally:
    """The fewer errors of a tally and a state. Where one is dead, all its levels are set."""
    dead, first, second, third = both(tally[0], load(state)), tally[1], tally[2], tally[3]
    if errors > 0:
        first = both(first, load(state + LANES))
    if errors > 1:
        second, third = both(second, load(state + 2 * LANES)), both(third, load(state + 3 * LANES))
    return dead, first, second, third


@inline
def _set_state(state: Bytes, tally: Tally, errors: int) -> None:
    store(state, tally[0])
    if errors > 0:
        store(state + LANES, either(tally[0], tally[1]))
    if errors > 1:
        store(state + 2 * LANES, either(tally[0], tally[2]))
        store(state + 3 * LANES, either(tally[0], tally[3]))


@inline
def _add_bulged_column(
    stage: Stage, step: StageStep, row: int, gaps: int, five: Bytes, three: Bytes
) -> Lanes:
    """States count the bulges on each strand. Returns where all of them are dead."""
    dead, gaps, errors = splat(DEAD), min(gaps, row), step.errors
    table = stage.tables + (step.tables + row * PACKED_ROW_SIZE)
    for a in range(gaps, -1, -1):
        for b in range(gaps - a, -1, -1):
            state = _state(stage, step, a, b)
            tally = _or_from(state, _start_tally(splat(DEAD), 0), errors)
            if a:
                tally = _or_from(_state(stage, step, a - 1, b), tally, errors)
            if b:
                tally = _or_from(state + -TALLY_SIZE, tally, errors)
            tally = _add_column(stage, tally, table, five + (row + a), three + -(row + b), errors)
            _set_state(state, tally, errors)
            dead = both(dead, tally[0])
    return dead


@kernel
def wrap_packed_bulged_helix(stage: Stage, step: StageStep) -> None:
    for length in range(step.target.shortest, step.target.longest + 1):
        room = length - step.left.shortest
        gaps, most = min(step.gaps, room - 2 * step.length), min(step.rows, room >> 1)
        first, last = starts(step.target, length)
        target = cell(stage, step.target, length, first)
        for at in range(0, byte_count(stage, first, last) if gaps >= 0 else 0, LANES):
            five, three = stage.plane + (first + at), stage.plane + (first + at + length - 1)
            for a in range(gaps + 1):
                for b in range(gaps - a + 1):
                    tally = _start_tally(splat(DEAD if a + b else 0), step.errors)
                    _set_state(_state(stage, step, a, b), tally, step.errors)
            best = splat(DEAD)
            for row in range(most + 1):
                for a in range(gaps + 1 if row >= step.length else 0):
                    for b in range(gaps - a + 1):
                        inside, dead = length - 2 * row - a - b, load(_state(stage, step, a, b))
                        best = _or_closed(stage, step, inside, first + row + a, at, dead, best)
                if row == most:
                    break
                dead = _add_bulged_column(stage, step, row, gaps, five, three)
                if row >= step.first_check and _is_all_set(dead):
                    break
            _put(step, target + at, best)
            if stage.cancelled[0]:
                return
