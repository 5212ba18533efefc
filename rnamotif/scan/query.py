"""One motif, ready to be searched for: what all threads share, and what each has of its own."""

from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import chain
from typing import Any

from rnamotif import hit
from rnamotif.filter.planner import make_plan
from rnamotif.filter.runner import Cascade, Plane
from rnamotif.jit.memory import ints, point_at, zeros
from rnamotif.motif.counted_gaps import with_counted_gaps
from rnamotif.motif.model import BRACKETS, Close, Helix, Motif, Multiplex, Part, Strand
from rnamotif.network.build import motif_network
from rnamotif.scan import structs
from rnamotif.scan.options import ScanOptions
from rnamotif.wcsp.decomposition import Decomposition, is_decomposable
from rnamotif.wcsp.solver_memory import SolverMemory

NO_CEILING = 1 << 50
WINDOW = 64
"""The most places of the pivot that go to the solver at once, behind the filter."""
MARK_SYMBOLS = "".join(
    [hit.MATCHED, hit.MISMATCHED, hit.MISPAIRED, hit.MISMATCHED_AND_MISPAIRED, hit.INSERTED]
).encode()


def max_cost_below(ceiling: int) -> int | None:
    return ceiling - 1 if ceiling < NO_CEILING else None


def ceiling_of(motif: Motif, options: ScanOptions) -> int:
    max_cost = motif.max_cost if options.max_cost is None else options.max_cost
    return NO_CEILING if max_cost is None else min(max_cost + 1, NO_CEILING)


class Query:
    def __init__(self, motif: Motif, options: ScanOptions) -> None:
        self.motif, self.options = motif, options
        self.ceiling = ceiling_of(motif, options)
        self.network, self.slots = motif_network(motif, options.report == "all")
        self.offsets = cache(motif.offsets)
        self.plan = lru_cache(4)(lambda ceiling: make_plan(*self.for_filter(ceiling)))

    def for_filter(self, ceiling: int) -> tuple[Motif, int | None]:
        """The motif as the filter understands it, and its max-cost."""
        max_cost = max_cost_below(ceiling)
        return with_counted_gaps(self.motif, max_cost), max_cost


class MotifSearch:
    """A query's filter and solver, for one thread. `width` is that of the widest domain."""

    def __init__(self, query: Query, width: int, struct: structs.Query, charts: Any) -> None:
        motif, options, size = query.motif, query.options, query.network.size
        self.query, self._struct, self._charts = query, struct, charts
        self.memory = SolverMemory(
            query.network, [width] * size, options.consistency, options.ordering, options.threads
        )
        solver = self.memory.solver
        solver.ordered_ties = True
        # The solver can count towards --top only if nothing that it finds is dropped later.
        if options.top and options.report != "best" and not (options.circular or options.compete):
            solver.keep = min(options.top, NO_CEILING)
        describe(struct, motif, self.memory, query.slots)
        self._cascade: Cascade | None = None
        self._planned_for = 0
        self._set_pivot(0, (0, 0))

    def sift(self, plane: Plane, size: int, ceiling: int, anchors: Any) -> int:
        """The number of anchors that pass, or -1 if there is no filter."""
        # A plan for a higher ceiling loses nothing, and a new one takes milliseconds.
        if not ceiling <= self._planned_for <= ceiling * 1.1:
            plan, self._planned_for = self.query.plan(ceiling), ceiling
            self._cascade = plan and Cascade(plan)
            self._set_pivot(*((plan.boundary, plan.offsets) if plan else (0, (0, 0))))
        return self._cascade.sift(plane, 1, size + 1, anchors) if self._cascade else -1

    def _set_pivot(self, boundary: int, from_anchor: tuple[int, int]) -> None:
        self._struct.offsets = ints(chain(*self.query.offsets(boundary)))
        self._struct.pivot_low, self._struct.pivot_high = from_anchor
        options, network = self.query.options, self.query.network
        if options.uses_tree and is_decomposable(network):
            widths = [high - low for low, high in self.query.offsets(boundary)]
            self.memory.use_tree(Decomposition(network, widths), self._charts)
            self.memory.solver.tree.drops_enclosing = options.report == "best"


def describe(
    struct: structs.Query, motif: Motif, memory: SolverMemory, slots: Mapping[int, int]
) -> None:
    """Fills in what the kernels need to search for a motif and to render its hits."""
    name = motif.name.encode()
    struct.solver, struct.name, struct.name_size = memory.pointer, point_at(name), len(name)
    struct.brackets = point_at("".join(_bracket(motif, part) for part in motif.parts).encode())
    struct.slots = ints(slots[id(function)] for function in memory.functions)
    struct.cost_count, struct.shortest = motif.cost_count, motif.extent[0]
    struct.low, struct.high = zeros(memory.network.size), zeros(memory.network.size)


def _bracket(motif: Motif, part: Part) -> str:
    if isinstance(part, Helix | Close):
        return BRACKETS[motif.bracket_levels[part.name]][isinstance(part, Close)]
    return part.symbol if isinstance(part, Multiplex | Strand) else "."
