"""A multiplex or a site: a cost function on the start and end of each of up to four tracks.

For each length, the tracks are placed from 5' to 3'. The tables bound the cost of the tracks placed
so far, so most starts of the second track are refused without trying a third.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Counts, Ints
from rnamotif.wcsp.kernels.domains import cell_of, segment
from rnamotif.wcsp.kernels.stopping import is_stopped
from rnamotif.wcsp.structs import (
    FLAG_BITS,
    LAYER_ALONE,
    MARK_MISPAIR,
    MISPAIR,
    REMOVED,
    TOP,
    Function,
    Layers,
    Solver,
    Track,
)

BASE_OF_CODE = 0x3_0002_0100
"""Four bits for each code: 0 to 3 for A, C, G and T."""


@inline
def _letter_at(track: Track, length: int, layer: int) -> int:
    return track.start + track.shift + (length - layer if track.backward else layer)


@kernel
def _worst_reading(table: Ints, codes: int, count: int) -> int:
    """Ambiguous letters do as badly as the worst of their bases. `codes` has four bits a track."""
    cost = flags = 0
    for bases in range(1 << 2 * count):
        is_reading = 1
        for place in range(count):
            is_reading &= codes >> (4 * place + (bases >> 2 * place & 3))
        if is_reading:
            cost, flags = max(cost, table[bases] >> FLAG_BITS), flags | table[bases] & MISPAIR
    return cost << FLAG_BITS | flags


@inline
def _entry(solver: Solver, layers: Layers, first: int, last: int, length: int, layer: int) -> int:
    """For one layer of some tracks: either one alone, or all from track 0 up to `last`."""
    codes = bases = is_ambiguous = 0
    for index in range(first, last + 1):
        code = solver.sequence[_letter_at(layers.tracks[index], length, layer)]
        codes, bases = codes << 4 | code, bases << 2 | BASE_OF_CODE >> 4 * code & 3
        is_ambiguous |= code & (code - 1)
    # (0x54 & mask) is 0, 4, 4 + 16 or 4 + 16 + 64: the entries for fewer tracks.
    skipped = LAYER_ALONE + 4 * first if first else 0x54 & (4 << 2 * last) - 1
    table = layers.tables + (layers.table_of[layer] + skipped)
    return _worst_reading(table, codes, last + 1 - first) if is_ambiguous else table[bases]


@kernel
def least_cost(solver: Solver, layers: Layers, first: int, last: int, length: int) -> int:
    """With these tracks at their starts. It is exact when they are all the tracks."""
    cost, mispairs = layers.length_costs[length], 0
    for layer in range(length):
        entry = _entry(solver, layers, first, last, length, layer)
        is_mispair = (entry & MISPAIR) != 0
        cost += (entry >> FLAG_BITS) + is_mispair * layers.mispair_cost
        mispairs += is_mispair
        if mispairs > layers.mispairs or cost >= solver.k:
            return TOP
    return cost if cost < solver.k else TOP


@inline
def _most_projected(solver: Solver, function: Function, place: int) -> int:
    most, value, last = 0, solver.low[place], solver.high[place]
    while value <= last:
        value, stop, cell = segment(solver, function.scope[place], value, last)
        if value > last:
            break
        most, value = max(most, solver.memory[cell + function.fields[place]]), stop + 1
    return most


@inline
def _fits_alone(solver: Solver, layers: Layers, index: int, start: int, length: int) -> bool:
    layers.tracks[index].start = start
    return least_cost(solver, layers, index, index, length) < TOP


@kernel
def _narrow_starts(solver: Solver, layers: Layers, length: int) -> bool:
    """Leave each track the starts from which the others can be reached. False if there is none."""
    low, high, tracks, width = solver.low, solver.high, layers.tracks, length * layers.has_width
    for index in range(layers.count):
        track = tracks[index]
        track.first = max(low[2 * index], low[2 * index + 1] - width)
        track.last = min(high[2 * index], high[2 * index + 1] - width)
        if index:
            track.first = max(track.first, tracks[index - 1].first + width + track.gap_low)
            track.last = min(track.last, tracks[index - 1].last + width + track.gap_high)
        if track.first > track.last:
            return False
    for index in range(layers.count - 1, -1, -1):
        track = tracks[index]
        if index + 1 < layers.count:
            after = tracks[index + 1]
            track.first = max(track.first, after.first - after.gap_high - width)
            track.last = min(track.last, after.last - after.gap_low - width)
        while track.first <= track.last and not _fits_alone(
            solver, layers, index, track.first, length
        ):
            track.first += 1
        if track.first > track.last:
            return False
    return True


@kernel
def _place_tracks(solver: Solver, function: Function, length: int, floor: int, best: int) -> int:
    """Improve on `best` with tracks of this length."""
    layers, scope, fields, memory = function.layers, function.scope, function.fields, solver.memory
    tracks, width, index = layers.tracks, length * layers.has_width, 0
    tracks[0].start, tracks[0].projected = tracks[0].first - 1, 0
    while index >= 0 and best != floor and not is_stopped(solver.cancelled, 1):
        track = tracks[index]
        track.start += 1
        if track.start > track.last or (
            index and track.start > tracks[index - 1].start + width + track.gap_high
        ):
            index -= 1
            continue
        cost = least_cost(solver, layers, 0, index, length)
        if cost == TOP:
            continue
        start_cell = cell_of(solver, scope[2 * index], track.start)
        end_cell = cell_of(solver, scope[2 * index + 1], track.start + width)
        if start_cell == REMOVED or end_cell == REMOVED:
            continue
        projected = track.projected + memory[start_cell + fields[2 * index]]
        projected += memory[end_cell + fields[2 * index + 1]]
        if cost - projected - track.most_later >= best:
            continue
        if index + 1 < layers.count:
            index += 1
            after = tracks[index]
            after.start = max(after.first, track.start + width + after.gap_low) - 1
            after.projected = projected
        else:
            best, solver.found[0] = cost - projected, cost
            for each in range(layers.count):
                solver.found[2 * each + 1] = tracks[each].start
                solver.found[2 * each + 2] = tracks[each].start + width
    return best


@kernel
def layers_minimum(solver: Solver, function: Function, floor: int) -> int:
    layers, best = function.layers, TOP
    for length in range(layers.shortest, layers.longest + 1):
        if best == floor or not _narrow_starts(solver, layers, length):
            continue
        most = 0
        for index in range(layers.count - 1, -1, -1):
            layers.tracks[index].most_later = most
            if index:
                most += _most_projected(solver, function, 2 * index)
                most += _most_projected(solver, function, 2 * index + 1)
        best = _place_tracks(solver, function, length, floor, best)
    return best


@kernel
def trace_layers(solver: Solver, function: Function, values: Ints, marks: Counts) -> int:
    """The cost in a solution. Every letter of a mispaired layer is marked."""
    layers, scope = function.layers, function.scope
    length = values[scope[1]] - values[scope[0]] if layers.has_width else 1
    for index in range(layers.count):
        layers.tracks[index].start = values[scope[2 * index]]
    cost = layers.length_costs[length]
    for layer in range(length):
        entry = _entry(solver, layers, 0, layers.count - 1, length, layer)
        cost += entry >> FLAG_BITS
        if entry & MISPAIR:
            cost += layers.mispair_cost
            for index in range(layers.count):
                marks[_letter_at(layers.tracks[index], length, layer)] = MARK_MISPAIR
    return cost
