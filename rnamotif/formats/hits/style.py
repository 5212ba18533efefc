"""The settings that every format gets, and the optional values that they all spell alike."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from rnamotif.formats.hits.formats import DEFAULT_LOCUS_TAG
from rnamotif.formats.hits.lengths import RecordLengths
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

if TYPE_CHECKING:
    from rnamotif.formats.sequences.originals import Originals

MISSING = "NA"
MISSING_BITS = "."
"""A motif that was not learned from an alignment has no bit score."""
_NUMBERS = "evalue", "energy", "bits", "score"
GENE_COLUMNS = "gene", "relation", "distance"
TRANSCRIPT_COLUMNS = "transcript", "transcript_at", "blocks"


class Style(NamedTuple):
    motifs: Sequence[Motif]
    header: bool = True
    extras: tuple[str, ...] = ()
    """The optional columns: "evalue", "energy", "bits" and "score", any of `Hit.details`,
    GENE_COLUMNS and TRANSCRIPT_COLUMNS."""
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
    is_annotated: bool = False

    def rank_of(self, name: str) -> int:
        """Returns a motif's place in its file."""
        return self.ranks[name] if self.ranks else [it.name for it in self.motifs].index(name)

    def values(self, hit: Hit) -> list[tuple[str, str]]:
        """Returns each optional column's name and text."""
        fields = self._fields_of_hit
        details = hit.details if set(self.extras).difference(fields) else {}
        return [
            (name, _spell(name, getattr(hit, name)) if name in fields else details.get(name, "."))
            for name in self.extras
        ]

    @property
    def _fields_of_hit(self) -> tuple[str, ...]:
        """Without an annotation, "gene" may be what a motif reports."""
        return (*_NUMBERS, *GENE_COLUMNS) if self.is_annotated else _NUMBERS

    def numbers(self, hit: Hit) -> list[tuple[str, str]]:
        """Returns the numeric columns alone, for formats that give the rest in their own way."""
        return [(it, _spell(it, getattr(hit, it))) for it in self.extras if it in _NUMBERS]

    def gene_values(self, hit: Hit) -> list[tuple[str, str]]:
        """Returns the columns of `--annotation` alone."""
        return [(it, _spell(it, getattr(hit, it))) for it in GENE_COLUMNS * self.is_annotated]

    def columns(self, hit: Hit) -> str:
        """Returns the optional fields, each after a tab."""
        if self.extras == TRANSCRIPT_COLUMNS:
            return "\t" + "\t".join(hit.place_in_transcript.values())
        return "".join([f"\t{text}" for _, text in self.values(hit)])

    def attributes(self, hit: Hit, separator: str = " ") -> str:
        """Returns the optional fields as name=value, each after a separator."""
        values = self.values(hit)
        if hit.gene or hit.transcript:
            named = "gene", "transcript"
            values = [(key, x.replace(" ", "_") if key in named else x) for key, x in values]
        if hit.flanks:
            values.append(("flanks", f"{len(hit.flanks.five)},{len(hit.flanks.three)}"))
        return "".join([f"{separator}{name}={text}" for name, text in values])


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
    if name in GENE_COLUMNS:
        return "." if value is None else str(value)
    if value is None:
        return MISSING_BITS if name == "bits" else MISSING
    if name == "score" or isinstance(value, str):
        return f"{value:.3f}" if isinstance(value, float) else str(value)
    return f"{value:.3g}" if name == "evalue" else f"{value:.2f}"


def locus(hit: Hit) -> str:
    """As Rfam names a subsequence: id/from-to, where from is the 5' end. Flanks are part of it."""
    start, end = (hit.flanks.start, hit.flanks.end) if hit.flanks else (hit.start, hit.end)
    return f"{hit.seq_id}/{start}-{end}" if hit.strand == "+" else f"{hit.seq_id}/{end}-{start}"
