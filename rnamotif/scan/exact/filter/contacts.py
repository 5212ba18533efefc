"""Multiplexes and sites, relaxed to tests of two letters at a time.

The filter looks up two letters at once, and a layer has up to four. So a layer's cost is split
among groups of one or two tracks, such that the shares never add up to more than the cost. Take a
triplex that allows UUA at cost 0 and CCG at cost 2. Tracks 1 and 2 get UU=0 and CC=2, the least
over the third letter. Track 3 gets what is left: A=0 and G=0. All other letters fail the test.
UUG passes both tests, and is left for the solver to refuse.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from rnamotif.motif.model import Motif, Multiplex
from rnamotif.motif.outcomes import Outcome, layer_outcomes, site_outcomes
from rnamotif.scan.exact.filter.pieces import NEVER, Budget, Contact, Row

MOST_LAYERS = 24
"""Further layers are not tested: these leave no random sequence."""

Layer = tuple[Outcome, ...]
Group = tuple[int, int]
"""Two tracks, or one track twice."""


class _Track(NamedTuple):
    boundary: int
    offsets: Sequence[int]
    """From the boundary to its letter in each layer."""


def contacts(motif: Motif, budget: Budget) -> list[list[Contact]]:
    """By boundary of the motif, the contacts that stand there."""
    found: list[tuple[int, int, Contact]] = []
    for element in motif.elements:
        if isinstance(element, Multiplex):
            found += _of_multiplex(motif, element, budget)
    for site in motif.sites:
        tracks = [_Track(at, [offset]) for at, offset in map(motif.locate, site.positions)]
        found += _relax(tracks, [site_outcomes(site)], site.mispairs, budget)
    # Closing before opening, and the widest outermost, lets as few of them cross as possible.
    found.sort(key=lambda item: (item[0], -item[1]))
    standing: list[list[Contact]] = [[] for _ in range(len(motif.parts) + 1)]
    for first, last, contact in found:
        if first == last:
            standing[first][:0] = contact, contact
    for first, last, contact in found:
        if first < last:
            standing[first].append(contact)
            standing[last].insert(0, contact)
    return standing


def _of_multiplex(
    motif: Motif, multiplex: Multiplex, budget: Budget
) -> Iterator[tuple[int, int, Contact]]:
    """Only the layers that every affordable length has are tested."""
    length, edges = multiplex.length, motif.boundaries[multiplex.name]
    affordable = (n for n in range(length.low, length.high + 1) if budget(length.cost(n)) != NEVER)
    count = min(next(affordable, length.low), MOST_LAYERS)
    tracks = [
        _Track(edges[2 * index + 1], range(-1, -1 - count, -1))
        if is_backward
        else _Track(edges[2 * index], range(count))
        for index, is_backward in enumerate(multiplex.backward)
    ]
    return _relax(tracks, layer_outcomes(multiplex)[:count], multiplex.mispairs, budget)


def _relax(
    tracks: Sequence[_Track], layers: Sequence[Layer], mispairs: int, budget: Budget
) -> Iterator[tuple[int, int, Contact]]:
    groups = list(_groups(tracks, set(layers)))
    is_counted = 0 < mispairs < len(layers)
    split = cache(lambda layer: _split(layer, len(tracks), groups, mispairs, is_counted, budget))
    for index, group in enumerate(groups):
        rows = [split(layer)[index] for layer in layers]
        if not all(row.is_free for row in rows):
            one, other = (tracks[track] for track in group)
            contact = Contact(
                shortest=0,
                longest=0,
                variants=[rows],
                errors=mispairs * is_counted,
                column_costs=(0,) * (len(rows) + 1),
                offsets=list(zip(one.offsets, other.offsets, strict=True)),
            )
            yield one.boundary, other.boundary, contact


def _groups(tracks: Sequence[_Track], layers: set[Layer]) -> Iterator[Group]:
    """Neighbouring tracks go together, unless the same one pair of letters is best everywhere."""
    order = sorted(range(len(tracks)), key=lambda track: tracks[track].boundary)
    combinations = list(product(range(4), repeat=len(tracks)))
    allowed = {
        bases
        for layer in layers
        for bases, outcome in zip(combinations, layer, strict=True)
        if not outcome.mispairs
    }
    for one, other in zip(order[::2], [*order[1::2], order[-1]], strict=False):
        if one != other and len({(bases[one], bases[other]) for bases in allowed}) == 1:
            yield from ((one, one), (other, other))
        else:
            yield one, other


def _split(
    layer: Layer, tracks: int, groups: list[Group], mispairs: int, is_counted: bool, budget: Budget
) -> list[Row]:
    """A row for each group. Each takes the least cost that the groups before it have left."""
    outcomes = dict(zip(product(range(4), repeat=tracks), layer, strict=True))
    left = {bases: it.cost for bases, it in outcomes.items() if it.mispairs <= mispairs}
    rows = []
    for one, other in groups:
        share: dict[int, int] = {}
        paired = set()
        for bases, cost in left.items():
            pair = 4 * bases[one] + bases[other]
            share[pair] = min(cost, share.get(pair, cost))
            if not outcomes[bases].mispairs:
                paired.add(pair)
        left = {bases: cost - share[4 * bases[one] + bases[other]] for bases, cost in left.items()}
        # A track alone is read as both letters of a pair, so only the first one matters.
        pairs = [pair if one != other else pair // 4 * 5 for pair in range(16)]
        costs = tuple(budget(share[pair]) if pair in share else NEVER for pair in pairs)
        rows.append(Row(costs, bytes(is_counted and pair not in paired for pair in pairs)))
    return rows
