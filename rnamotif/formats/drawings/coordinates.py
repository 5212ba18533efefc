"""Places the nucleotides of a nested structure in the plane, so that no two arms overlap.

Arms are built from their hairpins inwards, and each is rigid once its loop is closed. The outer
loop is a line or a circle, whichever gives the smaller picture.
"""

from collections.abc import Iterator

import numpy as np

from rnamotif.formats.drawings.arms import (
    APART,
    PAIR,
    Chain,
    chain_of,
    is_near,
    joined,
    raised,
    spread,
)
from rnamotif.formats.drawings.dot_bracket import Pair
from rnamotif.formats.drawings.loops import Loop, closed

_ROW, _ROW_HEIGHT = 48, 4
"""The letters in a row, and the distance between rows, where there are no pairs."""
_SLIDE = 0.5


def coordinates(length: int, pairs: list[Pair]) -> Chain | None:
    """None if the arms cannot be kept apart."""
    if not pairs:
        return _rows(length)
    partner, arms = dict(pairs), dict[int, Chain]()
    for five, three, size in _stems(partner):
        loop = _loop(five + size, three - size, partner, arms, size)
        if not (arm := closed(loop)):
            return None
        arms[five] = arm
    outer = _loop(0, length - 1, partner, arms, 0)
    line, circle = _line(outer), closed(outer)
    # A line reads more easily, so it may be somewhat larger.
    chain = circle if circle and _sprawl(line) > 1.3 * _sprawl(circle) else line
    first, *_, last = np.flatnonzero(chain.is_letter)
    return Chain(chain.points[first : last + 1], chain.is_letter[first : last + 1])


def _stems(partner: dict[int, int]) -> Iterator[tuple[int, int, int]]:
    """The first pair and the number of pairs of each stack. Inner ones come before outer ones."""
    sizes: dict[int, int] = {}
    for five, three in sorted(partner.items(), reverse=True):
        sizes[five] = 1 + (sizes[five + 1] if partner.get(five + 1) == three - 1 else 0)
        if partner.get(five - 1) != three + 1:
            yield five, three, sizes[five]


def _loop(
    first: int, last: int, partner: dict[int, int], arms: dict[int, Chain], pairs: int
) -> Loop:
    runs, own = [0], []
    while first <= last:
        if first in partner:
            own.append(arms.pop(first))
            runs.append(0)
        else:
            runs[-1] += 1
        first = partner.get(first, first) + 1
    return Loop(runs, own, pairs)


def _line(loop: Loop) -> Chain:
    """Each arm stands clear of the line, and slides along it until it is clear of the others."""
    pieces, standing, end = [], np.empty(0, np.complex128), 0.0
    for letters, arm in zip(loop.runs, loop.arms, strict=False):
        beside = arm.points[arm.is_beside_stem]
        arm = raised(arm, max(beside.imag.max(initial=-1) + 1, 0))
        way = letters + 1.0
        while is_near(arm.points + end + way + PAIR / 2, standing, APART):
            way += _SLIDE
        placed = arm.moved(end + way + PAIR / 2)
        pieces += [spread(letters, way).moved(end, way), placed]
        standing, end = np.concatenate([standing, placed.points]), end + way + PAIR
    return joined([*pieces, chain_of(end + 1 + np.arange(loop.runs[-1]))])


def _rows(length: int) -> Chain:
    """The chain turns at the end of each row."""
    pieces = []
    for row, start in enumerate(range(0, length, _ROW)):
        across = np.arange(min(_ROW, length - start))
        points = (_ROW - 1 - across if row % 2 else across) + 1j * _ROW_HEIGHT * row
        turn = [spread(0, _ROW_HEIGHT).moved(points[0] - 1j * _ROW_HEIGHT, 1j * _ROW_HEIGHT)]
        pieces += [*turn[:row], chain_of(points)]
    return joined(pieces)


def _sprawl(chain: Chain) -> float:
    """Its size, if that is more than a row, and the length of its bare backbone."""
    size = max(np.ptp(chain.points.real), np.ptp(chain.points.imag), _ROW / 1.3)
    return float(size + 1.5 * np.count_nonzero(~chain.is_letter))
