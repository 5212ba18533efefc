"""Random motifs over the whole language, with short records in which they occur."""

from dataclasses import dataclass
from itertools import accumulate
from math import prod
from random import Random

from hypothesis import strategies

from tests.oracle import alignments, render
from tests.oracle.alignments import GAP, matches, readings
from tests.oracle.brute_force import part_lengths, site_letters
from tests.oracle.description import (
    IUPAC,
    USUAL_PAIRS,
    WATSON_CRICK,
    Close,
    Helix,
    Motif,
    Multiplex,
    Site,
    Soft,
    Spacer,
    Span,
    Strand,
    String,
    reverse_complement,
)

AMBIGUOUS = "RYSWKMBDHVN"
MOST_ELEMENTS = 6
MOST_SHAPES = 150
"""Ways to choose all the parts' lengths. The brute force tries each of them at each start."""


@dataclass(repr=False)
class Case:
    motif: Motif
    descriptor: str
    records: list[tuple[str, str]]
    call: str

    def __repr__(self):
        return f"{self.call}\n{self.descriptor}{self.records}\n"


def cases(format_2=None):
    """A failing case shrinks to fewer elements, and prints the call that makes it again."""
    sizes = strategies.integers(1, MOST_ELEMENTS)
    kinds = strategies.sampled_from([False, False, False, True] if format_2 is None else [format_2])
    return strategies.builds(make_case, strategies.integers(0, 2**24), sizes, kinds)


def make_case(seed, elements=None, format_2=False):
    """With `format_2`, the motif may have multiplexes and sites."""
    rng = Random(f"{seed} {elements}")
    rnabob = rng.random() < 0.15 and not format_2
    motif = Motif(_parts(rng, elements or rng.randint(1, MOST_ELEMENTS), rnabob, format_2))
    instances = [_instance(rng, motif) for _ in range(3)]
    if format_2:
        motif.sites = _sites(rng, motif, instances)
    if not rnabob:
        motif.spans = [_span(rng, motif, instances[0]) for _ in range(rng.choice([0, 0, 0, 1, 2]))]
        if rng.random() < 0.7:
            motif.max_cost = rng.choice([0, 1, 2, 3, 4, 6, 9, 14, 25, 300, 70_000, 1_000_000])
    text = (render.rnabob_text if rnabob else render.des_text)(motif, rng)
    letters = ["".join(instance) for instance in instances]
    records = [(f"r{number}", _record(rng, letters)) for number in range(rng.randint(1, 3))]
    return Case(motif, text, records, f"make_case({seed}, {elements}, {format_2})")


def _parts(rng, count, rnabob, format_2):
    while True:
        elements = [
            _multiplex(rng, f"plex{number}")
            if format_2 and rng.random() < 0.8 / count
            else _element(rng, number, rnabob)
            for number in range(1, count + 1)
        ]
        parts = list(elements)
        for helix in reversed([part for part in elements if isinstance(part, Helix)]):
            # Anywhere after its 5' strand, so helices follow, nest and cross.
            parts.insert(rng.randint(parts.index(helix) + 1, len(parts)), Close(helix.name))
        for multiplex in [part for part in elements if isinstance(part, Multiplex)]:
            for _ in multiplex.directions[1:]:
                place = rng.randint(parts.index(multiplex) + 1, len(parts))
                parts.insert(place, Strand(multiplex.name))
        by_name = {element.name: part_lengths(element) for element in elements}
        lengths = [by_name[part.name] for part in parts]
        shapes = prod(len(by_name[part.name]) for part in parts if not isinstance(part, Strand))
        if sum(map(min, lengths)) and shapes <= MOST_SHAPES:
            return parts


def _element(rng, number, rnabob):
    kind = rng.random()
    if kind < 0.4:
        return _rnabob_helix(rng, number) if rnabob else _helix(rng, f"stem{number}")
    if rnabob:
        return _rnabob_string(rng, number)
    if kind < 0.75:
        return _string(rng, f"word{number}")
    low = rng.choice([0, 0, 1, 2, 3])
    high = low + rng.choice([0, 1, 2, 3, 6])
    return Spacer(f"gap{number}", low, high, _soft(rng, low, high))


def _cost(rng):
    if rng.random() < 0.06:
        return rng.choice([100, 255, 256, 40_000, 1_000_000])
    return rng.choice([0, 1, 1, 1, 2, 2, 3, 5])


def _limit(rng, chance=0.5):
    return rng.choice([1, 1, 1, 2, 2, 9]) if rng.random() < chance else 0


def _gaps(rng):
    return rng.choice([0] * 8 + [1, 1, 1, 2])


def _gap_letter(rng):
    return rng.choice("ACGTRYH") if rng.random() < 0.3 else "N"


