"""A variable of a general problem."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rnamotif.wcsp.checks import ProblemError


@dataclass(frozen=True, eq=False)
class Variable:
    """Made by `Problem.variable`. Its values are `low` to `high`, both included."""

    name: str
    low: int
    high: int
    index: int = field(repr=False)

    @property
    def size(self) -> int:
        return self.high - self.low + 1

    @property
    def values(self) -> range:
        return range(self.low, self.high + 1)


def check_scope(variables: Sequence[Variable], *scope: object) -> None:
    """The scope must be different variables, all from among `variables`."""
    for place, x in enumerate(scope):
        if not isinstance(x, Variable):
            raise ProblemError(f"expected a variable from Problem.variable, not {x!r}")
        if x.index >= len(variables) or variables[x.index] is not x:
            raise ProblemError(f"{x.name} is not one of this problem's variables")
        if x in scope[:place]:
            raise ProblemError(f"{x.name} is given twice; a binary cost needs two variables")
