"""One self-contained page: an overview by motif, a map, each motif's best hits drawn, and a table.

Every hit is counted, but only the cheapest are kept, so memory and page size are bounded.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from importlib.resources import files
from itertools import repeat
from operator import attrgetter

from rnamotif import __version__
from rnamotif.formats.drawings.histogram import draw_histogram
from rnamotif.formats.drawings.svg import Drawing, draw_hit
from rnamotif.formats.drawings.wording import costly_parts, pairing_lines
from rnamotif.formats.hits.genome_map import GenomeMap
from rnamotif.formats.hits.markup import counted, head, table, text
from rnamotif.formats.hits.style import MISSING_BITS, Style
from rnamotif.motif.features.ontology import is_family
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

ROWS = 2000
DRAWINGS = 24
"""Like ROWS, shared evenly by the motifs that have hits, with at least one each."""
SECTIONS = 300
"""The motifs that are drawn: those with the most hits."""
UNFOLDED = 6
"""With more motifs than this, they are counted in the heading, and their sections are folded."""

_LEAST_SCALE = 0.65
"""Letters shrink no further than this. A drawing that is still too large scrolls."""
_TITLES = {
    "evalue": "E-value",
    "energy": "kcal/mol",
    "bits": "Bits",
    "score": "Score",
    "distance": "Distance",
}
_CAPTIONS = {
    "evalue": ", E&nbsp;=&nbsp;{}",
    "energy": ", {}&nbsp;kcal/mol",
    "bits": ", {}&nbsp;bits",
    "score": ", score {}",
}


@dataclass
class _Summary:
    motif: Motif
    counts: Counter[int] = field(default_factory=Counter)
    best: list[Hit] = field(default_factory=list)

    def trim(self, size: int) -> None:
        """The sort is stable, so hits of one cost stay in input order."""
        self.best.sort(key=attrgetter("cost"))
        del self.best[size:]


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    genome_map = GenomeMap()
    found = _summarise(batches, style, genome_map)
    if "bits" not in style.extras and any(it.best[0].bits is not None for it in found):
        style = style._replace(extras=(*style.extras, "bits"))
    shown = {name for it in found for hit in it.best for name in hit.details} - {*style.extras}
    sites = dict.fromkeys(label.name for it in found for label in it.motif.target_labels)
    details = (it for it in ("partial", "isotype", "target", *sites) if it in shown)
    style = style._replace(extras=(*style.extras, *details))
    script = files(__package__).joinpath("report.js").read_text("utf-8")
    total = sum(summary.counts.total() for summary in found)
    if len(style.motifs) > UNFOLDED:
        names = f"{len(found):,} of {len(style.motifs):,} motifs"
    else:
        names = text(", ".join(motif.name for motif in style.motifs))
    yield (
        f"<!DOCTYPE html>\n{head(names, script)}"
        f'<header><p class="brand">rnamotif {__version__}</p>'
        f"<h1>{counted(total, 'hit')} <span>for {names}</span></h1></header>\n"
    )
    if found:
        fullest = sorted(found, key=lambda summary: -summary.counts.total())
        numbers = {summary.motif.name: n for n, summary in enumerate(fullest[:SECTIONS])}
        if len(found) > 1 or is_family(found[0].motif):
            yield _overview(fullest, numbers)
        yield genome_map.section(style.lengths)
        yield from _sections([x for x in found if x.motif.name in numbers], numbers, style)
        yield _table([hit for summary in found for hit in summary.best], total, style)
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def _summarise(batches: Iterable[list[Hit]], style: Style, genome_map: GenomeMap) -> list[_Summary]:
    summaries: dict[str, _Summary] = {}
    for batch in batches:
        for hit in batch:
            if hit.motif not in summaries:
                summaries[hit.motif] = _Summary(motif=hit.model)
            summary = summaries[hit.motif]
            summary.counts[hit.cost] += 1
            summary.best.append(hit)
            genome_map.add(hit)
            if len(summary.best) > 2 * (quota := max(ROWS // len(summaries), 1)):
                summary.trim(quota)
    for summary in summaries.values():
        summary.trim(max(ROWS // len(summaries), 1))
    return [summaries[name] for name in sorted(summaries, key=style.rank_of)]


def _overview(found: list[_Summary], numbers: dict[str, int]) -> str:
    has_families = any(is_family(summary.motif) for summary in found)
    has_bits = any(summary.best[0].bits is not None for summary in found)
    titles = ["Family", "Accession", "Type"] if has_families else ["Motif"]
    columns = [(title, "text") for title in (*titles, "Description")]
    columns += [(title, "number") for title in ("Hits", "Lowest cost", *["Bits"] * has_bits)]
    rows = []
    for summary in found:
        motif, best = summary.motif, summary.best[0]
        name = text(motif.name)
        if motif.name in numbers:
            name = f'<a href="#motif-{numbers[motif.name]}">{name}</a>'
        facts = [text(motif.accession), text(motif.rna_type)] * has_families
        bits = [MISSING_BITS if best.bits is None else f"{best.bits:.1f}"] * has_bits
        rows.append(
            f"<tr>{''.join(f'<td>{cell}</td>' for cell in (name, *facts))}"
            f'<td class="name">{text(motif.description)}</td>'
            + "".join(
                f'<td class="number">{cell}</td>'
                for cell in (summary.counts.total(), best.cost, *bits)
            )
            + "</tr>\n"
        )
    note = "Click a name for its drawings, or a heading to sort."
    if len(numbers) < len(found):
        note = f"<b>Only the {len(numbers):,} motifs with the most hits are drawn.</b> {note}"
    return (
        f'<section class="overview">\n<h2>Overview</h2>\n<p class="note">{note}</p>\n'
        f"{table(columns, rows)}</section>\n"
    )


def _sections(found: list[_Summary], numbers: dict[str, int], style: Style) -> Iterator[str]:
    is_folded = len(found) > UNFOLDED
    if is_folded:
        yield "<h2>Drawings</h2>\n"
    for summary in found:
        motif = summary.motif
        title = f"{text(motif.name)} <span>{text(motif.description)}</span>"
        body = _section(summary, max(DRAWINGS // len(found), 1), style)
        anchor = f'id="motif-{numbers[motif.name]}"'
        if is_folded:
            heading = f"<summary><h3>{title}</h3></summary>"
            yield f"<details>{heading}\n<div {anchor}>{body}</div></details>\n"
        else:
            yield f"<section {anchor}>\n<h2>{title}</h2>\n{body}</section>\n"


def _section(summary: _Summary, drawings: int, style: Style) -> str:
    drawn, total = summary.best[:drawings], summary.counts.total()
    which = (
        "Every hit"
        if len(drawn) == total
        else f"The {len(drawn)} cheapest of {counted(total, 'hit')}"
    )
    pictures = list(map(draw_hit, drawn))
    width = round(max(picture.width for picture in pictures) * _LEAST_SCALE) + 34
    cards = "".join(map(_card, drawn, pictures, repeat(style)))
    return (
        f'<div class="histogram">{draw_histogram(summary.counts)}</div>\n'
        f'<p class="note">{which}, coloured by element. <i class="error"></i> marks a mismatch, '
        "mispair, insertion or bulge. Point at a nucleotide for its element.</p>\n"
        f'<div class="cards" style="--card: {width}px">\n{cards}</div>\n'
    )


def _card(hit: Hit, drawing: Drawing, style: Style) -> str:
    values = "".join(_CAPTIONS[name].format(text(value)) for name, value in style.numbers(hit))
    values += f", cut at {text(hit.partial)}" * bool(hit.partial)
    values += f"<br>{text(hit.neighbourhood)}" if hit.gene else ""
    costs = text(", ".join(f"{name} {cost}" for name, cost in costly_parts(hit)))
    return (
        f'<figure><figcaption><b class="cost">cost {hit.cost}</b><b>{text(hit.seq_id)}</b>'
        f"<br>{hit.start:,}&ndash;{hit.end:,} ({hit.strand}){values}</figcaption>"
        f'<div class="drawing" style="--least: {drawing.width * _LEAST_SCALE:.0f}px">'
        f'{drawing.svg}</div>{_pairing(hit)}<p class="note">{costs}</p></figure>\n'
    )


def _pairing(hit: Hit) -> str:
    lines = "\n".join(map(text, pairing_lines(hit)))
    return lines and f"<pre>{lines}</pre>"


def _table(hits: list[Hit], total: int, style: Style) -> str:
    columns = [("Record", "text"), ("Start", "number"), ("End", "number"), ("Strand", "text")]
    columns += [("Motif", "text"), ("Cost", "number")]
    columns += [
        (_TITLES[it], "number") if it in _TITLES else (it.capitalize(), "text")
        for it in style.extras
    ]
    columns += [("Sequence and structure", "text")]
    note = "Click a heading to sort."
    if len(hits) < total:
        note = (
            f"<b>Only the cheapest {len(hits):,} of {counted(total, 'hit')} are listed.</b> "
            f"Use <code>--format tsv</code> for them all. {note}"
        )
    rows = (_row(hit, style) for hit in hits)
    return (
        f'<section>\n<h2>Hits</h2>\n<p class="note">{note}</p>\n{table(columns, rows)}</section>\n'
    )


def _row(hit: Hit, style: Style) -> str:
    values = "".join(
        f'<td class="{"number" if name in _TITLES else "text"}">{text(value)}</td>'
        for name, value in style.values(hit)
    )
    return (
        f'<tr><td class="name" title="{text(hit.description)}">{text(hit.seq_id)}</td>'
        f'<td class="number">{hit.start}</td><td class="number">{hit.end}</td>'
        f'<td>{hit.strand}</td><td>{text(hit.motif)}</td><td class="number">{hit.cost}</td>'
        f"{values}<td><pre>{text(hit.sequence)}\n{text(hit.structure)}</pre>{_pairing(hit)}</td></tr>\n"
    )
