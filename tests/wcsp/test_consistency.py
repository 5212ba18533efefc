"""Each level against its definition, and propagation against the problem that it started from."""

import numpy as np
import pytest
from hypothesis import given, settings

from rnamotif.wcsp import Problem
from rnamotif.wcsp.settings import HYBRID_SIZE, PIECES
from tests.wcsp.cases import LEVELS, cases, seeded
from tests.wcsp.definitions import Residue, two_b_closure


def residue_of(case, state):
    return Residue(case.problem, state, [scope for scope in case.tables if len(scope) == 2])


def check_equivalence(case, state):
    totals = case.totals()
    kept = np.ix_(*([value - x.low for value in state.values(x)] for x in case.variables))
    if not state.consistent:
        assert state.c0 == case.k == totals.min()
        return
    assert (totals[kept] < case.k).sum() == (totals < case.k).sum(), "a solution was removed"
    residue = residue_of(case, state)
    tables = residue.binary | {(x,): costs for x, costs in residue.unary.items()}
    assert all(table.min() >= 0 for table in tables.values())
    left = case.add_up(tables, totals[kept].shape)
    assert (np.minimum(state.c0 + left, case.k) == totals[kept]).all()


@pytest.mark.parametrize("level", LEVELS)
@settings(max_examples=60)
@given(case=cases(stacked=False))
def test_a_level_meets_its_definition(level, case):
    state = case.problem.enforce(level)
    if state.consistent:
        assert residue_of(case, state).holds(level)
    else:
        assert not case.brute_force()


@pytest.mark.parametrize("level", LEVELS)
@settings(max_examples=60)
@given(case=cases())
def test_propagation_keeps_every_solution_and_every_cost(level, case):
    check_equivalence(case, case.problem.enforce(level))


def test_the_definitions_tell_the_levels_apart():
    """So the checks above can fail, and the cases reach holes, pieces and the hybrid's switch."""
    weaker_and_stronger = {
        ("nc", "bac"),
        ("bac", "nc"),
        ("bac", "ac"),
        ("bac-0ic", "hybrid"),
        ("piecewise", "ac"),
        ("hybrid", "ac"),
    }
    switches = full_sets_of_pieces = 0
    for seed in range(1, 60):
        case = seeded(seed, stacked=False)
        for level in LEVELS:
            state = case.problem.enforce(level)
            check_equivalence(case, state)
            if state.consistent:
                residue = residue_of(case, state)
                assert residue.holds(level), (seed, level)
                weaker_and_stronger -= {
                    (level, other) for other in LEVELS if not residue.holds(other)
                }
                for x in case.variables:
                    count = len(state.intervals(x))
                    switches += level == "hybrid" and x.size > HYBRID_SIZE and count > 1
                    full_sets_of_pieces += level == "piecewise" and count == PIECES
    assert not weaker_and_stronger
    assert switches and full_sets_of_pieces


@settings(max_examples=100)
@given(case=cases(k=1, stacked=False))
def test_with_k_1_bac_is_2b_consistency(case):
    """The closure is unique, so the domains must be the same, not just consistent."""
    constraints = [
        (scope, lambda *places, table=table: table[places] == 0)
        for scope, table in case.tables.items()
    ]
    closure = two_b_closure({x: range(x.size) for x in case.variables}, constraints)
    for level in ("bac", "bac-0ic"):
        state = case.problem.enforce(level)
        assert state.consistent == (closure is not None)
        for x, places in (closure or {}).items():
            assert state.intervals(x) == [range(x.low + places.start, x.low + places.stop)]


def test_a_state_shows_its_domains_and_outlives_changes_to_its_problem():
    problem = Problem(5)
    x = problem.variable(1, 6, "x")
    problem.unary(x, [9, 2, 3, 9, 4, 9])
    state = problem.enforce("ac")
    problem.unary(x, [5] * 6)
    assert str(state) == "c0 = 2\nx in 2..3, 5"
    assert [state.unary_cost(x, value) for value in state.values(x)] == [0, 1, 2]
    assert str(problem.enforce("ac")) == "no solution below k = 5"


def test_the_hybrid_revises_every_value_when_a_domain_becomes_small():
    """A link takes a bound of x in mid-revision, far from the value that has no support."""
    problem = Problem(1)
    x, y = problem.variable(0, HYBRID_SIZE), problem.variable(0, HYBRID_SIZE - 1)
    fixed = problem.variable(0, 0)
    problem.distance(y, x, 0, 1)
    problem.binary(y, fixed, [[value in (3, 4)] for value in y.values])
    assert problem.enforce("hybrid").intervals(x) == [x.values]
    above = problem.variable(0, x.high)
    problem.distance(x, above, 0)
    problem.binary(above, fixed, [[value == x.high] for value in above.values])
    assert problem.enforce("hybrid").intervals(x) == [range(4), range(5, x.high)]
