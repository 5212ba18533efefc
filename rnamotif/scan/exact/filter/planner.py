"""Chooses the anchor, and the few stages that may be worth running.

A stage is worth its own work, plus its pass rate times the work that each survivor takes later.
Say that a short excerpt takes 1 cycle a position and passes 1 in 20, and a long one takes 4 cycles
and passes 1 in 1,000. If a survivor takes 20 cycles more, they come to 2 and 4.02, and the short
one wins. At 200 cycles they come to 11 and 4.2. So the planner tries several such *follow-ups*,
and keeps the winner of each. The estimates are for random sequence and are rough, so `runner`
makes the last choice among the winners, on the input itself.
"""

from collections.abc import Iterable, Sequence
from math import inf, isclose

from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.scan.exact.filter.assembly import assemble
from rnamotif.scan.exact.filter.candidates import Candidate, Candidates
from rnamotif.scan.exact.filter.levels import Levels
from rnamotif.scan.exact.filter.pieces import ranges
from rnamotif.scan.exact.filter.plan import Estimate, Plan
from rnamotif.scan.exact.filter.relaxation import Chain
from rnamotif.scan.exact.filter.selectivity import Selectivity, share_passing
from rnamotif.scan.exact.filter.stage import Program

# Follow-ups, in cycles. That of a sparse stage is divided by the share of anchors that reach it.
ANCHOR_FOLLOW_UP = 100
DENSE_FOLLOW_UPS = (3, 15, 100, 700, 5_000, 40_000)
SPARSE_FOLLOW_UPS = (1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e10)
DENSE_STEP, SPARSE_STEP = 1.3, 2
"""Each stage that is kept takes at least this many times the work of the one before."""
USELESS = -1
"""A stage with a higher log rate is kept only if there is no better one."""
BOUNDARY_CYCLES = 1500
"""What the solver takes in a window for each variable, before its charts."""


def make_plan(motif: Motif, max_cost: int | None) -> Plan | None:
    """None if the solver is better off alone."""
    chain = Chain(motif, max_cost)
    levels, packed = Levels(chain), Levels(chain, is_packed=True)
    selectivity = levels.selectivity
    anywhere = (*Candidates(levels, None, is_dense=True), *Candidates(packed, None, is_dense=True))
    if not (unanchored := winners(anywhere, [ANCHOR_FOLLOW_UP], 1)):
        return None
    # The anchor is at the most selective unit, so that few anchors pass for each locus.
    tests = (unit for unit in unanchored[0].units if not unit.is_gap)
    anchor = min(tests, key=lambda unit: unit.weights[unanchored[0].levels.tilt]).first

    def stage(candidate: Candidate, is_dense: bool) -> tuple[Program, float]:
        pieces = [piece for unit in candidate.units for piece in unit.pieces]
        place, own = anchor - candidate.units[0].first, candidate.levels
        program = Program([pieces], place, is_dense, own.selectivity, own.bound, own.is_packed)
        return program, candidate.log_rate

    chains = levels.whole()
    whole = Program(chains, anchor, False, selectivity, chain.bound)
    # The solver's charts are the grids of the last stage, for one window and without vectors.
    solver_cycles = BOUNDARY_CYCLES * len(chain.boundaries) + 0.7 * LANES * whole.cycles

    candidates = Candidates(levels, anchor, is_dense=True)
    both_kinds = (*candidates, *Candidates(packed, anchor, is_dense=True))
    dense = winners(both_kinds, DENSE_FOLLOW_UPS, DENSE_STEP) or unanchored
    if dense[-1].log_rate > USELESS:
        # Where many gaps vary, the estimates are far too high, and a long excerpt may do well.
        dense.append(candidates.unpaired())
    stages = [stage(candidate, True) for candidate in dense]
    stages = [it for it in stages if it[0].fits and it[0].cycles < solver_cycles]
    if not stages:
        return None
    whole_rate = selectivity.log_rate(selectivity.of_chain(levels.pieces))
    stronger = (
        candidate
        for candidate in Candidates(levels, anchor, is_dense=False)
        if candidate.log_rate < stages[0][1] - 1 and candidate.cycles < whole.cycles / SPARSE_STEP
    )
    sparse = [stage(it, False) for it in winners(stronger, SPARSE_FOLLOW_UPS, SPARSE_STEP)]
    stages += [it for it in (*sparse, (whole, whole_rate)) if it[0].fits]

    everywhere = ranges(levels.pieces, anchor)
    places = [everywhere[index] for index in chain.boundaries]
    offsets = min(places, key=lambda place: (place[1] - place[0], abs(place[0])))
    return Plan(
        code=assemble([program for program, _ in stages], chain.bound, solver_cycles),
        estimates=[
            Estimate(
                is_dense=program.is_dense,
                is_whole=program is whole or (len(chains) == 1 and isclose(log_rate, whole_rate)),
                cycles=program.cycles,
                rate=share_passing(log_rate),
            )
            for program, log_rate in stages
        ],
        boundary=places.index(offsets),
        offsets=offsets,
        solver_cycles=solver_cycles,
    )


def expected_share(motif: Motif, max_cost: int | None) -> float:
    """Roughly, the share of positions in random sequence that have an occurrence."""
    chain = Chain(motif, max_cost)
    selectivity = Selectivity(chain.bound)
    return share_passing(selectivity.log_rate(selectivity.of_chain(chain.pieces)))


def winners(
    candidates: Iterable[Candidate], follow_ups: Sequence[float], step: float
) -> list[Candidate]:
    """The best for each follow-up, cheapest first, without those that differ little in work."""
    front, lowest = [], inf
    for candidate in sorted(candidates, key=lambda it: it.cycles):
        if candidate.log_rate < lowest:
            front.append((candidate, share_passing(lowest := candidate.log_rate)))
    kept: list[Candidate] = []
    for follow_up in follow_ups if front else ():
        best = min(front, key=lambda it: it[0].cycles + it[1] * follow_up)[0]
        if kept and kept[-1].log_rate > USELESS and best.log_rate < kept[-1].log_rate:
            kept.pop()
        if not kept or best.cycles >= step * kept[-1].cycles:
            kept.append(best)
    return kept
