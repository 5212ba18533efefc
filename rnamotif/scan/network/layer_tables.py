"""Multiplexes and sites as the solver's tables: one a layer, by combination of bases."""

from array import array
from collections.abc import Sequence
from itertools import pairwise, product

from rnamotif.motif.model import MAX_STRANDS, Motif, Multiplex, Site
from rnamotif.motif.outcomes import Outcome, layer_outcomes, site_outcomes
from rnamotif.wcsp.functions import LayersCost
from rnamotif.wcsp.structs import FLAG_BITS, LAYER_ALONE, MISPAIR


def multiplex_cost(motif: Motif, multiplex: Multiplex) -> LayersCost:
    scope, layers = motif.boundaries[multiplex.name], layer_outcomes(multiplex)
    tables, offsets = array("q"), dict.fromkeys(layers, 0)
    for outcomes in offsets:
        offsets[outcomes] = len(tables)
        tables.extend(_table(outcomes, multiplex.strands, multiplex.mispair_cost))
    return LayersCost(
        scope=scope,
        backward=multiplex.backward,
        shifts=[-is_backward for is_backward in multiplex.backward],
        gaps=_gaps(motif, scope),
        tables=tables,
        table_of=[offsets[outcomes] for outcomes in layers],
        shortest=multiplex.length.low,
        length_costs=[multiplex.length.cost(count) for count in range(len(layers) + 1)],
        mispairs=multiplex.mispairs,
        mispair_cost=multiplex.mispair_cost,
    )


def site_cost(motif: Motif, site: Site) -> LayersCost:
    """The solver takes tracks from 5' to 3', whatever the order of the site's positions."""
    places = [motif.locate(position) for position in site.positions]
    order = sorted(range(len(places)), key=places.__getitem__)
    by_bases = zip(product(range(4), repeat=len(places)), site_outcomes(site), strict=True)
    reordered = sorted(by_bases, key=lambda item: [item[0][index] for index in order])
    outcomes = [outcome for _, outcome in reordered]
    if site.mispairs:
        outcomes = [outcome._replace(mispairs=0) for outcome in outcomes]
    scope = tuple(places[index][0] for index in order for _ in ("start", "end"))
    return LayersCost(
        scope=scope,
        backward=[False] * len(places),
        shifts=[places[index][1] for index in order],
        gaps=_gaps(motif, scope),
        tables=array("q", _table(outcomes, len(places), 0)),
        table_of=[0],
        shortest=1,
        length_costs=[0, 0],
        has_width=False,
    )


def _gaps(motif: Motif, scope: Sequence[int]) -> list[tuple[int, int]]:
    return [motif.offsets(end)[start] for end, start in list(pairwise(scope))[1::2]]


def _table(outcomes: Sequence[Outcome], tracks: int, mispair_cost: int) -> list[int]:
    """Laid out as `LAYER_ALONE` says. The kernel adds the cost of a mispair itself."""

    def least(some: Sequence[Outcome]) -> int:
        cost = min(it.cost - it.mispairs * mispair_cost for it in some)
        return cost << FLAG_BITS | MISPAIR * all(it.mispairs for it in some)

    table = [0] * (LAYER_ALONE + 4 * MAX_STRANDS)
    prefixes: list[int] = []
    for track in range(tracks):
        block = 4 ** (tracks - 1 - track)
        blocks = [outcomes[at : at + block] for at in range(0, len(outcomes), block)]
        prefixes += map(least, blocks)
        for base in range(4):
            alone = [outcome for each in blocks[base::4] for outcome in each]
            table[LAYER_ALONE + 4 * track + base] = least(alone)
    table[: len(prefixes)] = prefixes
    return table
