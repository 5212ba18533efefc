"""The order in which forward checking lists every solution, for variables that lie in a row.

Take `helix a 3..7`, `spacer g 4..500`, `close a`, with variables 0 to 3, and start from 0. Next is
3, at each of 500 values, of which few begin a helix. Then 1, only as far as the strands pair. Then
2, which the strands' equal length leaves one value. Taking 1 before 3 would try five times as many.
Around a short loop it is better to place the inner ends first, and to grow the helix outwards.
"""

from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile
from math import prod
from typing import cast

from rnamotif.runtime.jit.memory import ints, struct_array, zeros
from rnamotif.wcsp import structs
from rnamotif.wcsp.decomposition import is_decomposable
from rnamotif.wcsp.functions import CostFunction, DistanceCost, LayersCost, PatternCost
from rnamotif.wcsp.network import Network
from rnamotif.wcsp.structs import FLAG_BITS, RULED_OUT

MAX_VARIABLES = 128
FIRST_TRIES = 1 << 17
PAIRED_LENGTHS = 2
"""How many lengths of a string or helix usually fit, once its outer ends do."""


def can_list(network: Network) -> bool:
    """It knows the same kinds of function as the charts do."""
    return is_decomposable(network) and network.size <= MAX_VARIABLES


def listing_struct(
    network: Network, functions: Sequence[CostFunction], first: int
) -> structs.Listing:
    """`functions` are the solver's, in its order, and `first` has the narrowest domain."""
    planner = _Planner(network, functions)
    order = planner.order(first)
    steps = [planner.step(x, sorted(order[:depth])) for depth, x in enumerate(order)]
    return structs.Listing(
        in_use=True,
        saved=FIRST_TRIES,
        steps=struct_array(structs.ListingStep, steps),
        values=zeros(network.size),
    )


def _strands(function: CostFunction) -> list[tuple[int, int]]:
    return list(zip(function.scope[::2], function.scope[1::2], strict=True))


def _outer_ends(function: PatternCost) -> tuple[int, ...]:
    return function.scope[::3]


def _orders(function: CostFunction) -> list[Sequence[int]]:
    if isinstance(function, PatternCost) and len(function.scope) == 4:
        a, b, c, d = function.scope
        return [(a, d, b, c), (d, a, b, c), (b, c, a, d), (c, b, a, d)]
    return [function.scope]


def _lenient_row(helix: PatternCost) -> int:
    """A column that does no worse than any other with any two letters, or -1."""
    if len(helix.scope) < 4 or helix.gaps or not any(helix.optional):
        return -1
    row = helix.optional.index(1)
    own, *others = (
        helix.tables[at : at + 256] for at in (helix.table_of[row], *set(helix.table_of))
    )
    flags = (1 << FLAG_BITS) - 1
    is_lenient = all(
        theirs == RULED_OUT or (0 <= ours <= theirs and not ours & ~theirs & flags)
        for other in others
        for ours, theirs in zip(own, other, strict=True)
    )
    return row if is_lenient else -1


def _is_rigid(function: CostFunction) -> bool:
    """Whether it is a string or helix with a single alignment, which its outer ends fix."""
    return isinstance(function, PatternCost) and not (function.gaps or any(function.optional))


def _progress(function: CostFunction, placed: Sequence[int]) -> int:
    """How many of its strands are placed, in their order. Below 0, nothing can be checked yet."""
    if isinstance(function, PatternCost) and _is_rigid(function):
        return len(function.scope) // 2 if set(placed).issuperset(_outer_ends(function)) else -1
    strands = sum(1 for _ in takewhile(set(placed).issuperset, _strands(function)))
    if isinstance(function, LayersCost):
        return strands or -1
    if 2 * strands == len(function.scope):
        return strands
    is_open = isinstance(function, PatternCost) and set(placed).issuperset(_outer_ends(function))
    return 0 if is_open else -1


def _way(function: CostFunction, placed: Sequence[int]) -> int:
    """How to check a function, after any earlier check that these variables allowed."""
    if _is_rigid(function):
        return structs.RIGID
    is_helix = isinstance(function, PatternCost) and len(function.scope) == 4
    is_bulged = is_helix and not any(cast(PatternCost, function).optional)
    has_inner_ends = set(placed).issuperset(function.scope[1:3])
    return structs.BULGED if is_bulged and has_inner_ends else structs.CACHED


