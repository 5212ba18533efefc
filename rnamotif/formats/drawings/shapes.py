"""What both kinds of picture are made of."""

from collections.abc import Mapping
from html import escape
from typing import Any, NamedTuple

ERROR_COLOR = "#d92d20"
INK, FAINT, BACKBONE = "#1d2433", "#667085", "#c5cad3"

Classes = Mapping[Any, str]
"""CSS classes, by position (an int) and by pair of positions (a tuple, the 5' one first)."""


class Figure(NamedTuple):
    shapes: str
    """From the origin."""
    size: complex


def text(words: str, centre: complex, color: str) -> str:
    place = f'x="{centre.real:.1f}" y="{centre.imag + 4:.1f}"'
    return f'<text {place} fill="{color}">{escape(words)}</text>'


def class_attribute(classes: Classes, *positions: int | None) -> str:
    """For a nucleotide's position, or the two of a pair. Most have none."""
    name = classes.get(positions if positions[1:] else positions[0])
    return f' class="{escape(name)}"' if name else ""


def tint(color: str) -> str:
    return "#" + bytes(255 - (255 - channel) // 5 for channel in bytes.fromhex(color[1:])).hex()
