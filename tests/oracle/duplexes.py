"""Random motifs with duplexes, and their hits by trying every place in both molecules."""

from functools import cache
from itertools import pairwise, product
from math import inf, prod
from random import Random
from typing import NamedTuple

from hypothesis import strategies as st

from tests.oracle import brute_force, generate, render
from tests.oracle.description import Close, Motif, Spacer, reverse_complement

MOST_SHAPES = 250


class Case(NamedTuple):
    own: list
    target: list
    max_cost: float
    descriptor: str
    records: list
    targets: list


def _unpaired(rng, name):
    low = rng.choice([0, 1, 2])
    spacer = Spacer(name, low, low + rng.choice([0, 0, 2]))
    return generate._string(rng, name) if rng.random() < 0.6 else spacer


def _lengths(parts):
    first = {}
    return [brute_force.part_lengths(first.setdefault(it.name, it)) for it in parts]


def _parts(rng):
    while True:
        duplexes = [generate._helix(rng, f"d{n}") for n in range(rng.choice([1, 1, 2]))]
        own = [*duplexes, *(_unpaired(rng, f"w{n}") for n in range(rng.randint(0, 2)))]
        target = [Close(it.name) for it in duplexes]
        target += [_unpaired(rng, f"t{n}") for n in range(rng.choice([0, 1, 1, 2]))]
        rng.shuffle(own), rng.shuffle(target)
        if rng.random() < 0.2:
            own.insert(first := rng.randint(0, len(own)), generate._helix(rng, "stem"))
            own.insert(rng.randint(first + 1, len(own)), Close("stem"))
        is_small = prod(map(len, _lengths(own + target))) <= MOST_SHAPES
        if is_small and all(it.five.strip("*") for it in duplexes):
            return own, target


def make_case(seed):
    rng = Random(seed)
    own, target = _parts(rng)
    max_cost = rng.choice([None, 0, 1, 2, 4, 9])
    whole = Motif(own + target, max_cost=max_cost)
    lines = render.des_text(whole, rng).replace("helix d", "duplex d").splitlines()
    starts = [
        n
        for n, line in enumerate(lines)
        if line.split()[0] in ("string", "spacer", "close", "helix", "duplex")
    ]
    if target[1:] or rng.random() < 0.5:
        lines.insert(starts[len(own)], "target")
    else:
        lines.pop()
    instances = [generate._instance(rng, whole) for _ in range(3)]
    hits, sites = (
        ["".join(it[part]) or "A" for it in instances]
        for part in (slice(len(own)), slice(len(own), None))
    )
    records = [(f"r{n}", generate._record(rng, hits)) for n in range(rng.randint(1, 2))]
    targets = [
        (f"t{n}", generate._filler(rng, rng.randint(1, 3)) + generate._mutated(rng, site))
        for n, site in enumerate(sites[: rng.randint(1, 3)])
    ]
    text = "\n".join(lines) + "\n"
    return Case(own, target, inf if max_cost is None else max_cost, text, records, targets)


def cases():
    return st.integers(0, 1 << 32).map(make_case)


def _layouts(lengths, text):
    """The boundaries and letters of every way to lay some parts on the text."""
    for start, sizes in product(range(len(text) + 1), product(*lengths)):
        edges = tuple(start + sum(sizes[:n]) for n in range(len(sizes) + 1))
        if edges[-1] <= len(text):
            yield edges, tuple(text[left:right] for left, right in pairwise(edges))


def pairings(case):
    """Each is (record, start, end, strand), a cost, the hit's boundaries, the target's number, and
    its boundaries from 0."""
    parts, count = case.own + case.target, len(case.own)
    whole, lengths = Motif(parts), _lengths(parts)
    elements = [
        (n, whole.places(it.name)) for n, it in enumerate(parts) if not isinstance(it, Close)
    ]

    @cache
    def cheapest(index, *strands):
        return min((it.cost for it in brute_force._alignments(parts[index], *strands)), default=inf)

    def cost_of(pieces, first, stop):
        """Of the elements that end in this range of parts."""
        ending = ((n, places) for n, places in elements if first <= places[-1] < stop)
        return sum(cheapest(n, *(pieces[it] for it in places)) for n, places in ending)

    sites = [
        (number, *layout)
        for number, (_, text) in enumerate(case.targets)
        for layout in _layouts(lengths[count:], text)
    ]
    for (record, (_, letters)), sign in product(enumerate(case.records), "+-"):
        text = letters if sign == "+" else reverse_complement(letters)
        for edges, pieces in _layouts(lengths[:count], text):
            if (own := cost_of(pieces, 0, count)) == inf:
                continue
            start = edges[0] if sign == "+" else len(text) - edges[-1]
            place = record, start + 1, start + edges[-1] - edges[0], sign
            for number, target_edges, more in sites:
                cost = own + cost_of(pieces + more, count, len(parts))
                if cost <= case.max_cost and cost < inf:
                    yield place, cost, tuple(it - edges[0] for it in edges), number, target_edges


def hits(case, every_placement=False, every_target=False, reported=None):
    """`reported` is the number of a part of the target that a `report` line names whole."""
    first = next(n for n, it in enumerate(case.target) if isinstance(it, Close))
    best = {}
    for row in sorted(pairings(case)):
        place, _, boundaries, number, edges = row
        site = edges[reported : reported + 2] if reported is not None else ()
        site = site if len(set(site)) == 2 else edges[first]
        key = place, every_placement and boundaries, every_target and (number, site)
        best.setdefault(key, row)
    return sorted(best.values())
