"""For reading in a terminal: sequence over structure, coloured by element, errors marked."""

from collections.abc import Iterable, Iterator
from itertools import cycle
from operator import itemgetter

from rnamotif.formats.drawings.wording import costly_parts, legend, pairing_lines, visible
from rnamotif.formats.hits.style import Style
from rnamotif.motif.hit import MATCHED, Hit
from rnamotif.motif.model import Duplex, Helix, Motif, Multiplex, String

WIDTH = 96
_INDENT = "  "
_DETAILS = "partial", "isotype", "transcript", "blocks"

_BOLD, _DIM, _ERROR = "1", "2", "1;31"
_HELIX_COLORS = ("34", "32", "35", "36", "94", "92", "95", "96")
_STRING_COLORS = ("33", "93")


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    for batch in batches:
        yield "".join(format_hit(hit, style) + "\n" for hit in batch)


def format_hit(hit: Hit, style: Style) -> str:
    def paint(text: str, color: str) -> str:
        return f"\x1b[{color}m{text}\x1b[0m" if style.color and text else text

    colors = _colors(hit.model)
    place = f"{visible(hit.seq_id)}:{hit.start}-{hit.end}({hit.strand})"
    places = {f"{name}_at" for name in hit.reported}
    said = [
        *style.numbers(hit),
        *(it for it in hit.details.items() if it[0] in _DETAILS or it[0] in places),
        *(hit.partner.sites.items() if hit.partner else ()),
    ]
    values = "".join(f"  {name.removesuffix('_at')} {visible(text)}" for name, text in said)
    values += f"  {hit.neighbourhood}" if hit.gene else ""
    lines = [f"{paint(place, _BOLD)}  {visible(hit.motif)}  cost {hit.cost}{values}"]
    for start in range(0, len(hit.sequence), WIDTH):
        edges = [min(max(edge, start), start + WIDTH) for edge in hit.boundaries]
        parts = list(zip(hit.model.parts, edges, edges[1:], strict=False))
        for text in hit.sequence, hit.structure:
            pieces = (paint(text[left:right], colors[part.name]) for part, left, right in parts)
            lines.append(_INDENT + "".join(pieces))
        if marks := hit.shown_marks[start : start + WIDTH].replace(MATCHED, " ").rstrip():
            lines.append(_INDENT + paint(marks, _ERROR))
    lines += (_INDENT + line for line in pairing_lines(hit))
    costs = [(f"{visible(x)} {cost}", colors.get(x, _DIM)) for x, cost in costly_parts(hit)]
    items = [(", ", *each) for each in costs] + [("    ", "  ".join(legend(hit.shown_marks)), _DIM)]
    room = 0
    for gap, text, color in filter(itemgetter(1), items):
        if len(gap + text) < room:
            lines[-1] += gap + paint(text, color)
            room -= len(gap + text)
        else:
            lines.append(_INDENT + paint(text, color))
            room = WIDTH - len(text)
    return "\n".join(lines) + "\n"


def _colors(motif: Motif) -> dict[str, str]:
    paired = cycle(_HELIX_COLORS)
    palettes = {Helix: paired, Duplex: paired, Multiplex: paired, String: cycle(_STRING_COLORS)}
    return {
        element.name: next(palettes[type(element)]) if type(element) in palettes else _DIM
        for element in motif.elements
    }
