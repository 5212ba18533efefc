"""Backtracks over a descriptor's edges for a batch of neighbouring starts at once.

The edges count from the start, so the batch shares them, and a vector tests a column for all its
starts. A *leaf* is a value for every edge, with the starts at which those make a placement.
"""

from rnamotif.jit.decorators import copy, entry, inline, kernel
from rnamotif.jit.memory import Bytes, Ints
from rnamotif.jit.vectors import (
    Lanes,
    above,
    add,
    bits,
    both,
    differs,
    either,
    load,
    lookup,
    lower,
    lowest_bit,
    splat,
    store,
)
from rnamotif.standin.kernels.check import fits
from rnamotif.standin.structs import BATCH, INTERRUPTED, LISTED, NO_ROOM, WORDS, Lister, Probe, Step

ALL = 255
UNWATCHED_COLUMNS = 7
"""So few seldom rule out a whole batch, and asking would cost a mispredicted branch."""


@inline
def _has_any(starts: Lanes) -> bool:
    return bool(bits(starts, 0) | bits(starts, WORDS - 1))


@inline
def _first_starts(lister: Lister, count: int) -> Lanes:
    starts: Lanes = above(splat(min(count, BATCH)), load(lister.lane_numbers))
    return starts


@inline
def _shared(probe: Probe, these: Bytes, those: Bytes, column: int) -> Lanes:
    one, other = probe.one, probe.other
    shared: Lanes = both(
        lookup(one.table + column * one.stride, load(these + column * one.direction)),
        lookup(other.table + column * other.stride, load(those + column * other.direction)),
    )
    return shared


@inline
def _passing(probe: Probe, codes: Bytes, values: Ints, starts: Lanes) -> Lanes:
    columns, errors = probe.columns, probe.errors
    if probe.length >= 0:
        columns = values[probe.length]
        errors = probe.allowed[columns]
    these = codes + (values[probe.one.edge] + probe.one.offset)
    those = codes + (values[probe.other.edge] + probe.other.offset)
    if not errors:
        for column in range(probe.skipped, columns):
            starts = lower(starts, _shared(probe, these, those, column))
            if column >= UNWATCHED_COLUMNS and not _has_any(differs(starts, splat(0))):
                break
        starts = differs(starts, splat(0))
    elif errors < ALL:
        count, too_many = splat(0), splat(errors + 1)
        for column in range(columns):
            is_error = above(splat(1), _shared(probe, these, those, column))
            count = add(count, both(is_error, splat(1)))
            if column >= UNWATCHED_COLUMNS and not _has_any(both(starts, above(too_many, count))):
                break
        starts = both(starts, above(too_many, count))
    return starts


@inline
def _passing_anywhere(probe: Probe, codes: Bytes, values: Ints, starts: Lanes) -> Lanes:
    passed: Lanes = splat(0)
    for shift in range(values[probe.slides_to] - values[probe.one.edge] - probe.columns + 1):
        passed = either(passed, _passing(probe, codes + shift, values, starts))
        if shift >= UNWATCHED_COLUMNS and not _has_any(differs(passed, starts)):
            break
    return passed


@inline
def _probed(step: Step, codes: Bytes, values: Ints) -> Lanes:
    for index in range(step.link_count):
        link = step.links[index]
        values[link.edge] = values[link.neighbour] + link.sign * values[link.length] + link.offset
    starts: Lanes = load(step.starts)
    for index in range(step.probe_count):
        probe = step.probes[index]
        if probe.slides_to < 0:
            starts = _passing(probe, codes, values, starts)
        else:
            starts = _passing_anywhere(probe, codes, values, starts)
        if not _has_any(starts):
            if index < step.monotone_count:
                step.last = values[step.variable]
            break
    return starts


@inline
def _open(step: Step, values: Ints, starts: Lanes) -> None:
    """Puts the step's variable just below the range that the earlier ones leave it."""
    low, high = step.least, step.most
    for index in range(step.limit_count):
        limit, total = step.limits[index], 0
        for term in range(limit.term_count):
            total += values[limit.terms[2 * term]] * limit.terms[2 * term + 1]
        least, most = total + limit.least, total + limit.most
        if limit.times == 2:
            least, most = (least + 1) >> 1, most >> 1
        elif limit.times > 2:
            least, most = (least + limit.times - 1) // limit.times, most // limit.times
        low, high = max(low, least), min(high, most)
    values[step.variable], step.last = low - 1, high
    store(step.starts, starts)


