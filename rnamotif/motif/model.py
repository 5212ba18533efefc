"""The immutable description of a motif, which every dialect is parsed into."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from rnamotif.motif import nesting
from rnamotif.motif.alphabet import ANY
from rnamotif.motif.gaps import Gaps, Skip
from rnamotif.motif.pieces import Pieces
from rnamotif.motif.seed import PER_BIT, Corridor, Seed
from rnamotif.motif.significance import Chance, Cutoffs

Pairs = frozenset[str]
"""Two bases each, 5' first, spelled with T."""

WATSON_CRICK: Pairs = frozenset({"AT", "TA", "CG", "GC"})
WOBBLE: Pairs = frozenset({"GT", "TG"})
CANONICAL: Pairs = WATSON_CRICK | WOBBLE

MAX_STRANDS = 4
"""Of a multiplex, and the most positions of a site."""

DOMAINS = "bacteria", "archaea", "eukaryota", "viruses", "mitochondria", "plastids"
"""The kinds of genome that a family can be found in."""

BRACKETS = ("()", "[]", "{}", "<>", *map(str.__add__, ascii_uppercase, ascii_lowercase))


@dataclass(frozen=True)
class Length:
    """A hard range with a semi-convex cost: zero on the ideal lengths, rising on both sides."""

    low: int
    high: int
    ideal_low: int
    ideal_high: int
    short: int = 1
    long: int = 1
    cap: int | None = None

    @classmethod
    def free(cls, low: int, high: int) -> "Length":
        return cls(low, high, low, high)

    def cost(self, length: int) -> int:
        cost = max(
            (self.ideal_low - length) * self.short, (length - self.ideal_high) * self.long, 0
        )
        return cost if self.cap is None else min(cost, self.cap)

    @property
    def highest_cost(self) -> int:
        return max(self.cost(self.low), self.cost(self.high))


@dataclass(frozen=True)
class Letter:
    """One position of a string. An optional one is ANY and has no costs."""

    code: int = ANY
    optional: bool = False
    costs: tuple[int, ...] | None = None
    """Added for A, C, G and T at this position."""


@dataclass(frozen=True)
class Column:
    """One pair of a helix. An optional one is ANY on both strands and has no costs."""

    five: int = ANY
    three: int = ANY
    optional: bool = False
    costs: tuple[int, ...] | None = None
    """Added for each pair, at 4 * (5' base) + (3' base)."""


@dataclass(frozen=True)
class String:
    name: str
    letters: tuple[Letter, ...]
    mismatches: int = 0
    mismatch_cost: int = 1
    indels: int = 0
    indel_cost: int = 1
    deletions: bool = True
    """Whether an indel may leave a letter out, as well as insert one."""
    inserted: int = ANY
    gaps: tuple[Gaps, ...] = ()
    """By letter. With these, errors are priced and never counted."""
    longer: int = 0
    """With `gaps`, the most by which it can be longer than its pattern."""
    skip: Skip | None = None

    @cached_property
    def extent(self) -> tuple[int, int]:
        """The fewest and the most nucleotides that it covers."""
        if self.gaps:
            return _gapped_extent(self)
        required = sum(not letter.optional for letter in self.letters)
        left_out = self.indels if self.deletions else 0
        # An inserted nucleotide needs a neighbour on both sides.
        inserted = self.indels if len(self.letters) > 1 else 0
        return 0 if self.skip else max(required - left_out, 0), len(self.letters) + inserted


@dataclass(frozen=True)
class Spacer:
    name: str
    length: Length

    @property
    def extent(self) -> tuple[int, int]:
        return self.length.low, self.length.high


@dataclass(frozen=True)
class Helix:
    name: str
    columns: tuple[Column, ...]
    """From the outermost pair inwards. A range of pair counts has its optional columns last."""
    length: Length
    """In pairs: `low` counts the required columns and `high` all of them."""
    mispairs: int = 0
    mispair_cost: int = 1
    bulges: int = 0
    bulge_cost: int = 1
    mismatches: int = 0
    mismatch_cost: int = 1
    wobble_cost: int = 0
    pairs: Pairs = CANONICAL
    bulged: int = ANY
    close_mismatch_is_mispair: bool = False
    """RNABOB's rule: a 3' letter that breaks its pattern makes the column one mispair."""
    gaps: tuple[Gaps, ...] = ()
    """By column. These three fields are as in a string."""
    longer: int = 0
    skip: Skip | None = None
    optional: int | None = None
    """For this cost, its *arm* is left out: the helix, with all that lies inside it."""
    is_duplex: bool = False
    """Whether its 3' strand lies on a target."""

    @property
    def extent(self) -> tuple[int, int]:
        """The fewest and the most nucleotides on one strand."""
        if self.gaps:
            return _gapped_extent(self)
        bulged = min(self.bulges, max(self.length.high - 1, 0))
        return 0 if self.skip else self.length.low, self.length.high + bulged

    @cached_property
    def alignment_order(self) -> tuple[int, ...]:
        """The indices of the columns, in the order in which the solver aligns them.

        Among the innermost columns that ask for nothing but a pair, an optional one may trade
        places with a required one, and it is quicker to align when it comes last.
        """
        plain = len(self.columns)
        while plain and self.columns[plain - 1] in (Column(), Column(optional=True)):
            plain -= 1
        innermost = sorted(
            range(plain, len(self.columns)), key=lambda at: self.columns[at].optional
        )
        return (*range(plain), *innermost)


