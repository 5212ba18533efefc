"""What an annotation reports: a gene, a pseudogene, or an element such as a riboswitch."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rnamotif.motif.features import insdc
from rnamotif.motif.features.isotypes import amino_acid
from rnamotif.motif.features.ontology import term_of
from rnamotif.motif.hit import Hit

Range = tuple[int, int]
"""The first and the last position, from 1."""


@dataclass(slots=True)
class Gene:
    """One RNA of a genome. `annotate` returns these.

    Coordinates count from 1, include both ends, and are on the forward strand. On a circular
    record, a gene that crosses the origin ends past the record's length.

    Example:
        >>> rna = "AGGCTTGTAGCTCAGGTGGTTAGAGCGCACCCCTGATAAGGGTGAGGTCGGTGGTTCAAGTCCACTCAGGCCTACCA"
        >>> (gene,) = rnamotif.annotate(rna, organism="bacteria").genes
        >>> gene.type, gene.product, gene.start, gene.end
        ('tRNA', 'tRNA-Ile', 1, 77)
    """

    seq_id: str
    strand: str
    exons: list[Range]
    """In ascending order. A gene without an intron has one."""
    product: str
    """What it makes, as INSDC wants it written: "tRNA-Ile", "16S ribosomal RNA"."""
    sequence: str = field(repr=False)
    """The letters of its exons, 5' to 3'."""
    hit: Hit = field(repr=False)
    """The evidence. For a tRNA that is the hit on the spliced sequence."""
    partial: str = ""
    """The ends that are missing: "5'", "3'", "5'&3'", or "" for a whole gene."""
    pseudo: str = ""
    """Why it is taken for a pseudogene. It is empty for a gene."""
    isotype: str = ""
    """A tRNA's, with tRNAscan-SE's names: "Ala", "fMet", "iMet", "Ile2", "SeC", "Sup", "Undet"."""
    anticodon: str = field(default="", repr=False)
    anticodon_at: list[Range] = field(default_factory=list, repr=False)
    """One range, or two where an intron splits the anticodon."""
    organelle: str = field(default="", repr=False)
    """"mitochondrion" or "plastid", if its record is the genome of one."""
    locus_tag: str = field(default="", repr=False)
    circle: int | None = field(default=None, repr=False)
    """The length of its record, if that is circular."""

    @classmethod
    def of(cls, hit: Hit) -> "Gene":
        """Takes a hit as it stands."""
        exons, five = hit.exons, hit.start if hit.strand == "+" else hit.end
        offsets = sorted(sorted((abs(start - five), abs(end - five))) for start, end in exons)
        sequence = "".join(hit.sequence[first : last + 1] for first, last in offsets)
        product = insdc.product_of(hit) or hit.motif
        return cls(hit.seq_id, hit.strand, exons, product, sequence, hit, hit.partial)

    @property
    def start(self) -> int:
        return self.exons[0][0]

    @property
    def end(self) -> int:
        return self.exons[-1][1]

    @property
    def type(self) -> str:
        """Its Sequence Ontology term, such as "tRNA", "snoRNA" or "riboswitch"."""
        return term_of(self.hit.model).name

    @property
    def family(self) -> str:
        """The name of the motif that recognised it."""
        return self.hit.motif

    @property
    def bits(self) -> float:
        return self.hit.bits or 0.0

    @property
    def is_gene(self) -> bool:
        """False for what is only a part of a transcript, such as a riboswitch or an intron."""
        return insdc.is_gene(self.hit.model) and "intron" not in self.type

    def location(self, ranges: Sequence[Range]) -> insdc.Location:
        """Returns ascending ranges on its strand, as INSDC writes them."""
        location = insdc.Location(list(ranges[:: -1 if self.strand == "-" else 1]), self.strand)
        return location.on_circle(self.circle) if self.circle else location

    @property
    def anticodon_qualifier(self) -> str:
        """The value of INSDC's /anticodon, or an empty string."""
        if not self.anticodon_at or self.pseudo:
            return ""
        acid = "TERM" if self.isotype == "Sup" else amino_acid(self.isotype)
        return f"(pos:{self.location(self.anticodon_at)},aa:{acid},seq:{self.anticodon.lower()})"

    def features(self) -> list[insdc.Feature]:
        """Returns its INSDC feature, after a gene feature if it is a gene."""
        key, _, qualifiers = insdc.feature_of(self.hit)
        cut = {"is_cut_at_five": "5" in self.partial, "is_cut_at_three": "3" in self.partial}
        whole, spliced = (
            self.location(ranges)._replace(**cut)  # type: ignore[arg-type]
            for ranges in ([(self.start, self.end)], self.exons)
        )
        if not self.is_gene:
            if insdc.is_gene(self.hit.model):
                key, qualifiers["note"] = (
                    "misc_feature",
                    [*qualifiers["product"], *qualifiers["note"]],
                )
                del qualifiers["product"], qualifiers["ncRNA_class"]
            return [insdc.Feature(key, spliced, qualifiers)]
        is_special = self.isotype and not self.product.endswith(self.isotype)
        notes = [f"isotype {self.isotype}" * bool(is_special), self.pseudo, *qualifiers["note"]]
        qualifiers |= {
            "product": [insdc.plain(self.product)],
            "note": ["; ".join(filter(None, notes))],
        }
        qualifiers.pop("anticodon", None)
        if anticodon := self.anticodon_qualifier:
            qualifiers["anticodon"] = [anticodon]
        shared = {"locus_tag": [self.locus_tag]} | ({"pseudo": [""]} if self.pseudo else {})
        return [
            insdc.Feature("gene", whole, shared),
            insdc.Feature(key, spliced, shared | qualifiers),
        ]

    def to_seqfeatures(self) -> list[Any]:
        """Returns Biopython `SeqFeature`s with the types and qualifiers of the GenBank output."""
        return [feature.as_biopython() for feature in self.features()]


def as_ranges(positions: Iterable[int]) -> list[Range]:
    """Joins neighbouring positions: 3, 4, 5 and 9 give (3, 5) and (9, 9)."""
    ranges: list[Range] = []
    for position in sorted(positions):
        if ranges and ranges[-1][1] == position - 1:
            ranges[-1] = ranges[-1][0], position
        else:
            ranges.append((position, position))
    return ranges


def spell(ranges: Iterable[Range]) -> str:
    return ",".join(f"{start}..{end}" for start, end in ranges)
