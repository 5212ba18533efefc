"""A motif as a cost network. Its variables are the boundaries between the parts."""

from typing import NamedTuple

from rnamotif.alphabet import ANY
from rnamotif.motif.model import Helix, Length, Motif, Multiplex, Spacer, String
from rnamotif.network.cost_tables import helix_cost, string_cost
from rnamotif.network.layer_tables import multiplex_cost, site_cost
from rnamotif.wcsp.functions import CostFunction, DistanceCost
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
        if isinstance(part, String) and not _takes_anything(part):
            strings.append((string_cost(part, scope), index))
        elif isinstance(part, Helix):
            shortest, longest = motif.offsets(scope[1])[scope[2]]
            helices.append((helix_cost(part, scope, (shortest, longest)), index))
        elif isinstance(part, Multiplex):
            helices.append((multiplex_cost(motif, part), index))
    for index, site in enumerate(motif.sites, len(motif.parts) + len(motif.spans)):
        strings.append((site_cost(motif, site), index))
    for index, span in enumerate(motif.spans, len(motif.parts)):
        distances.append((_distance(motif.span_boundaries(span), span.length), index))

    # A short loop leaves a helix few pairings to try.
    helices.sort(key=lambda helix: helix[0].scope[-1] - helix[0].scope[0])
    functions = [*distances, *strings, *helices]
    last = len(motif.parts)
    keys = range(last + 1) if every_placement else (0, last)
    return MotifNetwork(
        Network(last + 1, [function for function, _ in functions], keys),
        {id(function): slot for function, slot in functions},
    )


def _takes_anything(string: String) -> bool:
    return not string.indels and all(it.code == ANY and not it.costs for it in string.letters)


def _distance(scope: tuple[int, int], length: Length) -> DistanceCost:
    ranges = length.low, length.high, length.ideal_low, length.ideal_high
    cap = TOP if length.cap is None else length.cap
    return DistanceCost(scope, *ranges, length.short, length.long, cap)
