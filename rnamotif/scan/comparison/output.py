"""Writes the results of `enrich` and `variants` as TSV, and those of `enrich` as a web page."""

from collections import Counter
from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import TYPE_CHECKING

from rnamotif import __version__
from rnamotif.formats.hits.markup import counted, head, table, text
from rnamotif.formats.sequences.encoding import visible

if TYPE_CHECKING:
    from rnamotif.scan.comparison.enrichment import Comparison

_SPELLINGS = {"p": ".3g", "q": ".3g", "expected": ".2f", "ratio": ".2f", "bits_change": ".2f"}
_DRAWN = 50
"""Only the most significant motifs get charts."""
_MOST_BARS = 20
_COLOURS = "#2f6fd6", "#b6bcc8"
_WIDTH, _HEIGHT, _LEFT, _TOP, _BOTTOM = 600, 240, 52, 30, 196
_STYLES = """.pair {
  display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(20rem, 1fr));
}
"""


def tsv_lines(rows: Iterable[Sequence[object]], columns: Sequence[str]) -> str:
    """Returns a line for each row. A value that is missing is a dot."""
    return "".join("\t".join(map(_spelled, columns, row)) + "\n" for row in rows)


def _spelled(column: str, value: object) -> str:
    return "." if value is None else visible(format(value, _SPELLINGS.get(column, "")))


def enrichment_page(comparisons: "Sequence[Comparison]", control: str) -> str:
    """Returns one self-contained page. `control` says in words what the set was compared with."""
    script = files("rnamotif.formats.hits").joinpath("report.js").read_text("utf-8")
    first = comparisons[0].row
    columns = [(name, "text" if name == "motif" else "number") for name in first._fields]
    rows = (
        "<tr>"
        + "".join(
            f'<td class="{kind}">{text(_spelled(name, value))}</td>'
            for (name, kind), value in zip(columns, each.row, strict=True)
        )
        + "</tr>\n"
        for each in comparisons
    )
    drawn = [each for each in comparisons if each.row.cutoff is not None]
    note = "The cutoff is the cost at which the set differs most from the control."
    note += " The p-value is corrected for trying several."
    note += f" Only the first {_DRAWN} motifs are drawn." * (len(drawn) > _DRAWN)
    return (
        f"<!DOCTYPE html>\n{head('enrichment', script, _STYLES)}"
        f'<header><p class="brand">rnamotif {__version__}</p>'
        f"<h1>{counted(first.records, 'record')} <span>against {text(control)}</span>"
        "</h1></header>\n"
        f'<section class="overview">\n<h2>Enrichment</h2>\n<p class="note">{note}</p>\n'
        f"{table(columns, rows)}</section>\n{''.join(map(_section, drawn[:_DRAWN]))}"
        f"<script>{script}</script>\n</body>\n</html>\n"
    )


def _section(comparison: "Comparison") -> str:
    from rnamotif.scan.comparison.enrichment import PLACES

    row, tallies = comparison.row, (comparison.own, comparison.control)
    sizes, cutoff = (row.records, row.control_records), row.cutoff or 0
    costs = [cost for tally in tallies for cost in tally.costs.values()]
    lowest, step = min(costs), (max(costs) - min(costs)) // _MOST_BARS + 1
    by_cost = [Counter((x - lowest) // step for x in each.costs.values()) for each in tallies]
    by_place = [Counter[int]() for _ in tallies]
    for counts, tally in zip(by_place, tallies, strict=True):
        for (cost, place), count in tally.places.items():
            counts[place] += count * (cost <= cutoff)
    cost_labels = [*map(str, range(lowest, max(costs) + 1, step))]
    place_labels = [f"{100 * place // PLACES}" for place in range(PLACES)]
    charts = (
        _chart(by_cost, sizes, cost_labels, "Records, in % of their side", "cost of the best hit"),
        _chart(
            by_place,
            sizes,
            place_labels,
            f"Hits up to cost {cutoff}, per 100 records",
            "place in the record, in % of its length from the start",
        ),
    )
    legend = "".join(
        f'<span><i style="background: {colour}"></i>{side}</span>'
        for colour, side in zip(_COLOURS, ("set", "control"), strict=True)
    )
    return (
        f"<section>\n<h2>{text(row.motif)} <span>ratio {_spelled('ratio', row.ratio)}, "
        f'p = {_spelled("p", row.p)}</span></h2>\n<p class="legend">{legend}</p>\n'
        f'<div class="pair">{"".join(charts)}</div></section>\n'
    )


def _chart(
    counts: Sequence[Counter[int]],
    sizes: Sequence[int],
    labels: Sequence[str],
    title: str,
    axis: str,
) -> str:
    """Draws a pair of bars for each label: the two sides' counts, per 100 of their records."""
    tallest = max(
        100 * max(side.values(), default=0) / n for side, n in zip(counts, sizes, strict=True)
    )
    width, shapes = (_WIDTH - _LEFT) / len(labels), []
    bar = min(0.42 * width, 36)
    for index, label in enumerate(labels):
        middle = _LEFT + (index + 0.5) * width
        for side, colour in enumerate(_COLOURS):
            count = counts[side][index]
            height = 100 * count / sizes[side] / (tallest or 1) * (_BOTTOM - _TOP)
            shapes.append(
                f'<rect x="{middle + (side - 1) * bar:.1f}" y="{_BOTTOM - height:.1f}" '
                f'width="{bar:.1f}" height="{height:.1f}" fill="{colour}">'
                f"<title>{count:,} in {sizes[side]:,} records</title></rect>"
            )
        shapes.append(f'<text x="{middle:.1f}" y="{_BOTTOM + 16}">{label}</text>')
    ticks = "".join(
        f'<path d="M{_LEFT} {y}H{_WIDTH}" stroke="#e2e5eb"/>'
        f'<text x="{_LEFT - 6}" y="{y + 4}" text-anchor="end">{value:.3g}</text>'
        for y, value in ((_BOTTOM, 0), ((_TOP + _BOTTOM) // 2, tallest / 2), (_TOP, tallest))
    )
    return (
        f'<div class="histogram"><svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="{title}" font-size="12" text-anchor="middle" fill="#667085">'
        f'<text y="12" text-anchor="start">{title}</text>{ticks}{"".join(shapes)}'
        f'<text x="{(_LEFT + _WIDTH) // 2}" y="{_HEIGHT - 6}">{axis}</text></svg></div>'
    )
