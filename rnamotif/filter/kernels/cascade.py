"""Runs the stages, each on the anchors that the one before let through."""

from rnamotif.filter.kernels.contact import wrap_contact
from rnamotif.filter.kernels.grids import add_total, fill, join
from rnamotif.filter.kernels.helix import wrap_bulged_helix, wrap_helix
from rnamotif.filter.kernels.string import match_gapped_string, match_string
from rnamotif.filter.structs import (
    BULGED_HELIX,
    CONTACT,
    DEAD,
    FIRST,
    GAPPED_STRING,
    HELIX,
    NOISE_SIZE,
    STRING,
    TOTAL,
    Cascade,
    Encoding,
    Stage,
)
from rnamotif.jit.decorators import entry, inline, kernel
from rnamotif.jit.memory import Bytes, Ints
from rnamotif.jit.sizes import LANES, TILE
from rnamotif.jit.vectors import (
    above,
    bits,
    both,
    either,
    load,
    lookup,
    lowest_bit,
    splat,
    store,
    transpose,
)


@kernel
def _run(stage: Stage) -> None:
    for index in range(stage.step_count):
        step = stage.steps[index]
        if step.kind == TOTAL:
            add_total(stage, step)
            continue
        if step.turn == FIRST:
            fill(step.target.data, step.target.size, DEAD)
        if step.kind == STRING:
            match_string(stage, step)
        elif step.kind == GAPPED_STRING:
            match_gapped_string(stage, step)
        elif step.kind == HELIX:
            wrap_helix(stage, step)
        elif step.kind == BULGED_HELIX:
            wrap_bulged_helix(stage, step)
        elif step.kind == CONTACT:
            wrap_contact(stage, step)
        else:
            join(stage, step)


@inline
def _survivors(stage: Stage, at: int, count: int) -> int:
    """A bit for each of the 64 anchors from `at` on, of `count` in all, that is within bound."""
    dead = above(load(stage.totals + at), splat(stage.bound))
    return ~bits(dead, 0) & (-1 if count - at >= 64 else (1 << (count - at)) - 1)


@kernel
def _sweep(stage: Stage, plane: Bytes, first: int, last: int, anchors: Ints) -> int:
    kept = 0
    for origin in range(first, last + 1, stage.width):
        stage.plane = plane + origin
        _run(stage)
        count = min(stage.width, last + 1 - origin)
        for at in range(0, count, 64):
            alive = _survivors(stage, at, count)
            while alive:
                anchors[kept] = origin + at + lowest_bit(alive)
                kept += 1
                alive &= alive - 1
    return kept


@kernel
def _thin_out(stage: Stage, plane: Bytes, anchors: Ints, total: int) -> int:
    kept = 0
    for lane in range(TILE):
        anchors[total + lane] = anchors[0]
    for done in range(0, total, LANES):
        count = min(LANES, total - done)
        for lane in range(0, count, TILE):
            for row in range(stage.reach_low, stage.reach_high, TILE):
                transpose(stage.plane + (row * LANES + lane), plane + row, anchors + (done + lane))
        _run(stage)
        for at in range(0, count, 64):
            alive = _survivors(stage, at, count)
            while alive:
                anchors[kept] = anchors[done + at + lowest_bit(alive)]
                kept += 1
                alive &= alive - 1
    return kept


@entry
def sift(cascade: Cascade) -> int:
    """Put in `anchors`, ascending, those from `first` to `last` that pass; return their number."""
    count = _sweep(cascade.stages[0], cascade.plane, cascade.first, cascade.last, cascade.anchors)
    cascade.stages[0].passed += count
    for index in range(1, cascade.stage_count):
        stage = cascade.stages[index]
        if count >= stage.worthwhile:
            count = _thin_out(stage, cascade.plane, cascade.anchors, count)
        stage.passed += count
    return count


@entry
def encode(encoding: Encoding) -> int:
    """Codes to bases. A run of N becomes noise, since a run of one base might suit the motif."""
    for at in range(0, encoding.size, LANES):
        codes = load(encoding.codes + at)
        noise = both(load(encoding.noise + at % NOISE_SIZE), lookup(encoding.unknown, codes))
        store(encoding.plane + at, either(lookup(encoding.base_of, codes), noise))
    return 0
