"""A brute force for priced gaps, skipped elements, bias, bands and seeds.

It lists every way of laying a motif on a sequence, so its cases are small. It is written from
docs/descriptors.md, and imports nothing from rnamotif.
"""

from dataclasses import dataclass, field
from functools import cache
from itertools import product
from math import floor, log2
from random import Random

from hypothesis import strategies as st

BASES = "ACGT"
MEANS = {**{base: base for base in BASES}, "N": BASES, "R": "AG"}
COMPLEMENT = str.maketrans("ACGTNR", "TGCANY")
MEANS["Y"] = "CT"


@dataclass
class Position:
    costs: dict
    insert: tuple | None = None
    insert3: tuple | None = None
    delete: tuple | None = None


@dataclass
class Element:
    kind: str
    name: str
    positions: list = field(default_factory=list)
    gapped: bool = False
    longer: int | None = None
    skip: tuple | None = None
    """The option's name and its cost."""
    lengths: tuple = ()
    """A spacer's least, ideal and most."""

    @property
    def size(self):
        return self.lengths[1] if self.kind == "spacer" else len(self.positions)


@dataclass
class PricedMotif:
    parts: list
    """Elements 5' to 3'. A helix is there twice."""
    max_cost: int
    band: int | None
    bias: int | None
    seed: tuple | None

    @property
    def offsets(self):
        return [sum(it.size for it in self.parts[:index]) for index in range(len(self.parts) + 1)]


def descriptor(motif):
    def gap(key, cost):
        return f"{key}={cost[0]}+{cost[1]}" if cost else f"{key}=no"

    lines = ["motif m", f"max-cost {motif.max_cost}"]
    lines += [f"band {motif.band}"] * bool(motif.band)
    lines += [] if motif.bias is None else [f"bias {motif.bias / 4}"]
    if motif.seed:
        ungapped, gapped, width = motif.seed
        lines.append(f"seed ungapped={ungapped / 4} gapped={gapped / 4} width={width}")
    for index, it in enumerate(motif.parts):
        if any(it is earlier for earlier in motif.parts[:index]):
            lines.append(f"close {it.name}")
            continue
        if it.kind == "spacer":
            lines.append("spacer {0} {1}..{3} ideal={2}".format(it.name, *it.lengths))
            continue
        words = [it.kind, it.name, "N" * it.size if it.kind == "string" else str(it.size)]
        if it.kind == "helix" and not it.gapped:
            words.append(f"mispairs={it.size} mispair-cost=0")
        words += [f"longer={it.longer}"] * (it.longer is not None)
        lines.append(" ".join(words + (["{}={}".format(*it.skip)] if it.skip else [])))
        for number, position in enumerate(it.positions, 1):
            words = [f"{letters}={cost}" for letters, cost in position.costs.items()]
            if it.gapped:
                words += [gap("insert", position.insert), gap("delete", position.delete)]
                words += [gap("insert3", position.insert3)] * (it.kind == "helix")
            lines.append(f"at {number} " + " ".join(words))
    return "\n".join(lines) + "\n"


def _runs(gap, most):
    """Each number of inserted letters, with its cost."""
    return [(0, 0)] + [(n, gap[0] + (n - 1) * gap[1]) for n in range(1, most + 1) if gap]


def _alignments(it, five, three, fits):
    """The cost of each alignment to these strands, the second read from its 3' end.

    `fits(positions, five, three)` says if so many letters may be taken after so many positions.
    """
    paired = it.kind == "helix"

    def extend(index, left, right, cost, was_deleted):
        if index == it.size:
            if (left, right) == (len(five), len(three)) and fits(index, left, right):
                yield cost
            return
        position = it.positions[index]
        for before, price in _runs(position.insert3, len(three) - right):
            at = right + before
            if not fits(index, left, at):
                continue
            ways = []
            if position.delete:
                ways.append((left, at, position.delete[was_deleted and not before], True))
            if left < len(five) and at + paired <= len(three):
                letters = [MEANS[five[left]], MEANS[three[at]]] if paired else [MEANS[five[left]]]
                worst = max(position.costs["".join(each)] for each in product(*letters))
                ways.append((left + 1, at + paired, worst, False))
            for x, y, own, deleted in ways:
                if fits(index + 1, x, y):
                    for after, more in _runs(position.insert, len(five) - x):
                        total = cost + price + own + more
                        yield from extend(index + 1, x + after, y, total, deleted and not after)

    return extend(0, 0, 0, 0, False) if fits(0, 0, 0) else ()


