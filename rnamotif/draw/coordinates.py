"""Places the nucleotides of a nested structure in the plane, a backbone step apart.

Each loop is a polygon in a circle, so a stack of two pairs is a rectangle. Where that makes
arms collide, ViennaRNA's layout is taken instead, if it is installed and does better.
Points are complex numbers, with y downwards.
"""

from cmath import isfinite, phase, rect
from collections import defaultdict
from itertools import pairwise, product
from math import asin, cos, floor, pi, sin
from statistics import median

from rnamotif.draw.dot_bracket import SMALLEST_LOOP, Pair, dot_bracket

_PAIR = 1.5
"""The distance between partners."""
_OPENING = 2.2
"""The distance between the two ends."""
_TOUCHING = 0.8
_LONGEST_FLAT = 48
_LONGEST_PUZZLE = 500


def coordinates(length: int, pairs: list[Pair]) -> list[complex]:
    if not pairs:
        return [complex(index, 0) for index in range(length)]
    points = _polygons(length, pairs, flat=True)
    if not collisions(points):
        return points
    others = _polygons(length, pairs, flat=False), _from_vienna(length, pairs)
    return min(points, *filter(None, others), key=collisions)


def collisions(points: list[complex]) -> int:
    cells: defaultdict[tuple[int, int], list[complex]] = defaultdict(list)
    count = 0
    for point in points:
        x, y = floor(point.real), floor(point.imag)
        for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)):
            count += sum(abs(point - other) < _TOUCHING for other in cells[cell])
        cells[x, y].append(point)
    return count


def _polygons(length: int, pairs: list[Pair], flat: bool) -> list[complex]:
    """With `flat`, the stems of a short outer loop stand on a line."""
    partner = dict(pairs)
    points = [0j] * length
    outside = _corners(0, length - 1, partner)
    if flat and len(outside) <= _LONGEST_FLAT:
        for before, corner in pairwise(outside):
            points[corner] = points[before] + (_PAIR if partner.get(before) == corner else 1)
    else:
        points[-1] = _OPENING
        _close_loop(points, outside, partner)
    for five, three in sorted(pairs):
        _close_loop(points, [five, *_corners(five + 1, three - 1, partner), three], partner)
    return points


def _corners(first: int, last: int, partner: dict[int, int]) -> list[int]:
    """The nucleotides from `first` to `last` that no pair among them encloses."""
    corners = []
    while first <= last:
        corners.append(first)
        first = partner.get(first, first + 1)
    return corners


def _close_loop(points: list[complex], corners: list[int], partner: dict[int, int]) -> None:
    """Places the corners between the first and the last, which are in place."""
    if len(corners) < 3:
        return
    start, base = points[corners[0]], points[corners[-1]] - points[corners[0]]
    sides = [_PAIR if partner.get(a) == b else 1.0 for a, b in pairwise(corners)]
    radius = _radius([*sides, abs(base)])
    angles = [2 * asin(min(side / 2 / radius, 1)) for side in sides]
    # What is left of the full turn lies under the base.
    half = pi - sum(angles) / 2
    centre = start + base / 2 - 1j * base / abs(base) * radius * cos(half)
    angle = phase(start - centre)
    for corner, turn in zip(corners[1:-1], angles, strict=False):
        angle += turn
        points[corner] = centre + rect(radius, angle)


def _radius(sides: list[float]) -> float:
    """Of the circle through a polygon's corners, by bisection. The last side is its base."""
    *others, base = sides
    low, high = max(sides) / 2, sum(sides)
    for _ in range(40):
        radius = (low + high) / 2
        half = sum(asin(side / 2 / radius) for side in others)
        too_small = half >= pi or 2 * radius * sin(half) < base
        low, high = (radius, high) if too_small else (low, radius)
    return high


def _from_vienna(length: int, pairs: list[Pair]) -> list[complex] | None:
    """By its RNApuzzler algorithm, which fails on loops too small to exist."""
    if length > _LONGEST_PUZZLE or any(three - five <= SMALLEST_LOOP for five, three in pairs):
        return None
    try:
        import RNA
    except ImportError:
        return None
    before, RNA.cvar.rna_plot_type = RNA.cvar.rna_plot_type, RNA.PLOT_TYPE_PUZZLER
    placed = RNA.get_xy_coordinates(dot_bracket(length, pairs))
    RNA.cvar.rna_plot_type = before
    points = [complex(placed.get(index).X, -placed.get(index).Y) for index in range(length)]
    if not all(map(isfinite, points)):
        return None
    step = median(abs(a - b) for a, b in pairwise(points))
    return [point / step for point in points]
