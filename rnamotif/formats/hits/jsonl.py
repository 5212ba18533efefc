"""JSON Lines: one object a hit, with each element's position and cost."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache

from rnamotif.formats.hits.style import MISSING, MISSING_BITS, TRANSCRIPT_COLUMNS, Style
from rnamotif.motif.hit import Hit, Partner, PlacedElement

_string = lru_cache(1024)(json.dumps)


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    templates: dict[str, str] = {}
    for batch in batches:
        lines = []
        for hit in batch:
            if hit.motif not in templates:
                templates[hit.motif] = _template(hit)
            values = (*style.numbers(hit), *style.gene_values(hit)) if style.extras else ()
            extras = "".join([_extra(hit, *it) for it in values])
            if hit.model.partial is not None or hit.model.labels:
                extras += _details(hit)
            if hit.partner:
                extras += _target(hit.partner)
            if hit.motif_range:
                first, last = hit.motif_range
                extras += f',"motif_range":[{first},{last}],"coverage":{hit.coverage:.3f}'
            if hit.model.pieces and hit.introns:
                extras += f',"exons":{json.dumps(hit.exons, separators=(",", ":"))}'
            if hit.blocks:
                place = {name: getattr(hit, name) for name in TRANSCRIPT_COLUMNS}
                extras += "," + json.dumps(place, separators=(",", ":"))[1:-1]
            lines.append(
                f'{{"seq_id":{_string(hit.seq_id)},"description":{_string(hit.description)},'
                f'"start":{hit.start},"end":{hit.end},"strand":"{hit.strand}",'
                f'"motif":{_string(hit.motif)},"cost":{hit.cost},"sequence":"{hit.sequence}",'
                f'"structure":"{hit.structure}","marks":"{hit.marks}",'
                f"{templates[hit.motif] % _numbers(hit)}{extras}}}\n"
            )
        yield "".join(lines)


def _template(hit: Hit) -> str:
    """Returns the elements and spans of the hit's motif, with %d for each of `_numbers`.

    Filling this is several times as fast as building objects for the encoder.
    """

    def quoted(name: str) -> str:
        return json.dumps(name).replace("%", "%%")

    elements = ",".join(
        f'{{"name":{quoted(part.name)},"kind":"{part.kind}","start":%d,"end":%d,"cost":%d}}'
        for part in hit.elements
    )
    spans = ",".join(
        f'{{"first":{quoted(span.first)},"last":{quoted(span.last)},"cost":%d}}'
        for span in hit.model.spans
    )
    sites = ",".join(f'{{"positions":{quoted(site.name)},"cost":%d}}' for site in hit.model.sites)
    extras = f',"sites":[{sites}]' * bool(sites) + ',"cut_ends":%d' * (
        hit.model.partial is not None
    )
    extras += ',"bias":%d' * (hit.model.bias is not None)
    extras += ',"target_cost":%d' * bool(hit.partner)
    return f'"elements":[{elements}],"spans":[{spans}]{extras}'


def _numbers(hit: Hit) -> tuple[int, ...]:
    """Returns each part's start, end and cost, as in `Hit.elements`, then the other costs."""
    numbers: list[int] = []
    parts = zip(hit.boundaries, hit.boundaries[1:], hit.costs, strict=False)
    if hit.blocks and hit.blocks[1:]:
        for element in hit.elements:
            numbers += element.start, element.end, element.cost
    elif hit.strand == "+":
        start = hit.start
        for left, right, cost in parts:
            numbers += start + left, start + right - 1, cost
    else:
        end = hit.end
        for left, right, cost in parts:
            numbers += end - right + 1, end - left, cost
    return (*numbers, *hit.costs[len(hit.boundaries) - 1 :])


def _details(hit: Hit) -> str:
    found: dict[str, object] = {"partial": hit.partial or None}
    if hit.model.labels:
        reported = hit.reported.items()
        found["reported"] = {
            name: {"start": it.start, "end": it.end, "sequence": it.sequence}
            for name, it in reported
        }
        found["isotype"] = hit.isotype or None
    return "," + json.dumps(found, separators=(",", ":"))[1:-1]


def _target(partner: Partner) -> str:
    def placed(it: PlacedElement) -> dict[str, object]:
        return {"start": it.start, "end": it.end, "sequence": it.sequence}

    target = {
        "seq_id": partner.seq_id,
        "start": partner.start,
        "end": partner.end,
        "sequence": partner.sequence,
        "elements": [{"name": it.name, "kind": it.kind, **placed(it)} for it in partner.elements],
        "reported": {name: placed(it) for name, it in partner.reported.items()},
    }
    return ',"target":' + json.dumps(target, separators=(",", ":"))


def _extra(hit: Hit, name: str, text: str) -> str:
    if isinstance(getattr(hit, name), str):
        return f',"{name}":{json.dumps(text)}'
    return f',"{name}":{"null" if text in (MISSING, MISSING_BITS) else text}'
