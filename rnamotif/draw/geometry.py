"""Where labels and pseudoknot arcs go, around nucleotides that are in place."""

from cmath import pi, rect
from collections.abc import Iterator
from itertools import count, takewhile
from typing import NamedTuple

STEP = 20
"""Pixels between neighbours. Every other size here is in pixels too."""
RADIUS = 8.5
_LETTER_WIDTH = 6.4
_LINE = 15
MARGIN = 14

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


def place_label(label: Label, points: list[complex], others: list[Label]) -> Label:
    """Moves a label from its nucleotide to the nearest clear spot, away from the crowd."""
    near = [
        point for point in points if abs(point - label.centre) < 6 * STEP + label.reach.real * 2
    ]
    obstacles = [(point, RADIUS * (1 + 1j)) for point in near]
    obstacles += [(other.centre, other.reach) for other in others]

    def is_clear(centre: complex) -> bool:
        return all(
            abs((centre - place).real) > (reach + label.reach).real + 1
            or abs((centre - place).imag) > (reach + label.reach).imag
            for place, reach in obstacles
        )

    def crowding(centre: complex) -> float:
        return sum(1 / (1 + abs(centre - place)) ** 2 for place, _ in obstacles)

    for distance in range(13, 5 * STEP, 6):
        if spots := list(filter(is_clear, _ring(label, distance))):
            return label._replace(centre=min(spots, key=crowding))
    return label._replace(centre=next(_ring(label, STEP)))


def _ring(label: Label, distance: float) -> Iterator[complex]:
    for step in range(16):
        way = rect(1, step * pi / 8)
        push = complex(way.real * label.reach.real, way.imag * label.reach.imag)
        yield label.centre + way * distance + push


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
