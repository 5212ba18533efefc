"""A motif as plain data. Letters are upper-case IUPAC with T, and `*` is an optional one."""

from dataclasses import dataclass, field

IUPAC = {
    **{base: base for base in "ACGT"},
    **{"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC"},
    **{"B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT", "*": "ACGT"},
}
WATSON_CRICK = ("AT", "TA", "CG", "GC")
USUAL_PAIRS = (*WATSON_CRICK, "GT", "TG")


def reverse_complement(sequence):
    return sequence.translate(str.maketrans("ACGTRYKMBVDH", "TGCAYRMKVBHD"))[::-1]


@dataclass
class Soft:
    """The four options that give a length its cost."""

    ideal: tuple[int, int] | None = None
    short: int = 1
    long: int = 1
    cap: int | None = None


@dataclass
class String:
    name: str
    pattern: str
    mismatches: int = 0
    mismatch_cost: int = 1
    indels: int = 0
    indel_cost: int = 1
    only_insertions: bool = False
    inserted: str = "N"
    at: dict = field(default_factory=dict)
    """By position from 1: costs by IUPAC key or "else"."""


@dataclass
class Helix:
    name: str
    five: str
    three: str
    """5' to 3', like `five`."""
    mispairs: int = 0
    mispair_cost: int = 1
    bulges: int = 0
    bulge_cost: int = 1
    mismatches: int = 0
    mismatch_cost: int = 1
    wobble_cost: int = 0
    pairs: tuple[str, ...] = USUAL_PAIRS
    bulged: str = "N"
    rnabob_rule: bool = False
    """A 3' letter that breaks its pattern makes its column a mispair, and is no mismatch."""
    soft: Soft = field(default_factory=Soft)
    at: dict = field(default_factory=dict)


@dataclass
class Close:
    name: str


@dataclass
class Multiplex:
    """A parallel helix, triplex or quadruplex, and as a part its first strand."""

    name: str
    directions: str
    """A + or - for each strand."""
    pairs: tuple[str, ...]
    low: int
    high: int
    mispairs: int = 0
    mispair_cost: int = 1
    soft: Soft = field(default_factory=Soft)
    at: dict = field(default_factory=dict)


@dataclass
class Strand:
    name: str


@dataclass
class Site:
    positions: list
    """Each is a part's index, and a place in the part: 1 for the first letter, -1 for the last."""
    costs: dict
    """By IUPAC key or "else"."""


@dataclass
class Spacer:
    name: str
    low: int
    high: int
    soft: Soft = field(default_factory=Soft)


@dataclass
class Span:
    first: str
    last: str
    low: int
    high: int
    soft: Soft = field(default_factory=Soft)


@dataclass
class Motif:
    parts: list
    spans: list = field(default_factory=list)
    max_cost: int | None = None
    sites: list = field(default_factory=list)

    def places(self, name):
        """The indices of the parts with this name: one for each strand."""
        return [index for index, part in enumerate(self.parts) if part.name == name]

    def distance(self, span, boundaries):
        return boundaries[self.places(span.last)[-1] + 1] - boundaries[self.places(span.first)[0]]
