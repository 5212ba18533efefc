"""An arm: a stem with all that it encloses, as a rigid chain of points.

In the plane, y points downwards. Neighbouring nucleotides are 1 apart, or more where
the backbone is stretched to make room.
"""

from collections.abc import Iterable
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[Any]
"""Of complex numbers."""

PAIR = 1.5
"""The distance between partners."""
APART = 1.3
"""The least distance between two arms."""
TOUCHING = 0.9
"""The least distance between an arm and the loop that it stands on."""


class Chain(NamedTuple):
    points: Points
    """From 5' to 3'. Where the backbone is stretched, points without a letter fill it."""
    is_letter: NDArray[np.bool_]

    @property
    def letters(self) -> Points:
        return self.points[self.is_letter]

    @property
    def is_beside_stem(self) -> NDArray[np.bool_]:
        """By point of an arm that points up, whether it is off the two lines of its stem."""
        return np.asarray(np.abs(self.points.real) > PAIR / 2 + 1e-6)

    def moved(self, origin: complex, turn: complex = 1) -> "Chain":
        return Chain(origin + turn * self.points, self.is_letter)


def chain_of(points: Iterable[complex] | Points, is_letter: bool = True) -> Chain:
    array = np.array(points, np.complex128)
    return Chain(array, np.full(len(array), is_letter))


def joined(chains: Iterable[Chain]) -> Chain:
    points, is_letter = zip(*chains, strict=True)
    return Chain(np.concatenate(points), np.concatenate(is_letter))


def spread(letters: int, length: float) -> Chain:
    """A run of letters between two points, as even shares of the way, which is `length` long."""
    each = max(ceil(length / (letters + 1) / 1.3), 1)
    steps = np.arange(1, (letters + 1) * each)
    return Chain(steps / complex((letters + 1) * each), steps % each == 0)


def raised(arm: Chain, height: float, rungs: int = 0) -> Chain:
    """On so many base pairs, or else on a bare stalk.

    An arm points up, and the middle of its first pair is at 0.
    """
    if not height:
        return arm
    steps = rungs or ceil(height)
    rail = -1j * height / steps * np.arange(steps)
    five, three = (chain_of(it, rungs > 0) for it in (rail - PAIR / 2, rail[::-1] + PAIR / 2))
    return joined([five, arm.moved(-1j * height), three])


def is_near(these: Points, those: Points, distance: float) -> bool:
    """Whether any of these is within `distance` of any of those."""
    if len(these) * len(those) > 2000:
        these = _in_box(these, those, distance)
        those = _in_box(those, these, distance) if len(these) else these
    if len(these) * len(those) > 20_000:
        few, many = sorted((these, those), key=len)
        return any(is_near(few, half, distance) for half in np.array_split(many, 2))
    return bool((np.abs(these[:, None] - those) < distance).any())


def _in_box(points: Points, others: Points, margin: float) -> Points:
    x, y = points.real, points.imag
    across = (x > others.real.min() - margin) & (x < others.real.max() + margin)
    down = (y > others.imag.min() - margin) & (y < others.imag.max() + margin)
    return np.asarray(points[across & down])
