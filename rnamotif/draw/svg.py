"""Secondary-structure drawings as SVG, with no style sheet, script or font to fetch."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from rnamotif.draw.coordinates import coordinates
from rnamotif.draw.dot_bracket import base_pairs, crossing_pairs
from rnamotif.draw.geometry import (
    MARGIN,
    RADIUS,
    STEP,
    Label,
    along,
    arcs_between,
    bounds,
    place_label,
)
from rnamotif.draw.nucleotides import (
    Nucleotide,
    colors,
    hit_nucleotides,
    motif_nucleotides,
    tied_pairs,
)
from rnamotif.draw.wording import MARK_NAMES, length_range, visible
from rnamotif.hit import MATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit
from rnamotif.motif.model import Helix, Motif, Multiplex, Spacer

ERROR_COLOR = "#d92d20"
_INK, _FAINT, _BACKBONE = "#1d2433", "#667085", "#c5cad3"
_FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"


class Drawing(NamedTuple):
    svg: str
    """An element for a page."""
    width: float


def draw_hit(hit: Hit) -> Drawing:
    nucleotides = hit_nucleotides(hit)
    notes = {
        i: f"{nucleotide.hidden} nt"
        for i, nucleotide in enumerate(nucleotides)
        if nucleotide.hidden
    }
    figure, size = _figure(nucleotides, hit.model, notes)
    return Drawing(_svg(figure, size), size.real)


def draw_motifs(motifs: Sequence[Motif]) -> str:
    """A whole SVG file, with the motifs one below the other."""
    parts, width, top = [], 0.0, 0.0
    for motif in motifs:
        nucleotides = motif_nucleotides(motif)
        figure, size = _figure(nucleotides, motif, _element_notes(motif, nucleotides))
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
    title = f'<text x="{MARGIN}" y="{top + 28:.0f}" font-size="18" font-weight="600" fill="{_INK}">'
    return f"{title}{escape(name)}</text>" + "".join(
        f'<text x="{MARGIN}" y="{top + 48 + 18 * row:.0f}" font-size="12" fill="{_FAINT}">'
        f"{escape(line)}</text>"
        for row, line in enumerate(lines)
    )


def _element_notes(motif: Motif, nucleotides: list[Nucleotide]) -> dict[int, str]:
    """Each element's name and lengths, by the nucleotide in the middle of its first strand."""
    notes = {}
    for element in motif.elements:
        own = [
            index
            for index, nucleotide in enumerate(nucleotides)
            if nucleotide.element == element.name
        ]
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


def _figure(
    nucleotides: list[Nucleotide], motif: Motif, notes: dict[int, str]
) -> tuple[str, complex]:
    """The drawing, from the origin, and its size. `notes` are written beside their nucleotides."""
    structure = "".join(nucleotide.symbol for nucleotide in nucleotides)
    nested, color = base_pairs(structure), colors(motif)
    points = [point * STEP for point in coordinates(len(nucleotides), nested)]
    crossing = crossing_pairs(structure)
    arcs = {i: arc for (i, _), arc in zip(crossing, arcs_between(points, crossing), strict=True)}
    ties = tied_pairs(nucleotides)
    tie_arcs = arcs_between(points, [(i, j) for i, j, _ in ties])
    curves = [point for arc in (*arcs.values(), *tie_arcs) for point in along(arc)]
    labels: list[Label] = []
    wanted = [(0, "5\N{PRIME}", _FAINT), (len(nucleotides) - 1, "3\N{PRIME}", _FAINT)]
    wanted += [(index, text, color[nucleotides[index].element]) for index, text in notes.items()]
    for index, text, ink in wanted:
        labels.append(place_label(Label(text, ink, points[index]), points + curves, labels))
    boxes = [(point, RADIUS * (1 + 1j)) for point in points]
    boxes += [(label.centre, label.reach) for label in labels]
    low, high = bounds(boxes + [(point, 0j) for point in curves])
    backbone = " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)
    shapes = [
        f'<g transform="translate({-low.real:.1f} {-low.imag:.1f})" text-anchor="middle" '
        'font-size="11" font-weight="600">',
        f'<polyline points="{backbone}" fill="none" stroke="{_BACKBONE}" stroke-width="2"/>',
        *(_bond([points[i], points[j]], nucleotides[i], color) for i, j in nested),
        *(_bond(arc, nucleotides[i], color) for i, arc in arcs.items()),
        *(
            _bond(arc, nucleotides[i], color) if tie.multiplex else _site_bond(arc)
            for (i, _, tie), arc in zip(ties, tie_arcs, strict=True)
        ),
        *(
            _nucleotide(b, point, color[b.element])
            for b, point in zip(nucleotides, points, strict=True)
        ),
        *(_text(label.text, label.centre, label.color) for label in labels),
        "</g>",
    ]
    return "".join(shapes), high - low


def _bond(path: list[complex], nucleotide: Nucleotide, color: dict[str, str]) -> str:
    """`path` is a line's two ends, or the four points of a curve."""
    look = f'stroke="{color[nucleotide.element]}" stroke-width="2"'
    if nucleotide.mark in (MISPAIRED, MISMATCHED_AND_MISPAIRED):
        look = f'stroke="{ERROR_COLOR}" stroke-width="1.5" stroke-dasharray="2 2"'
    elif nucleotide.optional:
        look += ' stroke-dasharray="2 2"'
    start, *rest = (f"{point.real:.1f} {point.imag:.1f}" for point in path)
    if len(rest) == 1:
        return f'<path d="M{start}L{rest[0]}" {look}/>'
    return f'<path d="M{start}C{" ".join(rest)}" {look} fill="none" opacity=".55"/>'


def _site_bond(curve: list[complex]) -> str:
    start, *rest = (f"{point.real:.1f} {point.imag:.1f}" for point in curve)
    look = f'stroke="{_INK}" stroke-width="1.5" stroke-dasharray="5 3" fill="none"'
    return f'<path d="M{start}C{" ".join(rest)}" {look}><title>site</title></path>'


def _nucleotide(nucleotide: Nucleotide, centre: complex, color: str) -> str:
    fill, ink, outline = _tint(color), _INK, f'stroke="{color}"'
    title = visible(nucleotide.element)
    if nucleotide.mark != MATCHED:
        fill, ink, outline = ERROR_COLOR, "#fff", f'stroke="{ERROR_COLOR}"'
        title += f": {MARK_NAMES[nucleotide.mark]}"
    elif nucleotide.optional or nucleotide.hidden:
        fill, outline = "#fff", outline + ' stroke-dasharray="2 2"'
    return (
        f'<g><title>{escape(title)}</title><circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" '
        f'r="{RADIUS}" fill="{fill}" {outline}/>'
        f"{_text(nucleotide.letter, centre, ink) if nucleotide.letter != 'N' else ''}</g>"
    )


def _text(text: str, centre: complex, color: str) -> str:
    place = f'x="{centre.real:.1f}" y="{centre.imag + 4:.1f}"'
    return f'<text {place} fill="{color}">{escape(text)}</text>'


def _tint(color: str) -> str:
    return "#" + bytes(255 - (255 - channel) // 5 for channel in bytes.fromhex(color[1:])).hex()
