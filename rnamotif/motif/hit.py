"""What a search reports."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from rnamotif.motif.alignment import INSERTED as INSERTED
from rnamotif.motif.alignment import AlignmentColumn, alignment_of
from rnamotif.motif.duplex import JUNCTION, is_on_target
from rnamotif.motif.model import (
    Close,
    Duplex,
    Helix,
    Motif,
    Multiplex,
    Position,
    Spacer,
    Strand,
    String,
)
from rnamotif.motif.pieces import LONG_END

MATCHED = "."
MISMATCHED = "x"
MISPAIRED = "!"
MISMATCHED_AND_MISPAIRED = "#"
MARKS = MATCHED + MISMATCHED + MISPAIRED + MISMATCHED_AND_MISPAIRED + INSERTED
"""In the order of the kernels' numbers for them."""

_KINDS = {
    String: "string",
    Spacer: "spacer",
    Helix: "helix",
    Close: "close",
    Strand: "strand",
    Duplex: "duplex",
}


Blocks = tuple[tuple[int, int], ...]
"""The ranges of a genome that are joined in a spliced RNA. They ascend, whatever the strand."""


def located(blocks: Blocks, strand: str, first: int, stop: int) -> Blocks:
    """Returns the ranges of the genome that hold `rna[first:stop]`, if `blocks` hold the RNA."""
    found = []
    for start, end in blocks if strand == "+" else reversed(blocks):
        size = end + 1 - start
        if first < size:
            a, b = max(first, 0), min(stop, size)
            if a >= b:
                break
            found.append((start + a, start + b - 1) if strand == "+" else (end - b + 1, end - a))
        first, stop = first - size, stop - size
    return tuple(found if strand == "+" else reversed(found))


class PlacedElement(NamedTuple):
    """Where one string, spacer or helix strand lies, in the coordinates of its hit.

    An empty one has `end == start - 1`. An element's first strand bears its whole cost.
    """

    name: str
    kind: str
    start: int
    end: int
    cost: int
    sequence: str


class Overhang(NamedTuple):
    """What a partial hit's placement has beyond the known sequence."""

    five: str
    """The marks of the letters that are missing at the 5' end."""
    three: str
    boundaries: tuple[int, ...]
    """As they are with those letters."""


class Flanks(NamedTuple):
    """The letters before and after a hit on its own strand, and the ends of the three together."""

    five: str
    three: str
    start: int
    end: int


class Partner(NamedTuple):
    """The stretch of a target that a hit pairs with, from 1."""

    seq_id: str
    start: int
    end: int
    joined: "Hit"
    """The hit and then this stretch, as one molecule in which each duplex is a helix."""
    others: tuple["Hit", ...] = ()
    """With `all_targets`, the same occurrence with each of its other targets."""

    @property
    def _placed(self) -> "Hit":
        """So that the target's letters have their own coordinates."""
        start = self.end - len(self.joined.sequence) + 1
        return replace(self.joined, start=start, end=self.end, strand="+")

    @property
    def sequence(self) -> str:
        return self.joined.sequence[self.start - self.end - 1 :]

    @property
    def elements(self) -> list[PlacedElement]:
        return self._placed.elements[self.joined.model.boundaries[JUNCTION][1] :]

    @property
    def reported(self) -> dict[str, PlacedElement]:
        """What the motif's `report` lines name on the target."""
        whole = self.joined.model
        names = {it.name for it in whole.labels if is_on_target(whole, it.first)}
        return {name: it for name, it in self._placed.reported.items() if name in names}

    @property
    def sites(self) -> dict[str, str]:
        """The same as text, such as 25S:649."""
        return {
            name: f"{self.seq_id}:{it.start}" + f"..{it.end}" * (it.end > it.start)
            for name, it in self.reported.items()
        }


