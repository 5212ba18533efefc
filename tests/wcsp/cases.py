"""Random problems, each also written out as plain NumPy tables that owe nothing to the solver."""

import math
import random
from functools import cache
from itertools import combinations, product
from typing import get_args

import numpy as np
from hypothesis import strategies as st

from rnamotif.wcsp import Consistency, Ordering, Problem
from rnamotif.wcsp.settings import ValueOrder, VariableOrder

LEVELS = get_args(Consistency)
ORDERINGS = [Ordering(*pair) for pair in product(get_args(VariableOrder), get_args(ValueOrder))]

# The most values of each variable. Past 16, hybrid starts on intervals.
SHAPES = [(40, 40), (40, 24, 20), (24, 20, 8, 6), (20, 6, 5, 4, 4), (4,) * 7, (3,) * 9]


class Case:
    """`pick(low, high)` draws an integer. Unless `stacked`, a scope has one cost function."""

    def __init__(self, pick, k=None, stacked=True):
        self.pick = pick
        self.k = k or (3, 6, 12, 25, 60)[pick(0, 4)]
        self.problem = Problem(self.k)
        self.tables = {}
        for most in sorted(SHAPES[pick(0, len(SHAPES) - 1)], key=lambda _: pick(0, 9)):
            low, size = pick(-6, 6), max(pick(1, most), pick(1, most))
            self.problem.variable(low, low + size - 1)
        self.variables = self.problem.variables

        for x in self.variables:
            kinds = [self._unary_table, self._unary_peak, self._unary_function]
            for _ in range(pick(0, 2 if stacked else 1)):
                kinds[pick(0, 2)](x)
        kinds = [self._binary_table, self._distance, self._precedence, self._binary_function]
        for pair in combinations(self.variables, 2):
            if pick(1, len(self.variables)) <= 3:
                kind = pick(0, 3)
                for _ in range(1 + (pick(0, 3) == 0)):
                    if stacked or kind == 0 or pair not in self.tables:
                        kinds[kind](*(pair if pick(0, 1) else pair[::-1]))
                    kind = pick(0, 3) if stacked else kind

    def totals(self):
        """The cost of every assignment, with an axis for each variable."""
        return self.add_up(self.tables, [x.size for x in self.variables])

    def add_up(self, tables, sizes):
        total = np.zeros(sizes, dtype=int)
        for scope, table in tables.items():
            total += table.reshape([sizes[x.index] if x in scope else 1 for x in self.variables])
        return np.minimum(total, self.k)

    def brute_force(self):
        totals = self.totals()
        places = np.argwhere(totals < self.k)
        values = places + [x.low for x in self.variables]
        return sorted(
            zip(totals[totals < self.k].tolist(), map(tuple, values.tolist()), strict=True)
        )

    def _note(self, cost, *scope):
        costs = [min(cost(*values), self.k) for values in product(*(x.values for x in scope))]
        table = np.array(costs, dtype=int).reshape([x.size for x in scope])
        if scope[0].index > scope[-1].index:
            scope, table = scope[::-1], table.T
        self.tables[scope] = np.minimum(self.tables.get(scope, 0) + table, self.k)

    def _noise(self, size):
        """Costs of some roughness, a few of them forbidden."""
        draw = random.Random(self.pick(0, 10**6))
        floor = draw.choice([0, 0, 0, 1]) * (self.k > 1)
        zeros, forbidden = draw.choice([0.05, 0.3, 0.7]), draw.choice([0, 0.1, 0.4])

        def cost():
            if draw.random() < forbidden:
                return draw.choice([self.k, math.inf, 10**30])
            return floor + (0 if draw.random() < zeros else draw.randint(1, self.k // 2 + 1))

        return [cost() for _ in range(size)]

    def _noisy_rows(self, x, y):
        noise = self._noise(x.size * y.size)
        return [noise[start : start + y.size] for start in range(0, len(noise), y.size)]

    def _peak(self, x):
        top, height, slope = self.pick(x.low, x.high), self.pick(0, self.k + 2), self.pick(1, 3)
        return lambda value: max(height - slope * abs(value - top), 0)

    def _unary_table(self, x):
        costs = self._noise(x.size)
        self.problem.unary(x, costs)
        self._note(lambda value: costs[value - x.low], x)

    def _unary_peak(self, x):
        peak = self._peak(x)
        self.problem.function(peak, x, semi_convex=x)
        self._note(peak, x)

    def _unary_function(self, x):
        cost = dict(zip(x.values, self._noise(x.size), strict=True)).__getitem__
        self.problem.function(cost, x)
        self._note(cost, x)

    def _binary_table(self, x, y):
        rows = self._noisy_rows(x, y)
        self.problem.binary(x, y, rows)
        self._note(lambda v, w: rows[v - x.low][w - y.low], x, y)

    def _some_distance(self, x, y):
        return self.pick(y.low, y.high) - self.pick(x.low, x.high)

    def _precedence(self, x, y):
        d, weight = self._some_distance(x, y), self.pick(1, 3)
        self.problem.precedence(x, y, d, weight=weight)
        self._note(lambda v, w: weight * (w - v - d) if w - v - d > 0 else 0, x, y)

    def _distance(self, x, y):
        pick, centre = self.pick, self._some_distance(x, y)
        low = centre - pick(0, 8) if pick(0, 2) else None
        high = centre + pick(0, 8) if pick(0, 2) else None
        first = centre + pick(-3, 3)
        last, short, long = first + pick(0, 3), pick(0, 3), pick(0, 3)
        cap = None if pick(0, 2) else pick(0, 6)
        if pick(0, 3):
            soft = {"ideal": (first, last), "short": short, "long": long, "cap": cap}
        else:
            soft, short, long = {}, 0, 0
        self.problem.distance(x, y, low, high, **soft)

        def cost(v, w):
            if (low is not None and w - v < low) or (high is not None and w - v > high):
                return self.k
            stray = short * max(first - (w - v), 0) + long * max(w - v - last, 0)
            return stray if cap is None else min(stray, cap)

        self._note(cost, x, y)

    def _binary_function(self, x, y):
        rows, along_x, along_y = self._noisy_rows(x, y), self._peak(x), self._peak(y)
        slope = self.pick(-2, 2)
        cost, semi_convex = [
            (lambda v, w: rows[v - x.low][w - y.low], ()),
            (lambda v, w: along_x(v + w % 3) + rows[0][w - y.low], (x,)),
            (lambda v, w: along_y(w - v % 4) + rows[v - x.low][0], (y,)),
            (lambda v, w: along_x(v + slope * (w - y.low)), (x, y)),
        ][self.pick(0, 3)]
        self.problem.function(cost, x, y, semi_convex=semi_convex)
        self._note(cost, x, y)


@cache
def seeded(seed, **options):
    """A case with few enough solutions to list many times. One in ten may have none."""
    pick = random.Random(seed).randint
    while True:
        case = Case(pick, **options)
        if min(seed % 10, 1) <= (case.totals() < case.k).sum() <= 150:
            return case


@st.composite
def cases(draw, **options):
    return Case(lambda low, high: draw(st.integers(low, high)), **options)


def listed(result):
    return [(solution.cost, solution.values) for solution in result.solutions]
