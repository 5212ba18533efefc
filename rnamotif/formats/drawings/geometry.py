"""Where labels and pseudoknot arcs go, around nucleotides that are in place."""

from collections.abc import Iterator
from itertools import count, takewhile
from typing import NamedTuple

import numpy as np

from rnamotif.formats.drawings.arms import Points

STEP = 20
"""Pixels between neighbours. Every other size here is in pixels too."""
RADIUS = 8.5
_LETTER_WIDTH = 6.4
_LINE = 15
MARGIN = 14
_FARTHEST = 3 * STEP
"""A label further away would seem to name something else."""
_WAYS = np.exp(2j * np.pi * np.arange(16) / 16)

Box = tuple[complex, complex]
"""A centre, and half a width and height."""


class Label(NamedTuple):
    text: str
    color: str
    centre: complex

    @property
    def reach(self) -> complex:
        """Half its width and height."""
        return complex(len(self.text) * _LETTER_WIDTH, _LINE) / 2


def placed_labels(labels: list[Label], chain: list[complex], curves: list[complex]) -> list[Label]:
    """Moves each from its nucleotide to the nearest clear spot, away from the crowd.

    A label crosses a curve only if it must. One that would cover a letter is left out.
    """
    places = np.array(chain + curves)
    reaches = np.full(len(places), RADIUS * (1 + 1j))
    is_solid = np.array([True] * len(chain) + [False] * len(curves))
    placed = []
    for label in labels:
        is_near = np.abs(places - label.centre) < 6 * STEP + 2 * label.reach.real + reaches.real
        for heeded in is_near, is_near & is_solid:
            if (centre := _clear_spot(label, places[heeded], reaches[heeded])) is not None:
                placed.append(label._replace(centre=centre))
                places, reaches = np.append(places, centre), np.append(reaches, label.reach)
                is_solid = np.append(is_solid, True)
                break
    return placed


def _clear_spot(label: Label, places: Points, reaches: Points) -> complex | None:
    push = _WAYS.real * label.reach.real + 1j * _WAYS.imag * label.reach.imag
    needed = reaches + label.reach + 1
    for distance in range(13, _FARTHEST, 6):
        spots = label.centre + _WAYS * distance + push
        apart = spots[:, None] - places
        is_clear = ((abs(apart.real) > needed.real) | (abs(apart.imag) > needed.imag)).all(axis=1)
        if is_clear.any():
            crowding = (1 / (1 + abs(apart[is_clear])) ** 2).sum(axis=1)
            return complex(spots[is_clear][crowding.argmin()])
    return None


def arcs_between(points: list[complex], pairs: list[tuple[int, int]]) -> list[list[complex]]:
    """A Bezier curve for each pair, which leaves both partners on the outer side of the chain.

    The curves of one helix lean the same way, and each reaches past the one inside it.
    """

    def outwards(index: int) -> complex:
        return -1j * _unit(points[min(index + 1, len(points) - 1)] - points[max(index - 1, 0)])

    arcs, known = [], set(pairs)
    for five, three in pairs:
        inside = takewhile(known.__contains__, zip(count(five + 1), count(three - 1, -1)))
        chord = points[three] - points[five]
        reach = max(0.25 * abs(chord), STEP) + 0.8 * STEP * min(len(list(inside)), 12)
        side = -1j * _unit(chord)
        handles = (points[i] + reach * _unit(outwards(i) + 0.8 * side) for i in (five, three))
        arcs.append([points[five], *handles, points[three]])
    return arcs


def _unit(vector: complex) -> complex:
    return vector / (abs(vector) or 1)


def along(curve: list[complex]) -> Iterator[complex]:
    a, b, c, d = curve
    for step in range(1, 12):
        t, rest = step / 12, 1 - step / 12
        yield rest**3 * a + 3 * rest * t * (rest * b + t * c) + t**3 * d


def bounds(boxes: list[Box]) -> tuple[complex, complex]:
    """The top left and bottom right corners of them all, with a margin."""
    corners = [
        centre + side * (reach + MARGIN * (1 + 1j)) for centre, reach in boxes for side in (-1, 1)
    ]
    xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))
