"""A network whose variables lie in a row, as a tree of nested subproblems.

Take `helix a`, `string s`, `spacer g`, `close a`, with variables 0 to 4. The leaves are s on (1, 2)
and g on (2, 3). Their *sequence* lies on (1, 3), and the *enclosure* by a on (0, 4). A subtree
meets the rest only at its two ends, so its optimum for each pair of ends takes polynomial time.

A helix that crosses another is no enclosure: its strands are leaves. Its first strand, and the
variables of any function that is not in the tree, are the *cutset*. Once those are fixed, the
tree's bound is exact.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rnamotif.motif import nesting
from rnamotif.wcsp import structs
from rnamotif.wcsp.functions import CostFunction, DistanceCost, LayersCost, PatternCost
from rnamotif.wcsp.network import Network

NARROWEST = 4
"""The values that the narrowest domain usually has."""
# Cycles, measured roughly: a cell of a chart, a column of a helix in it, one term of a sequence,
# and a node of BAC* for each pair of variables.
CELL_CYCLES, COLUMN_CYCLES, TERM_CYCLES, NODE_CYCLES = 20, 4, 2, 60
FEWEST_NODES = 8


def is_decomposable(network: Network) -> bool:
    """Whether the charts know every kind of function in a motif's network."""
    return all(isinstance(it, DistanceCost | PatternCost | LayersCost) for it in network.functions)


class Subtree(NamedTuple):
    kind: int
    distance: DistanceCost
    """Between its ends. Only that of a leaf has costs."""
    function: CostFunction | None = None
    left: int = 0
    right: int = 0


class Decomposition:
    """`widths` tell how much wider than the narrowest each domain is. They change only speed."""

    def __init__(self, network: Network, widths: Sequence[int]) -> None:
        self._widths = [width + NARROWEST for width in widths]
        self._distances: dict[int, DistanceCost] = {}
        self._strings: dict[int, PatternCost] = {}
        self.others: list[CostFunction] = []
        """The functions that are not in the tree."""
        helices = []
        for function in network.functions:
            first, is_adjacent = function.scope[0], function.scope[-1] == function.scope[0] + 1
            if isinstance(function, PatternCost) and len(function.scope) == 4:
                helices.append(function)
            elif isinstance(function, PatternCost):
                self._strings[first] = function
            elif (
                isinstance(function, DistanceCost) and is_adjacent and first not in self._distances
            ):
                self._distances[first] = function
            else:
                self.others.append(function)

        self._nested: dict[int, PatternCost] = {}
        self._crossing: dict[int, PatternCost] = {}
        for helix, level in _levels(helices):
            if level:
                self._crossing[helix.scope[0]] = self._crossing[helix.scope[2]] = helix
            else:
                self._nested[helix.scope[0]] = helix
        strands = (helix.scope[:2] for helix in self._crossing.values())
        scopes = (*strands, *(function.scope for function in self.others))
        self.cutset = list(dict.fromkeys(x for scope in scopes for x in scope))

        self._subtrees: list[Subtree] = []
        self._ranks: list[int] = []
        self._opening_strands: dict[int, int] = {}
        self._between(0, network.size - 1)

    @property
    def subtrees(self) -> list[Subtree]:
        """Children before parents, and small before large: the small then prune the large."""
        order = sorted(range(len(self._subtrees)), key=self._ranks.__getitem__)
        place = {index: place for place, index in enumerate(order)}
        chosen = (self._subtrees[index] for index in order)
        return [it._replace(left=place[it.left], right=place[it.right]) for it in chosen]

    @property
    def node_budget(self) -> int:
        """The nodes of BAC* that take as long as one inside pass."""
        cycles = 0.0
        for it in self._subtrees:
            columns = it.function.longest if isinstance(it.function, PatternCost) else 0
            cycles += self._cells(it.distance) * (CELL_CYCLES + min(columns, 8) * COLUMN_CYCLES)
            if it.kind == structs.SEQUENCE:
                cycles += self._work(it.left, it.right) * TERM_CYCLES
        return FEWEST_NODES + int(cycles / (NODE_CYCLES * len(self._widths) ** 2))

    def _add(self, subtree: Subtree, *needed: int) -> int:
        self._subtrees.append(subtree)
        self._ranks.append(max([self._cells(subtree.distance), *(self._ranks[i] for i in needed)]))
        return len(self._subtrees) - 1

    def _cells(self, distance: DistanceCost) -> int:
        starts, ends = (self._widths[x] for x in distance.scope)
        return min(starts * ends, min(starts, ends) * (distance.high - distance.low + 1))

    def _between(self, first: int, last: int) -> int:
        """Neighbours are joined, the cheapest pair first, until one subtree is left."""
        row = list(self._units(first, last))
        if not row:
            return self._add(Subtree(structs.LEAF, _free(first, last, 0, 0)))
        while len(row) > 1:
            works = [self._work(left, right) for left, right in pairwise(row)]
            at = works.index(min(works))
            left, right = row[at : at + 2]
            joined = Subtree(structs.SEQUENCE, self._joined(left, right), left=left, right=right)
            row[at : at + 2] = [self._add(joined, left, right)]
        return row[0]

    def _joined(self, left: int, right: int) -> DistanceCost:
        a, b = self._subtrees[left].distance, self._subtrees[right].distance
        return _free(a.scope[0], b.scope[1], a.low + b.low, a.high + b.high)

    def _work(self, left: int, right: int) -> float:
        a, b = self._subtrees[left].distance, self._subtrees[right].distance
        triples = self._cells(a) * self._cells(b) / self._widths[b.scope[0]]
        return triples + 3 * self._cells(a) + 2 * self._cells(self._joined(left, right))

    def _units(self, x: int, last: int) -> Iterator[int]:
        while x < last:
            index = self._enclosure(self._nested[x]) if x in self._nested else self._leaf(x)
            yield index
            x = self._subtrees[index].distance.scope[1]

    def _enclosure(self, helix: PatternCost) -> int:
        first, opened, closed, last = helix.scope
        inner = self._between(opened, closed)
        loop = self._subtrees[inner].distance
        whole = _free(first, last, loop.low + 2 * helix.shortest, loop.high + 2 * helix.longest)
        return self._add(Subtree(structs.ENCLOSURE, whole, helix, left=inner), inner)

    def _leaf(self, x: int) -> int:
        distance, helix = self._distances[x], self._crossing.get(x)
        if helix is None:
            return self._add(Subtree(structs.LEAF, distance, self._strings.get(x)))
        if x == helix.scope[0]:
            self._opening_strands[x] = self._add(Subtree(structs.OPENING_STRAND, distance, helix))
            return self._opening_strands[x]
        opening = self._opening_strands[helix.scope[0]]
        return self._add(Subtree(structs.CLOSING_STRAND, distance, helix, left=opening), opening)


def _free(first: int, last: int, low: int, high: int) -> DistanceCost:
    return DistanceCost(scope=(first, last), low=low, high=high, ideal_low=low, ideal_high=high)


def _levels(helices: Sequence[PatternCost]) -> Iterator[tuple[PatternCost, int]]:
    """A helix that crosses few others is nested first, which keeps the cutset small."""
    at = {(it.scope[0], it.scope[2]): it for it in helices}
    order = sorted(at, key=lambda it: (nesting.crossings(it, at), -at[it].shortest))
    return ((at[key], level) for key, level in nesting.levels({it: it for it in order}).items())
