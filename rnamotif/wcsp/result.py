"""What a search of a general problem found."""

from dataclasses import dataclass, field

from rnamotif.wcsp.run import Run
from rnamotif.wcsp.structs import RESULT_COST, RESULT_VALUES
from rnamotif.wcsp.variable import Variable, check_scope


@dataclass(frozen=True, order=True, slots=True)
class Solution:
    """`solution[x]` is the value of `x`."""

    cost: int
    values: tuple[int, ...]
    """In the order in which the variables were made."""
    variables: tuple[Variable, ...] = field(repr=False, compare=False)

    def __getitem__(self, x: Variable) -> int:
        check_scope(self.variables, x)
        return self.values[x.index]


@dataclass(frozen=True)
class Result:
    solutions: tuple[Solution, ...]
    """By cost, then by values."""
    nodes: int
    """The branching decisions taken."""
    memory: int
    """The bytes reserved for domains, cost differences and backtracking."""

    @property
    def best(self) -> Solution | None:
        return self.solutions[0] if self.solutions else None


def read_result(run: Run) -> Result:
    solver, width = run.solver, RESULT_VALUES + run.solver.size
    results, size = solver.results, len(run.variables)
    rows = []
    for start in range(0, solver.result_count * width, width):
        values = tuple(results[start + RESULT_VALUES + x] for x in range(size))
        rows.append((results[start + RESULT_COST], values))
    solutions = tuple(Solution(cost, values, run.variables) for cost, values in sorted(rows))
    return Result(solutions, run.nodes, run.memory.state_bytes)
