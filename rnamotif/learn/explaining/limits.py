"""A motif's hard limits as a table: read from it, written back, and measured on a placement."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import product, takewhile
from typing import Any, NamedTuple

from rnamotif.motif.alignment import DELETED
from rnamotif.motif.alphabet import BASES_OF, CODES
from rnamotif.motif.duplex import JUNCTION, joined
from rnamotif.motif.hit import INSERTED, MISMATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit
from rnamotif.motif.model import (
    Column,
    Element,
    Helix,
    Length,
    Motif,
    Multiplex,
    Site,
    Spacer,
    Span,
    String,
)

LOW, HIGH = "low", "high"
ERRORS: dict[type, tuple[str, ...]] = {
    String: ("mismatches", "indels"),
    Helix: ("mispairs", "mismatches", "bulges"),
    Multiplex: ("mispairs",),
    Site: ("mispairs",),
}

Owner = str | int
"""An element's name, a span's index, or a site's index counted back from the last, which is -1."""
Item = Element | Span | Site


class Limit(NamedTuple):
    owner: Owner
    kind: str
    """A kind of error, or the LOW or HIGH end of a range."""

    @property
    def direction(self) -> int:
        """The step that loosens it."""
        return -1 if self.kind == LOW else 1


Limits = dict[Limit, int]


def owners(motif: Motif) -> dict[Owner, Item]:
    found: dict[Owner, Item] = {it.name: it for it in joined(motif).elements if it.name != JUNCTION}
    return found | dict(enumerate(motif.spans)) | dict(enumerate(motif.sites, -len(motif.sites)))


def is_priced(item: Item) -> bool:
    """Such an element has prices in place of limits: priced gaps, or those of a learned knot."""
    if isinstance(item, Helix) and item.skip and item.mispairs >= len(item.columns):
        return item.length.low == item.length.high
    return isinstance(item, String | Helix) and bool(item.gaps)


def limited_owners(motif: Motif) -> dict[Owner, Item]:
    """Returns the items that have a hard limit which could keep a member out."""
    return {
        owner: item
        for owner, item in owners(motif).items()
        if not (is_priced(item) or (motif.band and _is_long_insertion(item)))
    }


def _is_long_insertion(item: Item) -> bool:
    """A learned motif prices a still longer insertion letter by letter, so this limits nothing."""
    return isinstance(item, Spacer) and item.length.cap is not None and not item.length.ideal_high


def limits_of(motif: Motif) -> Limits:
    limits = {}
    for owner, item in limited_owners(motif).items():
        for kind in ERRORS.get(type(item), ()):
            limits[Limit(owner, kind)] = getattr(item, kind)
        if not isinstance(item, String | Site):
            limits[Limit(owner, LOW)] = item.length.low
            limits[Limit(owner, HIGH)] = item.length.high
    return limits


def beyond(needed: Mapping[Limit, int], allowed: Mapping[Limit, int]) -> Limits:
    """The needs that pass their limit."""
    return {
        limit: needed[limit]
        for limit, value in allowed.items()
        if (needed.get(limit, value) - value) * limit.direction > 0
    }


def with_limits(motif: Motif, limits: Mapping[Limit, int]) -> Motif:
    """The motif with some limits loosened. No placement that it had costs more."""
    settings: dict[Owner, dict[str, int]] = {}
    for limit, value in limits.items():
        settings.setdefault(limit.owner, {})[limit.kind] = value
    items = owners(motif)
    return with_items(motif, {owner: loosen(items[owner], settings[owner]) for owner in settings})


def with_items(motif: Motif, items: Mapping[Owner, Any]) -> Motif:
    """The motif with some elements and spans replaced."""
    spans = (items.get(index, span) for index, span in enumerate(motif.spans))
    sites = (items.get(index, site) for index, site in enumerate(motif.sites, -len(motif.sites)))
    return replace(motif.with_elements(items), spans=tuple(spans), sites=tuple(sites))


def loosen(item: Item, settings: Mapping[str, int]) -> Any:
    changes: dict[str, Any] = dict(settings)
    if not isinstance(item, String | Site):
        low, high = changes.pop(LOW, item.length.low), changes.pop(HIGH, item.length.high)
        changes["length"] = _widened(item.length, low, high)
        if isinstance(item, Helix):
            dropped = dispensable_columns(item)[: item.length.low - low]
            added = (Column(optional=True),) * (high - item.length.high)
            kept = (
                Column(optional=True) if i in dropped else c for i, c in enumerate(item.columns)
            )
            changes["columns"] = (*kept, *added)
        elif isinstance(item, Multiplex) and item.costs:
            changes["costs"] = item.costs + (None,) * (high - item.length.high)
    return replace(item, **changes)


