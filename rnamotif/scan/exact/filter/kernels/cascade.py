"""Runs the stages, each on the anchors that the one before let through."""

from rnamotif.runtime.jit.decorators import entry, inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.runtime.jit.sizes import LANES, TILE
from rnamotif.runtime.jit.vectors import (
    above,
    bits,
    both,
    either,
    load,
    lookup,
    lowest_bit,
    pair_index,
    splat,
    store,
    transpose,
)
from rnamotif.scan.exact.filter.kernels.contact import wrap_contact
from rnamotif.scan.exact.filter.kernels.gapped import match_banded, match_one_gap
from rnamotif.scan.exact.filter.kernels.grids import add_total, fill, fold, join, slide
from rnamotif.scan.exact.filter.kernels.helix import wrap_bulged_helix, wrap_helix
from rnamotif.scan.exact.filter.kernels.lookup import look_up_partners
from rnamotif.scan.exact.filter.kernels.string import (
    match_dense_string,
    match_gapped_string,
    match_string,
)
from rnamotif.scan.exact.filter.structs import (
    BANDED_STRING,
    BULGED_HELIX,
    CONTACT,
    DEAD,
    DENSE_STRING,
    FIRST,
    FOLD,
    GAPPED_STRING,
    HELIX,
    LOOKUP,
    NOISE_SIZE,
    ONE_GAP_STRING,
    SLIDE,
    STRING,
    TOTAL,
    Cascade,
    Encoding,
    Stage,
    StageLayout,
)


@kernel
def _run(stage: Stage) -> None:
    for index in range(stage.step_count):
        step = stage.steps[index]
        if stage.cancelled[0]:
            return
        if step.turn == FIRST:
            fill(stage.scratch + step.target.offset, step.target.size, DEAD)
        if step.kind == STRING:
            match_string(stage, step)
        elif step.kind == DENSE_STRING:
            match_dense_string(stage, step)
        elif step.kind == ONE_GAP_STRING:
            match_one_gap(stage, step)
        elif step.kind == BANDED_STRING:
            match_banded(stage, step)
        elif step.kind == GAPPED_STRING:
            match_gapped_string(stage, step)
        elif step.kind == HELIX:
            wrap_helix(stage, step)
        elif step.kind == BULGED_HELIX:
            wrap_bulged_helix(stage, step)
        elif step.kind == CONTACT:
            wrap_contact(stage, step)
        elif step.kind == LOOKUP:
            look_up_partners(stage, step)
        elif step.kind == FOLD:
            fold(stage, step)
        elif step.kind == SLIDE:
            slide(stage, step)
        elif step.kind == TOTAL:
            add_total(stage, step)
        else:
            join(stage, step)


@inline
def _begin(cascade: Cascade, layout: StageLayout) -> None:
    stage = cascade.stage
    stage.steps, stage.step_count = cascade.steps + layout.first_step, layout.step_count
    stage.stride, stage.width, stage.bound = layout.stride, layout.width, layout.bound
    stage.totals, stage.states = stage.scratch + layout.totals, stage.scratch + layout.states
    stage.plane = stage.scratch + layout.gathered


@inline
def _survivors(stage: Stage, at: int, count: int) -> int:
    """A bit for each of the 64 anchors from `at` on, of `count` in all, that is within bound."""
    dead = above(load(stage.totals + at), splat(stage.bound))
    return ~bits(dead, 0) & (-1 if count - at >= 64 else (1 << (count - at)) - 1)


@kernel
def _sweep(stage: Stage, plane: Bytes, first: int, last: int, anchors: Ints) -> int:
    kept = 0
    for origin in range(first, last + 1, stage.width):
        count = stage.width = min(stage.width, last + 1 - origin)
        stage.origin, stage.plane = origin, plane + origin
        _run(stage)
        if stage.cancelled[0]:
            break
        for at in range(0, count, 64):
            alive = _survivors(stage, at, count)
            while alive:
                anchors[kept] = origin + at + lowest_bit(alive)
                kept += 1
                alive &= alive - 1
    return kept


@kernel
def _thin_out(stage: Stage, layout: StageLayout, plane: Bytes, anchors: Ints, total: int) -> int:
    kept = 0
    for lane in range(TILE):
        anchors[total + lane] = anchors[0]
    for done in range(0, total, LANES):
        if stage.cancelled[0]:
            break
        count = min(LANES, total - done)
        for lane in range(0, count, TILE):
            for row in range(layout.reach_low, layout.reach_high, TILE):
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
    stage, plane, anchors = cascade.stage, cascade.plane, cascade.anchors
    _begin(cascade, cascade.layouts[cascade.order[0]])
    count = _sweep(stage, plane, cascade.first, cascade.last, anchors)
    cascade.passed[0] = count
    for index in range(1, cascade.stage_count):
        layout = cascade.layouts[cascade.order[index]]
        if count >= layout.worthwhile:
            _begin(cascade, layout)
            count = _thin_out(stage, layout, plane, anchors, count)
        cascade.passed[index] = count
    return count


@entry
def encode(encoding: Encoding) -> int:
    """Codes to bases. A run of N becomes noise, since a run of one base might suit the motif."""
    for at in range(0, encoding.size, LANES):
        codes = load(encoding.codes + at)
        noise = both(load(encoding.noise + at % NOISE_SIZE), lookup(encoding.unknown, codes))
        store(encoding.plane + at, either(lookup(encoding.base_of, codes), noise))
    for at in range(0, encoding.size, LANES):
        bases = encoding.plane + at
        store(encoding.pairs + at, pair_index(load(bases), load(bases + 1)))
    return 0
