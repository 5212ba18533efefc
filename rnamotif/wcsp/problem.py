"""States a binary weighted CSP, and asks the solver about it."""

from collections.abc import Callable, Iterable, Sequence

from rnamotif.wcsp import checks
from rnamotif.wcsp.checks import MAX_K, MAX_PRODUCT, MAX_VALUE, ProblemError
from rnamotif.wcsp.functions import DistanceCost
from rnamotif.wcsp.result import Result, read_result
from rnamotif.wcsp.run import Run
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY, Consistency, Ordering
from rnamotif.wcsp.state import State
from rnamotif.wcsp.structs import FAR
from rnamotif.wcsp.terms import DistanceTerm, FunctionTerm, TableTerm, Term, checked_distance
from rnamotif.wcsp.variable import Variable, check_scope

Cost = int | float
"""An integer from 0 up. The one float allowed is `math.inf`."""

DEFAULT_ORDERING = Ordering("smallest-domain", "split")
"""In a fixed order, a variable with slack has each of its values refuted in turn."""


class Problem:
    """Integer variables, and costs that add up. A solution is an assignment that costs below k."""

    def __init__(self, k: int) -> None:
        self._k = checks.integer(k, "k", 1, MAX_K)
        self._variables: list[Variable] = []
        self._distances: list[DistanceTerm] = []
        self._tables: dict[tuple[Variable, ...], TableTerm] = {}
        self._functions: list[FunctionTerm] = []

    @property
    def k(self) -> int:
        return self._k

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(self._variables)

    def variable(self, low: int, high: int, name: str | None = None) -> Variable:
        """Add a variable with the values `low` to `high`, both included."""
        index = len(self._variables)
        name = f"x{index}" if name is None else name
        low = checks.integer(low, f"the lowest value of {name}", -MAX_VALUE, MAX_VALUE)
        high = checks.integer(high, f"the highest value of {name}", -MAX_VALUE, MAX_VALUE)
        if low > high:
            raise ProblemError(f"{name} has the empty domain {low} to {high}")
        self._variables.append(Variable(name, low, high, index))
        return self._variables[-1]

    def unary(self, x: Variable, costs: Sequence[Cost]) -> None:
        """Add a cost for each value of `x`, lowest first."""
        check_scope(self._variables, x)
        self._add_table(TableTerm.unary(x, costs, self.k))

    def binary(self, x: Variable, y: Variable, costs: Sequence[Sequence[Cost]]) -> None:
        """Add a table with a row for each value of `x`, and a column for each value of `y`."""
        check_scope(self._variables, x, y)
        self._add_table(TableTerm.binary(x, y, costs, self.k))

    def precedence(self, x: Variable, y: Variable, d: int, *, weight: int = 1) -> None:
        """Add `weight * max(y - x - d, 0)`.

        So `precedence(second, first, -length)` charges for starting before `first` has ended.
        """
        d = checked_distance(d, "d")
        self.distance(x, y, ideal=d, short=0, long=checks.integer(weight, "weight", 0, MAX_PRODUCT))

    def distance(
        self,
        x: Variable,
        y: Variable,
        low: int | None = None,
        high: int | None = None,
        *,
        ideal: int | tuple[int, int] | None = None,
        short: int = 1,
        long: int = 1,
        cap: int | None = None,
    ) -> None:
        """Require `low <= y - x <= high`, and charge for straying from `ideal`.

        Each unit below it costs `short` and each unit above it `long`, up to `cap` in all.
        """
        check_scope(self._variables, x, y)
        if ideal is None:
            if (short, long, cap) != (1, 1, None):
                raise ProblemError("short, long and cap need an ideal distance to count from")
            ideal = short = long = 0
        ends = ideal if isinstance(ideal, tuple | list) else (ideal, ideal)
        ideal_low, ideal_high = checks.sized(ends, 2, "an ideal range", "integers")
        if cap is not None and not checks.is_cost(cap):
            raise checks.not_a_cost(cap, "cap")
        shape = DistanceCost(
            (x.index, y.index),
            low=-FAR if low is None else checked_distance(low, "low"),
            high=FAR if high is None else checked_distance(high, "high"),
            ideal_low=checked_distance(ideal_low, "ideal"),
            ideal_high=checked_distance(ideal_high, "ideal"),
            short=checks.integer(short, "short", 0, MAX_PRODUCT),
            long=checks.integer(long, "long", 0, MAX_PRODUCT),
            cap=self.k if cap is None else checks.saturated(cap, self.k),
        )
        self._distances.append(DistanceTerm.of(x, y, shape, self.k))

    def function(
        self,
        cost: Callable[..., Cost],
        *scope: Variable,
        semi_convex: Variable | Iterable[Variable] = (),
    ) -> None:
        """Add a Python function of one or two variables.

        `semi_convex` promises that along each of these variables the cost has no valley, so that
        on any interval it is least at one end. A false promise can lose solutions.
        """
        if not callable(cost):
            raise ProblemError(f"the cost function comes first, and {cost!r} cannot be called")
        if len(scope) not in (1, 2):
            raise ProblemError(f"a function takes one or two variables, not {len(scope)}")
        check_scope(self._variables, *scope)
        declared = tuple(semi_convex) if isinstance(semi_convex, Iterable) else (semi_convex,)
        for x in declared:
            check_scope(self._variables, x)
            if x not in scope:
                raise ProblemError(f"the function is declared semi-convex in {x.name}, not its own")
        self._functions.append(FunctionTerm(scope, cost, declared, self.k))

    def cost(self, values: Sequence[int]) -> int:
        """The cost of an assignment, at most k. `values` are in the order of `variables`."""
        listed = checks.sized(values, len(self._variables), "an assignment", "values")
        checked = [
            checks.integer(value, f"the value of {x.name}", x.low, x.high)
            for x, value in zip(self._variables, listed, strict=True)
        ]
        costs = (term.cost(*(checked[x.index] for x in term.scope)) for term in self._terms())
        return min(sum(costs), self.k)

    def enforce(self, consistency: Consistency = DEFAULT_CONSISTENCY) -> State:
        """Propagate without searching. The problem itself stays as it is."""
        return State(Run(self._variables, self._terms(), self.k, consistency, DEFAULT_ORDERING))

    def optimum(
        self, consistency: Consistency = DEFAULT_CONSISTENCY, ordering: Ordering = DEFAULT_ORDERING
    ) -> Result:
        """Find the cheapest solution. Of several, it is the one whose values sort first."""
        run = Run(self._variables, self._terms(), self.k, consistency, ordering)
        run.minimise()
        return read_result(run)

    def solutions(
        self,
        consistency: Consistency = DEFAULT_CONSISTENCY,
        ordering: Ordering = DEFAULT_ORDERING,
        *,
        limit: int = 1_000_000,
    ) -> Result:
        """Find every solution. More than `limit` of them is a `MemoryLimitError`."""
        limit = checks.integer(limit, "limit", 1, MAX_PRODUCT)
        run = Run(self._variables, self._terms(), self.k, consistency, ordering, enumerates=True)
        run.enumerate(limit)
        return read_result(run)

    def _add_table(self, table: TableTerm) -> None:
        earlier = self._tables.get(table.scope)
        self._tables[table.scope] = table if earlier is None else earlier.plus(table, self.k)

    def _terms(self) -> list[Term]:
        """The cheapest to revise come first."""
        return [*self._distances, *self._tables.values(), *self._functions]
