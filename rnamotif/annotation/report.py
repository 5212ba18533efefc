"""An annotation as one self-contained page: the summary, a map, a table and some drawings.

The table and the drawings have limits, so that memory and the page's size are bounded.
"""

from collections.abc import Iterator
from importlib.resources import files

from rnamotif import __version__
from rnamotif.annotation.gene import Gene, spell
from rnamotif.annotation.output import Output
from rnamotif.annotation.summary import summary_rows
from rnamotif.formats.drawings.svg import draw_hit
from rnamotif.formats.hits.genome_map import GenomeMap
from rnamotif.formats.hits.markup import counted, head, table, text

ROWS = 5000
DRAWINGS, LONGEST_DRAWN = 60, 450

_STYLES = (
    ".summary th{text-align:left;vertical-align:top;white-space:pre;padding:.3em 2em .3em 0}"
    ".summary td{white-space:normal;padding:.3em 0}"
)
_COLUMNS = (
    *(("Locus tag", "text"), ("Record", "text"), ("Start", "number"), ("End", "number")),
    *(("Strand", "text"), ("Type", "text"), ("Product", "text"), ("Bits", "number")),
    ("Remarks", "text"),
)


def render_report(output: Output) -> Iterator[str]:
    genome_map, rows, total = GenomeMap(), list[str](), 0
    drawn: dict[str, Gene] = {}
    for _, genes in output.records():
        total += len(genes)
        rows += map(_row, genes[: ROWS - len(rows)])
        for gene in (each for each in genes if not each.pseudo):
            genome_map.add(gene.hit)
            is_drawable = len(gene.hit.sequence) <= LONGEST_DRAWN and not gene.partial
            if is_drawable and len(drawn) < DRAWINGS:
                drawn.setdefault(gene.isotype or gene.family, gene)
    summary = output.annotation.tally.as_dict()
    count = sum(sum(each["genes"].values()) for each in (summary, *summary["organelles"]))
    script = files("rnamotif.formats.hits").joinpath("report.js").read_text("utf-8")
    facts = "".join(
        f"<tr><th>{heading}</th><td>{' '.join(map(text, words.split(' ')))}</td></tr>\n"
        for heading, words in summary_rows(summary)
    )
    yield (
        f"<!DOCTYPE html>\n{head('annotation', script, _STYLES)}"
        f'<header><p class="brand">rnamotif {__version__}</p>'
        f"<h1>{counted(count, 'RNA gene')}</h1></header>\n"
        f'<section class="summary">\n<h2>Summary</h2>\n<table>\n{facts}</table></section>\n'
    )
    if drawn:
        yield genome_map.section([each.length for each in output.annotation.genome.records])
    if rows:
        note = f"<b>Only the first {ROWS:,} of {total:,} are listed.</b> " * (total > ROWS)
        yield (
            f'<section>\n<h2>Genes and elements</h2>\n<p class="note">{note}Click a heading to '
            f"sort.</p>\n{table(_COLUMNS, rows)}</section>\n"
        )
    if drawn:
        yield (
            '<section>\n<h2>Structures</h2>\n<p class="note">The first of each kind.</p>\n'
            f'<div class="cards" style="--card: 300px">\n{"".join(map(_card, drawn.values()))}'
            "</div></section>\n"
        )
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def _row(gene: Gene) -> str:
    remarks = (
        gene.pseudo and f"pseudogene: {gene.pseudo}",
        gene.isotype and f"{gene.isotype} ({gene.anticodon or 'NNN'})",
        gene.partial and f"cut at {gene.partial}",
        f"exons {spell(gene.exons)}" * (len(gene.exons) > 1),
    )
    cells = (
        *(gene.locus_tag, gene.seq_id, gene.start, gene.end, gene.strand, gene.type, gene.product),
        *(f"{gene.bits:.1f}", "; ".join(filter(None, remarks))),
    )
    typed = zip(_COLUMNS, cells, strict=True)
    row = "".join(f'<td class="{kind}">{text(str(cell))}</td>' for (_, kind), cell in typed)
    return f"<tr>{row}</tr>\n"


def _card(gene: Gene) -> str:
    drawing = draw_hit(gene.hit)
    title = f"tRNA-{gene.isotype}" if gene.isotype else gene.product
    return (
        f"<figure><figcaption><b>{text(title)}</b><br>{text(gene.seq_id)} "
        f"{gene.start:,}&ndash;{gene.end:,} ({gene.strand})</figcaption>"
        f'<div class="drawing" style="--least: {drawing.width * 0.65:.0f}px">{drawing.svg}</div>'
        "</figure>\n"
    )
