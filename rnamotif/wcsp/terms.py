"""The cost functions of a general problem, checked, and able to price one tuple in Python."""

from array import array
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from rnamotif.wcsp import checks
from rnamotif.wcsp.checks import MAX_DISTANCE, MAX_PRODUCT, ProblemError
from rnamotif.wcsp.functions import DistanceCost
from rnamotif.wcsp.variable import Variable


def _call_text(name: str, scope: Sequence[Variable], values: Sequence[int]) -> str:
    arguments = ", ".join(f"{x.name}={value}" for x, value in zip(scope, values, strict=True))
    return f"{name}({arguments})"


class TableTerm(NamedTuple):
    scope: tuple[Variable, ...]
    costs: "array[int]"
    """Row by row."""

    @classmethod
    def unary(cls, x: Variable, costs: Any, k: int) -> "TableTerm":
        listed = checks.sized(costs, x.size, f"the table on {x.name}", "costs, one for each value")
        return cls((x,), _checked_row(listed, (x,), (), k))

    @classmethod
    def binary(cls, x: Variable, y: Variable, rows: Any, k: int) -> "TableTerm":
        """The variable that was made first gives the rows, so that tables on a pair line up."""
        what, costs = f"the table on {x.name} and {y.name}", array("q")
        listed = checks.sized(rows, x.size, what, f"rows, one for each value of {x.name}")
        unit = f"costs, one for each value of {y.name}"
        for value, row in zip(x.values, listed, strict=True):
            cells = checks.sized(row, y.size, f"row {x.name}={value} of {what}", unit)
            costs += _checked_row(cells, (x, y), (value,), k)
        if x.index < y.index:
            return cls((x, y), costs)
        columns = (costs[column :: y.size] for column in range(y.size))
        return cls((y, x), array("q", (cost for column in columns for cost in column)))

    def plus(self, other: "TableTerm", k: int) -> "TableTerm":
        sums = (min(a + b, k) for a, b in zip(self.costs, other.costs, strict=True))
        return TableTerm(self.scope, array("q", sums))

    def cost(self, *values: int) -> int:
        offset = 0
        for x, value in zip(self.scope, values, strict=True):
            offset = offset * x.size + value - x.low
        return self.costs[offset]


def _checked_row(
    costs: list[Any], scope: tuple[Variable, ...], row: tuple[int, ...], k: int
) -> "array[int]":
    for value, cost in zip(scope[-1].values, costs, strict=True):
        if not checks.is_cost(cost):
            raise checks.not_a_cost(cost, _call_text("table", scope, (*row, value)))
    return array("q", (checks.saturated(cost, k) for cost in costs))


class DistanceTerm(NamedTuple):
    scope: tuple[Variable, ...]
    shape: DistanceCost
    k: int

    @classmethod
    def of(cls, x: Variable, y: Variable, shape: DistanceCost, k: int) -> "DistanceTerm":
        what = f"the distance from {x.name} to {y.name}"
        if shape.low > shape.high:
            raise ProblemError(f"{what} has the empty range {shape.low} to {shape.high}")
        if shape.ideal_low > shape.ideal_high:
            raise ProblemError(
                f"{what} has the empty ideal range {shape.ideal_low} to {shape.ideal_high}"
            )
        extremes = max(y.low - x.high, shape.low), min(y.high - x.low, shape.high)
        for slope, ideal in ((shape.short, shape.ideal_low), (shape.long, shape.ideal_high)):
            stray = max(abs(length - ideal) for length in extremes)
            if slope * stray > MAX_PRODUCT:
                raise ProblemError(
                    f"{what} can be {stray:,} from its ideal, and at {slope:,} a unit that "
                    "overflows 64 bits; use a smaller weight or narrower domains"
                )
        return cls((x, y), shape, k)

    def cost(self, *values: int) -> int:
        shape, length = self.shape, values[1] - values[0]
        if not shape.low <= length <= shape.high:
            return self.k
        too_short = (shape.ideal_low - length) * shape.short
        too_long = (length - shape.ideal_high) * shape.long
        return min(max(too_short, too_long, 0), shape.cap, self.k)


def checked_distance(given: Any, what: str) -> int:
    return checks.integer(given, what, -MAX_DISTANCE, MAX_DISTANCE)


class FunctionTerm(NamedTuple):
    scope: tuple[Variable, ...]
    function: Callable[..., Any]
    semi_convex: tuple[Variable, ...]
    k: int

    def cost(self, *values: int) -> int:
        cost = self.function(*values)
        if not checks.is_cost(cost):
            name = getattr(self.function, "__name__", "function")
            raise checks.not_a_cost(cost, _call_text(name, self.scope, values))
        return checks.saturated(cost, self.k)


Term = DistanceTerm | TableTerm | FunctionTerm