class _Planner:
    """`placed` is always sorted."""

    def __init__(self, network: Network, functions: Sequence[CostFunction]) -> None:
        self._size, self._functions = network.size, functions
        self._distances = [it for it in network.functions if isinstance(it, DistanceCost)]
        self._on: list[list[int]] = [[] for _ in range(network.size)]
        for index, function in enumerate(functions):
            for x in set(function.scope):
                self._on[x].append(index)
        self._lenient = [
            _lenient_row(it) if isinstance(it, PatternCost) else -1 for it in functions
        ]
        gaps = [
            [it for it in self._distances if it.scope == (x, x + 1)] for x in range(self._size - 1)
        ]
        self._least = [0, *accumulate(max(it.low for it in gap) for gap in gaps)]
        self._most = [0, *accumulate(min(it.high for it in gap) for gap in gaps)]

    def order(self, first: int) -> list[int]:
        """Function by function, each time the one with the fewest placements to try."""
        order = [first]
        waiting = [it for it in self._functions if not isinstance(it, DistanceCost)]
        while waiting:
            choices = [
                min(self._placing(scope, sorted(order)) for scope in _orders(it)) for it in waiting
            ]
            chosen = choices.index(min(choices))
            order += choices[chosen][1]
            del waiting[chosen]
        return order + [x for x in range(self._size) if x not in order]

    def step(self, x: int, placed: Sequence[int]) -> structs.ListingStep:
        links = [
            structs.Link(other=other, low=low, high=high)
            for other, low, high in {*self._neighbours(x, placed), *self._links(x, placed)}
        ]
        checks = [
            structs.Check(
                function=index,
                strands=strands,
                is_last=2 * strands == len(it.scope),
                way=_way(it, placed),
            )
            for index in self._on[x]
            for it in [self._functions[index]]
            if (strands := _progress(it, [*placed, x])) > _progress(it, placed)
        ]
        twin, growing = self._twin(x, placed), self._growing(x, placed)
        return structs.ListingStep(
            variable=x,
            room_before=self._least[x],
            room_after=self._least[-1] - self._least[x],
            link_count=len(links),
            links=struct_array(structs.Link, links),
            has_twin=bool(twin),
            twin=ints(twin),
            opened=self._opened(x, placed),
            growing=growing,
            lenient_row=self._lenient[growing] if growing >= 0 else -1,
            check_count=len(checks),
            checks=struct_array(structs.Check, checks),
        )

    def _placing(self, scope: Sequence[int], placed: list[int]) -> tuple[int, list[int]]:
        """How many placements of those that are open would be tried, and which they are."""
        choices = {}
        for x in scope:
            if x not in placed:
                choices[x] = self._choices(x, placed)
                insort(placed, x)
        return prod(choices.values()), list(choices)

    def _choices(self, x: int, placed: Sequence[int]) -> int:
        if self._twin(x, placed):
            return 1
        count = 1 + min(high - low for _, low, high in self._neighbours(x, placed))
        if self._opened(x, placed) >= 0:
            return min(count, PAIRED_LENGTHS)
        # Growing outwards reads the columns twice.
        return min(count, 2 * PAIRED_LENGTHS) if self._growing(x, placed) >= 0 else count

    def _neighbours(self, x: int, placed: Sequence[int]) -> Iterator[tuple[int, int, int]]:
        """The nearest placed variable on each side, and the range of its distance from `x`."""
        at = bisect(placed, x)
        for other in placed[max(at - 1, 0) : at + 1]:
            low, high = sorted(sums[other] - sums[x] for sums in (self._least, self._most))
            yield other, low, high

    def _links(self, x: int, placed: Sequence[int]) -> Iterator[tuple[int, int, int]]:
        for it in self._distances:
            left, right = it.scope
            if x == left and right in placed:
                yield right, it.low, it.high
            elif x == right and left in placed:
                yield left, -it.high, -it.low

    def _twin(self, x: int, placed: Sequence[int]) -> tuple[int, ...]:
        """`a, b, c` such that `x = a + b - c`, because two strands have one length."""
        for function in (self._functions[index] for index in self._on[x]):
            if isinstance(function, PatternCost) and function.gaps:
                continue
            whole = [it for it in _strands(function) if it[0] in placed and it[1] in placed]
            for start, end in _strands(function) if whole else ():
                if x == end and start in placed:
                    return start, whole[0][1], whole[0][0]
                if x == start and end in placed:
                    return end, *whole[0]
        return ()

    def _opened(self, x: int, placed: Sequence[int]) -> int:
        """The string or helix whose outer ends are placed and whose first strand ends at `x`."""
        for index in self._on[x]:
            it = self._functions[index]
            if isinstance(it, PatternCost) and it.scope[1] == x and _progress(it, placed) == 0:
                return index
        return -1

    def _growing(self, x: int, placed: Sequence[int]) -> int:
        """The helix whose inner ends are placed and whose first strand starts at `x`."""
        for index in self._on[x]:
            first, *inner = self._functions[index].scope[:3]
            if self._lenient[index] >= 0 and first == x and set(placed).issuperset(inner):
                return index
        return -1
