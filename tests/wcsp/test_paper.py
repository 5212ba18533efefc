"""The paper's own examples."""

import pytest

from rnamotif.wcsp import Problem
from tests.wcsp.cases import LEVELS
from tests.wcsp.definitions import Residue, two_b_closure

# As printed: a column for each value of x1.
FIGURE_4 = [[1, 0, 2, 1]] * 3, [[1, 2, 0, 1]] * 3
FIGURE_5 = [[0, 1, 0], [1, 2, 1], [0, 1, 0]]


def test_figure_4_reified_is_2b_consistent():
    c12, c13 = FIGURE_4
    domains = {"x1": range(4), "x2": range(3), "x3": range(3), "e12": range(3), "e13": range(3)}
    constraints = [
        (("x1", "x2", "e12"), lambda x1, x2, cost: cost == c12[x2][x1]),
        (("x1", "x3", "e13"), lambda x1, x3, cost: cost == c13[x3][x1]),
        (("e12", "e13"), lambda first, second: first + second < 2),
    ]
    assert two_b_closure(domains, constraints) == domains | {"e12": range(2), "e13": range(2)}


@pytest.mark.parametrize("level", LEVELS)
def test_figure_4_is_refuted_by_every_arc_consistency(level):
    problem = Problem(2)
    x1, x2, x3 = problem.variable(0, 3), problem.variable(0, 2), problem.variable(0, 2)
    problem.binary(x2, x1, FIGURE_4[0])
    problem.binary(x3, x1, FIGURE_4[1])
    assert problem.enforce(level).consistent == (level == "nc")
    assert problem.optimum(level).best is None


def test_figure_5_is_bac_with_empty_inverse_but_not_ac():
    problem = Problem(10)
    x, y = problem.variable(0, 2), problem.variable(0, 2)
    problem.binary(x, y, FIGURE_5)

    bounds = Residue(problem, problem.enforce("bac-0ic"), [(x, y)])
    assert bounds.binary[x, y].tolist() == FIGURE_5
    assert bounds.holds("bac-0ic")
    assert not bounds.holds("ac")

    values = Residue(problem, problem.enforce("ac"), [(x, y)])
    assert not values.binary[x, y].any()
    assert values.unary[x].tolist() == values.unary[y].tolist() == [0, 1, 0]


def test_empty_inverse_raises_c0_where_bounds_alone_do_not():
    """The point of Example 3: every tuple costs 1."""
    problem = Problem(10)
    x, y = problem.variable(0, 2), problem.variable(0, 2)
    problem.binary(x, y, [[1] * 3] * 3)
    assert (problem.enforce("bac").c0, problem.enforce("bac-0ic").c0) == (0, 1)


def test_precedence_is_the_function_of_the_introduction():
    problem = Problem(100)
    v1, v2 = problem.variable(0, 9), problem.variable(0, 9)
    problem.precedence(v1, v2, 3)
    costs = {solution.values: solution.cost for solution in problem.solutions().solutions}
    assert costs == {(a, b): max(b - a - 3, 0) for a in range(10) for b in range(10)}


def calls_to_enforce(d, cost, arity, semi_convex):
    """No cost is 0 or reaches k, so no minimum ends early and no bound moves."""
    problem, calls = Problem(10**15), []
    scope = [problem.variable(1, d) for _ in range(arity)]

    def counted(*values):
        calls.append(values)
        return cost(d, *values)

    problem.function(counted, *scope, semi_convex=[scope[place] for place in semi_convex])
    return problem.enforce("bac-0ic").c0, len(calls)


def saddle(d, x, y):
    """Like the paper's x² - y²: a peak along x, and a valley along y."""
    return 7 + (d // 2) ** 2 - (x - d // 2) ** 2 + (y - d // 3) ** 2


def test_an_undeclared_function_is_read_in_full():
    c0, calls = calls_to_enforce(100, saddle, 2, [])
    assert c0 == 7
    assert calls >= 100**2


@pytest.mark.parametrize("place", [0, 1])
@pytest.mark.parametrize("d", [100, 1000])
def test_theorem_3_semi_convex_in_one_variable_takes_linear_calls(d, place):
    cost = saddle if place == 0 else lambda d, x, y: saddle(d, y, x)
    c0, calls = calls_to_enforce(d, cost, 2, [place])
    assert c0 == 7
    assert d <= calls <= 10 * d


@pytest.mark.parametrize("arity", [1, 2])
def test_theorem_4_semi_convex_in_all_takes_constant_calls(arity):
    small, huge = (
        calls_to_enforce(d, lambda _, *values: sum(values), arity, range(arity))
        for d in (10, 10**12)
    )
    assert small == huge
    c0, calls = huge
    assert c0 == arity
    assert calls <= 50
