"""Turns the codes of the plus strand into what each kind of stage reads, for either strand.

A run of N becomes noise, since a run of one base might suit the motif.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.runtime.jit.sizes import LANES, TILE
from rnamotif.runtime.jit.vectors import (
    Lanes,
    both,
    either,
    flipped,
    inverted,
    load,
    lookup,
    pair_index,
    reverse,
    splat,
    store,
    transpose,
)
from rnamotif.scan.exact.filter.structs import MAX_REACH, NOISE_SIZE, SEGMENTS, Encoding


@inline
def _noise(encoding: Encoding, at: int) -> Lanes:
    return load(encoding.noise + (at & (NOISE_SIZE - LANES)))


@inline
def _as_bases(encoding: Encoding, codes: Lanes, at: int) -> Lanes:
    noise = both(both(_noise(encoding, at), splat(3)), lookup(encoding.unknown, codes))
    return flipped(lookup(encoding.base_of + 16 * encoding.is_minus, codes), noise)


@kernel
def dense_planes(encoding: Encoding) -> Bytes:
    """Returns the strand with a byte for each base."""
    bases, size = encoding.bases, encoding.size
    for at in range(0, 0 if encoding.has_bases else size, LANES):
        if encoding.is_minus:
            codes = reverse(load(encoding.codes + (size - LANES - at)))
        else:
            codes = load(encoding.codes + at)
        store(bases + at, _as_bases(encoding, codes, at))
    for at in range(0, 0 if encoding.has_bases else size, LANES):
        store(
            bases + (encoding.to_second + at), pair_index(load(bases + at), load(bases + (at + 1)))
        )
    encoding.has_bases = True
    return bases


@kernel
def gather(encoding: Encoding, rows: Bytes, anchors: Ints, count: int, low: int, high: int) -> None:
    """Writes the bases from `low` up to `high` of each anchor to one lane of a run of vectors."""
    height, starts = (high - low + TILE - 1) // TILE * TILE, encoding.starts
    for lane in range(0, count, TILE):
        for each in range(TILE):
            start = anchors[min(lane + each, count - 1)] + low
            starts[each] = encoding.size - start - height if encoding.is_minus else start
        for row in range(0, height, TILE):
            transpose(rows + (row * LANES + lane), encoding.codes + row, starts)
    # The rows of the minus strand were read from the plus strand, and are upside down.
    for at in range(0, height // 2 * LANES, LANES):
        top, bottom = rows + at, rows + ((height - 1) * LANES - at)
        first = _as_bases(encoding, load(bottom if encoding.is_minus else top), 2 * at)
        last = _as_bases(encoding, load(top if encoding.is_minus else bottom), 2 * at + LANES)
        store(top, first)
        store(bottom, last)


@inline
def segment_size(encoding: Encoding) -> int:
    return (encoding.size + SEGMENTS - 1) // SEGMENTS


@inline
def _margin(encoding: Encoding) -> int:
    """How far the packed planes go on, before and after a segment. It is whole vectors."""
    return (min(encoding.span, encoding.size, MAX_REACH - 4 * LANES) // LANES + 2) * LANES


@inline
def _pack_plus(encoding: Encoding) -> None:
    size, margin = segment_size(encoding), _margin(encoding)
    for at in range(-margin, size + margin, LANES):
        high = low = unknown = splat(0)
        for segment in range(SEGMENTS):
            codes = load(encoding.codes + (segment * size + at))
            tables = encoding.bit_of + 48 * segment
            high, low = either(high, lookup(tables, codes)), either(low, lookup(tables + 16, codes))
            unknown = either(unknown, lookup(tables + 32, codes))
        target = encoding.packed_plus + at
        store(target, either(high, both(unknown, _noise(encoding, 2 * at))))
        low = either(low, both(unknown, _noise(encoding, 2 * at + LANES)))
        store(target + encoding.to_second, low)


@inline
def _pack_minus(encoding: Encoding) -> None:
    """It reverses the plus strand's bytes, so that the segments come in the opposite order.

    The complement of a base has both bits flipped.
    """
    size, margin = segment_size(encoding), _margin(encoding)
    mirror = encoding.size - (SEGMENTS - 1) * size - LANES
    for plane in range(2):
        source = encoding.packed_plus + (plane * encoding.to_second + mirror)
        target = encoding.packed_minus + plane * encoding.to_second
        for at in range(-margin, size + margin, LANES):
            store(target + at, inverted(reverse(load(source + -at))))


@kernel
def packed_planes(encoding: Encoding) -> Bytes:
    """Returns the strand with two bits for each base."""
    if not encoding.has_packed_plus:
        _pack_plus(encoding)
        encoding.has_packed_plus = True
    if encoding.is_minus and not encoding.has_packed_minus:
        _pack_minus(encoding)
        encoding.has_packed_minus = True
    return encoding.packed_minus if encoding.is_minus else encoding.packed_plus
