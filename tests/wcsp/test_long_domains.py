"""Domains far too long for a cost on each value."""

import pytest

from rnamotif.errors import MemoryLimitError
from rnamotif.wcsp import Ordering, Problem, run
from rnamotif.wcsp.checks import MAX_K, MAX_VALUE
from tests.wcsp.cases import LEVELS, listed

INTERVAL_LEVELS = ["bac", "bac-0ic", "piecewise", "hybrid"]


def schedule(unit, k, overrun):
    """Five tasks on a horizon of ten units. The critical path misses the deadline by `overrun`."""
    problem = Problem(k)
    origin = problem.variable(0, 0)
    lengths = [3 * unit, 2 * unit, 4 * unit, 2 * unit, unit]
    starts = [problem.variable(0, 10 * unit - 1) for _ in lengths]
    for first, second, weight in [(0, 1, 5), (0, 2, 7), (1, 3, 3), (2, 3, 4), (3, 4, 6)]:
        problem.precedence(starts[second], starts[first], -lengths[first], weight=weight)
    problem.precedence(origin, starts[4], 9 * unit - overrun, weight=5)
    return problem


@pytest.mark.parametrize("level", INTERVAL_LEVELS)
@pytest.mark.parametrize("k", [100, MAX_K])
@pytest.mark.parametrize("overrun", [0, 7])
def test_a_schedule_of_ten_million_steps_takes_the_memory_of_a_hundred(level, k, overrun):
    memories = set()
    for unit in (10, 10**6):
        result = schedule(unit, k, overrun).optimum(level)
        # The cheapest way to save time on the critical path is to overlap tasks 2 and 3.
        starts = 0, 3 * unit, 3 * unit, 7 * unit - overrun, 9 * unit - overrun
        assert listed(result) == [(4 * overrun, (0, *starts))]
        assert result.nodes < 1000
        memories.add(result.memory)
    assert len(memories) == 1


def test_ac_takes_memory_for_each_value():
    small, large = (schedule(unit, 1, 0).enforce("ac").memory for unit in (1, 10))
    assert large - small >= 8 * 5 * 90


@pytest.mark.parametrize("level", ["nc", "ac"])
def test_per_value_levels_refuse_past_the_memory_limit_before_any_kernel(level, monkeypatch):
    monkeypatch.delattr(run, "entry_point")
    problem = schedule(10**8, 100, 7)
    for question in (problem.enforce, problem.optimum, problem.solutions):
        with pytest.raises(MemoryLimitError, match=f"{level} needs .* the limit is 4 GiB"):
            question(level)


@pytest.mark.parametrize("level", INTERVAL_LEVELS)
def test_the_widest_domains_and_steepest_costs_do_not_overflow(level):
    problem = Problem(MAX_K)
    low, high = problem.variable(-MAX_VALUE, -MAX_VALUE), problem.variable(MAX_VALUE, MAX_VALUE)
    x = problem.variable(-MAX_VALUE, MAX_VALUE)
    for _ in range(12):
        problem.distance(low, x, ideal=2 * MAX_VALUE - 5, short=46_000, long=46_000)
    problem.distance(x, high, ideal=3, short=1, long=2)
    assert listed(problem.optimum(level)) == [(4, (-MAX_VALUE, MAX_VALUE, MAX_VALUE - 5))]


@pytest.mark.parametrize("level", LEVELS)
def test_many_costs_just_below_k_saturate(level):
    problem, dear = Problem(MAX_K), MAX_K - 1
    hub = problem.variable(0, 2)
    for _ in range(20):
        problem.binary(hub, problem.variable(0, 0), [[dear], [1], [dear]])
        problem.binary(hub, problem.variable(0, 1), [[dear, dear], [0, dear], [dear, dear]])
    problem.unary(hub, [0, dear - 20, 0])
    assert (
        listed(problem.optimum(level))
        == listed(problem.solutions(level))
        == [(dear, (1, *[0] * 40))]
    )


def test_several_semi_convex_costs_on_one_variable_keep_their_constant_minima():
    problem, calls = Problem(10), []
    x = problem.variable(0, 10**7)
    for cost in (lambda v: max(4_000_003 - v, 0), lambda v: 2 * max(v - 4_000_000, 0)):
        problem.function(lambda v, cost=cost: calls.append(v) or cost(v), x, semi_convex=x)
    assert listed(problem.optimum()) == [(3, (4_000_000,))]
    assert len(calls) < 10_000


def test_a_search_thousands_of_decisions_deep():
    problem = Problem(1)
    for _ in range(150):
        problem.variable(0, 2**46 - 1)
    result = problem.optimum("bac", Ordering("listed", "split"))
    assert listed(result) == [(0, (0,) * 150)]
    assert result.nodes == 150 * 46
