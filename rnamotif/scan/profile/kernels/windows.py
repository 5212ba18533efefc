"""Runs the search for learned motifs: for each seed, it finds the cheapest placement nearby.

Python calls the functions that are marked `@entry`. It calls `start_stretch` once for a stretch of
sequence, and then `next_placement` until that returns DONE. All state is in the `Job`, so a call
goes on where the last one stopped. For each motif's *plan*, which is the motif as bytes:

1. `seeds.py` lists the diagonals that resemble the motif. A *diagonal* is a place at which the
   motif would start if it had no gaps.
2. The letters around each are copied into the *window* (`letters.py`), and `pieces.py` says which
   stretches of them to try. Usually that is the whole window.
3. `corridor.py` gives each boundary between the motif's parts a range of *drifts*, which are
   shifts from the diagonal. A motif may first be placed in a much narrower corridor, as a test.
4. `tables.py` finds the cheapest placement within those ranges. It holds only nested helices,
   so `_branch` adds the pseudoknots (*knots*) by branch and bound.
5. `drawing.py` spells out the placement, and the call returns PLACED.

A motif that was edited may have lines that the tables cannot price, and its plan is then not
*exact*. The weighted CSP solver decides its windows, and calls `bound_box` for lower bounds. A
*box* is a set of ranges within those of the window.

A *ceiling* is the least cost that is too high. Each plan has one from its `max-cost`, and the job
has one that `--top` lowers as hits are found. `piece_ceiling` is the one in force.

`grep` asks only which records have a hit. `verdicts.py` then notes each such record, and its
placement is neither traced back nor returned.
"""

from rnamotif.motif.pieces import READ_FACTOR
from rnamotif.runtime.jit.decorators import copy, entry, inline, kernel
from rnamotif.runtime.jit.short_vectors import least, load, lower, splat
from rnamotif.scan.profile.kernels import word_index
from rnamotif.scan.profile.kernels.cells import BLOCK, has_room, read, row_of
from rnamotif.scan.profile.kernels.corridor import narrow_to_corridor
from rnamotif.scan.profile.kernels.drawing import draw
from rnamotif.scan.profile.kernels.gapless import gapless_piece_cost
from rnamotif.scan.profile.kernels.knots import (
    are_knots_settled,
    lay_out_knots,
    most_underpriced,
    price_knots,
    project_knots,
)
from rnamotif.scan.profile.kernels.letters import copy_letters, keep_letters
from rnamotif.scan.profile.kernels.pieces import list_pieces
from rnamotif.scan.profile.kernels.reads import ceiling_for, has_read_cutoff, is_in_read
from rnamotif.scan.profile.kernels.rough import rough_cost
from rnamotif.scan.profile.kernels.seeds import best_stretch, find_seeds
from rnamotif.scan.profile.kernels.segments import lay_out_segments
from rnamotif.scan.profile.kernels.tables import fill_tables, lay_out_tables
from rnamotif.scan.profile.kernels.traceback import keep_only, trace_back
from rnamotif.scan.profile.kernels.verdicts import (
    add_verdict,
    can_decide,
    decide_or_postpone,
    resume_postponed,
)
from rnamotif.scan.profile.kernels.words import find_words
from rnamotif.scan.profile.structs import (
    DONE,
    INFINITE,
    NEEDS_ROOM,
    NONE,
    PAIRED_REACH,
    PLACED,
    SEED_SIZE,
    TOO_MANY_RECORDS,
    TOP_SCORE,
    BoxRequest,
    Candidate,
    Job,
    Piece,
    Window,
)
from rnamotif.wcsp.kernels.composition import cost_of_counts, counted
from rnamotif.wcsp.kernels.cut import cut_cost
from rnamotif.wcsp.kernels.stopping import is_stopped

# This import only has the entry points of the word index compiled with those of this module.
__all__ = ["word_index"]

BYTES_A_STEP = 4
"""`explain` limits a search's work. So many bytes of tables count as one step of it, which stops a
search before it asks for a great deal of memory."""

