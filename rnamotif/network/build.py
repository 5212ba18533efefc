"""A motif as a cost network. Its variables are the boundaries between the parts."""

from dataclasses import replace
from typing import NamedTuple

from rnamotif.alphabet import ANY
from rnamotif.motif.bias import skew_terms
from rnamotif.motif.model import Helix, Length, Motif, Multiplex, Spacer, String
from rnamotif.network.cost_tables import helix_cost, string_cost
from rnamotif.network.gapped_tables import gapped_cost
from rnamotif.network.layer_tables import multiplex_cost, site_cost
from rnamotif.wcsp.functions import (
    BiasCost,
    CostFunction,
    DistanceCost,
    GappedCost,
    PatternCost,
    SkippableCost,
)
from rnamotif.wcsp.network import Network
from rnamotif.wcsp.structs import TOP


class MotifNetwork(NamedTuple):
    network: Network
    slots: dict[int, int]
    """By a function's identity, the index in `Hit.costs` that it adds to."""


def motif_network(motif: Motif, every_placement: bool) -> MotifNetwork:
    distances: list[tuple[CostFunction, int]] = []
    strings: list[tuple[CostFunction, int]] = []
    helices: list[tuple[CostFunction, int]] = []
    for index, part in enumerate(motif.parts):
        length = part.length if isinstance(part, Spacer) else Length.free(*part.extent)
        distances.append((_distance((index, index + 1), length), index))
        scope = motif.boundaries[part.name]
        if isinstance(part, String | Helix) and part.gaps:
            group = strings if isinstance(part, String) else helices
            group.append((_skippable(part, gapped_cost(motif, part)), index))
        elif isinstance(part, String) and not _takes_anything(part):
            strings.append((_skippable(part, string_cost(replace(part, skip=None), scope)), index))
        elif isinstance(part, Helix):
            shortest, longest = motif.offsets(scope[1])[scope[2]]
            cost = helix_cost(replace(part, skip=None), scope, (shortest, longest))
            helices.append((_skippable(part, cost), index))
        elif isinstance(part, Multiplex):
            helices.append((multiplex_cost(motif, part), index))
    for index, site in enumerate(motif.sites, len(motif.parts) + len(motif.spans)):
        strings.append((site_cost(motif, site), index))
    for index, span in enumerate(motif.spans, len(motif.parts)):
        distances.append((_distance(motif.span_boundaries(span), span.length), index))
    last = len(motif.parts)
    if motif.whole_length:
        distances.append((_distance((0, last), Length.free(*motif.whole_length)), 0))
    if motif.bias is not None:
        bias = BiasCost((0, last), motif.bias, skew_terms(motif.extent[1]))
        helices.append((bias, motif.cost_count - 1))

    # A short loop leaves a helix few pairings to try.
    helices.sort(key=lambda helix: helix[0].scope[-1] - helix[0].scope[0])
    functions = [*distances, *strings, *helices]
    keys = range(last + 1) if every_placement else (0, last)
    return MotifNetwork(
        Network(last + 1, [function for function, _ in functions], keys),
        {id(function): slot for function, slot in functions},
    )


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
