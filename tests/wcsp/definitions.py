"""The paper's definitions, read off a propagated state through the public API."""

from itertools import product

import numpy as np

from rnamotif.wcsp.settings import HYBRID_SIZE


class Residue:
    """A state's domains and costs, as tables over the values that are left."""

    def __init__(self, problem, state, pairs):
        self.k, self.c0, self.state = problem.k, state.c0, state
        self.domains = {x: list(state.values(x)) for x in problem.variables}
        self.unary = {
            x: np.array([state.unary_cost(x, value) for value in values])
            for x, values in self.domains.items()
        }
        self.binary = {}
        for x, y in pairs:
            tuples = product(self.domains[x], self.domains[y])
            costs = np.array([state.binary_cost(x, v, y, w) for v, w in tuples])
            self.binary[x, y] = costs.reshape(len(self.domains[x]), -1)

    def rows(self, x):
        """Each function of x, with a row for each of its values, and the other variable."""
        for (first, second), table in self.binary.items():
            if x is first:
                yield table, second
            elif x is second:
                yield table.T, first

    def every_value(self, x):
        return list(range(len(self.domains[x])))

    def bounds(self, x):
        return [0, -1]

    def piece_bounds(self, x):
        return [
            self.domains[x].index(piece[end])
            for piece in self.state.intervals(x)
            for end in (0, -1)
        ]

    def hybrid_values(self, x):
        is_small = self.domains[x][-1] - self.domains[x][0] < HYBRID_SIZE
        return self.every_value(x) if is_small else self.bounds(x)

    def node_consistent(self, tracked):
        """Definition 1, or its counterpart in Definitions 3 and 10."""
        return all(
            (self.c0 + costs[tracked(x)] < self.k).all() and costs.min() == 0
            for x, costs in self.unary.items()
        )

    def arc_consistent(self, tracked):
        """Definitions 2, 3 and 10."""
        return self.node_consistent(tracked) and all(
            (table[tracked(x)].min(axis=1) == 0).all()
            for x in self.domains
            for table, _ in self.rows(x)
        )

    def empty_inverse_consistent(self):
        """Definition 4."""
        return all(table.min() == 0 for table in self.binary.values())

    def forward_checked(self):
        """A function whose other variable is fixed has become part of the unary cost."""
        return all(
            (table == 0).all()
            for x in self.domains
            for table, other in self.rows(x)
            if len(self.domains[other]) == 1
        )

    def holds(self, level):
        return {
            "nc": lambda: self.node_consistent(self.every_value) and self.forward_checked(),
            "ac": lambda: self.arc_consistent(self.every_value),
            "bac": lambda: self.arc_consistent(self.bounds),
            "bac-0ic": lambda: self.arc_consistent(self.bounds) and self.empty_inverse_consistent(),
            "piecewise": lambda: self.arc_consistent(self.piece_bounds),
            "hybrid": lambda: (
                self.arc_consistent(self.hybrid_values) and self.empty_inverse_consistent()
            ),
        }[level]()


def two_b_closure(domains, constraints):
    """Definition 7, on intervals and (scope, predicate) pairs. None if a domain empties."""
    domains = dict(domains)

    def supported(scope, allows, x, value):
        choices = ([value] if y == x else domains[y] for y in scope)
        return any(allows(*values) for values in product(*choices))

    while True:
        before = dict(domains)
        for scope, allows in constraints:
            for x in scope:
                while domains[x] and not supported(scope, allows, x, domains[x][0]):
                    domains[x] = domains[x][1:]
                while domains[x] and not supported(scope, allows, x, domains[x][-1]):
                    domains[x] = domains[x][:-1]
                if not domains[x]:
                    return None
        if domains == before:
            return domains
