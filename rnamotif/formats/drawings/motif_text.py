"""A motif as it was understood, in text."""

from rnamotif.descriptors import settings
from rnamotif.descriptors.labels import label_line
from rnamotif.descriptors.multiplexes import site_line
from rnamotif.descriptors.writer import element_line, span_line
from rnamotif.formats.drawings.nucleotides import motif_nucleotides
from rnamotif.formats.drawings.wording import length_range, visible
from rnamotif.motif.duplex import JUNCTION, joined
from rnamotif.motif.model import Close, Element, Helix, Motif, Multiplex, Strand, String

_WIDTH = 96
_DEEPEST = 12


def outline(motif: Motif, chance: str) -> str:
    bound = "none: only the hard limits apply" if motif.max_cost is None else motif.max_cost
    lines = [
        f"{motif.name}  {motif.description}".rstrip(),
        f"length    {length_range(*motif.extent)} nt",
        f"max-cost  {bound}",
        f"expect    {chance}",
        *("{:9} {}".format(*line.split(" ", 1)) for line in settings.lines(motif)),
        "",
        *_typical_instance(motif),
        *_elements(joined(motif)),
    ]
    return "".join(f"{visible(line)}\n" for line in lines)


def _typical_instance(motif: Motif) -> list[str]:
    """Letters over brackets, with optional positions in lower case."""
    nucleotides = motif_nucleotides(motif)
    letters = "".join(
        f"[{nucleotide.hidden}]"
        if nucleotide.hidden
        else nucleotide.letter.lower()
        if nucleotide.optional
        else nucleotide.letter
        for nucleotide in nucleotides
    )
    symbols = "".join(
        nucleotide.symbol * (len(f"[{nucleotide.hidden}]") if nucleotide.hidden else 1)
        for nucleotide in nucleotides
    )
    starts = range(0, len(letters), _WIDTH)
    return [text[start : start + _WIDTH] for start in starts for text in (letters, symbols, "")]


def _elements(motif: Motif) -> list[str]:
    rows, depth = [("nt", "element")], 0
    for part in motif.parts:
        if part.name == JUNCTION:
            rows.append(("", "target"))
            continue
        depth -= isinstance(part, Close) and not part.helix.is_duplex
        if isinstance(part, Close | Strand):
            line = f"{'close' if isinstance(part, Close) else 'strand'} {part.name}"
        else:
            line = _element(part, motif.band)
        rows.append((length_range(*part.extent), "  " * min(depth, _DEEPEST) + line))
        depth += isinstance(part, Helix) and not part.is_duplex
    rows += [("", span_line(span)) for span in motif.spans]
    rows += [("", site_line(site)) for site in motif.sites]
    rows += [("", label_line(label)) for label in motif.labels]
    width = max(len(lengths) for lengths, _ in rows)
    return [f"{lengths:>{width}}  {line}" for lengths, line in rows]


def _element(element: Element, band: int | None) -> str:
    priced = 0
    if isinstance(element, String | Helix):
        positions = element.letters if isinstance(element, String) else element.columns
        priced = sum(bool(position.costs) for position in positions)
    elif isinstance(element, Multiplex):
        priced = sum(map(bool, element.costs))
    note = f"  # costs at {priced} position{'s' * (priced > 1)}" if priced else ""
    return element_line(element, band) + note
