"""A motif whose hard limits are turned into prices, so that its cheapest placement is near."""

from dataclasses import replace
from statistics import median_low
from typing import Any, NamedTuple

from rnamotif.learn.explaining.limits import (
    ERRORS,
    HIGH,
    LOW,
    Item,
    Limit,
    Limits,
    dispensable_columns,
    least_length,
    limited_owners,
    limits_of,
    loosen,
    owners,
    with_items,
    with_limits,
)
from rnamotif.motif.alphabet import ANY
from rnamotif.motif.counted_gaps import with_counted_gaps
from rnamotif.motif.duplex import joined
from rnamotif.motif.limits import (
    MAX_COST,
    MAX_ERRORS,
    MAX_LAYERS,
    MAX_LENGTH,
    MAX_STATES,
    alignment_states,
)
from rnamotif.motif.model import Helix, Length, Motif, Multiplex, Site, Spacer, Span, String

_PRICES = {
    "mismatches": "mismatch_cost",
    "mispairs": "mispair_cost",
    "indels": "indel_cost",
    "bulges": "bulge_cost",
}
_GAPS = ("indels", "bulges")
_MOST_STATES = MAX_STATES // 20
_LENGTH_CAP = 3
"""In units: a long insertion is one event, not many."""


class Slack(NamedTuple):
    """How far each kind of limit moves."""

    errors: int
    gaps: int
    pairs: int
    nucleotides: int


def unit_cost(motif: Motif) -> int:
    """What one wrong letter or pair typically costs."""
    prices = []
    for element in joined(motif).elements:
        if isinstance(element, String):
            for letter in element.letters:
                mismatch = element.mismatch_cost * (letter.code != ANY)
                prices.append(mismatch + max(letter.costs or [0]))
        elif isinstance(element, Helix):
            prices += [element.mispair_cost + max(c.costs or [0]) for c in element.columns]
        elif isinstance(element, Multiplex):
            prices += [element.mispair_cost] * element.length.high
    return median_low([price for price in prices if price] or [1])


def highest_cost(motif: Motif) -> int:
    """No placement costs more, unless it has priced gaps."""
    total = sum(it.optional or 0 for it in motif.elements if isinstance(it, Helix))
    motif = with_counted_gaps(motif, -1)
    for item in owners(motif).values():
        total += sum(
            getattr(item, k) * getattr(item, _PRICES[k]) for k in ERRORS.get(type(item), ())
        )
        if isinstance(item, String):
            total += sum(max(letter.costs or [0]) for letter in item.letters)
        elif isinstance(item, Site):
            total += item.highest_cost
        else:
            total += item.length.highest_cost
        if isinstance(item, Multiplex):
            total += sum(max(costs or [0]) for costs in item.costs)
        if isinstance(item, Helix):
            total += sum(item.wobble_cost + max(column.costs or [0]) for column in item.columns)
    return total


def reach(motif: Motif, slack: Slack) -> Limits:
    """The loosest limits to try. The parser accepts the motif with any of them, or with all."""
    for may_vanish in True, False:
        limits = {
            Limit(owner, kind): value
            for owner, item in limited_owners(motif).items()
            for kind, value in _loosest(
                item, slack, max(not may_vanish, least_length(motif, owner))
            ).items()
        }
        shortest, longest = with_limits(motif, limits).extent
        if shortest:
            break
    if longest <= MAX_LENGTH:
        return limits
    if slack == (rigid := Slack(slack.errors, 0, 0, 0)):
        return limits_of(motif)
    return reach(motif, rigid)


def _loosest(item: Item, slack: Slack, least: int) -> dict[str, int]:
    """The item does not get shorter than `least` nucleotides, unless it can already."""
    if isinstance(item, Site):
        return {"mispairs": 1}
    if isinstance(item, Multiplex):
        low, high = item.extent
        return {
            "mispairs": min(item.mispairs + slack.errors, MAX_ERRORS),
            LOW: max(low - slack.pairs, min(low, max(least, 1))),
            HIGH: min(high + slack.pairs, MAX_LAYERS),
        }
    if isinstance(item, Spacer | Span):
        low, high = item.length.low, item.length.high
        floor = min(low, least)
        return {
            LOW: max(low - slack.nucleotides, floor),
            HIGH: min(high + slack.nucleotides, MAX_LENGTH),
        }
    # An element with a large alignment table gives up first its gaps, then its errors.
    for tried in slack, Slack(slack.errors, 0, 0, 0):
        settings = _loosest_pattern(item, tried, least)
        states = alignment_states(loosen(item, settings))
        if states <= (_MOST_STATES if tried.gaps else MAX_STATES):
            return settings
    return {}


def _loosest_pattern(item: String | Helix, slack: Slack, least: int) -> dict[str, int]:
    settings = {
        kind: min(getattr(item, kind) + (slack.gaps if kind in _GAPS else slack.errors), MAX_ERRORS)
        for kind in ERRORS[type(item)]
    }
    if isinstance(item, Helix) and item.is_duplex:
        # Its costs count from both ends, so it has no end at which to grow.
        return settings
    if isinstance(item, Helix):
        low, high = item.length.low, item.length.high
        fewer = min(slack.pairs, len(dispensable_columns(item)), max(low - max(least, 1), 0))
        return settings | {LOW: low - fewer, HIGH: high + slack.pairs}
    if least and item.deletions and (shortest := item.extent[0]):
        settings["indels"] = min(settings["indels"], item.indels + shortest - least)
    return settings


def probe(motif: Motif, limits: Limits) -> Motif:
    """The motif with these limits, in which passing one of its own costs about a unit more."""
    unit, loose = unit_cost(motif), owners(with_limits(motif, limits))
    tolls = []
    for owner, item in limited_owners(motif).items():
        changes: dict[str, Any] = {
            _PRICES[kind]: _price(item, kind, unit) for kind in ERRORS.get(type(item), ())
        }
        if not isinstance(item, String | Site):
            toll = _toll(item.length, loose[owner], unit)
            if not item.length.highest_cost:
                changes["length"] = toll
            elif isinstance(item, Spacer) and item.name in motif.boundaries:
                tolls.append(Span(item.name, item.name, toll))
            elif isinstance(item, Span):
                tolls.append(replace(item, length=toll))
        loose[owner] = replace(loose[owner], **changes)
    priced = with_items(motif, loose)
    return replace(priced, spans=(*priced.spans, *tolls), max_cost=None)


def _price(element: Any, kind: str, unit: int) -> int:
    own: int = getattr(element, _PRICES[kind])
    if not getattr(element, kind):
        return min(max(own, unit) + unit, MAX_COST)
    if isinstance(element, Multiplex | Site):
        return own
    positions = element.letters if isinstance(element, String) else element.columns
    is_priced = own or (kind not in _GAPS and any(position.costs for position in positions))
    return own if is_priced else 1


def _toll(own: Length, loose: Any, unit: int) -> Length:
    low, high = loose.length.low, loose.length.high
    return Length(low, high, own.low, own.high, unit, unit, _LENGTH_CAP * unit)