def _widened(length: Length, low: int, high: int) -> Length:
    # Where a descriptor gives no ideal, it is the whole range, whatever that is.
    if (length.ideal_low, length.ideal_high) == (length.low, length.high):
        length = replace(length, ideal_low=low, ideal_high=high)
    return replace(length, low=low, high=high)


def dispensable_columns(helix: Helix) -> list[int]:
    """The required columns at its ends that have no letters or costs, and so could be optional."""
    required = [index for index, column in enumerate(helix.columns) if not column.optional]
    ends = (
        takewhile(lambda i: helix.columns[i] == Column(), o) for o in (required[::-1], required)
    )
    return list(dict.fromkeys(index for end in ends for index in end))


def needs(hit: Hit) -> Limits:
    """Returns the limits that a placement reaches."""
    hit = hit.partner.joined if hit.partner else hit
    motif = hit.model
    found: Limits = {}
    deleted = defaultdict(list)
    for part, position, letter, _ in hit.alignment:
        if position and letter == DELETED:
            deleted[part].append(position - 1)
    for owner, item in owners(motif).items():
        if isinstance(item, Span):
            left, right = motif.span_boundaries(item)
            measured = dict.fromkeys((LOW, HIGH), hit.boundaries[right] - hit.boundaries[left])
        elif isinstance(item, Site):
            measured = {"mispairs": int(_is_mispaired(item, hit))}
        else:
            edges = motif.boundaries[item.name]
            marks = "".join(
                hit.marks[hit.boundaries[i] : hit.boundaries[i + 1]] for i in edges[::2]
            )
            is_matched = not (is_skipped(item, hit) or is_left_out(item, hit))
            measured = _measure(item, marks, deleted[edges[0]]) if is_matched else {}
        found |= {Limit(owner, kind): value for kind, value in measured.items()}
    return found


def is_skipped(item: Item, hit: Hit) -> bool:
    """Whether the placement has it absent or replaced."""
    if not (isinstance(item, String | Helix) and item.skip):
        return False
    edges = hit.model.boundaries[item.name]
    marks = "".join(hit.marks[hit.boundaries[i] : hit.boundaries[i + 1]] for i in edges[::2])
    return hit.costs[edges[0]] == item.skip.cost and set(marks) <= {INSERTED}


def is_left_out(element: Element, hit: Hit) -> bool:
    """With an optional arm."""
    motif = hit.model
    if not (arm := motif.arm_of.get(motif.boundaries[element.name][0])):
        return False
    first, *_, last = motif.boundaries[arm.name]
    return hit.boundaries[first] == hit.boundaries[last]


def site_places(site: Site, hit: Hit) -> list[int]:
    """Indices into the hit's sequence."""
    return [hit.boundaries[at] + offset for at, offset in map(hit.model.locate, site.positions)]


def _is_mispaired(site: Site, hit: Hit) -> bool:
    costs = dict(zip(product(range(4), repeat=len(site.positions)), site.costs, strict=True))
    readings = product(*(BASES_OF[CODES[hit.sequence[at]]] for at in site_places(site, hit)))
    return any(costs[bases] is None for bases in readings)


def least_length(motif: Motif, name: Owner) -> int:
    """What an element has to keep, so that its sites stay inside it."""
    positions = (position for site in motif.sites for position in site.positions)
    return max((abs(it.offset) for it in positions if it.element == name), default=0)


def _measure(element: Element, marks: str, deleted: list[int]) -> dict[str, int]:
    """`deleted` has the indices of the positions that the placement leaves out."""
    both, inserted = marks.count(MISMATCHED_AND_MISPAIRED), marks.count(INSERTED)
    mismatches = marks.count(MISMATCHED) + both
    if isinstance(element, Spacer):
        return {LOW: len(marks), HIGH: len(marks)}
    if isinstance(element, Multiplex):
        layers = len(marks) // element.strands
        return {"mispairs": marks.count(MISPAIRED) // element.strands, LOW: layers, HIGH: layers}
    if isinstance(element, Helix):
        columns, mispairs = (len(marks) - inserted) // 2, (marks.count(MISPAIRED) + both) // 2
        errors = {"mispairs": mispairs, "mismatches": mismatches, "bulges": inserted}
        return errors | {LOW: columns, HIGH: columns}
    indels = inserted + sum(not element.letters[at].optional for at in deleted)
    return {"mismatches": mismatches, "indels": indels}
