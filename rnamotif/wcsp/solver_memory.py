"""Lays a network out in memory for the kernels. One memory serves one thread."""

import ctypes
import mmap
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, get_args

from rnamotif.errors import MemoryLimitError
from rnamotif.runtime.jit.memory import ints, point_at, struct_array, zeroed, zeros
from rnamotif.wcsp import structs
from rnamotif.wcsp.decomposition import Decomposition
from rnamotif.wcsp.functions import (
    CallbackCost,
    CostFunction,
    DistanceCost,
    power_of_two,
    variables_of,
)
from rnamotif.wcsp.network import Network
from rnamotif.wcsp.settings import (
    HYBRID_SIZE,
    MEMORY_LIMIT,
    PIECES,
    Consistency,
    Ordering,
    ValueOrder,
)
from rnamotif.wcsp.structs import FAR, MAX_ARITY, Domain, Function, Link, Piece, Solver, Variable

WORD = 8
MEMO_ENTRIES = 1 << 13
RESULT_INTS = 1 << 19
STACK_INTS = 1 << 21
TRAIL_ENTRIES = 1 << 16
CHART_CELLS = 1 << 22


def chart_cells() -> Any:
    """Memory for the charts of a tree, which all the solvers of one thread can share."""
    return zeros(2 * CHART_CELLS)


def _has_constant_time_minimum(function: CostFunction) -> bool:
    if isinstance(function, CallbackCost):
        return function.semi_convex_x and function.semi_convex_y
    return isinstance(function, DistanceCost)