def _soft(rng, low, high):
    if rng.random() < 0.4:
        return Soft()
    ideal_low = rng.randint(low, high)
    ideal = ideal_low, rng.choice([ideal_low, rng.randint(ideal_low, high + 1)])
    return Soft(ideal, _cost(rng), _cost(rng), rng.choice([None, None, _cost(rng)]))


def _pattern(rng, size, fixed):
    """`fixed` is the chance that a letter is not N."""
    choices = "ACGT" * 5 + AMBIGUOUS
    return "".join(rng.choice(choices) if rng.random() < fixed else "N" for _ in range(size))


def _with_stars(rng, *patterns):
    """The same positions are optional in each pattern."""
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2]) if patterns[0] else 1):
        size = len(patterns[0])
        place, stars = rng.choice([0, size, rng.randint(0, size)]), "*" * rng.choice([1, 1, 2])
        patterns = [pattern[:place] + stars + pattern[place:] for pattern in patterns]
    return patterns


def _string_pattern(rng):
    size = rng.choice([0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 6])
    return _with_stars(rng, _pattern(rng, size, rng.choice([0, 0.6, 1, 1, 1])))[0]


def _strands(rng, pairs):
    size, fixed = rng.choice([0, 1, 2, 2, 2, 3, 3, 3, 4, 5]), rng.choice([0, 0, 0.3, 0.6])
    five, three = _pattern(rng, size, fixed), ""
    for letter, partner in zip(five, _pattern(rng, size, fixed), strict=True):
        # Most columns can pair without a mismatch.
        if not set(readings(letter + partner)) & set(pairs) and rng.random() < 0.9:
            partner = rng.choice([pair[1] for pair in pairs if matches(pair[0], letter)] or "N")
        three += partner
    five, three = _with_stars(rng, five, three)
    return five, three[::-1]


def _position_costs(rng, pattern, width):
    if rng.random() < 0.65:
        return {}
    places = [place for place, letter in enumerate(pattern, 1) if letter != "*"]
    return {place: _cost_row(rng, width) for place in places if rng.random() < 0.7}


def _cost_row(rng, width):
    costs, covered = {}, set()
    for _ in range(rng.randint(1, 3 * width)):
        key = "".join(rng.choices("ACGT" * 6 + AMBIGUOUS, k=width))
        if covered.isdisjoint(readings(key)):
            covered.update(readings(key))
            costs[key] = _cost(rng)
    return costs | ({"else": _cost(rng)} if rng.random() < 0.6 else {})


def _string(rng, name):
    pattern = _string_pattern(rng)
    return String(
        name,
        pattern,
        mismatches=_limit(rng),
        mismatch_cost=_cost(rng),
        indels=_gaps(rng),
        indel_cost=_cost(rng),
        only_insertions=rng.random() < 0.25,
        inserted=_gap_letter(rng),
        at=_position_costs(rng, pattern, 1),
    )


def _helix(rng, name):
    odd = tuple(rng.sample(readings("NN"), rng.randint(1, 9)))
    pairs = rng.choice([USUAL_PAIRS, USUAL_PAIRS, USUAL_PAIRS, WATSON_CRICK, odd])
    five, three = _strands(rng, pairs)
    return Helix(
        name,
        five,
        three,
        mispairs=_limit(rng),
        mispair_cost=_cost(rng),
        bulges=_gaps(rng),
        bulge_cost=_cost(rng),
        mismatches=_limit(rng, 0.4),
        mismatch_cost=_cost(rng),
        wobble_cost=rng.choice([0, _cost(rng)]),
        pairs=pairs,
        bulged=_gap_letter(rng),
        rnabob_rule=rng.random() < 0.15,
        soft=_soft(rng, len(five) - five.count("*"), len(five)),
        at=_position_costs(rng, five, 2),
    )


def _multiplex(rng, name):
    width, low = rng.choice([2, 2, 3, 4]), rng.choice([0, 1, 2, 2, 3, 4])
    high = max(low + rng.choice([0, 0, 1, 2]), 1)
    return Multiplex(
        name,
        directions="".join(rng.choices("+-", k=width)),
        pairs=tuple(rng.sample(readings("N" * width), rng.choice([1, 2, 4, 6, 12]))),
        low=low,
        high=high,
        mispairs=_limit(rng),
        mispair_cost=_cost(rng),
        soft=_soft(rng, low, high),
        at=_position_costs(rng, "N" * high, width),
    )


def _sites(rng, motif, instances):
    """Sites that allow the instances, at positions that every placement has."""
    shortest = [min(part_lengths(motif.parts[motif.places(it.name)[0]])) for it in motif.parts]
    positions = [
        (part, sign * place)
        for part, size in enumerate(shortest)
        for place in range(1, size + 1)
        for sign in (1, -1)
    ]
    sites = []
    for _ in range(rng.choice([0, 1, 1, 2, 3])):
        site = Site(rng.choices(positions, k=rng.choice([1, 2, 2, 2, 3, 4])), {})
        site.costs = _cost_row(rng, len(site.positions))
        for letters in (site_letters(site, instance) for instance in instances):
            if alignments.site_cost(site, letters) is None:
                site.costs[letters] = rng.choice([0, 0, 1])
        sites.append(site)
    return sites


