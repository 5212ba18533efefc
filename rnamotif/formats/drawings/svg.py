"""Secondary-structure drawings as SVG, with no style sheet, script or font to fetch."""

from collections import defaultdict
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from rnamotif.formats.drawings.arcs import arc_figure
from rnamotif.formats.drawings.geometry import MARGIN
from rnamotif.formats.drawings.nucleotides import (
    Nucleotide,
    colors,
    hit_nucleotides,
    motif_nucleotides,
)
from rnamotif.formats.drawings.shapes import FAINT, INK, Classes, Figure
from rnamotif.formats.drawings.structure import structure_figure
from rnamotif.formats.drawings.wording import length_range, visible
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Helix, Motif, Multiplex, Spacer

MOST_LETTERS = 1200
"""More would be too small to read on a screen or a page, so they are drawn as arcs."""
_MOST_NAMED = 30
"""With more elements than this, only those that pair have a label."""
_FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"


class Drawing(NamedTuple):
    svg: str
    """An element for a page."""
    width: float


def draw_hit(hit: Hit) -> Drawing:
    nucleotides = hit_nucleotides(hit)
    notes = {at: f"{it.hidden} nt" for at, it in enumerate(nucleotides) if it.hidden}
    figure = _figure(nucleotides, hit.model, notes, {})
    return Drawing(_svg(*figure), figure.size.real)


def draw_motif(motif: Motif, classes: Classes | None = None) -> Drawing:
    """Without a heading. `classes` gives a position, or a pair of them, a CSS class.

    Positions count from 0 along the motif's strings and strands, and leave out its spacers. In a
    learned motif they are those of its `Consensus`.
    """
    figure = _motif_figure(motif, classes or {})
    return Drawing(_svg(*figure), figure.size.real)


def draw_motifs(motifs: Sequence[Motif]) -> str:
    """A whole SVG file, with the motifs one below the other."""
    parts, width, top = [], 0.0, 0.0
    for motif in motifs:
        figure, size = _motif_figure(motif, {})
        facts = f"{length_range(*motif.extent)} nt"
        facts += "" if motif.max_cost is None else f", max-cost {motif.max_cost}"
        lines = [visible(motif.description)[:100], facts][not motif.description :]
        parts.append(_heading(visible(motif.name), lines, top))
        top += 36 + 18 * len(lines)
        needed = max(
            size.real, *(7 * len(x) + 2 * MARGIN for x in lines), 11 * len(motif.name) + 28
        )
        parts.append(
            f'<g transform="translate({(needed - size.real) / 2:.0f} {top:.0f})">{figure}</g>'
        )
        width, top = max(width, needed), top + size.imag
    paper = '<rect width="100%" height="100%" fill="#fff"/>'
    return _svg("\n".join([paper, *parts]), complex(width, top)) + "\n"


def _svg(content: str, size: complex) -> str:
    width, height = round(size.real), round(size.imag)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{_FONT}" role="img">{content}</svg>'
    )


def _heading(name: str, lines: list[str], top: float) -> str:
    title = f'<text x="{MARGIN}" y="{top + 28:.0f}" font-size="18" font-weight="600" fill="{INK}">'
    return f"{title}{escape(name)}</text>" + "".join(
        f'<text x="{MARGIN}" y="{top + 48 + 18 * row:.0f}" font-size="12" fill="{FAINT}">'
        f"{escape(line)}</text>"
        for row, line in enumerate(lines)
    )


def _element_notes(motif: Motif, nucleotides: list[Nucleotide]) -> dict[int, str]:
    """Each element's name and lengths, by the nucleotide in the middle of its first strand."""
    notes, places = {}, defaultdict(list)
    for index, nucleotide in enumerate(nucleotides):
        places[nucleotide.element].append(index)
    for element in motif.elements:
        if len(motif.elements) > _MOST_NAMED and not isinstance(element, Helix | Multiplex):
            continue
        own = places[element.name]
        note = visible(element.name)
        own = own[: len(own) // (len(motif.boundaries[element.name]) // 2)]
        if (
            isinstance(element, Helix | Multiplex | Spacer)
            and element.length.low < element.length.high
        ):
            note += f" {length_range(element.length.low, element.length.high)}"
        if own:
            notes[own[len(own) // 2]] = note
    return notes


def _motif_figure(motif: Motif, classes: Classes) -> Figure:
    nucleotides = motif_nucleotides(motif)
    return _figure(nucleotides, motif, _element_notes(motif, nucleotides), classes)


def _figure(
    nucleotides: list[Nucleotide], motif: Motif, notes: dict[int, str], classes: Classes
) -> Figure:
    color = colors(motif)
    is_small = len(nucleotides) <= MOST_LETTERS
    figure = structure_figure(nucleotides, color, notes, classes) if is_small else None
    return figure or arc_figure(nucleotides, color, classes)
