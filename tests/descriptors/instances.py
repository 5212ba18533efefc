"""Sequences that fit a parsed motif, made of the cheapest letters at ideal lengths."""

from itertools import accumulate, pairwise, product
from random import Random

from rnamotif.motif.alphabet import BASES, BASES_OF
from rnamotif.motif.model import Close, Helix, Multiplex, Spacer, Strand
from rnamotif.motif.outcomes import site_outcomes


def instances(motif, count=40):
    """Records that differ in their lengths, since only some may meet the spans."""
    return [(f"r{seed}", "".join(instance(motif, Random(seed)))) for seed in range(count)]


def instance(motif, rng):
    """The letters of each part."""
    pieces, closes = [], {}
    for part in motif.parts:
        if isinstance(part, Close):
            pieces.append(closes[part.name])
        elif isinstance(part, Multiplex | Strand):
            if isinstance(part, Multiplex):
                closes[part.name] = rng.choices(sorted(part.pairs), k=_ideal(part.length, rng))
            letters = "".join(layer[getattr(part, "index", 0)] for layer in closes[part.name])
            pieces.append(letters[::-1] if part.is_backward else letters)
        elif isinstance(part, Spacer):
            pieces.append("".join(rng.choices(BASES, k=_ideal(part.length, rng))))
        elif isinstance(part, Helix):
            extra = _ideal(part.length, rng) - part.length.low
            pairs = [_pair(part, column, rng) for column in _taken(part.columns, extra)]
            pieces.append("".join(pair[0] for pair in pairs))
            closes[part.name] = "".join(pair[1] for pair in reversed(pairs))
        else:
            extra = rng.randint(0, sum(letter.optional for letter in part.letters))
            pieces.append("".join(_base(letter, rng) for letter in _taken(part.letters, extra)))
    return _with_sites(motif, pieces)


def _with_sites(motif, pieces):
    """The letters at each site are those of its cheapest combination."""
    letters, starts = [*"".join(pieces)], [0, *accumulate(map(len, pieces))]
    for site in motif.sites:
        combinations = product(BASES, repeat=len(site.positions))
        priced = zip(site_outcomes(site), combinations, strict=True)
        _, cheapest = min(priced)
        for position, base in zip(site.positions, cheapest, strict=True):
            boundary, offset = motif.locate(position)
            letters[starts[boundary] + offset] = base
    return ["".join(letters[start:end]) for start, end in pairwise(starts)]


def _ideal(length, rng):
    return rng.randint(length.ideal_low, length.ideal_high)


def _taken(positions, extra):
    left_out = [index for index, position in enumerate(positions) if position.optional][extra:]
    return [position for index, position in enumerate(positions) if index not in left_out]


def _base(letter, rng):
    costs = letter.costs or [0] * 4
    return BASES[min(BASES_OF[letter.code], key=lambda base: (costs[base], rng.random()))]


def _pair(helix, column, rng):
    def badness(pair):
        spelled = BASES[pair[0]] + BASES[pair[1]]
        cost = column.costs[4 * pair[0] + pair[1]] if column.costs else 0
        return spelled not in helix.pairs, cost, spelled in ("GT", "TG"), rng.random()

    five, three = min(product(BASES_OF[column.five], BASES_OF[column.three]), key=badness)
    return BASES[five] + BASES[three]
