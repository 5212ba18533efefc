"""A cost network, and the orders in which a search can take its variables."""

from collections.abc import Sequence
from typing import NamedTuple

from rnamotif.wcsp.functions import CostFunction, variables_of
from rnamotif.wcsp.settings import VariableOrder


class Network(NamedTuple):
    size: int
    functions: Sequence[CostFunction]
    """Earlier ones are revised first. A variable has at most one unary function."""
    keys: Sequence[int]
    """Solutions that differ in these variables are all wanted; of the others, the cheapest."""

    def order(self, kind: VariableOrder) -> list[int]:
        """The keys, then the others.

        Outside-in takes a function's variables together, so a helix is settled before its loop.
        That keeps contexts small, and a wrong helix fails before anything inside it is placed.
        """
        order = dict.fromkeys(self.keys if len(self.keys) < self.size else ())
        partners = {f.scope[0]: f.scope for f in self.functions if len(f.scope) > 2}
        for x in range(self.size):
            order.update(dict.fromkeys(partners.get(x, (x,)) if kind == "outside-in" else (x,)))
        return list(order)

    def contexts(self, order: Sequence[int]) -> list[list[int]]:
        """For each prefix of the order, its variables that share a function with the rest."""
        position = {x: index for index, x in enumerate(order)}
        needed_until = dict(position)
        for function in self.functions:
            last = max(position[x] for x in variables_of(function))
            for x in variables_of(function):
                needed_until[x] = max(needed_until[x], last)
        contexts: list[list[int]] = [[]]
        for index, newest in enumerate(order):
            contexts.append([x for x in (*contexts[-1], newest) if needed_until[x] > index])
        return contexts