@inline
def _add_leaf(lister: Lister, starts: Lanes) -> int:
    """Returns the number of its placements, and counts them in `places`."""
    shape, size, values, count = lister.shape, lister.edge_count, lister.values, 0
    leaf = lister.leaves + lister.leaf_count * (WORDS + size)
    for word in range(WORDS):
        leaf[word] = rest = bits(starts, word)
        while rest:
            bit, rest = lowest_bit(rest), rest & (rest - 1)
            start = 64 * word + bit
            if not lister.is_exact:
                for edge in range(size):
                    shape.edges[shape.core_first + edge] = lister.first + start + values[edge]
                if not fits(shape):
                    leaf[word] ^= 1 << bit
                    continue
            lister.places[start] += 1
            count += 1
    for edge in range(size):
        leaf[WORDS + edge] = values[edge]
    lister.leaf_count += count > 0
    return count


@kernel
def _search(lister: Lister, batch: int, room: int) -> int:
    """`room` is the number of letters from the first start to the end of its track."""
    values, codes, size = lister.values, lister.shape.codes + lister.first, lister.edge_count
    depth, count, nodes, status = 0, lister.count, lister.nodes, LISTED
    values[size], lister.leaf_count = min(room, lister.window), 0
    for start in range(BATCH):
        lister.places[start] = 0
    _open(lister.steps[0], values, _first_starts(lister, batch))
    while depth >= 0:
        step = lister.steps[depth]
        if values[step.variable] >= step.last:
            depth -= 1
            continue
        values[step.variable] += 1
        nodes += 1
        if nodes > lister.most_nodes or lister.cancelled[0]:
            status = INTERRUPTED
            break
        starts = _probed(step, codes, values)
        if not _has_any(starts):
            continue
        if depth + 1 < lister.step_count:
            depth += 1
            _open(lister.steps[depth], values, starts)
        else:
            inside = _first_starts(lister, room - values[size - 1] + 1)
            count += _add_leaf(lister, both(starts, inside))
            if count >= lister.capacity:
                status = NO_ROOM
                break
    lister.nodes = nodes
    return status


@inline
def _precedes(lister: Lister, one: Ints, other: Ints) -> bool:
    for index in range(1, lister.edge_count):
        at = WORDS + lister.key_edges[index]
        if one[at] != other[at]:
            return (one[at] - other[at]) * lister.key_signs[index] < 0
    return False


@kernel
def _sort_leaves(lister: Lister) -> None:
    """A merge sort of their places in `leaves`, bottom up."""
    count, source, target, width = lister.leaf_count, lister.order, lister.spare, 1
    for index in range(count):
        source[index] = index * (WORDS + lister.edge_count)
    while width < count:
        start = 0
        while start < count:
            middle, stop = min(start + width, count), min(start + 2 * width, count)
            left, right = start, middle
            for index in range(start, stop):
                takes_right = left == middle or (
                    right < stop
                    and _precedes(
                        lister, lister.leaves + source[right], lister.leaves + source[left]
                    )
                )
                target[index] = source[right if takes_right else left]
                left, right = left + 1 - takes_right, right + takes_right
            start = stop
        source, target, width = target, source, 2 * width
    copy(lister.order, source, count)


@kernel
def _deal_leaves(lister: Lister) -> None:
    """Writes the batch's placements, by start and then in the order of the leaves."""
    size, places, count = lister.edge_count, lister.places, lister.count
    for start in range(BATCH):
        places[start], count = count, count + places[start]
    lister.count = count
    for index in range(lister.leaf_count):
        leaf = lister.leaves + lister.order[index]
        for word in range(WORDS):
            rest = leaf[word]
            while rest:
                start, rest = 64 * word + lowest_bit(rest), rest & (rest - 1)
                edges, origin = lister.placements + places[start] * size, lister.first + start
                places[start] += 1
                for edge in range(size):
                    edges[edge] = origin + leaf[WORDS + edge]


@entry
def list_batches(lister: Lister) -> int:
    """Moves `first` past each batch that it completes. It stops well before the room runs out."""
    lister.count = lister.nodes = 0
    while lister.first < lister.stop and 32 * lister.count < lister.capacity:
        while lister.tracks[lister.track + 1] <= lister.first:
            lister.track += 1
        room = lister.tracks[lister.track + 1] - 1 - lister.first
        batch = min(lister.batch, lister.stop - lister.first, room + 1)
        status = _search(lister, batch, room)
        if status != LISTED:
            return status
        if lister.leaf_count:
            _sort_leaves(lister)
            _deal_leaves(lister)
        lister.first += batch
    return LISTED
