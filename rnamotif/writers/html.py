"""One self-contained page: for each motif a cost histogram and its best hits drawn, then a table.

Every hit is counted, but only the cheapest are kept, so memory and page size are bounded.
"""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from importlib.resources import files
from itertools import repeat
from operator import attrgetter

from rnamotif import __version__
from rnamotif.draw.histogram import draw_histogram
from rnamotif.draw.nucleotides import ELLIPSIS
from rnamotif.draw.svg import Drawing, draw_hit
from rnamotif.draw.wording import costly_parts, visible
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.writers.style import Style

ROWS = 2000
DRAWINGS = 24
"""Like ROWS, shared evenly by the motifs that have hits, with at least one each."""

_LONGEST_TEXT = 200
_LONGEST_DRAWN = 2000
"""Paired nucleotides. Long unpaired runs are shortened, so they do not count."""
_TITLES = {"evalue": "E-value", "energy": "kcal/mol"}
_CAPTIONS = {"evalue": ", E&nbsp;=&nbsp;{}", "energy": ", {}&nbsp;kcal/mol"}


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
    found = _summarise(batches, style)
    assets = files(__package__)
    script = assets.joinpath("report.js").read_text("utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    total = sum(summary.counts.total() for summary in found)
    names = _text(", ".join(motif.name for motif in style.motifs))
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>rnamotif: {names}</title>\n"
        f"<style>\n{assets.joinpath('report.css').read_text('utf-8')}</style>\n</head>\n<body>\n"
        f'<header><p class="brand">rnamotif {__version__}</p>'
        f"<h1>{_hits(total)} <span>for {names}</span></h1></header>\n"
    )
    for summary in found:
        yield _section(summary, max(DRAWINGS // len(found), 1), style)
    if found:
        yield _table([hit for summary in found for hit in summary.best], total, style)
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def _summarise(batches: Iterable[list[Hit]], style: Style) -> list[_Summary]:
    summaries: dict[str, _Summary] = {}
    for batch in batches:
        for hit in batch:
            if hit.motif not in summaries:
                summaries[hit.motif] = _Summary(hit.model)
            summary = summaries[hit.motif]
            summary.counts[hit.cost] += 1
            summary.best.append(hit)
            if len(summary.best) > 2 * (quota := max(ROWS // len(summaries), 1)):
                summary.trim(quota)
    for summary in summaries.values():
        summary.trim(max(ROWS // len(summaries), 1))
    return [summaries.pop(motif.name) for motif in style.motifs if motif.name in summaries]


def _text(text: str) -> str:
    cut = text[:_LONGEST_TEXT] + ELLIPSIS * (len(text) > _LONGEST_TEXT)
    return escape(visible(cut))


def _hits(count: int) -> str:
    return f"{count:,} hit{'s' * (count != 1)}"


def _section(summary: _Summary, drawings: int, style: Style) -> str:
    motif, drawn, total = summary.motif, summary.best[:drawings], summary.counts.total()
    which = "Every hit" if len(drawn) == total else f"The {len(drawn)} cheapest of {_hits(total)}"
    pictures = list(map(_drawing, drawn))
    # Cards are wide enough that letters shrink to no less than about two thirds.
    width = round(max(picture.width for picture in pictures) * 0.65) + 34
    cards = "".join(map(_card, drawn, pictures, repeat(style)))
    return (
        f"<section>\n<h2>{_text(motif.name)} <span>{_text(motif.description)}</span></h2>\n"
        f'<div class="histogram">{draw_histogram(summary.counts)}</div>\n'
        f'<p class="note">{which}, coloured by element. <i class="error"></i> marks a mismatch, '
        "mispair, insertion or bulge. Point at a nucleotide for its element.</p>\n"
        f'<div class="cards" style="--card: {width}px">\n{cards}</div>\n</section>\n'
    )


def _drawing(hit: Hit) -> Drawing:
    paired = len(hit.structure) - hit.structure.count(".")
    return draw_hit(hit) if paired <= _LONGEST_DRAWN else Drawing("Too large to draw.", 0)


def _card(hit: Hit, drawing: Drawing, style: Style) -> str:
    values = "".join(_CAPTIONS[name].format(text) for name, text in style.values(hit))
    costs = _text(", ".join(f"{name} {cost}" for name, cost in costly_parts(hit)))
    return (
        f'<figure><figcaption><b class="cost">cost {hit.cost}</b><b>{_text(hit.seq_id)}</b>'
        f"<br>{hit.start:,}&ndash;{hit.end:,} ({hit.strand}){values}</figcaption>"
        f'<div class="drawing">{drawing.svg}</div><p class="note">{costs}</p></figure>\n'
    )


def _table(hits: list[Hit], total: int, style: Style) -> str:
    columns = [("Record", "text"), ("Start", "number"), ("End", "number"), ("Strand", "text")]
    columns += [("Motif", "text"), ("Cost", "number")]
    columns += [(_TITLES[name], "number") for name in style.extras]
    columns += [("Sequence and structure", "text")]
    head = "".join(f'<th class="{kind}"><button>{title}</button></th>' for title, kind in columns)
    note = "Click a heading to sort."
    if len(hits) < total:
        note = (
            f"<b>Only the cheapest {len(hits):,} of {_hits(total)} are listed.</b> "
            f"Use <code>--format tsv</code> for them all. {note}"
        )
    return (
        f'<section>\n<h2>Hits</h2>\n<p class="note">{note}</p>\n<div class="scroll"><table>\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{''.join(_row(hit, style) for hit in hits)}"
        "</tbody>\n</table></div>\n</section>\n"
    )


def _row(hit: Hit, style: Style) -> str:
    values = "".join(f'<td class="number">{text}</td>' for _, text in style.values(hit))
    return (
        f'<tr><td class="name" title="{_text(hit.description)}">{_text(hit.seq_id)}</td>'
        f'<td class="number">{hit.start}</td><td class="number">{hit.end}</td>'
        f'<td>{hit.strand}</td><td>{_text(hit.motif)}</td><td class="number">{hit.cost}</td>'
        f"{values}<td><pre>{_text(hit.sequence)}\n{_text(hit.structure)}</pre></td></tr>\n"
    )
