"""Random motifs with priced gaps, skipped elements, optional arms, bands, seeds and corridors.

`priced_search.py` and `priced_seeds.py` are their brute force. All three are written from
docs/reference/descriptors.md, and import nothing from rnamotif.
"""

from dataclasses import dataclass, field
from itertools import product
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
    cap: int | None = None
    optional: int | None = None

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
    """The ungapped score, the gapped score, the width and the word's score."""
    corridor: tuple | None = None
    """The slack, and the least score or None."""
    partial: int | None = None
    bits: int | None = None
    pieces: int | None = None
    paired: int | None = None
    read: int | None = None

    def first(self, index):
        """The index of the first strand of the part at this one."""
        return next(n for n, it in enumerate(self.parts) if it is self.parts[index])

    def last(self, index):
        return max(n for n, it in enumerate(self.parts) if it is self.parts[index])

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
        ungapped, gapped, width, word = motif.seed
        lines.append(f"seed ungapped={ungapped / 4} gapped={gapped / 4} width={width}")
        lines[-1] += f" word={word / 4}" * bool(word)
    if motif.corridor:
        slack, least = motif.corridor
        lines.append(
            f"corridor slack={slack / 4}" + ("" if least is None else f" least={least / 4}")
        )
        lines[-1] += "" if motif.paired is None else f" paired={motif.paired / 4}"
    lines += [
        f"{key} {it}"
        for key in ("partial", "bits", "pieces")
        if (it := getattr(motif, key)) is not None
    ]
    lines[-1] += "" if motif.read is None else f" read={motif.read / 4}"
    for index, it in enumerate(motif.parts):
        if any(it is earlier for earlier in motif.parts[:index]):
            lines.append(f"close {it.name}")
            continue
        if it.kind == "spacer":
            lines.append("spacer {0} {1}..{3} ideal={2}".format(it.name, *it.lengths))
            lines[-1] += f" cap={it.cap}" * (it.cap is not None)
            continue
        words = [it.kind, it.name, "N" * it.size if it.kind == "string" else str(it.size)]
        if it.kind == "helix" and not it.gapped:
            words.append(f"mispairs={it.size} mispair-cost=0")
        words += [f"longer={it.longer}"] * (it.longer is not None)
        words += [f"optional={it.optional}"] * (it.optional is not None)
        lines.append(" ".join(words + (["{}={}".format(*it.skip)] if it.skip else [])))
        for number, position in enumerate(it.positions, 1):
            words = [f"{letters}={cost}" for letters, cost in position.costs.items()]
            if it.gapped:
                words += [gap("insert", position.insert), gap("delete", position.delete)]
                words += [gap("insert3", position.insert3)] * (it.kind == "helix")
            lines.append(f"at {number} " + " ".join(words))
    return "\n".join(lines) + "\n"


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


SHAPES = "s st sxt AsA AA sAtAu AsABB ABsBA AsBAB ABAsB AxA ABCABC sABtBAu sAAxBB"


def _parts(rng, shape, most, gapped=0.8):
    kinds = {
        name: "helix" if name.isupper() else "spacer" if name == "x" else "string" for name in shape
    }
    crossing = "B" * (shape in ("AsBAB", "ABAsB")) + "BC" * (shape == "ABCABC")
    elements = {
        name: _element(rng, kind, name, rng.random() < (0.1 if name in crossing else gapped), most)
        for name, kind in kinds.items()
    }
    for element in elements.values():
        if element.kind == "helix" and not crossing and rng.random() < 0.3:
            element.optional = rng.randint(0, 6)
    return [elements[name] for name in shape]


def _add_shortcuts(rng, motif):
    if rng.random() < 0.7:
        motif.seed = rng.randint(0, 6), rng.randint(0, 9), rng.randint(0, 4), 0
        if motif.seed[0] and rng.random() < 0.6:
            motif.corridor = rng.choice([0, 2, 6, 12]), rng.choice([None, rng.randint(-6, 8)])
    if rng.random() < 0.35:
        motif.partial, motif.bits = rng.randint(0, 3), rng.choice([None, rng.randint(0, 4)])