@dataclass(slots=True)
class Hit:
    """One occurrence of a motif. `search` yields these.

    Coordinates count from 1, include both ends, and are on the forward strand. `sequence` and its
    dot-bracket `structure` read 5' to 3' on the hit's own strand. A lower `cost` is a better fit.

    Example:
        >>> (hit,) = rnamotif.search("ire", "CCUGCUUCAACAGUGCUUGGACGG", report="best")
        >>> hit.start, hit.end, hit.cost, hit.structure
        (2, 24, 0, '(((.(((((......))))))))')
    """

    seq_id: str
    start: int
    end: int
    strand: str
    motif: str
    cost: int
    sequence: str
    structure: str
    marks: str = field(repr=False)
    """For each letter, how it fits: MATCHED, MISMATCHED and so on."""
    boundaries: tuple[int, ...] = field(repr=False)
    """Part `i` of the motif covers `sequence[boundaries[i] : boundaries[i + 1]]`."""
    costs: tuple[int, ...] = field(repr=False)
    """The cost of each part of the motif, span and site, of cut ends, of bias, and of a target."""
    model: Motif = field(repr=False, compare=False)
    description: str = field(default="", repr=False)
    """The record's header after its id."""
    record: int = field(default=0, repr=False)
    """The record's number in the input, from 0: ids need not be unique."""
    evalue: float | None = field(default=None, repr=False)
    energy: float | None = field(default=None, repr=False)
    bits: float | None = field(default=None, repr=False)
    """The log-odds score, for a motif that was learned from an alignment."""
    score: float | str | None = field(default=None, repr=False)
    """The SCORE of an RNAMotif descriptor."""
    overhang: Overhang | None = field(default=None, repr=False)
    partner: Partner | None = field(default=None, repr=False)
    """For a motif with a duplex."""
    gene: str | None = field(default=None, repr=False)
    """The nearest in an annotation, if that has any on this record."""
    relation: str | None = field(default=None, repr=False)
    """To that gene: "inside", "antisense", "upstream" or "downstream"."""
    distance: int | None = field(default=None, repr=False)
    """0 if they overlap, and 1 if they touch."""
    flanks: Flanks | None = field(default=None, repr=False)
    circle: int | None = field(default=None, repr=False, compare=False)
    """From `rnamotif.search`, the length of a record whose origin the hit crosses."""
    slots: bytes = field(default=b"", repr=False)
    """The alignment as the search recorded it, which `alignment` spells out."""
    motif_range: tuple[int, int] | None = field(default=None, repr=False)
    """For a learned motif, the first and the last of its positions that the hit has, from 1."""
    motif_length: int | None = field(default=None, repr=False)
    """For a learned motif, the number of its positions."""
    transcript: str | None = field(default=None, repr=False)
    """In a search of transcripts, the ID of the one that has the hit."""
    transcript_at: tuple[int, int] | None = field(default=None, repr=False)
    """The hit's first and last position in that transcript, from 1."""
    blocks: Blocks | None = field(default=None, repr=False)
    """The ranges of the genome that hold its letters: more than one if it crosses a junction."""

    @property
    def place_in_transcript(self) -> dict[str, str]:
        """`transcript`, `transcript_at` and `blocks` as outputs spell them, if it has them."""
        if not (self.transcript and self.transcript_at and self.blocks):
            return {}
        return {
            "transcript": self.transcript,
            "transcript_at": "{}..{}".format(*self.transcript_at),
            "blocks": ",".join([f"{start}..{end}" for start, end in self.blocks]),
        }

    @property
    def alignment(self) -> list[AlignmentColumn]:
        """A column for each letter of the hit and each position of the motif, 5' to 3'."""
        return list(alignment_of(self))

    @property
    def coverage(self) -> float | None:
        """The share of a learned motif's positions that lie in `motif_range`, from 0 to 1."""
        if not (self.motif_range and self.motif_length):
            return None
        return (self.motif_range[1] + 1 - self.motif_range[0]) / self.motif_length

    @property
    def extent_in_motif(self) -> dict[str, str]:
        """`motif_range` and `coverage` as outputs spell them. Empty for a hand-written motif."""
        if not self.motif_range:
            return {}
        first, last = self.motif_range
        return {"motif_range": f"{first}..{last}", "coverage": f"{self.coverage:.3f}"}

    @property
    def neighbourhood(self) -> str:
        """Its gene in words, as "35 nt upstream of thrL"; or empty."""
        if self.distance:
            return f"{self.distance} nt {self.relation} of {self.gene}"
        to = " to" * (self.relation == "antisense")
        return f"{self.relation}{to} {self.gene}" if self.gene else ""

    @property
    def partial(self) -> str:
        """The ends that are cut off: "5'", "3'", "5'&3'", or "" for a whole hit."""
        five, three, _ = self.overhang or ("", "", ())
        is_five, is_three = bool(five), bool(three)
        if self.model.pieces and self.motif_range and self.motif_length:
            is_five |= self.motif_range[0] > LONG_END
            is_three |= self.motif_length - self.motif_range[1] >= LONG_END
        return "&".join(["5'"] * is_five + ["3'"] * is_three)

    @property
    def shown_marks(self) -> str:
        """To a reader, a letter whose partner is cut off is no mispair."""
        if not self.overhang:
            return self.marks
        lone = {MISPAIRED: MATCHED, MISMATCHED_AND_MISPAIRED: MISMATCHED}
        pairs = zip(self.marks, self.structure, strict=True)
        return "".join(lone.get(mark, mark) if symbol == "." else mark for mark, symbol in pairs)

    @property
    def uncut(self) -> "Hit":
        """The whole placement, with N for each letter that is missing. It has no structure."""
        if not self.overhang:
            return self
        five, three, boundaries = self.overhang
        before, after = map(len, (five, three) if self.strand == "+" else (three, five))
        return replace(
            self,
            start=self.start - before,
            end=self.end + after,
            sequence="N" * len(five) + self.sequence + "N" * len(three),
            structure="",
            marks=five + self.marks + three,
            boundaries=boundaries,
            overhang=None,
            blocks=None,
        )

    @property
    def elements(self) -> list[PlacedElement]:
        """The motif's parts, 5' to 3'."""
        placed = []
        for index, part in enumerate(self.model.parts):
            kind = part.kind if isinstance(part, Multiplex) else _KINDS[type(part)]
            first, stop = self.boundaries[index : index + 2]
            placed.append(self._placed(part.name, kind, first, stop, self.costs[index]))
        return placed

    @property
    def reported(self) -> dict[str, PlacedElement]:
        """What the motif's `report` lines name. One that is empty or cut off is left out."""
        found = {}
        for label in self.model.labels:
            first, last = self._letters_at(label.first), self._letters_at(label.last)
            if first is None or last is None:
                continue
            if 0 <= first.start < last.stop <= len(self.sequence):
                found[label.name] = self._placed(label.name, "report", first.start, last.stop)
        return found

    @property
    def isotype(self) -> str:
        """The amino acid of a tRNA whose motif reports an `anticodon`, as "Pro"; or empty."""
        from rnamotif.motif.features.isotypes import isotype

        reported = self.reported
        if not (anticodon := reported.get("anticodon")):
            return ""
        intron = reported["intron"].sequence if "intron" in reported else ""
        length = len(self.uncut.sequence) - len(intron)
        return self.model.isotype or isotype(anticodon.sequence, self.model.genetic_code, length)

    @property
    def exons(self) -> list[tuple[int, int]]:
        """Its blocks, or the ranges between its introns, or its one range. They ascend."""
        if self.blocks and self.blocks[1:]:
            return list(self.blocks)
        edges = [self.start]
        for start, end in self.introns:
            edges += start - 1, end + 1
        return list(zip(edges[::2], [*edges[1::2], self.end], strict=True))

    @property
    def introns(self) -> list[tuple[int, int]]:
        """A reported `intron`, or else the insertions that `pieces` calls introns. They ascend."""
        found = [intron] if (intron := self.reported.get("intron")) else []
        if not found and self.model.pieces and self.model.pieces.intron:
            runs = re.finditer(rf"\{INSERTED}{{{self.model.pieces.intron},}}", self.marks)
            found = [self._placed("intron", "report", *run.span()) for run in runs]
        return sorted((x.start, x.end) for x in found if self.start < x.start and x.end < self.end)

    @property
    def details(self) -> dict[str, str]:
        """The columns of `--details` that have a value."""
        found = {"partial": self.partial, "isotype": self.isotype}
        for name, placed in self.reported.items():
            found |= {name: placed.sequence, f"{name}_at": f"{placed.start}..{placed.end}"}
        if introns := self.introns:
            found["intron_at"] = ",".join(f"{start}..{end}" for start, end in introns)
        if partner := self.partner:
            found |= {"target": partner.seq_id, "target_at": f"{partner.start}..{partner.end}"}
            found |= partner.sites
        found |= self.place_in_transcript
        return {name: text for name, text in (self.extent_in_motif | found).items() if text}

    def moved(self, shift: int) -> "Hit":
        """Returns the same hit, so many letters further along its record."""
        partner = self.partner
        if partner:
            others = tuple(other.moved(shift) for other in partner.others)
            partner = partner._replace(joined=partner.joined.moved(shift), others=others)
        return replace(self, start=self.start + shift, end=self.end + shift, partner=partner)

    def to_seqfeature(self) -> Any:
        """As a Biopython `SeqFeature`, with the type and qualifiers of the GenBank output."""
        from rnamotif.motif.features.insdc import feature_of

        return feature_of(self, self.circle).as_biopython()

    def _letters_at(self, position: Position) -> range | None:
        """None if its element is too short to have it."""
        five, _, boundaries = self.overhang or ("", "", self.boundaries)
        part = self.model.boundaries[position.element][2 * position.strand]
        letters = range(boundaries[part] - len(five), boundaries[part + 1] - len(five))
        if not position.offset:
            return letters
        return (
            letters[position.offset - (position.offset > 0) :][:1]
            if abs(position.offset) <= len(letters)
            else None
        )

    def _placed(self, name: str, kind: str, left: int, right: int, cost: int = 0) -> PlacedElement:
        start = self.start + left if self.strand == "+" else self.end - right + 1
        end = start + right - left - 1
        if self.blocks and left < right:
            ranges = located(self.blocks, self.strand, left, right)
            start, end = ranges[0][0], ranges[-1][1]
        elif self.blocks and left:
            # An empty element lies just after the letter before it.
            start = located(self.blocks, self.strand, left - 1, left)[0][0] + (self.strand == "+")
            end = start - 1
        return PlacedElement(name, kind, start, end, cost, self.sequence[left:right])
