"""Seeded random `.descr` files, as plain data and as text, with sequences that they match.

With `tame`, a case avoids the constructs on which RNAMotif 3.1.1 has a known bug.
"""

import random
from dataclasses import dataclass, field
from itertools import product

from tests.compat.descr.programs import score_section

STRANDS = {"h": ["h5", "h3"], "p": ["p5", "p3"], "t": ["t1", "t2", "t3"]}
STRANDS["q"] = ["q1", "q2", "q3", "q4"]
WATSON_CRICK = {"at", "ta", "cg", "gc"}
DEFAULT_PAIRS = {"h": WATSON_CRICK, "p": WATSON_CRICK, "t": {"att"}, "q": {"gggg"}}
CLASSES = {"a": "a", "c": "c", "g": "g", "u": "t", "r": "[ag]", "y": "[ct]", "n": "[acgt]"}
CLASSES |= {".": ".", "[^a]": "[^a]", "[cg]": "[cg]"}
REPEATS = {"*": ("*", 0), r"\{1,2\}": ("{1,2}", 1), r"\{2\}": ("{2}", 2), r"\{1,\}": ("+", 1)}


@dataclass
class Seq:
    text: str
    classes: list
    """Python's regular expression for each position."""
    at_start: bool
    at_end: bool
    mismatches: int


@dataclass
class Element:
    kind: str
    tag: str
    least: int
    most: int
    seq: Seq | None = None


@dataclass
class Helix:
    strands: list
    pairs: set
    mispairs: int = 0
    fraction: float | None = None
    ends: str = "pp"
    strict: int = 0


@dataclass
class Case:
    elements: list = field(default_factory=list)
    helices: list = field(default_factory=list)
    sites: list = field(default_factory=list)
    """Each has positions (an element, and a place from 1 or from -1) and a set of combinations."""
    both_strands: bool = True
    window: int = 6000
    flank: int | None = None
    score: str = ""
    records: list = field(default_factory=list)

    @property
    def flags(self):
        return [] if self.flank is None else ["-context", f"-Dctx_maxlen={self.flank}"]

    @property
    def fasta(self):
        return "".join(f">{header}\n{letters}\n" for header, letters in self.records)

    @property
    def text(self):
        lines = [
            f"parms chk_both_strs = {self.both_strands:d}; windowsize = {self.window};",
            "descr",
        ]
        lines += [f"  {it.kind}({', '.join(self._settings(it))})" for it in self.elements]
        lines += ["sites"] * bool(self.sites)
        for positions, pairs in self.sites:
            places = (
                f"{it.kind}(tag='{it.tag}', pos={at if at > 0 else '$' + f'{at + 1}' * (at < -1)})"
                for it, at in positions
            )
            lines.append(f"  {':'.join(places)} in {_spelled(pairs)}")
        return "\n".join([*lines, self.score])

    def _settings(self, element):
        yield f"tag='{element.tag}'"
        if seq := element.seq:
            yield f'seq="{"^" * seq.at_start}{seq.text}{"$" * seq.at_end}"'
            yield from [f"mismatch={seq.mismatches}"] * bool(seq.mismatches)
        if element.kind == "ss" or element.kind in (names[0] for names in STRANDS.values()):
            yield f"minlen={element.least}, maxlen={element.most}"
        for helix in self.helices:
            if helix.strands[0] is element:
                yield f"pair={_spelled(helix.pairs)}, ends='{helix.ends}'"
                yield (
                    f"pairfrac={helix.fraction}" if helix.fraction else f"mispair={helix.mispairs}"
                )
                yield from [f"strict={helix.strict}"] * bool(helix.strict)


def _spelled(pairs):
    return "{" + ", ".join(f'"{":".join(pair)}"' for pair in sorted(pairs)) + "}"


def random_case(random_seed, tame=False, size=120):
    rng, case = random.Random(random_seed), Case()
    _Builder(rng, case, tame).build()
    case.both_strands = rng.random() < 0.8
    least = sum(it.least for it in case.elements)
    case.window = rng.choice([6000] * 5 + [least + 3])
    case.flank = rng.choice([None] * 5 + [4])
    if tame and rng.random() < 0.5:
        case.score = score_section(rng, case)
    for number in range(3):
        letters = ""
        while len(letters) < size // 3:
            letters += "".join(rng.choices("acgt", k=rng.randint(0, 6))) + _instance(rng, case)
        letters = "".join(rng.choice("nr") if rng.random() < 0.01 else it for it in letters)
        case.records.append((f"seq{number}" + " a description" * (random_seed % 4 > 0), letters))
    return case


