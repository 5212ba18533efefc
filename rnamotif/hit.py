"""What a search reports."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rnamotif.motif.model import Close, Helix, Motif, Multiplex, Spacer, Strand, String

MATCHED = "."
MISMATCHED = "x"
MISPAIRED = "!"
MISMATCHED_AND_MISPAIRED = "#"
INSERTED = "+"
"""An insertion in a string, or a bulge in a helix."""

_KINDS = {String: "string", Spacer: "spacer", Helix: "helix", Close: "close", Strand: "strand"}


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


@dataclass(slots=True)
class Hit:
    """One placement. Coordinates are 1-based, inclusive and on the forward strand."""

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
    """The cost of each part of the motif, then of each span and site, then of its bias."""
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

    @property
    def elements(self) -> list[PlacedElement]:
        """The motif's parts, 5' to 3'."""
        placed = []
        for index, part in enumerate(self.model.parts):
            left, right = self.boundaries[index : index + 2]
            start = self.start + left if self.strand == "+" else self.end - right + 1
            end = start + right - left - 1
            cost, letters = self.costs[index], self.sequence[left:right]
            kind = part.kind if isinstance(part, Multiplex) else _KINDS[type(part)]
            placed.append(PlacedElement(part.name, kind, start, end, cost, letters))
        return placed