def _rnabob_string(rng, number):
    gaps = {"indels": _gaps(rng), "only_insertions": True, "inserted": _gap_letter(rng)}
    return String(f"s{number}", _string_pattern(rng), _limit(rng), **gaps)


def _rnabob_helix(rng, number):
    kind, partners = "h", "TGYR"
    if rng.random() < 0.5:
        kind, partners = "r", rng.choice(["TGCA", _pattern(rng, 4, 1)])
    pairs = tuple(a + b for a, letter in zip("ACGT", partners, strict=True) for b in IUPAC[letter])
    limits = {"mispairs": _limit(rng), "mismatches": _limit(rng, 0.4), "bulges": _gaps(rng)}
    rules = {"pairs": pairs, "bulged": _gap_letter(rng), "rnabob_rule": True}
    return Helix(f"{kind}{number}", *_strands(rng, pairs), **limits, **rules)


def _span(rng, motif, instance):
    """One that the instance meets."""
    first, last = sorted(rng.choices(range(len(motif.parts)), k=2))
    span = Span(motif.parts[first].name, motif.parts[last].name, 0, 0)
    distance = motif.distance(span, [0, *accumulate(map(len, instance))])
    span.low, span.high = max(distance - rng.randint(0, 3), 0), distance + rng.randint(0, 3)
    span.soft = _soft(rng, span.low, span.high)
    return span


def _instance(rng, motif):
    """Each part's letters, in one of its layouts."""
    pieces, closes = [], {}
    for part in motif.parts:
        if isinstance(part, Spacer):
            pieces.append(_filler(rng, rng.randint(part.low, part.high)))
        elif isinstance(part, String):
            layouts = alignments.string_layouts(part.pattern, part.indels, part.only_insertions)
            layout, _ = rng.choice(rng.choice(list(layouts.values())))
            wanted = (part.inserted if index is GAP else part.pattern[index] for index in layout)
            pieces.append("".join(rng.choice(IUPAC[letter]) for letter in wanted))
        elif isinstance(part, Helix):
            five, closes[part.name] = _helix_instance(rng, part)
            pieces.append(five)
        elif isinstance(part, Multiplex):
            first, *closes[part.name] = _multiplex_instance(rng, part)
            pieces.append(first)
        elif isinstance(part, Strand):
            pieces.append(closes[part.name].pop(0))
        else:
            pieces.append(closes[part.name])
    return pieces


def _helix_instance(rng, helix):
    layouts = alignments.helix_layouts(helix.five, helix.bulges)
    columns = []
    for five, three in zip(helix.five, helix.three[::-1], strict=True):
        fitting = readings(five + three)
        columns.append(rng.choice([pair for pair in fitting if pair in helix.pairs] or fitting))
    return [
        "".join(rng.choice(IUPAC[helix.bulged]) if c is GAP else columns[c][side] for c in layout)
        for side, layout in enumerate(rng.choice(rng.choice(list(layouts.values()))))
    ]


def _multiplex_instance(rng, multiplex):
    layers = rng.choices(multiplex.pairs, k=rng.randint(multiplex.low, multiplex.high))
    return [
        "".join(layer[index] for layer in layers)[:: 1 if sign == "+" else -1]
        for index, sign in enumerate(multiplex.directions)
    ]


def _filler(rng, size):
    return "".join(rng.choices("ACGT", k=size))


def _mutated(rng, sequence):
    letters = list(sequence)
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        place = rng.randrange(len(letters))
        wider = [letter for letter in AMBIGUOUS if matches(sequence[place], letter)]
        change = _filler(rng, 1), _filler(rng, 1), rng.choice(wider), sequence[place] * 2, ""
        letters[place] = rng.choice(change)
    return "".join(letters)


def _record(rng, instances):
    kind = rng.random()
    if kind < 0.05:
        return ""
    if kind < 0.17:
        unit = rng.choice(["A", "N", "AT", "GC", "GT", "RY", _filler(rng, 3)])
        return (unit * 60)[: len(instances[0]) + rng.randint(0, 5)]
    letters = _filler(rng, rng.choice([0, 0, 1, 4]))
    for instance in instances[: rng.choice([1, 1, 2])] if kind < 0.7 else instances[2:]:
        copy = _mutated(rng, instance)
        letters += rng.choice([copy, reverse_complement(copy)])
        letters += _filler(rng, rng.choice([0, 0, 1, 4]))
    # Cut and joined the other way round, a copy lies across a circle's origin.
    cut = rng.randint(0, len(letters)) if rng.random() < 0.15 else 0
    return letters[cut:] + letters[:cut]
