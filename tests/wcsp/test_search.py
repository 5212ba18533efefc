"""The optimum against toulbar2, and the solutions against brute force."""

import random
from itertools import pairwise, product

import pytest

from rnamotif.errors import MemoryLimitError
from rnamotif.wcsp import Ordering, Problem, solver_memory
from tests.wcsp.cases import LEVELS, ORDERINGS, listed, seeded

SEEDS = range(300)


def batches(size):
    return pytest.mark.parametrize(
        "seeds", [SEEDS[start : start + size] for start in range(0, len(SEEDS), size)], ids=str
    )


def toulbar2_optimum(case):
    toulbar2 = pytest.importorskip("pytoulbar2")
    network = toulbar2.CFN(case.k)
    for x in case.variables:
        network.AddVariable(x.name, range(x.size))
    for scope, table in case.tables.items():
        network.AddFunction([x.name for x in scope], table.ravel().tolist())
    found = network.Solve()
    return found and found[1]


@batches(100)
def test_the_optimum_is_that_of_toulbar2(seeds):
    for seed in seeds:
        case = seeded(seed)
        expected = toulbar2_optimum(case)
        for level in LEVELS:
            best = case.problem.optimum(level).best
            assert (best and best.cost) == expected, (seed, level)


@batches(20)
def test_every_level_and_ordering_agrees_with_brute_force(seeds):
    for seed in seeds:
        case = seeded(seed)
        expected = case.brute_force()
        # Without helices `listed` and `outside-in` are the same order, so they take turns.
        fixed = ("listed", "outside-in")[seed % 2]
        listing = (fixed, "smallest-domain")[seed // 2 % 2]
        for level, ordering in product(LEVELS, ORDERINGS):
            where = seed, level, ordering
            if ordering.variables in (fixed, "smallest-domain"):
                assert listed(case.problem.optimum(level, ordering)) == expected[:1], where
            if ordering.variables == listing:
                assert listed(case.problem.solutions(level, ordering)) == expected, where


def test_a_problem_prices_assignments_as_its_tables_do():
    for seed in range(30):
        case = seeded(seed)
        totals = case.totals()
        corners = product(*((x.low, x.high) for x in case.variables))
        for values in (*corners, *(values for _, values in case.brute_force())):
            place = tuple(value - x.low for x, value in zip(case.variables, values, strict=True))
            assert case.problem.cost(values) == totals[place]


def chain(length, values, seed):
    """Tables between neighbours, and the optimum by dynamic programming."""
    draw, problem = random.Random(seed), Problem(10**6)
    variables = [problem.variable(1, values) for _ in range(length)]
    cheapest = [(0, (value,)) for value in range(1, values + 1)]
    for x, y in pairwise(variables):
        rows = [[draw.randint(0, 9) for _ in range(values)] for _ in range(values)]
        costs = [draw.randint(0, 4) for _ in range(values)]
        problem.binary(x, y, rows)
        problem.unary(y, costs)
        cheapest = [
            min(
                (cost + rows[v][w] + costs[w], (*path, w + 1))
                for v, (cost, path) in enumerate(cheapest)
            )
            for w in range(values)
        ]
    return problem, min(cheapest)


@pytest.mark.parametrize("level", LEVELS)
def test_a_fixed_order_remembers_subproblems_and_loses_nothing_by_it(level):
    for seed in range(8):
        problem, expected = chain(25, 5, seed)
        result = problem.optimum(level, Ordering("listed", "split"))
        assert listed(result) == [expected]
        assert result.nodes < 100_000  # of 5 ** 25 assignments


@pytest.mark.parametrize("level", LEVELS)
def test_a_search_that_outgrows_its_memory_starts_again(level, monkeypatch):
    outgrown = set()
    make_room, allocate_stack = (
        solver_memory.SolverMemory.make_room,
        solver_memory.SolverMemory._allocate_stack,
    )

    def noting(self, status):
        outgrown.add(status)
        make_room(self, status)

    def shallow_at_first(self, depth):
        allocate_stack(self, depth if self.solver.max_depth else 1)

    monkeypatch.setattr(solver_memory, "TRAIL_ENTRIES", 1)
    monkeypatch.setattr(solver_memory, "RESULT_INTS", 1)
    monkeypatch.setattr(solver_memory.SolverMemory, "make_room", noting)
    monkeypatch.setattr(solver_memory.SolverMemory, "_allocate_stack", shallow_at_first)
    for seed in range(25):
        case = seeded(seed)
        assert listed(case.problem.solutions(level)) == case.brute_force()
        assert listed(case.problem.optimum(level)) == case.brute_force()[:1]
    assert len(outgrown) == (3 if level in ("nc", "ac", "hybrid") else 2)


def test_too_many_solutions_are_refused_rather_than_cut_short():
    problem = Problem(1)
    problem.variable(1, 10)
    assert len(problem.solutions(limit=10).solutions) == 10
    with pytest.raises(MemoryLimitError, match="more than 9 solutions"):
        problem.solutions(limit=9)


def test_a_problem_without_variables_has_the_empty_solution():
    assert listed(Problem(1).optimum()) == listed(Problem(1).solutions()) == [(0, ())]


def test_nodes_count_decisions():
    problem = Problem(1)
    x = problem.variable(0, 7)
    assert problem.solutions().nodes == 7
    problem.unary(x, [1, 1, 1, 0, 1, 1, 1, 1])
    assert problem.solutions().nodes == problem.optimum().nodes == 0
