"""A hit as a feature of INSDC's feature table, which GenBank and NCBI's submissions share."""

import re
from typing import TYPE_CHECKING, Any, NamedTuple

from rnamotif import __version__
from rnamotif.motif.features.isotypes import amino_acid
from rnamotif.motif.features.ontology import is_family, term_of, types_of
from rnamotif.motif.model import Motif

if TYPE_CHECKING:
    from rnamotif.motif.hit import Hit

Qualifiers = dict[str, list[str]]

_NCRNA_CLASSES = {
    *("antisense_RNA", "ribozyme", "hammerhead_ribozyme", "RNase_P_RNA", "RNase_MRP_RNA"),
    *("telomerase_RNA", "snoRNA", "snRNA", "SRP_RNA", "vault_RNA", "Y_RNA", "pre_miRNA"),
    *("lncRNA", "scaRNA", "autocatalytically_spliced_intron"),
}
_SELF_SPLICING = "group_I_intron", "group_II_intron", "intron"
_REGULATORY_CLASSES = {
    "riboswitch": "riboswitch",
    "attenuator": "attenuator",
    "internal_ribosome_entry_site": "ribosome_binding_site",
    "cis_regulatory_frameshift_element": "recoding_stimulatory_region",
    "SECIS_element": "recoding_stimulatory_region",
    "regulatory_region": "other",
}
_PRODUCTS = {
    **dict.fromkeys(("RF00177", "RF01959"), "16S ribosomal RNA"),
    **dict.fromkeys(("RF02540", "RF02541"), "23S ribosomal RNA"),
    "RF01960": "18S ribosomal RNA",
    "RF02542": "small subunit ribosomal RNA",
    "RF02543": "large subunit ribosomal RNA",
}
"""Rfam's descriptions of these name a domain of life, which a product does not."""
_GENES = "tRNA", "rRNA", "tmRNA", "ncRNA"


class Location(NamedTuple):
    """On the forward strand, from 1."""

    exons: list[tuple[int, int]]
    """5' to 3'."""
    strand: str
    is_cut_at_five: bool = False
    is_cut_at_three: bool = False

    def on_circle(self, length: int) -> "Location":
        """With what lies past the record's end taken round to its start."""
        exons = []
        for start, end in self.exons:
            turns = [(start, min(end, length)), (max(start - length, 1), end - length)]
            exons += [it for it in turns if it[0] <= it[1]][:: -1 if self.strand == "-" else 1]
        return self._replace(exons=exons)

    def __str__(self) -> str:
        ordered = self.exons[:: -1 if self.strand == "-" else 1]
        text = ",".join(f"{start}..{end}" for start, end in ordered)
        text = f"join({text})" if ordered[1:] else text
        return f"complement({text})" if self.strand == "-" else text


class Feature(NamedTuple):
    key: str
    location: Location
    qualifiers: Qualifiers

    def as_biopython(self) -> Any:
        from Bio import SeqFeature

        exons, strand, *cut = self.location
        parts, is_forward = [], strand == "+"
        for index, (start, end) in enumerate(exons):
            five, three = cut[0] and not index, cut[1] and index == len(exons) - 1
            left, right = (five, three) if is_forward else (three, five)
            first = (SeqFeature.BeforePosition if left else SeqFeature.ExactPosition)(start - 1)
            last = (SeqFeature.AfterPosition if right else SeqFeature.ExactPosition)(end)
            parts.append(SeqFeature.SimpleLocation(first, last, 1 if is_forward else -1))
        location = SeqFeature.CompoundLocation(parts) if parts[1:] else parts[0]
        # Biopython writes a qualifier without a value, such as /pseudo, if it is given None.
        qualifiers = {
            name: [each or None for each in values] for name, values in self.qualifiers.items()
        }
        return SeqFeature.SeqFeature(location, type=self.key, qualifiers=qualifiers)


