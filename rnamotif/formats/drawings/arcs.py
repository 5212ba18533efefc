"""The picture for a long RNA: the chain is a line of fixed width, and each helix an arc.

Nested helices lie above the line. Pseudoknots, multiplexes and sites lie below it.
"""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import accumulate, groupby
from typing import NamedTuple

from rnamotif.formats.drawings.dot_bracket import Pair, base_pairs, crossing_pairs
from rnamotif.formats.drawings.geometry import MARGIN
from rnamotif.formats.drawings.nucleotides import Nucleotide, tied_pairs
from rnamotif.formats.drawings.shapes import (
    ERROR_COLOR,
    FAINT,
    Classes,
    Figure,
    class_attribute,
    text,
)
from rnamotif.formats.drawings.wording import visible
from rnamotif.motif.hit import MATCHED

_WIDTH, _SIDE = 1400, 2 * MARGIN
_HIGHEST = 320
_BAR, _RULER = 10, 28
"""The height of the chain, and the room below it for marks and numbers."""
_MOST_TICKS = 12


class _Arc(NamedTuple):
    outer: Pair
    inner: Pair
    element: str
    css: str


def arc_figure(nucleotides: list[Nucleotide], color: dict[str, str], classes: Classes) -> Figure:
    ends = [0, *accumulate(it.hidden or 1 for it in nucleotides)]
    xs = [_SIDE + _WIDTH * end / ends[-1] for end in ends]
    structure = "".join(it.symbol for it in nucleotides)
    ties = [(i, j) for i, j, _ in tied_pairs(nucleotides)]
    above, below = (
        list(_arcs(pairs, nucleotides, classes))
        for pairs in (base_pairs(structure), crossing_pairs(structure) + ties)
    )
    rise, fall = (
        max((_height(xs[arc.outer[1] + 1] - xs[arc.outer[0]]) for arc in arcs), default=0)
        for arcs in (above, below)
    )
    shapes = [
        f'<g transform="translate(0 {MARGIN + rise:.1f})" text-anchor="middle" font-size="11">',
        *(_band(arc, xs, color[arc.element], is_above=True) for arc in above),
        *(_band(arc, xs, color[arc.element], is_above=False) for arc in below),
        *_chain(nucleotides, xs, color, classes),
        *_ruler(ends[-1]),
        text("5\N{PRIME}", complex(_SIDE - 12, _BAR / 2), FAINT),
        text("3\N{PRIME}", complex(_SIDE + _WIDTH + 12, _BAR / 2), FAINT),
        "</g>",
    ]
    height = rise + _BAR + max(fall, _RULER) + 2 * MARGIN
    return Figure("".join(shapes), complex(_WIDTH + 2 * _SIDE, height))


def _arcs(pairs: list[Pair], nucleotides: list[Nucleotide], classes: Classes) -> Iterator[_Arc]:
    """Stacked pairs of one element and one class make one arc."""

    def key(numbered: tuple[int, Pair]) -> tuple[int, int, str, str]:
        number, (i, j) = numbered
        css = class_attribute(classes, nucleotides[i].position, nucleotides[j].position)
        return i - number, j + number, nucleotides[i].element, css

    for (_, _, element, css), group in groupby(enumerate(sorted(pairs)), key):
        stack = [pair for _, pair in group]
        yield _Arc(stack[0], stack[-1], element, css)


def _height(width: float) -> float:
    """Short arcs are tall enough to see, and long ones flat enough to fit. None cross."""
    return float(_HIGHEST * (width / _WIDTH) ** 0.6)


def _band(arc: _Arc, xs: Sequence[float], color: str, is_above: bool) -> str:
    (a, d), (b, c) = arc.outer, arc.inner
    y = 0 if is_above else _BAR

    def half_ellipse(start: float, end: float) -> str:
        width, is_clockwise = abs(end - start), (end > start) == is_above
        # A radius that is rounded up would not reach its full height.
        radius = max(width / 2 - 0.01, 0)
        return (
            f"{start:.2f} {y}A{radius:.2f} {_height(width):.2f} 0 0 {is_clockwise:d} {end:.2f} {y}"
        )

    outline = f"M{half_ellipse(xs[a], xs[d + 1])}L{half_ellipse(xs[c], xs[b + 1])}Z"
    return (
        f'<path d="{outline}" fill="{color}" stroke="{color}" stroke-width=".4" opacity=".6"'
        f"{arc.css}><title>{escape(visible(arc.element))}</title></path>"
    )


def _chain(
    nucleotides: list[Nucleotide], xs: Sequence[float], color: dict[str, str], classes: Classes
) -> Iterator[str]:
    """A bar for each stretch of an element, and below it a red one for each error."""

    def key(at: int) -> tuple[str, str]:
        return nucleotides[at].element, class_attribute(classes, nucleotides[at].position)

    for (element, css), group in groupby(range(len(nucleotides)), key):
        stretch = list(group)
        left, right = xs[stretch[0]], xs[stretch[-1] + 1]
        yield (
            f'<rect x="{left:.2f}" width="{right - left:.2f}" height="{_BAR}" '
            f'fill="{color[element]}"{css}><title>{escape(visible(element))}</title></rect>'
        )
    if errors := [at for at, it in enumerate(nucleotides) if it.mark != MATCHED]:
        ticks = "".join(f"M{(xs[at] + xs[at + 1]) / 2:.1f} {_BAR + 1}v6" for at in errors)
        yield f'<path d="{ticks}" stroke="{ERROR_COLOR}"/>'


def _ruler(length: int) -> Iterator[str]:
    steps = (digit * 10**power for power in range(12) for digit in (1, 2, 5))
    step = next(step for step in steps if length <= _MOST_TICKS * step)
    for position in range(step, length + 1, step):
        x = _SIDE + _WIDTH * (position - 0.5) / length
        yield f'<path d="M{x:.1f} {_BAR}v10" stroke="{FAINT}"/>'
        yield text(f"{position:,}", complex(x, _BAR + 19), FAINT)
