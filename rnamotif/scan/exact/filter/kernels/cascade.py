"""Runs the stages, each on the anchors that the one before let through."""

from rnamotif.runtime.jit.decorators import copy, entry, inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import above, bits, differs, load, lowest_bit, splat
from rnamotif.scan.exact.filter.kernels.contact import wrap_contact
from rnamotif.scan.exact.filter.kernels.encoding import (
    dense_planes,
    gather,
    packed_planes,
    segment_size,
)
from rnamotif.scan.exact.filter.kernels.gapped import match_banded, match_one_gap
from rnamotif.scan.exact.filter.kernels.grids import add_total, fill, fold, join, slide
from rnamotif.scan.exact.filter.kernels.helix import wrap_bulged_helix, wrap_helix
from rnamotif.scan.exact.filter.kernels.lookup import look_up_partners
from rnamotif.scan.exact.filter.kernels.packed import (
    match_packed_string,
    wrap_packed_bulged_helix,
    wrap_packed_helix,
)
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
    ONE_GAP_STRING,
    PACKED_BULGED_HELIX,
    PACKED_HELIX,
    PACKED_STRING,
    SEGMENTS,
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
        elif step.kind == PACKED_STRING:
            match_packed_string(stage, step)
        elif step.kind == PACKED_HELIX:
            wrap_packed_helix(stage, step)
        elif step.kind == PACKED_BULGED_HELIX:
            wrap_packed_bulged_helix(stage, step)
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
    stage.plane, stage.is_packed = stage.scratch + layout.gathered, layout.is_packed


@inline
def _survivors(stage: Stage, at: int, count: int) -> int:
    """A bit for each of the 64 anchors from `at` on, of `count` in all, that is within bound."""
    dead = above(load(stage.totals + at), splat(stage.bound))
    return ~bits(dead, 0) & (-1 if count - at >= 64 else (1 << (count - at)) - 1)


@kernel
def _sweep(stage: Stage, plane: Bytes, last: int, anchors: Ints) -> int:
    kept = 0
    for origin in range(1, last + 1, stage.width):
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
def _sweep_packed(cascade: Cascade, encoding: Encoding) -> int:
    """To test only some anchors, it takes as many from the start of each segment."""
    stage, anchors, ends = cascade.stage, cascade.anchors, cascade.counts
    plane, size = packed_planes(encoding), segment_size(encoding)
    stop = min(size, cascade.last // SEGMENTS + 1)
    # Each segment collects its anchors in its own part of the list, so that they stay in order.
    for segment in range(SEGMENTS):
        ends[segment] = segment * size
    for origin in range(0, stop, stage.width):
        count = stage.width = min(stage.width, stop - origin)
        stage.plane = plane + origin
        _run(stage)
        if stage.cancelled[0]:
            break
        for at in range(0, count, 64):
            lanes = bits(differs(load(stage.totals + at), splat(DEAD)), 0)
            lanes &= -1 if count - at >= 64 else (1 << (count - at)) - 1
            while lanes:
                lane = at + lowest_bit(lanes)
                alive, lanes = DEAD - stage.totals[lane], lanes & (lanes - 1)
                while alive:
                    segment = lowest_bit(alive) ^ (SEGMENTS - 1) * encoding.is_minus
                    anchor = anchors[ends[segment]] = segment * size + origin + lane
                    ends[segment] += (anchor > 0) & (anchor < encoding.size)
                    alive &= alive - 1
    kept = 0
    for segment in range(SEGMENTS):
        copy(anchors + kept, anchors + segment * size, ends[segment] - segment * size)
        kept += ends[segment] - segment * size
    return kept


@kernel
def _thin_out(cascade: Cascade, layout: StageLayout, total: int) -> int:
    stage, anchors, kept = cascade.stage, cascade.anchors, 0
    low, high = layout.reach_low, layout.reach_high
    for done in range(0, total, LANES):
        if stage.cancelled[0]:
            break
        count = min(LANES, total - done)
        gather(cascade.encoding[0], stage.plane + low * LANES, anchors + done, count, low, high)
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
    """Put in `anchors`, ascending, those that pass, and return their number."""
    stage, encoding = cascade.stage, cascade.encoding[0]
    _begin(cascade, cascade.layouts[cascade.order[0]])
    if stage.is_packed:
        count = _sweep_packed(cascade, encoding)
    else:
        count = _sweep(stage, dense_planes(encoding), cascade.last, cascade.anchors)
    cascade.passed[0] = count
    for index in range(1, cascade.stage_count):
        layout = cascade.layouts[cascade.order[index]]
        if count >= layout.worthwhile:
            _begin(cascade, layout)
            count = _thin_out(cascade, layout, count)
        cascade.passed[index] = count
    return count