def _gapped_extent(element: String | Helix) -> tuple[int, int]:
    shortest = 0 if element.skip else sum(not gaps.delete for gaps in element.gaps)
    grows = any(gaps.insert or gaps.insert3 for gaps in element.gaps)
    return shortest, len(element.gaps) + element.longer * grows


@dataclass(frozen=True)
class Close:
    """The 3' strand of a helix."""

    helix: Helix

    @property
    def name(self) -> str:
        return self.helix.name

    @property
    def extent(self) -> tuple[int, int]:
        return self.helix.extent


@dataclass(frozen=True)
class Duplex(Spacer):
    """A stretch that pairs with a target. To whatever knows only the hit, it is a spacer."""

    helix: Helix

    @classmethod
    def of(cls, helix: Helix) -> "Duplex":
        return cls(helix.name, Length.free(*helix.extent), helix)


@dataclass(frozen=True)
class Multiplex:
    """A parallel helix, triplex or quadruplex: strands of one length, read side by side.

    A *layer* is one letter of each strand. As a part, the multiplex is its own first strand.
    """

    name: str
    backward: tuple[bool, ...]
    """By strand: whether its layers are counted from its 3' end."""
    length: Length
    """In layers."""
    pairs: Pairs
    """The layers that are no mispair: a base for each strand, spelled with T."""
    mispairs: int = 0
    mispair_cost: int = 1
    costs: tuple[tuple[int, ...] | None, ...] = ()
    """Empty, or by layer what each combination of bases adds, in alphabetical order."""

    @property
    def strands(self) -> int:
        return len(self.backward)

    @property
    def is_backward(self) -> bool:
        return self.backward[0]

    @property
    def kind(self) -> str:
        return ("parallel", "triplex", "quadruplex")[self.strands - 2]

    @property
    def symbol(self) -> str:
        """In a structure. Brackets would say that its strands are an antiparallel duplex."""
        return "|*+"[self.strands - 2]

    @property
    def extent(self) -> tuple[int, int]:
        return self.length.low, self.length.high


@dataclass(frozen=True)
class Strand:
    """A later strand of a multiplex."""

    multiplex: Multiplex
    index: int
    """From 1, for the second strand."""

    @property
    def name(self) -> str:
        return self.multiplex.name

    @property
    def is_backward(self) -> bool:
        return self.multiplex.backward[self.index]

    @property
    def symbol(self) -> str:
        return self.multiplex.symbol

    @property
    def extent(self) -> tuple[int, int]:
        return self.multiplex.extent


Element = String | Spacer | Helix | Multiplex
Part = Element | Close | Strand


def consensus_length(part: Part) -> int:
    """Its length with no gap and no optional position. A spacer has its least ideal one."""
    if isinstance(part, Close):
        return part.helix.length.low
    if isinstance(part, String):
        return sum(not letter.optional for letter in part.letters)
    if isinstance(part, Spacer):
        return part.length.ideal_low
    return (part.multiplex if isinstance(part, Strand) else part).length.low


@dataclass(frozen=True)
class Position:
    """One nucleotide of a part, which must lie within the part's least length."""

    element: str
    strand: int
    """From 0. The close of a helix is its strand 1."""
    offset: int
    """1 is the strand's 5' letter, 2 the next, and -1 its 3' letter. In a label, 0 is all."""

    def __str__(self) -> str:
        strand = f".{self.strand + 1}" if self.strand else ""
        return f"{self.element}{strand}" + f":{self.offset}" * bool(self.offset)


@dataclass(frozen=True)
class Label:
    """A stretch that is reported with each hit."""

    name: str
    first: Position
    last: Position


@dataclass(frozen=True)
class Site:
    """A constraint on the letters at one to four positions, however far apart."""

    positions: tuple[Position, ...]
    costs: tuple[int | None, ...]
    """For each combination of bases, in alphabetical order. None makes it a mispair."""
    mispairs: int = 0
    """0 or 1. It is 1 where the descriptor gives a cost under `else`."""
    mispair_cost: int = 1

    @property
    def name(self) -> str:
        return " ".join(map(str, self.positions))

    @property
    def highest_cost(self) -> int:
        return max(self.mispairs * self.mispair_cost if c is None else c for c in self.costs)


