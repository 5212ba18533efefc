"""A general problem after a consistency has been enforced on it."""

from collections.abc import Iterator
from itertools import chain, groupby

from rnamotif.wcsp import checks
from rnamotif.wcsp.checks import MAX_VALUE, ProblemError
from rnamotif.wcsp.run import Run
from rnamotif.wcsp.structs import REMOVED
from rnamotif.wcsp.variable import Variable, check_scope


class State:
    """An equivalent problem: the values that are left, and the costs as they have been moved.

    Where no solution is left, `consistent` is false, `c0` is k and every domain is empty.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self.consistent = run.enforce()
        self.c0 = run.solver.c0 if self.consistent else run.k
        """The paper's c∅: no solution costs less."""
        self.memory = run.memory.state_bytes
        """The bytes reserved for domains, cost differences and backtracking."""

        revised = {id(function): index for index, function in enumerate(run.memory.functions)}
        self._revised = [revised.get(id(function)) for function in run.functions]
        self._terms_on: dict[frozenset[Variable], list[int]] = {}
        for index, term in enumerate(run.terms):
            self._terms_on.setdefault(frozenset(term.scope), []).append(index)

    def intervals(self, x: Variable) -> list[range]:
        """The domain: one interval, the pieces of `piecewise`, or the runs between holes."""
        run, solver = self._run, self._run.solver
        check_scope(run.variables, x)
        if not self.consistent:
            return []
        domain = solver.domains[x.index]
        if not domain.enumerated:
            first = x.index * solver.piece_count
            pieces = (solver.pieces[first + index] for index in range(solver.piece_count))
            return [range(piece.lb, piece.ub + 1) for piece in pieces if piece.lb <= piece.ub]
        runs, start = [], domain.lb
        kept = (run.cell(x.index, value) != REMOVED for value in range(domain.lb, domain.ub + 1))
        for is_kept, group in groupby(kept):
            stop = start + sum(1 for _ in group)
            if is_kept:
                runs.append(range(start, stop))
            start = stop
        return runs

    def values(self, x: Variable) -> Iterator[int]:
        return chain.from_iterable(self.intervals(x))

    def unary_cost(self, x: Variable, value: int) -> int:
        """What is left of c_i, at most k."""
        solver = self._run.solver
        check_scope(self._run.variables, x)
        moved = solver.memory[self._cell(x, value)] - solver.domains[x.index].delta
        return self._left({x: value}, moved)

    def binary_cost(self, x: Variable, x_value: int, y: Variable, y_value: int) -> int:
        """What is left of all the functions on a pair, at most k."""
        check_scope(self._run.variables, x, y)
        self._cell(x, x_value)
        self._cell(y, y_value)
        return self._left({x: x_value, y: y_value}, 0)

    def __str__(self) -> str:
        if not self.consistent:
            return f"no solution below k = {self._run.k}"
        lines = [f"c0 = {self.c0}"]
        for x in self._run.variables:
            parts = (f"{r[0]}..{r[-1]}" if len(r) > 1 else f"{r[0]}" for r in self.intervals(x))
            lines.append(f"{x.name} in {', '.join(parts)}")
        return "\n".join(lines)

    def _cell(self, x: Variable, value: int) -> int:
        value = checks.integer(value, f"a value of {x.name}", -MAX_VALUE, MAX_VALUE)
        cell = self._run.cell(x.index, value) if self.consistent else REMOVED
        if cell == REMOVED:
            raise ProblemError(f"{value} is not in the domain that is left of {x.name}")
        return cell

    def _left(self, assignment: dict[Variable, int], moved: int) -> int:
        run, left = self._run, moved
        for index in self._terms_on.get(frozenset(assignment), ()):
            term = run.terms[index]
            values = [int(assignment[x]) for x in term.scope]
            cost = term.cost(*values)
            if cost == run.k:
                return run.k
            left += cost - self._projected(self._revised[index], values)
        return min(left, run.k)

    def _projected(self, index: int | None, values: list[int]) -> int:
        """What a function has given up of one tuple's cost. A unary one's partner is the anchor."""
        if index is None:
            return 0
        solver = self._run.solver
        function = solver.functions[index]
        return solver.deltas[index] + sum(
            solver.memory[self._run.cell(function.scope[place], value) + function.fields[place]]
            for place, value in enumerate([*values, 0][:2])
        )
