"""One use of the kernels on a general problem: its network, its memory and its failures."""

import threading
from array import array
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future
from contextvars import copy_context
from typing import TypeVar

from rnamotif.errors import MemoryLimitError
from rnamotif.runtime.jit.loader import entry_point, load
from rnamotif.runtime.jit.memory import ints
from rnamotif.wcsp import checks, structs
from rnamotif.wcsp.functions import CallbackCost, CostFunction, TableCost
from rnamotif.wcsp.network import Network
from rnamotif.wcsp.settings import MEMORY_LIMIT, Consistency, Ordering, ValueOrder, VariableOrder
from rnamotif.wcsp.solver_memory import SolverMemory
from rnamotif.wcsp.terms import DistanceTerm, TableTerm, Term
from rnamotif.wcsp.variable import Variable

T = TypeVar("T")

# The search recurses once for each decision and each variable. A callback needs room on top.
BASE_STACK_MIB = 8
LEVELS_IN_A_MIB = 1024

_stack_size_lock = threading.Lock()


class Run:
    """The network has one variable more than the problem, the *anchor*, which is fixed at 0.

    The kernels take one unary function a variable, and a sum of semi-convex functions is not
    semi-convex. So any further one becomes a binary function with the anchor.
    """

    def __init__(
        self,
        variables: Sequence[Variable],
        terms: Sequence[Term],
        k: int,
        consistency: Consistency,
        ordering: Ordering,
        enumerates: bool = False,
    ) -> None:
        checks.choice(consistency, Consistency, "consistency")
        if not isinstance(ordering, Ordering):
            raise checks.ProblemError(f"ordering must be an Ordering, not {ordering!r}")
        checks.choice(ordering.variables, VariableOrder, "variable order")
        checks.choice(ordering.values, ValueOrder, "value order")
        self.variables, self.terms, self.k = tuple(variables), tuple(terms), k
        self.anchor = len(variables)
        self.nodes = 0
        self._cancelled = array("q", [0, 0])
        self._failures: list[BaseException] = []

        has_unary: set[int] = set()
        self.functions: list[CostFunction] = []
        for term in terms:
            scope = tuple(x.index for x in term.scope)
            if len(scope) == 1:
                scope += (self.anchor,) if scope[0] in has_unary else ()
                has_unary.add(scope[0])
            self.functions.append(self._lower(term, scope))

        size = self.anchor + 1
        network = Network(size, self.functions, range(size) if enumerates else ())
        self.memory = SolverMemory(
            network, [*(x.size for x in variables), 1], consistency, ordering
        )
        self.solver = self.memory.solver
        self.solver.ceiling, self.solver.ordered_ties = k, True
        self.solver.cancelled = ints(self._cancelled)
        self._request = structs.Request(
            solver=self.memory.pointer,
            low=ints([*(x.low for x in variables), 0]),
            high=ints([*(x.high for x in variables), 0]),
        )

    def enforce(self) -> bool:
        return self._interruptibly(lambda: bool(self._call("enforce")))

    def minimise(self) -> None:
        """Leave the optimum, if there is one, in the solver's results."""
        self._interruptibly(self._deepen)

    def enumerate(self, limit: int) -> None:
        """Leave every solution in the solver's results."""
        self._interruptibly(lambda: self._search(limit))

    def cell(self, x: int, value: int) -> int:
        """Where a value's cost differences are in the solver's memory, or REMOVED."""
        request = structs.Request(solver=self.memory.pointer, variable=x, value=value)
        return entry_point("solver", "find_cell")(request)

    def _deepen(self) -> None:
        """Search below a ceiling whose height over c0 doubles, up to k, until a solution is found.

        Below a loose k, branch and bound would improve a poor solution one unit at a time.
        """
        if not self._call("enforce"):
            return
        solver, floor, height = self.solver, self.solver.c0, 1
        while True:
            solver.ceiling = min(floor + height, self.k)
            self._search(1)
            if solver.result_count or solver.ceiling == self.k:
                return
            height *= 2

    def _search(self, limit: int) -> None:
        solver = self.solver
        while True:
            solver.result_capacity = min(solver.result_capacity, limit)
            status = self._call("solve")
            if status == structs.FINISHED:
                self.nodes += solver.nodes
                return
            if status == structs.RESULTS_FULL and solver.result_capacity == limit:
                raise MemoryLimitError(
                    f"more than {limit:,} solutions cost less than k = {self.k:,}; "
                    "lower k, or raise the limit"
                )
            self._make_room(status)

    def _make_room(self, status: int) -> None:
        try:
            self.memory.make_room(status)
        except OSError as error:
            raise MemoryLimitError(f"the search cannot get more memory: {error}") from None
        if self.memory.state_bytes > MEMORY_LIMIT:
            raise MemoryLimitError(
                f"the search needs more than {MEMORY_LIMIT >> 30} GiB to backtrack; "
                "use bac-0ic, or fewer variables"
            )

    def _lower(self, term: Term, scope: tuple[int, ...]) -> CostFunction:
        if isinstance(term, DistanceTerm):
            return term.shape
        if isinstance(term, TableTerm):
            x, *others = term.scope
            first_y, width = (others[0].low, others[0].size) if others else (0, 1)
            return TableCost(scope, term.costs, x.low, first_y, width)
        semi_convex = [self.anchor, *(x.index for x in term.semi_convex)]
        return CallbackCost.of(scope, self._guarded(term), semi_convex)

    def _guarded(self, term: Term) -> Callable[[int, int], int]:
        """No exception can cross a kernel. A cost of 0 ends the minimum that is being sought."""
        # Without `self`, so that no cycle keeps the solver's memory after the run.
        cancelled, failures, arity = self._cancelled, self._failures, len(term.scope)

        def cost(*values: int) -> int:
            try:
                return 0 if cancelled[0] else term.cost(*values[:arity])
            except BaseException as failure:
                failures.append(failure)
                cancelled[0] = 1
                return 0

        return cost

    def _call(self, name: str) -> int:
        answer = entry_point("solver", name)(self._request)
        if self._cancelled[0]:
            raise self._failures.pop() if self._failures else CancelledError
        return answer

    def _interruptibly(self, work: Callable[[], T]) -> T:
        """Work on a thread of its own, which leaves this one free to take Ctrl-C."""
        load("solver")
        outcome = Future[T]()

        def attempt() -> None:
            try:
                outcome.set_result(work())
            except BaseException as failure:
                outcome.set_exception(failure)

        worker = threading.Thread(target=copy_context().run, args=(attempt,), name="rnamotif-wcsp")
        # Each decision at least halves a domain.
        levels = sum(x.size.bit_length() + 1 for x in self.variables)
        try:
            _start(worker, (BASE_STACK_MIB + levels // LEVELS_IN_A_MIB) << 20)
            return outcome.result()
        except BaseException:
            self._cancelled[0] = 1
            raise
        finally:
            if worker.is_alive():
                worker.join()


def _start(thread: threading.Thread, stack_bytes: int) -> None:
    with _stack_size_lock:
        usual = threading.stack_size(stack_bytes)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)
