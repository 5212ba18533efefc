"""All that one round hands to the next. It is plain data, so that a killed run can resume."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.motif.hit import Hit


@dataclass
class Locus:
    """A place where some round had a hit."""

    record: int
    strand: str
    start: int
    end: int
    round: int = 0
    """The round in which it became a member."""
    bits: float = 0
    """Its score by a motif that was learned without it."""
    evalue: float = 0
    is_sure: bool = False
    """It scored so well that it is not judged again."""
    is_member: bool = False
    reason: str = ""
    """Why it is set aside."""
    row: str = ""
    """The name of its row, if the next motif learns from that."""
    drops: int = 0
    families: list[tuple[str, float, bool]] = field(default_factory=list)
    """As `KnownFamilies.on` gives them."""


class Round(NamedTuple):
    number: int
    learned_from: int
    positions: int
    pairs: int
    members: int
    new: int
    dropped: int
    set_aside: int
    is_last: bool
    """Whether another round would learn from the same rows, or nearly so."""


@dataclass
class State:
    family: Alignment
    """The examples and the members' distinct sequences, with no pairs but the user's."""
    own_families: list[str]
    loci: list[Locus] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)

    @property
    def members(self) -> set[int]:
        return {at for at, locus in enumerate(self.loci) if locus.is_member}

    @property
    def learned_from(self) -> set[int]:
        """The loci that the next motif learns from."""
        return {at for at, locus in enumerate(self.loci) if locus.row}

    def as_data(self) -> dict[str, Any]:
        loci = [vars(locus) for locus in self.loci]
        return vars(self) | {"family": asdict(self.family), "loci": loci}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "State":
        family = Alignment(**{key: _frozen(value) for key, value in data["family"].items()})
        loci, rounds = (
            [Locus(**saved) for saved in data["loci"]],
            [Round(*saved) for saved in data["rounds"]],
        )
        return cls(family, data["own_families"], loci, rounds)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def loci_of(hits: Sequence[Hit], loci: Iterable[Locus]) -> list[Locus | None]:
    """Returns for each hit the earlier locus that shares half of the shorter one, if any."""
    tracks = defaultdict(list)
    for locus in sorted(loci, key=attrgetter("start")):
        tracks[locus.record, locus.strand].append(locus)
    found: list[Locus | None] = []
    for hit in hits:
        track = tracks[hit.record, hit.strand]
        stop = bisect_left(track, hit.end, key=attrgetter("start"))
        same = [at for at in range(max(stop - 3, 0), stop) if _is_same(hit, track[at])]
        found.append(track.pop(same[0]) if same else None)
    return found


def _is_same(hit: Hit, locus: Locus) -> bool:
    shared = min(hit.end, locus.end) - max(hit.start, locus.start)
    return 2 * shared >= min(hit.end - hit.start, locus.end - locus.start)