# A *rank* is one integer by which placements sort: the cheaper comes first, then the longer, then
# the one that starts first.
DRIFT_BITS, COST_SHIFT = 16, 32
DRIFT_MASK = LONGEST = (1 << DRIFT_BITS) - 1


@kernel
def _open_window(job: Job, candidate: Candidate) -> None:
    """Points the window at the current plan and at a seed's letters."""
    window, library = job.window, job.library
    copy(window.plan, library.plans + job.plan, 1)
    plan = window.plan
    window.parts, window.steps = library.parts + plan.parts, library.steps + plan.steps
    window.data = library.data + plan.data
    window.scores = library.gapped_scores + plan.positions * SEED_SIZE
    if plan.piece_cost != NONE:
        segment = job.segments[candidate.segment]
        size = segment.end - segment.start
        is_read = is_in_read(job, plan, candidate)
        plan.band = min(plan.band, size // READ_FACTOR + 1 if is_read else size)
    if has_read_cutoff(job, plan, candidate):
        plan.least = min(plan.least, plan.read_least)
    window.bias.allowance, window.origin, window.used = plan.bias, candidate.diagonal - plan.band, 0
    copy_letters(job, candidate)
    if plan.slack != NONE:
        first, stop = best_stretch(job, plan, candidate, plan.piece_cost != NONE)
        window.stretch_first, window.stretch_stop = first, stop
        window.anchor = (first + stop >> 1) - window.origin


@kernel
def _narrow(window: Window, piece: Piece) -> bool:
    """Gives each boundary its range of drifts. Returns False if the rough alignment is too poor."""
    plan = window.plan
    if plan.slack == NONE or piece.is_gapless:
        reach = 0 if piece.is_gapless else plan.band
        for x in range(plan.part_count + 1):
            window.low[x], window.high[x] = plan.band - reach, plan.band + reach
        return True
    cost = rough_cost(window)
    if cost + plan.slack >= INFINITE or TOP_SCORE * plan.length - cost < piece.least:
        return False
    narrow_to_corridor(window, cost)
    return has_room(window)


@inline
def _ends_cost(window: Window, start: int, end: int) -> int:
    """Returns the costs that depend on both ends of a placement: cut ends, and base composition."""
    plan = window.plan
    cost = (
        0
        if plan.cut_cost == NONE
        else min(cut_cost(window.cut, window.codes, start, end), INFINITE)
    )
    if plan.bias == NONE:
        return cost
    if not window.is_counted:
        window.is_counted = True
        for position in range(plan.length + 2 * plan.band):
            window.counts[position + 1] = window.counts[position] + counted(window.codes[position])
    return cost + cost_of_counts(window.bias, window.counts[end] - window.counts[start])


@kernel
def _best_rank(window: Window) -> int:
    """Returns the best rank in the table of the whole motif, whose cells go by start and end.

    The result is above `window.best_rank` if no cell is as good as that.
    """
    table, length = window.tables[window.plan.step_count - 1], window.plan.length
    best = window.best_rank + 1
    for left in range(table.left, table.left + table.rows):
        row, cheapest = row_of(table, left), splat(INFINITE)
        for at in range(0, table.stride - BLOCK, BLOCK):
            cheapest = lower(cheapest, load(row + at))
        if least(cheapest) > best >> COST_SHIFT:
            continue
        for right in range(max(left + 1 - length, table.right), table.right + table.columns):
            cost, end = read(row, right - table.right), length + right
            if cost <= best >> COST_SHIFT and cost < INFINITE:
                cost += _ends_cost(window, left, end)
                best = min(best, cost << COST_SHIFT | (LONGEST - end + left) << DRIFT_BITS | left)
    return best


@kernel
def _trace(window: Window, rank: int) -> bool:
    """Traces back the placement of this rank, and returns whether it beats the best so far.

    Of two with the same rank, the one whose boundaries come earlier wins.
    """
    plan, left = window.plan, rank & DRIFT_MASK
    end = window.values[plan.part_count] = left + LONGEST - (rank >> DRIFT_BITS & LONGEST)
    keep_only(window.tables[plan.step_count - 1], end - plan.length)
    trace_back(window, plan.step_count - 1, left)
    for x in range(plan.part_count if rank == window.best_rank else 0):
        if window.values[x] != window.best[x]:
            return has_room(window) and window.values[x] < window.best[x]
    return has_room(window) and rank < window.best_rank


@kernel
def _branch(job: Job, depth: int) -> None:
    """Finds the cheapest placement in the box, by branch and bound on the crossing helices.

    The tables may price such a helix too low, since they see its strands apart. If they did so in
    their best placement, its 5' strand is first held to that place, and then barred from it. A
    motif without crossing helices takes one round.
    """
    window = job.window
    while has_room(window) and not job.cancelled[0]:
        project_knots(window)
        work = window.work
        fill_tables(window)
        # This only counts the work. The loop ends if that has used up the allowance.
        is_stopped(job.cancelled, window.work - work)
        rank = _best_rank(window)
        if window.wants_cost_only and are_knots_settled(window):
            window.best_rank = min(rank, window.best_rank)
            break
        if rank > window.best_rank or not _trace(window, rank):
            break
        index, row = most_underpriced(window)
        if index == NONE:
            window.best_rank = rank
            copy(window.best, window.values, window.plan.part_count + 1)
            break
        knot = window.knots[index]
        for other in range(knot.costs.rows + 1):
            if other != row and not knot.excluded[other]:
                knot.excluded[other] = depth + 1
        _branch(job, depth + 1)
        knot.excluded[row] = depth
    for index in range(window.plan.knot_count):
        knot = window.knots[index]
        for row in range(knot.costs.rows + 1):
            if knot.excluded[row] == depth:
                knot.excluded[row] = 0


@kernel
def _cheapest_in_box(job: Job, ceiling: int) -> int:
    """Sets `window.best` to the cheapest placement in the box, and returns its cost.

    It returns NONE if there is none below the ceiling, or if the window needs more memory.
    """
    window = job.window
    for x in range(window.plan.part_count + 1):
        offset = window.parts[x].offset
        window.box_low[x] = max(window.box_low[x], window.start - offset)
        window.box_high[x] = min(window.box_high[x], window.end - offset)
        if window.box_low[x] > window.box_high[x]:
            return NONE
    window.used = 0
    lay_out_tables(window)
    lay_out_knots(window)
    if is_stopped(job.cancelled, window.used // BYTES_A_STEP):
        window.used = 0
        return NONE
    if not has_room(window) or ceiling <= 0:
        return NONE
    window.best_rank = nothing = min(ceiling, INFINITE) << COST_SHIFT
    price_knots(window)
    _branch(job, 1)
    is_found = window.best_rank < nothing and has_room(window) and not job.cancelled[0]
    return window.best_rank >> COST_SHIFT if is_found else NONE


@entry
def start_stretch(job: Job) -> int:
    """Prepares the job's sequence, and looks up the words of all plans in it."""
    if not lay_out_segments(job):
        return TOO_MANY_RECORDS
    job.plan, job.candidate, job.candidate_count, job.piece_count = -1, 0, 0, 0
    job.verdict_count = job.postponed_count = job.next_postponed = 0
    return DONE if find_words(job) else NEEDS_ROOM


@kernel
def _cheapest_in_corridor(job: Job, ceiling: int) -> int:
    window = job.window
    copy(window.box_low, window.low, window.plan.part_count + 1)
    copy(window.box_high, window.high, window.plan.part_count + 1)
    return _cheapest_in_box(job, ceiling)


@kernel
def _paired_cost(job: Job) -> int:
    """Returns the least cost close to the best rough alignment, or NONE if it fails `paired`.

    Unrelated letters line up about equally well in many ways, so their corridor is wide and slow.
    These narrow tables take a hundredth of that work, and show that their bases do not pair.
    """
    window, count = job.window, job.window.plan.part_count + 1
    copy(window.corridor_low, window.low, count)
    copy(window.corridor_high, window.high, count)
    for x in range(count):
        low, high, best = window.low[x], window.high[x], window.values[x]
        window.low[x] = min(max(best - PAIRED_REACH, low), high)
        window.high[x] = min(max(best + PAIRED_REACH, low), high)
    window.wants_cost_only = True
    cost = _cheapest_in_corridor(job, window.plan.paired_ceiling)
    copy(window.low, window.corridor_low, count)
    copy(window.high, window.corridor_high, count)
    return cost


@kernel
def _place_on_piece(job: Job, piece: Piece) -> None:
    """Sets `job.cost` to that of the cheapest placement on a piece, or to NONE if it has none."""
    window, candidate, job.cost = job.window, job.candidates[job.candidate - 1], NONE
    if piece.is_gapless and window.plan.is_exact:
        cost = gapless_piece_cost(job, window.plan, window.origin, candidate.diagonal, piece)
        if job.has_placement or cost >= ceiling_for(job, candidate):
            return
    keep_letters(job, candidate, piece.first, piece.stop)
    window.cut.five_cost, window.cut.three_cost, window.used = piece.five_cost, piece.three_cost, 0
    if not _narrow(window, piece):
        return
    job.window_count += 1
    # Which of several pieces wins must not depend on how far --top has lowered the ceiling.
    lowered = INFINITE if job.piece_count > 1 else job.ceiling
    job.piece_ceiling = min(ceiling_for(job, candidate), lowered)
    if window.plan.paired_ceiling != NONE and not piece.is_gapless:
        cost = _paired_cost(job)
        if cost == NONE:
            return
        if cost < job.piece_ceiling and can_decide(job, candidate):
            job.cost = cost
            return
    window.wants_cost_only = can_decide(job, candidate)
    job.cost = _cheapest_in_corridor(job, job.piece_ceiling)
    if job.cost != NONE and window.plan.is_exact and not window.wants_cost_only:
        window.used = 0
        draw(job)


@entry
def next_placement(job: Job) -> int:
    """Goes on to the next piece of a window that has a placement below the ceiling.

    After NEEDS_ROOM, the caller enlarges the memory and calls again to repeat the same step.
    """
    while not job.cancelled[0]:
        if job.piece < job.piece_count:
            _place_on_piece(job, job.pieces[job.piece])
            if not has_room(job.window):
                return NEEDS_ROOM
            job.piece += 1
            job.has_placement |= job.cost != NONE
            if job.cost != NONE:
                if not job.window.wants_cost_only:
                    return PLACED
                add_verdict(job, job.candidates[job.candidate - 1], job.cost)
                job.piece = job.piece_count
        elif job.candidate < job.candidate_count:
            if decide_or_postpone(job, job.candidates[job.candidate]):
                job.candidate += 1
                continue
            _open_window(job, job.candidates[job.candidate])
            list_pieces(job, job.candidates[job.candidate])
            if not has_room(job.window):
                job.piece_count = 0
                return NEEDS_ROOM
            job.candidate += 1
        elif job.next_postponed or job.plan + 1 == job.library.plan_count:
            if not resume_postponed(job):
                break
        elif not find_seeds(job):
            return NEEDS_ROOM
    return DONE


@entry
def score_seeds(job: Job) -> int:
    """Finds the next plan's candidates and their rough scores, for those who choose a seed."""
    if not find_seeds(job):
        return NEEDS_ROOM
    for index in range(job.candidate_count if job.library.plans[job.plan].slack != NONE else 0):
        _open_window(job, job.candidates[index])
        job.candidates[index].rough = TOP_SCORE * job.window.plan.length - rough_cost(job.window)
        if not has_room(job.window):
            job.plan -= 1
            return NEEDS_ROOM
    return DONE


@entry
def bound_box(request: BoxRequest) -> int:
    """Returns the least cost within a box of the last window, or NONE. The solver calls it."""
    job, band = request.job[0], request.band[0]
    window = job.window
    if not has_room(window):
        return NONE
    for x in range(window.plan.part_count + 1):
        offset = window.parts[x].offset
        window.box_low[x], window.box_high[x] = band.low[x] - offset, band.high[x] - offset
    cost = _cheapest_in_box(job, band.cost)
    copy(band.values, window.best, window.plan.part_count + 1)
    return cost