def _longest(motif, it):
    if it.kind == "spacer":
        return it.lengths[2]
    if not any(position.insert or position.insert3 for position in it.positions):
        return it.size
    default = 2 * motif.band if motif.band else it.size
    return it.size + (default if it.longer is None else it.longer)


def _bias(motif, letters):
    counts = [letters.count(base) for base in BASES]
    skew = sum(count * log2(4 * count / sum(counts)) for count in counts if count)
    return 0 if motif.bias is None else max(floor(4 * skew + 0.5) - motif.bias, 0)


def _placements(motif, letters, diagonal=None):
    """The cost and boundaries of each placement within max-cost."""
    offsets, parts = motif.offsets, motif.parts

    def in_band(position, offset):
        return diagonal is None or abs(position - diagonal - offset) <= motif.band

    @cache
    def cost_of(first, last, start, five_end, three_start, end):
        it = parts[first]
        five, three = letters[start:five_end], letters[three_start:end][::-1]
        if it.kind == "spacer":
            return abs(len(five) - it.lengths[1]) if len(five) >= it.lengths[0] else None

        def fits(count, left, right):
            if not in_band(start + left, offsets[first] + count):
                return False
            return it.kind == "string" or in_band(end - right, offsets[last + 1] - count)

        costs = list(_alignments(it, five, three, fits))
        if it.skip and max(len(five), len(three)) <= it.size * (it.skip[0] == "replaced"):
            costs.append(it.skip[1])
        return min(costs, default=None)

    def extend(bounds, cost):
        index = len(bounds) - 1
        if cost > motif.max_cost or not in_band(bounds[-1], offsets[index]):
            return
        if index == len(parts):
            total = cost + _bias(motif, letters[bounds[0] : bounds[-1]])
            if bounds[-1] > bounds[0] and total <= motif.max_cost:
                yield total, bounds
            return
        it, start = parts[index], bounds[-1]
        first = next(number for number, other in enumerate(parts) if other is it)
        for end in range(start, min(start + _longest(motif, it), len(letters)) + 1):
            if it.kind != "helix":
                own = cost_of(index, index, start, end, 0, 0)
            else:
                own = first < index and cost_of(
                    first, index, *bounds[first : first + 2], start, end
                )
            if own is not None:
                yield from extend((*bounds, end), cost + own)

    return [found for start in range(len(letters)) for found in extend((start,), 0)]


def _seed_positions(motif):
    """For each position: its scores by base, and what an insertion and a deletion take off."""
    for index, it in enumerate(motif.parts):
        if it.kind == "spacer":
            yield from [(dict.fromkeys(BASES, 0), None, None)] * it.size
            continue
        side = any(it is earlier for earlier in motif.parts[:index])
        for position in it.positions[:: -1 if side else 1]:
            odds = {letters: 2 ** (-cost / 4) for letters, cost in position.costs.items()}
            total = sum(odds.values())
            shares = {b: sum(v for k, v in odds.items() if k[side] == b) / total for b in BASES}
            best = round(4 * log2(len(odds) / total))
            yield (
                {base: max(round(4 * log2(4 * share)), -63) for base, share in shares.items()},
                position.insert3 if side else position.insert,
                position.delete and tuple(max(cost - best, 0) for cost in position.delete),
            )


def _ungapped(positions, letters, diagonal):
    steps = []
    for index in range(0, len(positions) - 1, 2):
        two = letters[diagonal + index : diagonal + index + 2] if diagonal + index >= 0 else ""
        is_plain = len(two) == 2 and set(two) <= set(BASES)
        steps.append(is_plain and positions[index][0][two[0]] + positions[index + 1][0][two[1]])
    return max(sum(steps[a:b]) for a in range(len(steps) + 1) for b in range(a, len(steps) + 1))


def _gapped(positions, letters, diagonal, width):
    @cache
    def onward(index, at, after):
        """The most that can be added, with this position and this letter next."""
        if abs(at - diagonal - index) > width:
            return float("-inf")
        options = [0]
        if index < len(positions):
            scores, _, delete = positions[index]
            if 0 <= at < len(letters):
                worst = min(scores[base] for base in MEANS[letters[at]])
                options.append(worst + onward(index + 1, at + 1, "match"))
            if delete:
                options.append(onward(index + 1, at, "delete") - delete[after == "delete"])
        if index and (insert := positions[index - 1][1]):
            options.append(onward(index, at + 1, "insert") - insert[after == "insert"])
        return max(options)

    starts = product(range(len(positions)), range(-width, width + 1))
    return max(onward(index, diagonal + index + drift, "match") for index, drift in starts)