def kind_of(motif: Motif) -> tuple[str, dict[str, str]]:
    """Its feature key, and the qualifier that gives its class."""
    term = term_of(motif).name
    if term in ("tRNA", "rRNA", "tmRNA"):
        return term, {}
    if term in _REGULATORY_CLASSES:
        return "regulatory", {"regulatory_class": _REGULATORY_CLASSES[term]}
    if term == "CRISPR":
        return "repeat_region", {}
    if term == "RNA_motif":
        return "misc_feature", {}
    names = [*types_of(motif)[::-1][: term in ("ncRNA", "snoRNA")], term]
    names += ["autocatalytically_spliced_intron"] * (term in _SELF_SPLICING)
    return "ncRNA", {"ncRNA_class": next((it for it in names if it in _NCRNA_CLASSES), "other")}


def is_gene(motif: Motif) -> bool:
    """Says whether INSDC puts its feature under a gene."""
    return kind_of(motif)[0] in _GENES


def product_of(hit: "Hit") -> str:
    """Returns what the hit is called. An initiator is a tRNA-Met, and Ile2 is a tRNA-Ile."""
    if isotype := hit.isotype:
        return f"tRNA-{amino_acid(isotype)}"
    return hit.model.product or _PRODUCTS.get(hit.model.accession, hit.model.description)


def rfam_accession(motif: Motif) -> str:
    return motif.accession if re.fullmatch(r"RF\d{5}", motif.accession) else ""


def anticodon_of(hit: "Hit", length: int | None = None) -> str:
    """As its qualifier has it, or empty. `length` is that of a circular record."""
    if not (hit.isotype and (placed := hit.reported["anticodon"])):
        return ""
    location = Location([(placed.start, placed.end)], hit.strand)
    location = location.on_circle(length) if length else location
    return f"(pos:{location},aa:{amino_acid(hit.isotype)},seq:{placed.sequence.lower()})"


def feature_of(hit: "Hit", length: int | None = None) -> Feature:
    """`length` is that of its record, for a hit that may cross a circle's origin."""
    motif, exons = hit.model, hit.exons
    key, classes = kind_of(motif)
    location = Location(
        exons[:: -1 if hit.strand == "-" else 1], hit.strand, "5" in hit.partial, "3" in hit.partial
    )
    product = product_of(hit) or motif.name
    if key == "tRNA" and not (hit.isotype or motif.product):
        product = "tRNA-OTHER"
    score = f"cost {hit.cost}" if hit.bits is None else f"{hit.bits:.1f} bits"
    said = [motif.name, *[motif.description] * (key not in _GENES), score]
    said += (f"{name} {site}" for name, site in hit.partner.sites.items()) if hit.partner else ()
    said.append(hit.neighbourhood)
    accession, basis = rfam_accession(motif), "profile" if is_family(motif) else "nucleotide motif"
    qualifiers = {
        **{name: [value] for name, value in classes.items()},
        "product": [product] * (key in _GENES),
        "anticodon": [anticodon_of(hit, length)] * (key == "tRNA"),
        "rpt_family": ["CRISPR"] * (key == "repeat_region"),
        "inference": [
            f"COORDINATES:{basis}:rnamotif:{__version__}",
            accession and f"COORDINATES:nucleotide motif:Rfam:{accession}",
        ],
        "note": ["; ".join(filter(None, said))],
        "db_xref": [accession and f"RFAM:{accession}"],
    }
    given = {name: [*map(plain, filter(None, values))] for name, values in qualifiers.items()}
    location = location.on_circle(length) if length else location
    return Feature(key, location, {name: values for name, values in given.items() if values})


def with_gene(hit: "Hit", length: int | None, locus_tag: str) -> list[Feature]:
    """Its feature, after a gene if it is the product of one."""
    feature = feature_of(hit, length)
    if feature.key not in _GENES:
        return [feature]
    whole, tag = feature.location._replace(exons=[(hit.start, hit.end)]), {"locus_tag": [locus_tag]}
    gene = Feature("gene", whole.on_circle(length) if length else whole, tag)
    return [gene, feature._replace(qualifiers=tag | feature.qualifiers)]


def plain(text: str) -> str:
    """These formats hold printable ASCII on one line. Their readers disagree on a doubled quote."""
    return " ".join(re.sub(r"[^\s!-~]", "?", text).replace('"', "'").split())
