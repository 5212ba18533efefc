"""Sets arms around a loop, and stretches its backbone as little as keeps them apart.

The loop is a circle. There are two ways to make room: a *run* of unpaired letters between two stems
grows longer, which turns the stems apart, or an arm moves outwards on a *stalk*.
"""

from cmath import rect
from collections import Counter
from collections.abc import Iterator, Sequence
from math import asin, pi, sqrt
from typing import NamedTuple

import numpy as np

from rnamotif.formats.drawings.arms import (
    APART,
    PAIR,
    TOUCHING,
    Chain,
    is_near,
    joined,
    raised,
    spread,
)

_OPENING = 2.2
"""The distance between the two ends of the whole chain."""
_WEDGE = 2.0
"""Behind a stem a wedge stays clear for the rest. Each side widens by this much at each step."""
_STRAIGHTENING = 0.6
"""The short side of a bulge is stretched by up to this share, so that a long arm curls less."""
_STALK_PRICE = 1.5
_AMOUNTS = [0.4 * 1.5**step for step in range(18)]
"""The lengths of new backbone that are tried. A stalk counts more than a run."""
_MOST_TURNS = 4
_LOOP, _STEM = -2, -1
"""What an arm can hit, apart from other arms: the loop's own backbone, and the way to it."""


class Loop(NamedTuple):
    runs: Sequence[int]
    """The unpaired letters before each arm, and after the last."""
    arms: Sequence[Chain]
    pairs: int
    """Of the stem that closes it. The outer loop has none."""


class _Room(NamedTuple):
    runs: tuple[float, ...]
    stalks: tuple[float, ...]

    def plus(self, runs: Sequence[int], stalks: Sequence[int], amount: float) -> "_Room":
        share = amount / (len(runs) + _STALK_PRICE * len(stalks))
        return _Room(
            tuple(old + share * (at in runs) for at, old in enumerate(self.runs)),
            tuple(old + share * (at in stalks) for at, old in enumerate(self.stalks)),
        )


def closed(loop: Loop) -> Chain | None:
    """The loop with its arms and its stem, as one arm. None if no room was found."""
    extra = [0.0] * len(loop.runs)
    if len(loop.arms) == 1 and loop.pairs:
        short, long = sorted(loop.runs)
        extra[loop.runs.index(short)] = min(long - short, _STRAIGHTENING * (short + 1))
    circle = _Circle(loop, _Room(tuple(extra), (0.0,) * len(loop.arms)))
    seen = Counter[tuple[int, int]]()
    while clash := next(circle.clashes(), None):
        ways = _ways_apart(len(loop.arms), *clash)
        # Turning an arm from one neighbour can turn it into the next. Then the loop must grow.
        wider = (
            _Circle(loop, circle.room.plus(*way, amount))
            for amount in _AMOUNTS[seen[clash] :]
            for way in (ways if seen[clash] < _MOST_TURNS else ways[-1:])
        )
        if not (found := next((it for it in wider if not it.hits(*clash)), None)):
            return None
        circle = found
        seen[clash] += 1
    return circle.chain()


def _ways_apart(arms: int, other: int, arm: int) -> list[tuple[Sequence[int], Sequence[int]]]:
    """Each as the runs and the stalks that grow. The last makes room without turning much."""
    if other == _LOOP:
        return [((), [arm])]
    between, around = range(other + 1, arm + 1), [*range(other + 1), *range(arm + 1, arms + 1)]
    stalks = [((), [it]) for it in (other, arm) if it != _STEM]
    return [(between, ()), (around, ()), *stalks, (range(arms + 1), ())]


class _Circle:
    """The middle of the pair that closes it is at 0, and it lies above that."""

    def __init__(self, loop: Loop, room: _Room) -> None:
        self.loop, self.room = loop, room
        base = PAIR if loop.pairs else _OPENING
        self._radius = radius = self._fitting_radius(base)
        self._centre = -1j * sqrt(radius**2 - base**2 / 4)
        self._pair = _angle(PAIR, radius)
        spans = self._spans(radius)
        free = 2 * pi - _angle(base, radius) - len(loop.arms) * self._pair
        self._turns = [span * free / sum(spans) for span in spans]
        self._starts = [(pi + _angle(base, radius)) / 2]
        for turn in self._turns[:-1]:
            self._starts.append(self._starts[-1] + turn + self._pair)
        self._arms: dict[int, Chain] = {}

    def _spans(self, radius: float) -> list[float]:
        step, runs = _angle(1, radius), zip(self.loop.runs, self.room.runs, strict=True)
        return [(letters + 1) * step + extra / radius for letters, extra in runs]

    def _fitting_radius(self, base: float) -> float:
        steps, arms = sum(self.loop.runs) + len(self.loop.runs), len(self.loop.arms)
        extra = sum(self.room.runs)
        low, high = base / 2, base + steps + PAIR * arms + extra
        for _ in range(24):
            radius = (low + high) / 2
            turn = _angle(base, radius) + arms * _angle(PAIR, radius) + steps * _angle(1, radius)
            low, high = (radius, high) if turn + extra / radius > 2 * pi else (low, radius)
        return high

    def _arm(self, at: int) -> Chain:
        if at not in self._arms:
            way = rect(1, self._starts[at + 1] - self._pair / 2)
            foot = self._centre + way * sqrt(self._radius**2 - PAIR**2 / 4)
            self._arms[at] = raised(self.loop.arms[at], self.room.stalks[at]).moved(foot, way * 1j)
        return self._arms[at]

    def _run(self, at: int) -> Chain:
        shares, is_letter = spread(self.loop.runs[at], self._turns[at] * self._radius)
        angles = self._starts[at] + shares * self._turns[at]
        return Chain(self._centre + self._radius * np.exp(1j * angles), is_letter)

    def clashes(self) -> Iterator[tuple[int, int]]:
        """Between neighbours first, as the room that they need may be enough for the rest."""
        arms = range(len(self.loop.arms))
        pairs = [(_LOOP, arm) for arm in arms]
        pairs += [(arm - apart, arm) for apart in arms[1:] for arm in arms[apart:]]
        pairs += [(_STEM, arm) for arm in arms if self.loop.pairs]
        return (pair for pair in pairs if self.hits(*pair))

    def hits(self, other: int, arm: int) -> bool:
        points = self._arm(arm).points
        if other == _LOOP:
            is_beside = raised(self.loop.arms[arm], self.room.stalks[arm]).is_beside_stem
            return bool((np.abs(points[is_beside] - self._centre) < self._radius + TOUCHING).any())
        if other != _STEM:
            return is_near(points, self._arm(other).points, APART)
        behind = points[points.imag > 0]
        wedge = _WEDGE * np.maximum(behind.imag - (self.loop.pairs - 1), 0)
        return bool((np.abs(behind.real) < PAIR / 2 + APART + wedge).any())

    def chain(self) -> Chain:
        pieces = [self._run(0)]
        for at in range(len(self.loop.arms)):
            pieces += [self._arm(at), self._run(at + 1)]
        inside = joined(pieces)
        if not self.loop.pairs:
            return inside
        return raised(inside.moved(1j), self.loop.pairs, rungs=self.loop.pairs)


def _angle(chord: float, radius: float) -> float:
    return 2 * asin(min(chord / 2 / radius, 1))
