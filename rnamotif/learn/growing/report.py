"""The page of a grown family: its rounds, its structure, its members and what was set aside."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files

from rnamotif import __version__
from rnamotif.formats.drawings.svg import draw_motif
from rnamotif.formats.hits.html import ROWS
from rnamotif.formats.hits.markup import counted, head, table, text
from rnamotif.learn.growing.conservation import COVARYING, LEVELS, classes_of
from rnamotif.learn.growing.family import Family
from rnamotif.learn.growing.rounds import Finding

_SHADES = dict(zip(LEVELS, ("#b42318", "#1d2433", "#8892a4"), strict=True))
_GREEN = "#12b76a"
_STYLES = (
    ".family svg g > circle { fill: #fff; stroke: #c5cad3; }\n"
    ".family svg g > path { stroke: #98a2b3; }\n"
    f".family svg g > path.{COVARYING} {{ stroke: {_GREEN}; stroke-width: 7; }}\n"
    + "".join(
        f".family g.{name} > circle {{ fill: {shade}; }} .family .{name} text {{ fill: #fff; }}\n"
        for name, shade in _SHADES.items()
    )
)
_MOST_GENES = 8


def report(family: Family) -> Iterator[str]:
    script = files("rnamotif.formats.hits").joinpath("report.js").read_text("utf-8")
    name, members = text(family.motif.name), family.members
    yield "<!DOCTYPE html>\n" + head(name, script, _STYLES)
    yield (
        f'<header><p class="brand">rnamotif {__version__}</p><h1>{name} <span>'
        f"{counted(len(members), 'member')} in {family.mnt:,.3g} Mnt, from "
        f"{counted(family.examples, 'example')}</span></h1></header>\n"
    )
    yield _section("Rounds", _ending(family), _rounds(family))
    yield _section("Structure", _origin(family), _structure(family))
    note = "Each E-value is by a motif that was learned without that member."
    if family.is_annotated:
        note += _commonest_genes(members)
    yield _findings("Members", note, members, ("Round", "number"), family)
    note = "The last search found these too, but they are not in the family."
    yield _findings("Set aside", note, family.set_aside, ("Reason", "text"), family)
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def _section(title: str, note: str, body: str) -> str:
    return f'<section>\n<h2>{title}</h2>\n<p class="note">{note}</p>\n{body}</section>\n'


def _row(columns: Iterable[tuple[str, str]], cells: Iterable[object]) -> str:
    kinds = (kind for _, kind in columns)
    found = (f'<td class="{a}">{text(str(b))}</td>' for a, b in zip(kinds, cells, strict=True))
    return f"<tr>{''.join(found)}</tr>\n"


def _ending(family: Family) -> str:
    if family.rounds[-1].is_last:
        return "The last round found nothing new to learn from."
    return "<b>The family was still growing.</b> Allow more with <code>--rounds</code>."


def _rounds(family: Family) -> str:
    titles = "Round", "Learned from", "Positions", "Pairs", "Members", "New", "Dropped", "Set aside"
    columns = [(title, "number") for title in titles]
    return table(columns, (_row(columns, counts[: len(titles)]) for counts in family.rounds))


def _origin(family: Family) -> str:
    source = "predicted by ViennaRNA" if family.is_predicted else "those of the examples"
    pairs = f"The pairs are {source}." if family.alignment.pairs else "No pairs are known."
    return (
        f"Over {counted(len(family.alignment.rows), 'distinct sequence')}. {pairs} A pair covaries "
        "if both its letters change and it still pairs; that is a count, not a statistical test."
    )


def _structure(family: Family) -> str:
    classes = classes_of(family.alignment)
    counts, drawing = Counter(classes.values()), draw_motif(family.motif, classes)
    keys = [
        (_SHADES[name], f"{counted(counts[name], 'letter')} in at least {least:.0%} of the rows")
        for name, least in LEVELS.items()
    ]
    keys.append((_GREEN, counted(counts[COVARYING], "covarying pair")))
    legend = "".join(f'<span><i style="background: {a}"></i>{b}</span>' for a, b in keys)
    return (
        f'<figure class="family"><div class="drawing" style="--least: {drawing.width / 2:.0f}px">'
        f'{drawing.svg}</div><div class="legend">{legend}</div></figure>\n'
    )


def _commonest_genes(members: Sequence[Finding]) -> str:
    counts = Counter(
        (member.hit.relation, member.hit.gene) for member in members if member.hit.gene
    )
    shared = [f"{a} {b} ({n})" for (a, b), n in counts.most_common(_MOST_GENES) if n > 1]
    return f" Several share a gene: {', '.join(map(text, shared))}." if shared else ""


def _findings(
    title: str, note: str, findings: Sequence[Finding], column: tuple[str, str], family: Family
) -> str:
    if not findings:
        return _section(title, "None.", "")
    columns = [("Record", "text"), ("Start", "number"), ("End", "number"), ("Strand", "text")]
    columns += [column, ("Bits", "number"), ("E-value", "number")]
    columns += [("Gene", "text")] * family.is_annotated + [("Sequence", "text")]
    rows = []
    for hit, locus, _ in sorted(findings, key=lambda finding: -finding.locus.bits)[:ROWS]:
        cells: list[object] = [hit.seq_id, hit.start, hit.end, hit.strand]
        evalue = "" if hit.evalue is None else f"{hit.evalue:.2g}"
        cells += locus.reason or locus.round, f"{locus.bits:.1f}", evalue
        cells += [hit.neighbourhood] * family.is_annotated
        rows.append(_row(columns, [*cells, hit.sequence]))
    if len(rows) < len(findings):
        note += f" <b>Only the best {len(rows):,} of {len(findings):,} are listed.</b>"
    return _section(title, note, table(columns, rows))
