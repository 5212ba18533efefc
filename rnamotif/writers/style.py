"""The settings that every format gets, and the optional values that they all spell alike."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.writers.formats import DEFAULT_LOCUS_TAG
from rnamotif.writers.lengths import RecordLengths

if TYPE_CHECKING:
    from rnamotif.readers.originals import Originals

MISSING = "NA"
MISSING_BITS = "."
"""A motif that was not learned from an alignment has no bit score."""
_NUMBERS = "evalue", "energy", "bits", "score"


class Style(NamedTuple):
    motifs: Sequence[Motif]
    header: bool = True
    extras: tuple[str, ...] = ()
    """The optional columns: "evalue", "energy", "bits" and "score", or any of `Hit.details`."""
    color: bool = False
    lengths: RecordLengths | None = None
    """For the formats that state them, and for features on circular records."""
    is_circular: bool = False
    locus_tag: str = DEFAULT_LOCUS_TAG
    originals: "Originals | None" = None
    chance_rate: Callable[[Motif, int], float] | None = None
    """For tblout: a motif's loci in a million nucleotides, at or below a cost."""
    ranks: Mapping[str, int] = MappingProxyType({})
    """Of the motifs by name, where many outputs share them."""

    def rank_of(self, name: str) -> int:
        """A motif's place in its file."""
        return self.ranks[name] if self.ranks else [it.name for it in self.motifs].index(name)

    def values(self, hit: Hit) -> list[tuple[str, str]]:
        """Each optional column's name and text."""
        details = hit.details if set(self.extras).difference(_NUMBERS) else {}
        return [
            (name, _spell(name, getattr(hit, name)) if name in _NUMBERS else details.get(name, "."))
            for name in self.extras
        ]

    def numbers(self, hit: Hit) -> list[tuple[str, str]]:
        """For the formats that have the details in their own way."""
        return [(it, _spell(it, getattr(hit, it))) for it in self.extras if it in _NUMBERS]

    def columns(self, hit: Hit) -> str:
        """The optional fields, each after a tab."""
        return "".join([f"\t{text}" for _, text in self.values(hit)])

    def attributes(self, hit: Hit, separator: str = " ") -> str:
        """The optional fields as name=value, each after a separator."""
        return "".join([f"{separator}{name}={text}" for name, text in self.values(hit)])


def detail_columns(motifs: Sequence[Motif]) -> tuple[str, ...]:
    """The keys that `Hit.details` can have for these."""
    names = dict.fromkeys(label.name for motif in motifs for label in motif.labels)
    columns = (column for name in names for column in (name, f"{name}_at"))
    targets = ["target", "target_at"] * any(motif.target for motif in motifs)
    sites = dict.fromkeys(label.name for motif in motifs for label in motif.target_labels)
    return tuple(
        dict.fromkeys(
            ["partial", *["isotype"] * ("anticodon" in names), *columns, *targets, *sites]
        )
    )


def _spell(name: str, value: float | str | None) -> str:
    if value is None:
        return MISSING_BITS if name == "bits" else MISSING
    if name == "score" or isinstance(value, str):
        return f"{value:.3f}" if isinstance(value, float) else str(value)
    return f"{value:.3g}" if name == "evalue" else f"{value:.2f}"


def locus(hit: Hit) -> str:
    """As Rfam and Infernal name a subsequence: id/from-to, where from is the 5' end."""
    if hit.strand == "+":
        return f"{hit.seq_id}/{hit.start}-{hit.end}"
    return f"{hit.seq_id}/{hit.end}-{hit.start}"