def _seed_bias(motif, letters, diagonal):
    """For a motif of up to 100 positions."""
    return _bias(motif, letters[max(diagonal, 0) : max(diagonal + motif.offsets[-1], 0)])


def _diagonals(motif, letters):
    every = range(-motif.band, len(letters) - motif.offsets[-1] + motif.band + 1)
    if not motif.seed:
        return list(every)
    (ungapped, gapped, width), positions = motif.seed, list(_seed_positions(motif))
    scores = {diagonal: _ungapped(positions, letters, diagonal) for diagonal in every}
    return [
        diagonal
        for diagonal, score in scores.items()
        if score >= ungapped
        and all(
            (score, -diagonal) >= (scores[d], -d) for d in every if abs(d - diagonal) <= width // 2
        )
        and (
            not gapped
            or _gapped(positions, letters, diagonal, width) - _seed_bias(motif, letters, diagonal)
            >= gapped
        )
    ]


def occurrences(motif, records):
    """Rows of a record's number, start, end, strand and cost, in the order of output."""
    cheapest = {}
    for (number, (_, forward)), strand in product(enumerate(records), "+-"):
        letters = forward if strand == "+" else forward[::-1].translate(COMPLEMENT)
        if motif.band:
            windows = filter(
                None, (_placements(motif, letters, d) for d in _diagonals(motif, letters))
            )
            found = [
                min(each, key=lambda it: (it[0], it[1][0] - it[1][-1], it[1][0]))
                for each in windows
            ]
        else:
            found = _placements(motif, letters)
        for cost, (start, *_, end) in found:
            if strand == "-":
                start, end = len(letters) - end, len(letters) - start
            key = number, start + 1, end, strand
            cheapest[key] = min(cost, cheapest.get(key, cost))
    return sorted((*key, cost) for key, cost in cheapest.items())


def _element(rng, kind, name, gapped, most):
    if kind == "spacer":
        return Element(
            kind, name, lengths=tuple(sorted([*rng.choices(range(4), k=2), rng.randint(1, 3)]))
        )

    def gap():
        return (
            gapped and rng.random() < 0.7 and tuple(sorted(rng.choices(range(9), k=2))[::-1])
        ) or None

    keys = ["".join(bases) for bases in product(BASES, repeat=1 + (kind == "helix"))]
    positions = [
        Position(
            {key: rng.choice([0, 0, 2, 5, 9, 300 if rng.random() < 0.1 else 7]) for key in keys},
            *(gap(), gap() if kind == "helix" else None, gap()),
        )
        for _ in range(rng.randint(1, most))
    ]
    skip = (rng.choice(["absent", "replaced"]), rng.randint(0, 9)) if rng.random() < 0.3 else None
    longer = rng.randint(0, 2) if gapped and rng.random() < 0.2 else None
    return Element(kind, name, positions, gapped, longer, skip)


def make_case(number):
    rng = Random(number)
    shape = rng.choice(
        [
            "s",
            "st",
            "sxt",
            "AsA",
            "AA",
            "sAtAu",
            "AsABB",
            "ABsBA",
            "AsBAB",
            "ABAsB",
            "AxA",
            "ABCABC",
        ]
    )
    kinds = {
        name: "helix" if name.isupper() else "spacer" if name == "x" else "string" for name in shape
    }
    crossing = "B" * (shape in ("AsBAB", "ABAsB")) + "BC" * (shape == "ABCABC")
    elements = {
        name: _element(
            rng, kind, name, rng.random() < (0.1 if name in crossing else 0.8), 3 - (len(shape) > 3)
        )
        for name, kind in kinds.items()
    }
    band = rng.choice([None, 1, 2, 2, 3]) if len(shape) < 5 else rng.choice([1, 1, 2])
    seed = (rng.randint(0, 6), rng.randint(0, 9), rng.randint(0, 4))
    motif = PricedMotif(
        [elements[name] for name in shape],
        max_cost=rng.randint(2, 7 + len(shape)) if band else rng.randint(0, 9),
        band=band,
        bias=rng.choice([None, rng.randint(0, 20)]),
        seed=seed if band and rng.random() < 0.6 else None,
    )
    longest = motif.offsets[-1] + (9 if band else 4)
    alphabet = rng.choice([BASES, BASES, "ACGTACGTACGTNR", "AAAT"])
    sequences = ["".join(rng.choices(alphabet, k=rng.randint(1, longest))) for _ in range(2)]
    return motif, [(f"r{index}", letters) for index, letters in enumerate(sequences)]


def cases():
    return st.integers(0, 1 << 32).map(make_case)
