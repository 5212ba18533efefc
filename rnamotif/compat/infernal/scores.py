"""Works out what a model's letters and gaps score at each consensus position.

A motif keeps the path through each node's consensus state, and prices each detour from it: through
an insert state, or through delete states. A pair that keeps only one letter has no counterpart.
"""

from itertools import accumulate
from math import log2
from typing import NamedTuple

import numpy as np

from rnamotif.compat.infernal.model import STATES, WIDTHS, CovarianceModel
from rnamotif.formats.alignments.alignment import Floats
from rnamotif.learn.building.gap_prices import GapPrices

NEVER = 20.0
"""A gap for which the model has no state costs so many bits."""
LOCAL_BITS = -2 * log2(0.95)
"""In local mode, a whole hit pays this for neither starting nor ending within the model."""
PATHS_BITS, PLACES_BITS = 0.01, 1.0
"""Infernal adds up all of a hit's alignments, where a motif takes the best. That is worth about so
many bits for each position, and for each gap. Both were fitted as `conversion` says."""


class Scores(NamedTuple):
    pairs: list[tuple[int, int]]
    chances: dict[int, Floats]
    """These are each position's emission probabilities. A pair's are at its 5' position."""
    insert: GapPrices
    delete: GapPrices
    single: dict[int, float]
    """These are the bits for one inserted letter, where that is far likelier than a second one."""


def scores_of(model: CovarianceModel) -> Scores:
    graph, length = _Graph(model), model.length
    insert = GapPrices(np.full(length, NEVER), np.ones(length), np.zeros(length))
    delete = GapPrices(np.zeros(length), np.zeros(length), np.zeros(length))
    chances, pairs, unpaid = {}, [], LOCAL_BITS
    for node, (kind, (left, right)) in enumerate(zip(model.nodes, _edges(model), strict=True)):
        # Local hits start at the first node, so the root's states are never used.
        if kind in ("ROOT", "BIF", "END"):
            continue
        unpaid += graph.cost(node, "M", "M")
        after = left if kind in ("MATP", "MATL") else left - 1
        for state, position in ("IL", after), ("IR", right - 1):
            if state in STATES[kind] and position >= 0:
                first, further = graph.insertion(node, state)
                if first < insert.first[position]:
                    insert.first[position], insert.further[position] = first, further
        if kind not in WIDTHS:
            continue
        position, size = right if kind == "MATR" else left, 4 ** WIDTHS[kind]
        pairs += [(left, right)] * (kind == "MATP")
        chances[position] = 2 ** model.emissions[graph.firsts[node], :size] / size
        delete.none[position], unpaid = unpaid - PATHS_BITS * WIDTHS[kind], 0
        delete.first[position], further = graph.deletion(node)
        delete.further[position] = further + delete.none[position]
    places = np.flatnonzero(insert.first + PLACES_BITS < insert.further).tolist()
    single = {at: float(insert.first[at]) for at in places}
    insert.first[:] = np.maximum(insert.first - PLACES_BITS, insert.further)
    delete.first[:] -= PLACES_BITS
    return Scores(sorted(pairs), chances, insert, delete, single)


def _edges(model: CovarianceModel) -> list[tuple[int, int]]:
    """Returns for each node the first and last consensus position of its subtree."""
    sizes, finished = [], []
    for kind in reversed(model.nodes):
        if kind == "END":
            finished.append(0)
        elif kind == "BIF":
            finished.append(finished.pop() + finished.pop())
        finished[-1] += WIDTHS.get(kind, 0)
        sizes.append(finished[-1])
    sizes.reverse()
    edges, left, waiting = [], 0, list[tuple[int, int]]()
    for node, kind in enumerate(model.nodes):
        if kind in ("BEGL", "BEGR"):
            first, last = waiting.pop()
            left = first if kind == "BEGL" else last + 1 - sizes[node]
        edges.append((left, left + sizes[node] - 1))
        waiting += edges[-1:] * 2 * (kind == "BIF")
        left += kind in ("MATP", "MATL")
    return edges


class _Graph:
    """Gives the costs of transitions in bits.

    M names a node's consensus state. So does D, in a node that has no delete state.
    """

    def __init__(self, model: CovarianceModel) -> None:
        self._nodes, self._transitions = model.nodes, model.transitions.tolist()
        self.firsts = [0, *accumulate(len(STATES[kind]) for kind in model.nodes)]

    def _state(self, node: int, name: str) -> int:
        states = STATES[self._nodes[node]]
        return self.firsts[node] + (states.index(name) if name in states else 0)

    def _between(self, node: int, source: int, target: int) -> float:
        inserts = sum(name.startswith("I") for name in STATES[self._nodes[node]])
        first = max(self.firsts[node + 1] - inserts, source)
        return float(-self._transitions[source][target - first])

    def cost(self, node: int, source: str, target: str) -> float:
        """Returns the cost of going from a state of this node to a state of the next."""
        return self._between(node, self._state(node, source), self._state(node + 1, target))

    def insertion(self, node: int, name: str) -> tuple[float, float]:
        """Returns the costs of the first inserted letter, and of each further one."""
        state = self._state(node, name)
        detour = self._between(node, self.firsts[node], state) + self.cost(node, name, "M")
        return detour - self.cost(node, "M", "M"), self._between(node, state, state)

    def deletion(self, node: int) -> tuple[float, float]:
        """Returns the costs of deleting the node alone, and after its 5' neighbour."""
        before, cost = node - 1, self.cost
        alone = cost(before, "M", "D") + cost(node, "D", "M")
        alone -= cost(before, "M", "M") + cost(node, "M", "M")
        if self._nodes[node] == "MATR":
            # These nodes run from 3' to 5'.
            further = cost(before, "M", "D") + cost(node, "D", "D")
            further -= cost(before, "M", "M") + cost(node, "M", "D")
        else:
            further = cost(before, "D", "D") + cost(node, "D", "M")
            further -= cost(before, "D", "M") + cost(node, "M", "M")
        return alone, further
