"""Chooses the stretches of a window's letters on which the motif is placed.

Most motifs have one: the whole window. With a `pieces` line, the letters near the seed may be only
a piece of a gene, and what lies beside them may be unrelated. So a rough alignment runs outwards
from the seed in each direction. Where its score peaks and then falls for good, the gene may end:

    score   0 . . . 40 . . . 95 . . . 80 . . . 31 . . . -20
            seed             peak                       the motif's end

The window is then also tried with the letters beyond the peak taken as missing, for a price. The
tables decide between the two, since they see the base pairs that a rough alignment does not. Where
the cut sheds a long end, its price is left out of that comparison, so such an end is kept only if
it scores above zero.

A run of N says nothing of how much is missing, so the window is tried both with and without the
letters beyond the nearest run on each side. A placement that uses them must be cheaper by the price
of a cut, or chance would often carry a piece on into unrelated letters.
"""

from rnamotif.motif.pieces import LONG_END, STRONG_SEED
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.scan.profile.kernels.cells import has_room
from rnamotif.scan.profile.kernels.gapless import set_gapless_piece
from rnamotif.scan.profile.kernels.letters import keep_letters, window_size
from rnamotif.scan.profile.kernels.rough import extend_from_seed
from rnamotif.scan.profile.structs import INFINITE, NONE, Candidate, Job, Piece, Window


@inline
def _add_piece(job: Job, first: int, stop: int) -> Piece:
    piece, plan = job.pieces[job.piece_count], job.window.plan
    piece.first, piece.stop, piece.least, piece.handicap = first, stop, plan.least, 0
    piece.five_cost = piece.three_cost = plan.cut_cost
    piece.is_gapless = False
    job.piece_count += 1
    return piece


@kernel
def _gap_before_letters(window: Window, step: int, limit: int) -> int:
    """Walks from the seed to `limit`, and returns the first missing letter before a known one.

    It returns `limit` if there is no such gap.
    """
    gap = limit
    for at in range(window.anchor - (step < 0), limit, step):
        if not window.cut.is_missing[at] and gap != limit:
            return gap
        if window.cut.is_missing[at] and gap == limit:
            gap = at
    return limit


@kernel
def _try_end(window: Window, is_five_prime: bool) -> tuple[int, int, int, int]:
    """Judges one end of the motif by a rough alignment from the seed.

    Returns the score with that end whole, and three facts of the cut at the peak: its score, its
    place in the window or NONE if it is not worth trying, and its handicap.
    """
    plan, peak, size = window.plan, window.extension, window_size(window)
    whole, place = extend_from_seed(window, is_five_prime), peak.end
    shed = min(peak.end + LONG_END - 1, size - 1)
    if is_five_prime:
        place, shed = size - place, size - 1 - shed
    if plan.length - peak.position >= LONG_END and not window.cut.is_missing[shed]:
        return whole, peak.score - plan.piece_cost, place, -plan.piece_cost
    # Base pairs can favour a cut that the letters alone do not quite pay for.
    is_worth_trying = 2 * (peak.score - whole) > plan.piece_cost
    return whole, peak.score - plan.piece_cost, place if is_worth_trying else NONE, 0


@kernel
def _add_pieces(job: Job, candidate: Candidate, first: int, stop: int) -> None:
    """Adds this stretch of letters, and what is left of it when one or both ends are cut."""
    window, plan, added = job.window, job.window.plan, job.piece_count
    _add_piece(job, first, stop)
    # Most seeds are due to chance, and too weak to pay for a cut.
    if plan.gapped and candidate.uncorrected < min(plan.least + plan.piece_cost, STRONG_SEED):
        return
    keep_letters(job, candidate, first, stop)
    whole_five, cut_five, start, five_handicap = _try_end(window, True)
    whole_three, cut_three, end, three_handicap = _try_end(window, False)
    best = whole_five + whole_three
    for cuts in range(1, 4):
        is_five_cut, is_three_cut = cuts & 1, cuts >> 1
        if (is_five_cut and start == NONE) or (is_three_cut and end == NONE):
            continue
        score = cut_five if is_five_cut else whole_five
        score += cut_three if is_three_cut else whole_three
        if score >= plan.least:
            best = max(best, score)
            piece = _add_piece(job, start if is_five_cut else first, end if is_three_cut else stop)
            piece.five_cost = plan.piece_cost if is_five_cut else plan.cut_cost
            piece.three_cost = plan.piece_cost if is_three_cut else plan.cut_cost
            piece.handicap = is_five_cut * five_handicap + is_three_cut * three_handicap
    for index in range(added, job.piece_count):
        job.pieces[index].least = max(plan.least, best - 2 * plan.slack)


@kernel
def list_pieces(job: Job, candidate: Candidate) -> None:
    """Fills `job.pieces` for the open window, unless that runs out of room."""
    window, size = job.window, window_size(job.window)
    job.piece = job.piece_count = job.has_placement = 0
    if window.plan.piece_cost == NONE:
        _add_piece(job, 0, size)
        return
    first, stop = _gap_before_letters(window, -1, -1) + 1, _gap_before_letters(window, 1, size)
    _add_pieces(job, candidate, first, stop)
    if (first > 0 or stop < size) and has_room(window):
        within_gaps = job.piece_count
        _add_pieces(job, candidate, 0, size)
        for index in range(within_gaps, job.piece_count):
            job.pieces[index].handicap += window.plan.piece_cost
    last = _add_piece(job, 0, size)
    set_gapless_piece(job, candidate, window.stretch_first, window.stretch_stop, last)
    last.first, last.stop = last.first - window.origin, last.stop - window.origin
    last.handicap = 2 * INFINITE