class SolverMemory:
    """`widths` are the most values that each domain will start with."""

    def __init__(
        self,
        network: Network,
        widths: Sequence[int],
        consistency: Consistency,
        ordering: Ordering,
        copies: int = 1,
    ) -> None:
        self.network = network
        # Links alone support the bounds for a hard distance. Holes need the function too.
        has_holes = consistency not in ("bac", "bac-0ic")
        self.functions = [
            function
            for function in network.functions
            if len(function.scope) > 1
            and (has_holes or not (isinstance(function, DistanceCost) and function.is_hard))
        ]
        size = network.size
        self.solver = Solver(
            size=size,
            function_count=len(self.functions),
            piece_count=PIECES if consistency == "piecewise" else 1,
            empty_inverse=consistency in ("bac-0ic", "hybrid"),
            forward_checking=consistency == "nc",
            moved=zeros(size),
            low=zeros(MAX_ARITY),
            high=zeros(MAX_ARITY),
            found=zeros(1 + MAX_ARITY),
            cancelled=zeros(2),
        )
        self._connect()
        if consistency not in ("nc", "ac"):
            widths = [HYBRID_SIZE if consistency == "hybrid" else 0] * size
        self._allocate_state(widths, consistency, copies)
        self._plan_search(ordering)
        self._allocate_caches()
        self._allocate_stack(min(64 * size, max(STACK_INTS // self.solver.frame_size, 8)))
        self._allocate_trail(TRAIL_ENTRIES if any(widths) else 0)
        rows = RESULT_INTS // (structs.RESULT_VALUES + size) if network.keys else 1
        self._allocate_results(max(rows, 1))

    @property
    def pointer(self) -> Any:
        return ctypes.pointer(self.solver)

    @property
    def state_bytes(self) -> int:
        """What is reserved for domains, cost differences and backtracking."""
        solver = self.solver
        reserved = solver.max_depth * solver.frame_size + 2 * solver.trail_capacity
        return WORD * (self._memory_size + reserved)

    def use_tree(self, decomposition: Decomposition, cells: Any) -> None:
        """Let the tree bound the hard windows. `cells` come from `chart_cells`."""
        solver, keys, size = self.solver, self.network.keys, self.network.size
        index_of = {id(function): index for index, function in enumerate(self.functions)}
        subtrees = [
            structs.Subtree(
                kind=it.kind,
                first=it.distance.scope[0],
                last=it.distance.scope[1],
                distance=it.distance.build().distance,
                function=index_of.get(id(it.function), -1),
                left=it.left,
                right=it.right,
            )
            for it in decomposition.subtrees
        ]
        others = [index_of[id(it)] for it in decomposition.others if id(it) in index_of]
        cutset = dict.fromkeys([*keys, *decomposition.cutset])
        solver.tree = structs.Tree(
            count=len(subtrees),
            order=ints(cutset | dict.fromkeys(range(size))),
            node_budget=decomposition.node_budget,
            subtrees=struct_array(structs.Subtree, subtrees),
            charts=zeros(2 * len(subtrees), structs.Chart),
            others=ints(others),
            other_count=len(others),
            cutset=len(cutset),
            low=zeros(size),
            high=zeros(size),
            cells=cells,
            capacity=CHART_CELLS,
        )

    def use_band(self, address: int, request: int, loose: Sequence[int]) -> None:
        """Let a band's tables bound each node. They hold all functions but those in `loose`."""
        solver = self.solver
        low, high, values = (zeros(solver.size) for _ in range(3))
        solver.band = structs.Band(address, request, low, high, -1, values, ints(loose), len(loose))
        # The tables bound them more tightly, and in a fraction of the time.
        for index in set(range(solver.function_count)).difference(loose):
            solver.functions[index].is_deferred = True

    def use_listing(self, first: int) -> None:
        """Let forward checking try each window first, where it can. `first` is the narrowest."""
        from rnamotif.wcsp.listing import can_list, listing_struct

        if can_list(self.network):
            self.solver.listing = listing_struct(self.network, self.functions, first)

    def empty_caches(self) -> None:
        """Gives their memory back to the system until they are used again."""
        self._caches.madvise(mmap.MADV_DONTNEED)

    def make_room(self, status: int) -> None:
        """Enlarge whatever stopped a search."""
        if status == structs.STACK_FULL:
            self._allocate_stack(2 * self.solver.max_depth)
        elif status == structs.TRAIL_FULL:
            self._allocate_trail(4 * self.solver.trail_capacity)
        elif status == structs.RESULTS_FULL:
            self._allocate_results(4 * self.solver.result_capacity)

    def _connect(self) -> None:
        size = self.network.size
        incident: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        built = []
        for index, function in enumerate(self.functions):
            built.append(function.build())
            built[-1].arity, built[-1].scope = len(function.scope), ints(function.scope)
            built[-1].supports = zeros((1 + 2 * MAX_ARITY) * (1 + MAX_ARITY))
            # A helix without a loop has one variable in two places, and each needs its own field.
            fields = []
            for place, x in enumerate(function.scope):
                incident[x].append((index, place))
                fields.append(len(incident[x]))
            built[-1].fields = ints(fields)
            for x in sorted({*variables_of(function)} - {*function.scope}):
                incident[x].append((index, -1))

        links: list[list[Link]] = [[] for _ in range(size)]
        unary, slow = {}, set[int]()
        for function in self.network.functions:
            if len(function.scope) == 1:
                unary[function.scope[0]] = len(built)
                built.append(function.build())
            elif isinstance(function, DistanceCost) and (function.low, function.high) != (
                -FAR,
                FAR,
            ):
                x, y = function.scope
                links[x].append(Link(other=y, low=function.low, high=function.high))
                links[y].append(Link(other=x, low=-function.high, high=-function.low))
            if not _has_constant_time_minimum(function):
                slow.update(function.scope)

        variables = [
            Variable(
                degree=len(incident[x]),
                functions=ints(index for index, _ in incident[x]),
                places=ints(place for _, place in incident[x]),
                link_count=len(links[x]),
                links=struct_array(Link, links[x]),
                unary=unary.get(x, -1),
                leaps=x not in slow,
                cell_size=1 + len(incident[x]),
            )
            for x in range(size)
        ]
        self.solver.functions = struct_array(Function, built)
        self.solver.variables = struct_array(Variable, variables)

    def _allocate_state(self, capacities: Sequence[int], consistency: str, copies: int) -> None:
        solver = self.solver
        variables = [solver.variables[x] for x in range(solver.size)]
        domains = max(variable.cell_size for variable in variables)  # after the INTERIOR cell
        pieces = domains + solver.size * ctypes.sizeof(Domain) // WORD
        deltas = pieces + solver.size * solver.piece_count * ctypes.sizeof(Piece) // WORD
        used = deltas + solver.function_count
        for variable in variables:
            variable.bound_cells = used
            used += 2 * solver.piece_count * variable.cell_size
        solver.frame_size = used
        for variable, capacity in zip(variables, capacities, strict=True):
            variable.value_cells, variable.capacity = used, capacity
            used += capacity * variable.cell_size

        if (needed := (used - solver.frame_size) * WORD * copies) > MEMORY_LIMIT:
            raise MemoryLimitError(
                f"consistency {consistency} needs {needed / 2**30:,.1f} GiB for domains of "
                f"{max(capacities):,} values, and the limit is {MEMORY_LIMIT >> 30} GiB; "
                "use smaller domains (chunks), or bac-0ic, which needs no memory for each value"
            )
        memory, self._memory_size = zeroed(used * WORD), used
        solver.memory = point_at(memory, ctypes.c_int64)
        solver.domains = point_at(memory, Domain, domains * WORD)
        solver.pieces = point_at(memory, Piece, pieces * WORD)
        solver.deltas = point_at(memory, ctypes.c_int64, deltas * WORD)

    def _plan_search(self, ordering: Ordering) -> None:
        solver, order = self.solver, self.network.order(ordering.variables)
        solver.order, solver.keys = ints(order), len(self.network.keys)
        solver.dynamic = ordering.variables == "smallest-domain"
        solver.value_order = get_args(ValueOrder).index(ordering.values)
        position = {x: index for index, x in enumerate(order)}
        for index, function in enumerate(self.functions):
            last = max(position[x] for x in variables_of(function))
            solver.functions[index].closed_at = 1 + last

        rows = []
        for length, context in enumerate(self.network.contexts(order)):
            # A context that is the whole prefix never comes again.
            recurs = len(context) < length and length >= solver.keys and not solver.dynamic
            row = (
                [len(context), *context] if recurs and len(context) <= structs.MAX_CONTEXT else [-1]
            )
            rows += row + [0] * (1 + structs.MAX_CONTEXT - len(row))
        solver.contexts = ints(rows)
        solver.memo_keys = zeros((solver.size + 1) * structs.MEMO_SIZE)

    def _allocate_caches(self) -> None:
        """In one piece, which `empty_caches` can give back."""
        solver = self.solver
        aligners = [solver.functions[index].aligner for index in range(solver.function_count)]
        sizes = [(it.cache_mask + 1) * it.entry_size for it in aligners]
        *starts, end = accumulate(sizes, initial=MEMO_ENTRIES * structs.MEMO_SIZE)
        self._caches = zeroed(end * WORD)
        solver.memo, solver.memo_mask = point_at(self._caches, ctypes.c_int64), MEMO_ENTRIES - 1
        for aligner, start in zip(aligners, starts, strict=True):
            aligner.cache = point_at(self._caches, ctypes.c_int64, start * WORD)

    def _allocate_stack(self, depth: int) -> None:
        self.solver.stack, self.solver.max_depth = zeros(depth * self.solver.frame_size), depth

    def _allocate_trail(self, entries: int) -> None:
        self.solver.trail, self.solver.trail_capacity = zeros(2 * entries), entries

    def _allocate_results(self, rows: int) -> None:
        solver, slots = self.solver, power_of_two(2 * rows)
        solver.results = zeros(rows * (structs.RESULT_VALUES + solver.size))
        solver.result_capacity, solver.kept = rows, zeros(rows)
        solver.result_slots, solver.result_mask = zeros(slots), slots - 1