@dataclass(frozen=True)
class Span:
    """Limits the distance from the start of one element to the end of another."""

    first: str
    last: str
    length: Length


@dataclass(frozen=True)
class Motif:
    """A parsed descriptor. `load_motif`, `parse_motifs` and `build` make one, and it never changes.

    Its `parts` touch each other, 5' to 3': part `i` lies between boundaries `i` and `i + 1`.

    Example:
        >>> motif = rnamotif.load_motif("ire")
        >>> motif.max_cost, [element.name for element in motif.elements]
        (3, ['lower', 'bulge', 'upper', 'loop', 'slack'])
    """

    name: str
    parts: tuple[Part, ...]
    spans: tuple[Span, ...] = ()
    max_cost: int | None = None
    description: str = ""
    accession: str = ""
    """Of its family, as RF00059."""
    rna_type: str = ""
    """As on Rfam's TP line: "Cis-reg; riboswitch"."""
    ontology: str = ""
    """Its Sequence Ontology term, as SO:0000035."""
    sites: tuple[Site, ...] = ()
    bits: float | None = None
    """The log-odds score of a hit that costs nothing."""
    bias: int | None = None
    """A hit pays for the skew of its base composition beyond this many quarter bits."""
    band: int | None = None
    """How far a position may lie from its place on a diagonal. Each diagonal gives one hit."""
    seed: Seed | None = None
    corridor: Corridor | None = None
    partial: int | None = None
    """The cost of each end of a hit that runs off the known sequence."""
    labels: tuple[Label, ...] = ()
    clan: str = ""
    genetic_code: int | None = None
    """NCBI's number for the code by which an anticodon is read."""
    cutoffs: Cutoffs | None = None
    chance: Chance | None = None
    target: tuple[Part, ...] = ()
    """The parts of the molecule that its duplexes close on, 5' to 3'."""
    target_labels: tuple[Label, ...] = ()
    former_names: tuple[str, ...] = ()
    """Names and accessions that its family had in earlier releases of a library."""
    domains: tuple[str, ...] = ()
    """Those of DOMAINS in which its family is found. Empty if that is not stated."""
    product: str = ""
    """What an annotation calls its hits, as "12S ribosomal RNA"."""
    isotype: str = ""
    """For a tRNA that its anticodon alone does not name, as "fMet"."""
    pieces: Pieces | None = None
    """It applies only together with `partial` and `corridor`."""
    overlap: int | None = None
    """The percentage of a hit, at each end, that it may share with a better one under --compete."""

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(part for part in self.parts if not isinstance(part, Close | Strand))

    @cached_property
    def boundaries(self) -> dict[str, tuple[int, ...]]:
        """By element name: two boundaries for each of its strands."""
        found: dict[str, tuple[int, ...]] = {}
        for index, part in enumerate(self.parts):
            found[part.name] = (*found.get(part.name, ()), index, index + 1)
        return found

    def with_elements(self, changed: Mapping[Any, Any]) -> "Motif":
        """With some of them replaced, by name, in all their strands."""

        def part_of(part: Part) -> Part:
            if part.name not in changed:
                return part
            if isinstance(part, Duplex) and isinstance(changed[part.name], Helix):
                return Duplex.of(changed[part.name])
            if isinstance(part, Strand):
                return Strand(changed[part.name], part.index)
            return Close(changed[part.name]) if isinstance(part, Close) else changed[part.name]

        parts, target = (tuple(map(part_of, it)) for it in (self.parts, self.target))
        return replace(self, parts=parts, target=target)

    def with_band(self, band: int) -> "Motif":
        """Where the old band was all that limited an element's length, the new one is."""
        gapped = (it for it in self.elements if isinstance(it, String | Helix) and it.gaps)
        free = (it for it in gapped if it.longer == 2 * (self.band or 0))
        changed = {it.name: replace(it, longer=2 * band) for it in free}
        return replace(self.with_elements(changed), band=band)

    def span_boundaries(self, span: Span) -> tuple[int, int]:
        """A duplex stands for its strand in the hit alone."""
        last = self.parts[(edges := self.boundaries[span.last])[0]]
        is_duplex = isinstance(last, Helix) and last.is_duplex
        return self.boundaries[span.first][0], edges[1 if is_duplex else -1]

    def locate(self, position: Position) -> tuple[int, int]:
        """The boundary that a position is counted from, and how far after it the letter lies."""
        start = self.boundaries[position.element][2 * position.strand]
        return (start, position.offset - 1) if position.offset > 0 else (start + 1, position.offset)

    @property
    def has_pieces(self) -> bool:
        return bool(self.pieces and self.corridor) and self.partial is not None

    @property
    def cost_count(self) -> int:
        """A hit has a cost for each part, span and site, and for cut ends, bias and a target."""
        own = (self.partial is not None) + (self.bias is not None) + bool(self.target)
        return len(self.parts) + len(self.spans) + len(self.sites) + own

    @property
    def read_cutoff(self) -> int | None:
        """The score in quarter bits that a hit needs in a read, if that has one of its own."""
        return self.pieces.read if self.pieces and self.has_pieces else None

    def bits_of(self, cost: int) -> float | None:
        return None if self.bits is None else self.bits - cost / PER_BIT

    @cached_property
    def consensus_offsets(self) -> tuple[int, ...]:
        """Where each boundary lies when every part has its consensus length."""
        return (0, *accumulate(map(consensus_length, self.parts)))

    @cached_property
    def has_gap_costs(self) -> bool:
        """Whether any element has priced gaps, or may be skipped or left out with its arm."""
        patterns = (it for it in self.parts if isinstance(it, String | Helix))
        return bool(self.arm_of) or any(it.gaps or it.skip for it in patterns)

    @cached_property
    def arm_of(self) -> dict[int, Helix]:
        """By index, for each part of an optional arm: the helix of the innermost such arm."""
        found: dict[int, Helix] = {}
        for helix in self.elements:
            if isinstance(helix, Helix) and helix.optional is not None:
                first, *_, last = self.boundaries[helix.name]
                found |= dict.fromkeys(range(first, last), helix)
        return found

    def part_extent(self, index: int) -> tuple[int, int]:
        """As the part's own, but down to nothing in an optional arm."""
        shortest, longest = self.parts[index].extent
        return 0 if index in self.arm_of else shortest, longest

    @cached_property
    def whole_length(self) -> tuple[int, int] | None:
        """A limit on an occurrence's length that its parts do not set."""
        if self.band is not None:
            length = self.consensus_offsets[-1]
            return max(length - 2 * self.band, 1), length + 2 * self.band
        return (1, sum(part.extent[1] for part in self.parts)) if self.has_gap_costs else None

    @cached_property
    def links(self) -> tuple[tuple[int, int, int, int], ...]:
        """Every hard limit on a distance: two boundaries, the least and the most."""
        return (
            *((index, index + 1, *self.part_extent(index)) for index in range(len(self.parts))),
            *((*self.span_boundaries(s), s.length.low, s.length.high) for s in self.spans),
            *([(0, len(self.parts), *self.whole_length)] if self.whole_length else []),
        )

    def offsets(self, anchor: int) -> list[tuple[int, int]]:
        """The range of each boundary when `anchor` is at 0; empty if the spans cannot be met."""
        reach = sum(part.extent[1] for part in self.parts)
        low, high = [-reach] * (len(self.parts) + 1), [reach] * (len(self.parts) + 1)
        low[anchor] = high[anchor] = 0
        # Bellman-Ford: bounds that still move after a round a boundary never settle.
        for _ in range(len(low) + 1):
            before = low + high
            for left, right, least, most in (*self.links, *reversed(self.links)):
                low[right] = max(low[right], low[left] + least)
                high[right] = min(high[right], high[left] + most)
                low[left] = max(low[left], low[right] - most)
                high[left] = min(high[left], high[right] - least)
            if any(map(int.__gt__, low, high)):
                break
            if before == low + high:
                return list(zip(low, high, strict=True))
        return []

    @cached_property
    def extent(self) -> tuple[int, int]:
        """The least and the most that the hard limits allow an occurrence's length to be."""
        return self.offsets(0)[-1]

    def interval(self, helix: str) -> nesting.Interval:
        """The boundaries at which its two strands start."""
        five, _, three, _ = self.boundaries[helix]
        return five, three

    def crosses(self, helix: str, other: str) -> bool:
        return bool(nesting.crossings(self.interval(helix), [self.interval(other)]))

    @cached_property
    def symbols(self) -> str:
        """What stands for each part in a hit's structure."""

        def symbol(part: Part) -> str:
            if isinstance(part, Helix | Close):
                return BRACKETS[self.bracket_levels[part.name]][isinstance(part, Close)]
            return part.symbol if isinstance(part, Multiplex | Strand) else "."

        return "".join(map(symbol, self.parts))

    @cached_property
    def bracket_levels(self) -> dict[str, int]:
        """By helix name, an index into BRACKETS: the first that no crossing helix has taken."""
        names = (it.name for it in self.elements if isinstance(it, Helix))
        return nesting.levels({name: self.interval(name) for name in names})