def _records(rng, shortest, longest, alphabets=(BASES, BASES, "ACGTACGTACGTNR", "AAAT")):
    alphabet = rng.choice(alphabets)
    letters = ["".join(rng.choices(alphabet, k=rng.randint(shortest, longest))) for _ in range(2)]
    return [(f"r{index}", each) for index, each in enumerate(letters)]


def small_case(rng):
    shape = rng.choice(SHAPES.split())
    band = rng.choice([None, 1, 2, 2, 3]) if len(shape) < 5 else rng.choice([1, 1, 2])
    motif = PricedMotif(
        _parts(rng, shape, 3 - (len(shape) > 3)),
        max_cost=rng.randint(2, 7 + len(shape)) if band else rng.randint(0, 9),
        band=band,
        bias=rng.choice([None, rng.randint(0, 20)]),
        seed=None,
    )
    if band:
        _add_shortcuts(rng, motif)
    records = _records(rng, 1, motif.offsets[-1] + (9 if band else 4))
    if motif.partial is not None and rng.random() < 0.4:
        records[0] = "r0", records[0][1][:4] + "N" * rng.randint(9, 11) + records[0][1][4:]
    return motif, records


def wide_case(rng):
    """A band of several vectors, which a few long and cheap insertions can fill."""
    parts = _parts(rng, rng.choice(["st", "sxt", "AsA", "AxA", "sAA", "AABB", "AxBAB"]), 2, 1)
    if [it.name for it in parts] == list("AxBAB"):
        parts[2] = parts[4] = _element(rng, "helix", "B", False, 2)
        parts[0].optional = None
    for element in parts:
        element.longer = None
        if element.kind == "spacer":
            element.lengths, element.cap = (0, rng.choice([0, 1, 20]), 45), rng.choice([None, 1, 3])
        for position in element.positions if element.gapped else ():
            position.insert = position.insert and (4, 3)
            position.insert3 = position.insert3 and (4, 3)
    cheap = [
        (it, side)
        for part in parts
        if part.gapped
        for it in part.positions
        for side in (0, len(next(iter(it.costs))) - 1)
    ]
    for position, side in rng.sample(cheap, min(len(cheap), 2)):
        setattr(position, "insert3" if side else "insert", (rng.randint(0, 2), 0))
    motif = PricedMotif(parts, rng.randint(1, 5), rng.choice([8, 9, 15, 16, 23, 40]), None, None)
    _add_shortcuts(rng, motif)
    motif.partial = None
    return motif, _records(rng, 17, 26)[:1]


def long_case(rng):
    """Enough positions for words and their stretches, and few gaps."""
    strings = []
    for name in "stu"[: rng.randint(1, 3)]:
        costs = [
            rng.sample([0, rng.choice([0, 3, 8]), 9, 12], 4) for _ in range(rng.randint(6, 30))
        ]
        positions = [Position(dict(zip(BASES, each, strict=True))) for each in costs]
        rng.choice(positions).insert, rng.choice(positions).delete = (5, 2), (9, 6)
        strings.append(Element("string", name, positions, gapped=True))
    seed = rng.randint(1, 70), rng.choice([0, rng.randint(1, 70)]), 2, rng.randint(12, 48)
    motif = PricedMotif(strings, 400, 1, rng.choice([None, 12]), seed)
    motif.partial = rng.choice([None, 5])
    motif.corridor = rng.choice([None, (4, None)])
    best = [min(it.costs, key=it.costs.get) for string in strings for it in string.positions]

    def copy():
        noise = rng.choice([0, 0.1, 0.25])
        letters = [rng.choice("ACGTACGTN") if rng.random() < noise else it for it in best]
        letters.insert(rng.randrange(len(best)), rng.choice(["", "", "A"]))
        return "".join(letters)[rng.choice([0, 0, 7]) : rng.choice([None, None, -5])]

    return motif, [("r0", copy()), ("r1", "GC" + copy()[::-1].translate(COMPLEMENT) + "ACG")]


