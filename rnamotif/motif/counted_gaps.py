"""A motif with priced gaps, as a looser one with counted gaps, which the filter understands.

Whatever the first admits within a cost, the second admits too, with the same boundaries. Under
max-cost 7, `string a GGAUCC insert=3 delete=4` has room for two gaps, and becomes `**GGAUCC**` with
`indels=2 indel-cost=3`. The stars take the letters that may be inserted at its ends.
"""

from dataclasses import replace
from math import inf
from typing import Any

from rnamotif.motif.model import Close, Column, Helix, Length, Letter, Motif, Part, Spacer, String
from rnamotif.motif.outcomes import allowed_costs

_MOST_INDELS = 3


def with_counted_gaps(motif: Motif, max_cost: int | None) -> Motif:
    if not motif.has_gap_costs:
        return motif
    budget = inf if max_cost is None else max_cost
    arms = (it for it in motif.arm_of.values() if (it.optional or 0) <= budget)
    may_go = {index for it in arms for index in range(*motif.boundaries[it.name][::3])}
    parts: list[Part] = []
    for index, part in enumerate(motif.parts):
        if index in may_go:
            parts.append(Spacer(f" {index}", Length.free(*motif.part_extent(index))))
        elif isinstance(part, Close):
            opened = parts[motif.boundaries[part.name][0]]
            parts.append(Close(opened) if isinstance(opened, Helix) else _spacer(part, index))
        elif isinstance(part, String | Helix) and (part.gaps or part.skip):
            parts.append(_counted(part, budget) or _spacer(part, index))
        else:
            parts.append(replace(part, optional=None) if isinstance(part, Helix) else part)
    kept = {part.name for part in parts}
    spans = tuple(span for span in motif.spans if {span.first, span.last} <= kept)
    sites = tuple(it for it in motif.sites if {at.element for at in it.positions} <= kept)
    shortcuts: dict[str, Any] = dict.fromkeys(("band", "seed", "corridor", "partial"))
    return replace(motif, parts=tuple(parts), spans=spans, sites=sites, labels=(), **shortcuts)


def _spacer(part: Part, index: int) -> Spacer:
    """Under a name that no descriptor can give."""
    return Spacer(f" {index}", Length.free(*part.extent))


def _counted(element: String | Helix, budget: float) -> String | Helix | None:
    if element.skip and element.skip.cost <= budget:
        return None
    if not element.gaps:
        unskipped = replace(element, skip=None)
        return replace(unskipped, optional=None) if isinstance(unskipped, Helix) else unskipped
    gaps = [gap for each in element.gaps for gap in each if gap and gap.open <= budget]
    least = min((gap.extend for gap in gaps), default=1)
    if gaps and (isinstance(element, Helix) or budget >= least * (_MOST_INDELS + 1)):
        return None
    costs = [tuple(cost or 0 for cost in each) for each in allowed_costs(element)]
    if isinstance(element, Helix):
        columns = tuple(Column(costs=each) for each in costs)
        return Helix(element.name, columns, element.length, len(columns), mispair_cost=0)
    indels = int(budget // least) if gaps else 0
    stars = (Letter(optional=True),) * indels
    letters = (*stars, *(Letter(costs=each) for each in costs), *stars)
    return String(element.name, letters, indels=indels, indel_cost=least)
