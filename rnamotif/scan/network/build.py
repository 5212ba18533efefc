"""A motif as a cost network. Its variables are the boundaries between the parts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from rnamotif.motif.alphabet import ANY
from rnamotif.motif.bias import skew_terms
from rnamotif.motif.duplex import joined
from rnamotif.motif.model import Helix, Length, Motif, Multiplex, Part, Spacer, String
from rnamotif.motif.unknown import Costs, costs_with_unknown
from rnamotif.scan.network.cost_tables import Position, helix_cost, string_cost
from rnamotif.scan.network.gapped_tables import gapped_cost
from rnamotif.scan.network.layer_tables import multiplex_cost, site_cost
from rnamotif.wcsp.functions import (
    BiasCost,
    CostFunction,
    CutCost,
    DistanceCost,
    GappedCost,
    InArm,
    PatternCost,
    SkippableCost,
)
from rnamotif.wcsp.network import Network
from rnamotif.wcsp.structs import FAR, TOP


class MotifNetwork(NamedTuple):
    network: Network
    slots: dict[int, int]
    """By a function's identity, the index in `Hit.costs` that it adds to."""


def motif_network(
    motif: Motif, keys: Sequence[int], longest: Mapping[str, int] = MappingProxyType({})
) -> MotifNetwork:
    """`longest` may name, by element, a length that no strand will be asked to exceed.

    The boundaries of a target follow the hit's, and the slots are then those of the two joined.
    """
    distances: list[tuple[CostFunction, int]] = []
    strings: list[tuple[CostFunction, int]] = []
    helices: list[tuple[CostFunction, int]] = []
    whole = joined(motif, apart=FAR >> 8)
    last, count = len(motif.parts), len(whole.parts)
    with_unknown = costs_with_unknown(motif) if motif.partial is not None else {}
    for index, part in enumerate(whole.parts):
        distances += ((function, index) for function in _lengths(whole, index))
        room = longest.get(part.name, part.extent[1])
        if function := _letters(whole, part, with_unknown.get(part.name, []), room):
            group = strings if isinstance(part, String) else helices
            group.append((_in_arm(whole, index, function), index))
    for index, site in enumerate(motif.sites, count + len(motif.spans)):
        strings.append((site_cost(motif, site), index))
    for index, span in enumerate(motif.spans, count):
        distances.append((_distance(motif.span_boundaries(span), span.length), index))
    if motif.whole_length:
        distances.append((_distance((0, last), Length.free(*motif.whole_length)), 0))
    if motif.partial is not None:
        slot = count + len(motif.spans) + len(motif.sites)
        helices.append((CutCost((0, last)), slot))
    if motif.bias is not None:
        bias = BiasCost((0, last), motif.bias, skew_terms(motif.extent[1]))
        helices.append((bias, whole.cost_count - 1))

    # A short loop leaves a helix few pairings to try.
    helices.sort(key=lambda helix: helix[0].scope[-1] - helix[0].scope[0])
    functions = [*distances, *strings, *helices]
    return MotifNetwork(
        Network(count + 1, [function for function, _ in functions], keys),
        {id(function): slot for function, slot in functions},
    )


def keys_of(motif: Motif, every_placement: bool = False) -> Sequence[int]:
    """The boundaries that tell its hits apart."""
    return range(len(motif.parts) + 1) if every_placement else (0, len(motif.parts))


def _lengths(motif: Motif, index: int) -> Iterator[CostFunction]:
    """The limits and costs of one part's length, and of its arm's if it opens an optional one."""
    part, scope = motif.parts[index], (index, index + 1)
    length = part.length if isinstance(part, Spacer) else Length.free(*part.extent)
    yield _in_arm(motif, index, _distance(scope, length))
    if index in motif.arm_of:
        yield _distance(scope, Length.free(*motif.part_extent(index)))
    if isinstance(part, Helix) and part.optional is not None:
        last, most = motif.boundaries[part.name][-1], motif.extent[1]
        price = _distance((index, last), Length(0, most, 1, most, short=part.optional))
        arms = (motif.boundaries[it.name][::3] for it in motif.arm_of.values())
        around = max(((a, b) for a, b in arms if a < index < b), default=None)
        yield InArm(price.scope, price, around) if around else price


def _letters(
    motif: Motif, part: Part, with_unknown: Sequence[Costs], longest: int
) -> CostFunction | None:
    scope = motif.boundaries[part.name]
    if isinstance(part, Multiplex):
        return multiplex_cost(motif, part)
    if not isinstance(part, String | Helix) or (isinstance(part, String) and _takes_anything(part)):
        return None
    if part.gaps:
        return _skippable(part, gapped_cost(motif, part, with_unknown, longest))
    if isinstance(part, String):
        letters = _repriced(part.letters, with_unknown)
        return _skippable(part, string_cost(replace(part, skip=None, letters=letters), scope))
    helix = replace(part, skip=None, columns=_repriced(part.columns, with_unknown))
    return _skippable(part, helix_cost(helix, scope, motif.offsets(scope[1])[scope[2]]))


def _repriced(positions: tuple[Position, ...], costs: Sequence[Costs]) -> tuple[Position, ...]:
    if not costs:
        return positions
    priced = zip(positions, costs, strict=True)
    return tuple(replace(it, costs=each) if it.costs else it for it, each in priced)


def _in_arm(motif: Motif, index: int, function: CostFunction) -> CostFunction:
    if not (arm := motif.arm_of.get(index)):
        return function
    first, *_, last = motif.boundaries[arm.name]
    return InArm(function.scope, function, (first, last))


def _skippable(element: String | Helix, cost: PatternCost | GappedCost) -> CostFunction:
    return SkippableCost(cost.scope, cost, *element.skip) if element.skip else cost


def _takes_anything(string: String) -> bool:
    if string.indels or string.skip:
        return False
    return all(it.code == ANY and not it.costs for it in string.letters)


def _distance(scope: tuple[int, int], length: Length) -> DistanceCost:
    ranges = length.low, length.high, length.ideal_low, length.ideal_high
    cap = TOP if length.cap is None else length.cap
    return DistanceCost(scope, *ranges, length.short, length.long, cap)