class _Builder:
    def __init__(self, rng, case, tame):
        self.rng, self.case, self.tame = rng, case, tame
        self.helices_left = rng.choice([0, 1, 1, 1, 2, 2, 3, 4])

    def build(self):
        rng, elements = self.rng, self.case.elements
        while not elements or self.helices_left > 0:
            self.single(0.3 if self.helices_left > 0 else 1)
            self.unit()
        self.single(0.3)
        if not any(it.least for it in elements):
            elements.append(Element("ss", "last", 1, 2))
        for helix in self.case.helices:
            # RNAMotif does not always test the outer end of a strict helix at a hit's edge.
            before = elements[: elements.index(helix.strands[0])]
            after = elements[elements.index(helix.strands[-1]) + 1 :]
            is_inside = any(it.least for it in before) and any(it.least for it in after)
            if self.tame and helix.strict and not is_inside:
                helix.strict = 0 if len(helix.strands) == 3 else 3
        filled = [it for it in elements if it.least]
        for _ in range(rng.choice([0, 0, 0, 1, 2])):
            chosen = rng.choices(filled, k=rng.choice([2, 2, 3]))
            places = [(it, rng.choice([1, -1]) * rng.randint(1, it.least)) for it in chosen]
            self.case.sites.append((places, self.combinations(len(chosen), 0.6)))

    def combinations(self, size, share):
        every = ["".join(bases) for bases in product("acgt", repeat=size)]
        return set(self.rng.sample(every, min(max(int(share * len(every)), 1), 15)))

    def single(self, chance=1.0):
        if self.rng.random() < chance:
            least = self.rng.choice([0, 1, 1, 2, 3, 4])
            self.add("ss", f"s{len(self.case.elements)}", least, least + self.rng.randint(0, 3))

    def add(self, kind, tag, least, most):
        element = Element(kind, tag, least, most)
        if least and self.rng.random() < (0.3 if kind == "ss" else 0.12):
            element.seq = self.seq(least, most)
        self.case.elements.append(element)
        return element

    def seq(self, least, most):
        rng = self.rng
        names = rng.choices(list(CLASSES), k=rng.randint(1, min(least, 3)))
        classes = [CLASSES[name] for name in names]
        at_start, at_end = rng.random() < 0.4, rng.random() < 0.4
        mismatches = int(len(names) > 1 and rng.random() < 0.4)
        is_open, at = False, rng.randrange(len(names))
        repeat = rng.choice(list(REPEATS))
        fits = len(names) - 1 + REPEATS[repeat][1] <= least
        if not mismatches and fits and rng.random() < 0.3:
            if self.tame and names[at] in "acgu":
                names[at] = f"[{CLASSES[names[at]]}]"
            names[at], classes[at] = names[at] + repeat, classes[at] + REPEATS[repeat][0]
            is_open = classes[at][-1] in "*+"
            at_end &= is_open
        at_end &= not at_start or is_open or len(names) == most
        return Seq("".join(names), classes, at_start, at_end, mismatches)

    def unit(self):
        if self.helices_left <= 0:
            return
        kinds = ["h h"] * 8 + ["h H h H"] * 3 + ["p p", "t t t", "q q q q", "h H h K H K"]
        kinds += ["h H K H h K", "p h p h", "t h t h t"] * (not self.tame)
        labels = self.rng.choice(kinds).split()
        helices = {label: self.helix(label) for label in dict.fromkeys(labels)}
        for at, label in enumerate(labels):
            helix, names, tag, lengths = helices[label]
            helix.strands.append(self.add(names[len(helix.strands)], tag, *lengths))
            if at < len(labels) - 1:
                if self.tame and label == "q":
                    # The comparison widens these loops, to get round RNAMotif's loss of a length.
                    self.case.elements.append(
                        Element("ss", f"{tag}{at}", 1, self.rng.randint(2, 4))
                    )
                else:
                    self.single(1 if self.tame else 0.7)
                if self.helices_left > 0 and self.rng.random() < 0.5:
                    self.unit()
                    self.single(0.6)

    def helix(self, label):
        rng, kind = self.rng, label if label in STRANDS else "h"
        self.helices_left -= 1
        least = rng.choice([1, 2, 2, 3, 3, 4] + [0] * (not self.tame))
        most = least + (0 if self.tame and kind in "pt" else rng.choice([0, 1, 2]))
        helix = Helix([], set(DEFAULT_PAIRS[kind]))
        if rng.random() < 0.4:
            is_wobble = kind == "h" and rng.random() < 0.7
            helix.pairs |= {"gt", "tg"} if is_wobble else self.combinations(len(STRANDS[kind]), 0.1)
        if (roll := rng.random()) < 0.3:
            helix.mispairs = rng.choice([1, 1, 2])
        elif roll < 0.45:
            helix.fraction = rng.choice([0.5, 0.66, 0.75, 0.8])
        ends = ["pm", "mp", "mm"]
        if self.tame:
            ends = (
                ends[{"t": 2, "q": 3}.get(kind, 0) :] if helix.mispairs else ["pm"] * (kind in "hp")
            )
        helix.ends = rng.choice(["pp"] * 3 + ends)
        helix.strict = rng.choice([0] * 12 + [1, 3, 5, 35])
        self.case.helices.append(helix)
        return helix, STRANDS[kind], f"{kind}{len(self.case.helices)}x", (least, most)


def _instance(rng, case):
    """Letters whose helices pair, and that may meet the rest."""
    letters = {}
    for helix in case.helices:
        first = helix.strands[0]
        columns = rng.choices(sorted(helix.pairs), k=rng.randint(first.least, first.most))
        for at, strand in enumerate(helix.strands):
            text = "".join(it[at] if rng.random() < 0.97 else "a" for it in columns)
            letters[id(strand)] = text[::-1] if strand.kind in ("h3", "t2", "q1", "q3") else text
    return "".join(
        letters.get(id(it), "".join(rng.choices("acgt", k=rng.randint(it.least, it.most))))
        for it in case.elements
    )
