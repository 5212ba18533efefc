"""One motif, ready to be searched for: what all threads share, and what each has of its own."""

import threading
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from rnamotif.motif.counted_gaps import with_counted_gaps
from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.memory import ints, point_at, zeros
from rnamotif.scan.exact import structs
from rnamotif.scan.exact.filter.plan import Plan
from rnamotif.scan.exact.filter.plan_cache import plan_for
from rnamotif.scan.exact.filter.runner import Cascade, Plane
from rnamotif.scan.network.build import MotifNetwork, keys_of, motif_network
from rnamotif.scan.options import NO_CEILING, ScanOptions, ceiling_of
from rnamotif.wcsp.decomposition import Decomposition, is_decomposable
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY
from rnamotif.wcsp.solver_memory import SolverMemory

WINDOW = 64
"""The most places of the pivot that go to the solver at once, behind the filter."""


def max_cost_below(ceiling: int) -> int | None:
    return ceiling - 1 if ceiling < NO_CEILING else None


class Query:
    """Its plan and its network are made when they are first needed, and by one thread only."""

    def __init__(self, motif: Motif, options: ScanOptions, keys: Sequence[int] = ()) -> None:
        self.motif, self.options = motif, options
        self.wants_bounds = bool(keys)
        """With keys of its own, a result is a lower bound on the cost at those boundaries."""
        self._keys = keys or keys_of(motif, options.report == "all")
        self.ceiling = ceiling_of(motif, options)
        self._lock = threading.Lock()
        self._plan = lru_cache(4)(self._new_plan)
        self._network: MotifNetwork | None = None

    def for_filter(self, ceiling: int) -> tuple[Motif, int | None]:
        """The motif as the filter understands it, and its max-cost."""
        max_cost = max_cost_below(ceiling)
        return with_counted_gaps(self.motif, max_cost), max_cost

    def plan(self, ceiling: int) -> Plan | None:
        with self._lock:
            return self._plan(ceiling)

    def network(self) -> MotifNetwork:
        with self._lock:
            self._network = self._network or motif_network(self.motif, self._keys)
            return self._network

    def _new_plan(self, ceiling: int) -> Plan | None:
        # The ceilings of --top differ from one input to the next.
        is_cached = self.options.caches_plans and ceiling == self.ceiling
        return plan_for(*self.for_filter(ceiling), is_cached)


class MotifSearch:
    """A query's filter and solver, for one thread. `width` is that of the widest domain."""

    def __init__(self, query: Query, width: int, struct: structs.Query, charts: Any) -> None:
        self.query, self._width, self._struct, self._charts = query, width, struct, charts
        self._memory: SolverMemory | None = None
        self._cascade: Cascade | None = None
        self._planned_for = 0
        self._pivot: int | None = None
        if query.options.consistency != DEFAULT_CONSISTENCY:
            # It may need memory for each value, and is refused at once if that is too much.
            self.memory()

    def sift(self, plane: Plane, ceiling: int, anchors: Any) -> int:
        """The number of anchors that pass, or -1 if there is no filter."""
        # A plan for a higher ceiling loses nothing, and a new one takes milliseconds.
        if not ceiling <= self._planned_for <= ceiling * 1.1:
            plan, self._planned_for = self.query.plan(ceiling), ceiling
            self._cascade = plan and Cascade(plan, plane)
        return self._cascade.sift(anchors) if self._cascade else -1

    def memory(self) -> SolverMemory:
        """The solver, ready for the last anchors. Most motifs of a library never need theirs."""
        memory = self._memory = self._memory or self._new_memory()
        plan = self._cascade.plan if self._cascade else None
        pivot, from_anchor = (plan.boundary, plan.offsets) if plan else (0, (0, 0))
        self._struct.pivot_low, self._struct.pivot_high = from_anchor
        if pivot != self._pivot:
            self._pivot, offsets = pivot, self.query.motif.offsets(pivot)
            self._struct.offsets = ints(chain(*offsets))
            if self.query.options.uses_tree and is_decomposable(memory.network):
                widths = [high - low for low, high in offsets]
                memory.use_tree(Decomposition(memory.network, widths), self._charts)
                memory.solver.tree.drops_enclosing = self.query.options.report == "best"
            if self.query.options.uses_listing and not (
                memory.solver.keep or self.query.wants_bounds
            ):
                memory.use_listing(pivot)
        return memory

    def _new_memory(self) -> SolverMemory:
        (network, slots), options = self.query.network(), self.query.options
        widths = [self._width] * network.size
        memory = SolverMemory(
            network, widths, options.consistency, options.ordering, options.threads
        )
        memory.solver.bounds_suffice = self.query.wants_bounds
        memory.solver.ordered_ties = not self.query.wants_bounds
        # The solver can count towards --top only if nothing that it finds is dropped later.
        if options.top and not options.drops_hits:
            memory.solver.keep = min(options.top, NO_CEILING)
        describe(self._struct, self.query.motif, memory, slots)
        return memory


def describe(
    struct: structs.Query, motif: Motif, memory: SolverMemory, slots: Mapping[int, int]
) -> None:
    """Fills in what the kernels need to search for a motif and to render its hits."""
    name = motif.name.encode()
    struct.solver, struct.name, struct.name_size = memory.pointer, point_at(name), len(name)
    struct.brackets = point_at(motif.symbols.encode())
    struct.slots = ints(slots[id(function)] for function in memory.functions)
    struct.cost_count, struct.shortest = motif.cost_count, motif.extent[0]
    struct.low, struct.high = zeros(memory.network.size), zeros(memory.network.size)
