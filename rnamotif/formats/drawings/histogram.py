"""Hits by cost, as SVG bars."""

from collections import Counter
from collections.abc import Mapping
from math import log1p

from rnamotif.formats.drawings.wording import length_range

_WIDTH, _HEIGHT = 1200, 200
_TOP, _BOTTOM = 34, 160
_MOST_BARS = 40
_WIDEST_BAR = 90
_LINEAR_UP_TO = 100
"""Past this ratio of the tallest bar to the shortest, heights are logarithmic."""


def draw_histogram(counts: Mapping[int, int]) -> str:
    lowest, highest = min(counts), max(counts)
    size = (highest - lowest) // _MOST_BARS + 1
    bins: Counter[int] = Counter()
    for cost, count in counts.items():
        bins[(cost - lowest) // size] += count
    tallest, bars = max(bins.values()), max(bins) + 1
    logarithmic = tallest > _LINEAR_UP_TO * min(bins.values())
    width = min(_WIDTH / bars, _WIDEST_BAR)
    shapes = []
    for index in range(bars):
        count, first = bins[index], lowest + index * size
        share = log1p(count) / log1p(tallest) if logarithmic else count / tallest
        height = max(share * (_BOTTOM - _TOP), 2 * bool(count))
        middle = (_WIDTH - bars * width) / 2 + (index + 0.5) * width
        shapes.append(
            f'<rect x="{middle - 0.42 * width:.1f}" y="{_BOTTOM - height:.1f}" rx="2" '
            f'width="{0.84 * width:.1f}" height="{height:.1f}" fill="#2f6fd6">'
            f"<title>cost {length_range(first, first + size - 1)}: {count:,}</title></rect>"
            f'<text x="{middle:.1f}" y="{_BOTTOM - height - 5:.1f}">{_brief(count)}</text>'
            f'<text x="{middle:.1f}" y="{_BOTTOM + 16}" fill="#1d2433">{first}</text>'
        )
    axis = "cost" if size == 1 else f"cost, in steps of {size}"
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="Hits by cost" '
        'font-size="12" text-anchor="middle" fill="#667085">'
        f'<text y="12" text-anchor="start">Hits{" (logarithmic scale)" * logarithmic}</text>'
        f'<path d="M0 {_BOTTOM}H{_WIDTH}" stroke="#c5cad3"/>{"".join(shapes)}'
        f'<text x="{_WIDTH // 2}" y="{_HEIGHT - 4}">{axis}</text></svg>'
    )


def _brief(count: int) -> str:
    for unit, letter in (10**9, "G"), (10**6, "M"), (10**3, "k"):
        if count >= 10 * unit:
            return f"{count // unit}{letter}"
    return str(count or "")
