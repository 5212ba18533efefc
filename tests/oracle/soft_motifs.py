"""Random motifs like learned ones: many short parts, every letter allowed at a price."""

from math import prod
from random import Random

from hypothesis import strategies

from tests.oracle import render
from tests.oracle.alignments import readings
from tests.oracle.brute_force import part_lengths
from tests.oracle.description import Close, Helix, Motif, Soft, Spacer, String
from tests.oracle.generate import Case, _filler, _instance, _mutated, _span


def soft_cases():
    """Small enough for the brute force."""
    return strategies.builds(make_soft_case, strategies.integers(0, 2**24))


def make_soft_case(seed, scale=1):
    """At a `scale` above 1, parts and spacers are longer than the brute force can take."""
    rng = Random(seed)
    # Costs in a large unit, with a remainder, do not fit the filter's bytes.
    unit = rng.choice([1, 1, 1, 5, 23, 1000])

    def cost(low, high):
        return rng.randint(low * unit, high * unit) if seed % 2 else rng.randint(low, high) * unit

    while True:
        parts = _parts(rng, scale, cost)
        by_name = {it.name: len(part_lengths(it)) for it in parts if not isinstance(it, Close)}
        if scale > 1 or prod(by_name.values()) <= 300:
            break
    motif = Motif(parts)
    instances = [_instance(rng, motif) for _ in range(2 if scale == 1 else 8)]
    motif.spans = [_span(rng, motif, instances[0]) for _ in range(rng.random() < 0.2)]
    priced = sum(len(getattr(part, "at", ())) for part in parts)
    motif.max_cost = cost(10, 16) + round(priced * rng.uniform(0.5, 1.5) * unit)
    flanks = [0, 2] if scale == 1 else [0, 30, 300]
    letters = "".join(
        _mutated(rng, _favoured(motif, it)) + _filler(rng, rng.choice(flanks)) for it in instances
    )
    text = render.des_text(motif, rng)
    return Case(motif, text, [("r", letters)], f"make_soft_case({seed}, {scale})")


def _parts(rng, scale, cost):
    parts, crosses = [], rng.random() < 0.5
    for number in range(rng.randint(6, 12)):
        place, kind = rng.randint(0, len(parts)), rng.random() if number else 0
        size = rng.randint(1 if number else 2, 3 * scale)
        if kind < 0.35:
            costs = _rows(rng, size, 2, cost)
            parts.insert(place, Helix(f"h{number}", "N" * size, "N" * size, size, 0, at=costs))
            ends = range(place + 1, len(parts) + 1)
            nested = [end for end in ends if _is_balanced(parts[place + 1 : end])]
            parts.insert(rng.choice(ends if crosses else nested), Close(f"h{number}"))
        elif kind < 0.7:
            gaps = {"indels": rng.choice([0, 0, 1, 1, 2]), "indel_cost": cost(4, 14)}
            gaps["only_insertions"] = rng.random() < 0.2
            costs = _rows(rng, size, 1, cost)
            parts.insert(place, String(f"s{number}", "N" * size, at=costs, **gaps))
        else:
            low = rng.randint(0, 2)
            high = low + rng.choice([1, 2, 4] if scale == 1 else [2, 9, 20, 70])
            ideal = tuple(sorted(rng.choices(range(low, high + 1), k=2)))
            soft = Soft(ideal, cost(1, 6), cost(1, 6), rng.choice([None, cost(4, 12)]))
            parts.insert(place, Spacer(f"g{number}", low, high, soft))
    return parts


def _is_balanced(parts):
    opened = {part.name for part in parts if isinstance(part, Helix)}
    return opened == {part.name for part in parts if isinstance(part, Close)}


def _rows(rng, size, width, cost):
    """The first key of each row is free."""
    rows = {}
    for position in range(1, size + 1):
        first, *others = rng.sample(readings("N" * width), rng.randint(1, 1 + width))
        rows[position] = {first: 0, **{key: cost(0, 4) for key in others}, "else": cost(3, 12)}
    return rows


def _favoured(motif, pieces):
    """The same lengths, with the free letters wherever a part has no gap."""
    letters = ""
    for part, piece in zip(motif.parts, pieces, strict=True):
        rows = getattr(motif.parts[motif.places(part.name)[0]], "at", {})
        free = [next(iter(row)) for row in rows.values()]
        if isinstance(part, Close):
            free = [pair[1] for pair in reversed(free)]
        letters += "".join(key[0] for key in free) if len(free) == len(piece) else piece
    return letters