def small_piece_case(rng):
    """Any shape, in which a hit may stop short for a low price."""
    motif, records = small_case(rng)
    motif.band, motif.seed = (
        motif.band or 1,
        (rng.randint(1, 4), rng.randint(0, 1), rng.randint(0, 4), 0),
    )
    motif.corridor = rng.choice([0, 2, 6]), rng.choice([None, rng.randint(-6, 4)])
    motif.partial, motif.pieces = rng.randint(0, 2), rng.randint(0, 3)
    return motif, [(name, letters[:16]) for name, letters in records[:1]]


def paired_case(rng):
    """A wide corridor, and a `paired` test whose limit is on either side of the max-cost."""
    motif, records = small_piece_case(rng)
    motif.band, motif.corridor, motif.bits = rng.choice([2, 4]), (40, None), rng.randint(0, 4)
    motif.paired = 4 * motif.bits - motif.max_cost + rng.randint(-2, 6)
    if rng.random() < 0.6:
        motif.partial = motif.pieces = None
    return motif, [(name, letters[:12]) for name, letters in records]


def long_piece_case(rng):
    """A stretch of a long motif between other letters, or beside a gap."""
    motif, ((_, gene), _) = long_case(rng)
    motif.seed, motif.corridor = (rng.randint(20, 50), 0, 2, 0), (4, rng.choice([None, 10]))
    motif.partial, motif.pieces, motif.max_cost = 5, rng.randint(5, 30), 600
    first, stop = sorted(rng.choices([0, len(gene), *range(0, len(gene), 9)], k=2))
    other = "".join(rng.choices(BASES, k=len(gene)))
    gap = "N" * rng.choice([0, 0, 10, 14])
    rest = rng.choice([other, other, gene])[stop + len(gap) :]
    return motif, [("r0", other[:first] + gene[first:stop] + gap + rest)]


def read_case(rng):
    """A few letters of a motif of many short strings, with a gap in them."""
    motif, ((_, gene), _) = long_case(rng)
    positions = [position for string in motif.parts for position in string.positions]
    for position in positions[::3]:
        position.insert, position.delete = (4, 1), (9, 7)
    motif.parts = [
        Element("string", f"s{at}", positions[at : at + 4], gapped=True)
        for at in range(0, len(positions), 4)
    ]
    motif.seed, motif.corridor, motif.band = (
        (rng.randint(15, 40), 1, 2, 0),
        (8, rng.randrange(30)),
        6,
    )
    motif.partial, motif.pieces, motif.max_cost = 5, 20, 600
    start = rng.randrange(len(gene))
    read = gene[start : start + 7] + "".join(rng.choices(BASES, k=rng.randrange(6)))
    return motif, [("r0", read + gene[start + 7 : start + 12])]


def read_cutoff_case(rng):
    """A read, and a record that is one letter too long for one, under a high cutoff and seed."""
    motif, ((_, gene), _) = long_case(rng)
    length, start = motif.offsets[-1], rng.randrange(len(gene))
    motif.bits, motif.partial, motif.pieces = 2 * length, 2, 10
    motif.max_cost, motif.read = max(4 * motif.bits - 120, 0), rng.randrange(min(length, 40))
    motif.seed, motif.corridor = (rng.randint(15, 30), 120, 2, 0), (4, rng.choice([None, 120]))
    sizes = (length - 1) // 4, (length + 3) // 4
    return motif, [(f"r{size}", gene[start : start + size] or "A") for size in sizes]


def cases(make=small_case):
    return st.integers(0, 1 << 32).map(Random).map(make)
