"""The settings that every format gets, and the optional values that they all spell alike."""

from collections.abc import Sequence
from typing import NamedTuple

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.writers.lengths import RecordLengths

MISSING = "NA"
MISSING_BITS = "."
"""A motif that was not learned from an alignment has no bit score."""


class Style(NamedTuple):
    motifs: Sequence[Motif]
    header: bool = True
    extras: tuple[str, ...] = ()
    """The optional fields of Hit to write: any of "evalue", "energy", "bits" and "score"."""
    color: bool = False
    lengths: RecordLengths | None = None
    """For the map in HTML, and for GFF3 if records are circular."""

    def values(self, hit: Hit) -> list[tuple[str, str]]:
        """Each optional field's name and text."""
        return [(name, _spell(name, getattr(hit, name))) for name in self.extras]

    def columns(self, hit: Hit) -> str:
        """The optional fields, each after a tab."""
        return "".join([f"\t{text}" for _, text in self.values(hit)])

    def attributes(self, hit: Hit, separator: str = " ") -> str:
        """The optional fields as name=value, each after a separator."""
        return "".join([f"{separator}{name}={text}" for name, text in self.values(hit)])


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
