"""The usual picture of a secondary structure: every letter, in stems and loops."""

from html import escape

from rnamotif.formats.drawings.coordinates import coordinates
from rnamotif.formats.drawings.dot_bracket import base_pairs, crossing_pairs
from rnamotif.formats.drawings.geometry import (
    RADIUS,
    STEP,
    Label,
    along,
    arcs_between,
    bounds,
    placed_labels,
)
from rnamotif.formats.drawings.nucleotides import Nucleotide, tied_pairs
from rnamotif.formats.drawings.shapes import (
    BACKBONE,
    ERROR_COLOR,
    FAINT,
    INK,
    Classes,
    Figure,
    class_attribute,
    text,
    tint,
)
from rnamotif.formats.drawings.wording import MARK_NAMES, visible
from rnamotif.motif.hit import MATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED


def structure_figure(
    nucleotides: list[Nucleotide], color: dict[str, str], notes: dict[int, str], classes: Classes
) -> Figure | None:
    """`notes` are written beside their nucleotides. None if the arms cannot be kept apart."""
    structure = "".join(nucleotide.symbol for nucleotide in nucleotides)
    nested, crossing = base_pairs(structure), crossing_pairs(structure)
    if not (chain := coordinates(len(nucleotides), nested)):
        return None
    points, backbone = (STEP * chain.letters).tolist(), (STEP * chain.points).tolist()
    arcs, ties = arcs_between(points, crossing), tied_pairs(nucleotides)
    tie_arcs = arcs_between(points, [(i, j) for i, j, _ in ties])
    curves = [point for arc in (*arcs, *tie_arcs) for point in along(arc)]
    wanted = [Label("5\N{PRIME}", FAINT, points[0]), Label("3\N{PRIME}", FAINT, points[-1])]
    wanted += [
        Label(note, color[nucleotides[at].element], points[at]) for at, note in notes.items()
    ]
    labels = placed_labels(wanted, backbone, curves)
    boxes = [(point, RADIUS * (1 + 1j)) for point in backbone]
    boxes += [(label.centre, label.reach) for label in labels]
    low, high = bounds(boxes + [(point, 0j) for point in curves])

    def bond(path: list[complex], i: int, j: int) -> str:
        css = class_attribute(classes, nucleotides[i].position, nucleotides[j].position)
        return _bond(path, nucleotides[i], color[nucleotides[i].element], css)

    line = " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in backbone)
    shapes = [
        f'<g transform="translate({-low.real:.1f} {-low.imag:.1f})" text-anchor="middle" '
        'font-size="11" font-weight="600">',
        f'<polyline points="{line}" fill="none" stroke="{BACKBONE}" stroke-width="2"/>',
        *(bond([points[i], points[j]], i, j) for i, j in nested),
        *(bond(arc, i, j) for (i, j), arc in zip(crossing, arcs, strict=True)),
        *(
            bond(arc, i, j) if tie.multiplex else _site_bond(arc)
            for (i, j, tie), arc in zip(ties, tie_arcs, strict=True)
        ),
        *(
            _nucleotide(it, point, color[it.element], class_attribute(classes, it.position))
            for it, point in zip(nucleotides, points, strict=True)
        ),
        *(text(label.text, label.centre, label.color) for label in labels),
        "</g>",
    ]
    return Figure("".join(shapes), high - low)


def _bond(path: list[complex], nucleotide: Nucleotide, color: str, css: str) -> str:
    """`path` is a line's two ends, or the four points of a curve."""
    look = f'stroke="{color}" stroke-width="2"'
    if nucleotide.mark in (MISPAIRED, MISMATCHED_AND_MISPAIRED):
        look = f'stroke="{ERROR_COLOR}" stroke-width="1.5" stroke-dasharray="2 2"'
    elif nucleotide.optional:
        look += ' stroke-dasharray="2 2"'
    start, *rest = (f"{point.real:.1f} {point.imag:.1f}" for point in path)
    if len(rest) == 1:
        return f'<path d="M{start}L{rest[0]}" {look}{css}/>'
    return f'<path d="M{start}C{" ".join(rest)}" {look}{css} fill="none" opacity=".55"/>'


def _site_bond(curve: list[complex]) -> str:
    start, *rest = (f"{point.real:.1f} {point.imag:.1f}" for point in curve)
    look = f'stroke="{INK}" stroke-width="1.5" stroke-dasharray="5 3" fill="none"'
    return f'<path d="M{start}C{" ".join(rest)}" {look}><title>site</title></path>'


def _nucleotide(nucleotide: Nucleotide, centre: complex, color: str, css: str) -> str:
    fill, ink, outline = tint(color), INK, f'stroke="{color}"'
    title = visible(nucleotide.element)
    if nucleotide.mark != MATCHED:
        fill, ink, outline = ERROR_COLOR, "#fff", f'stroke="{ERROR_COLOR}"'
        title += f": {MARK_NAMES[nucleotide.mark]}"
    elif nucleotide.optional or nucleotide.hidden:
        fill, outline = "#fff", outline + ' stroke-dasharray="2 2"'
    return (
        f"<g{css}><title>{escape(title)}</title>"
        f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{RADIUS}" '
        f'fill="{fill}" {outline}/>'
        f"{text(nucleotide.letter, centre, ink) if nucleotide.letter != 'N' else ''}</g>"
    )
