"""The Sequence Ontology term that annotation gives to the members of a family."""

from typing import NamedTuple

from rnamotif.motif.model import Motif


class Term(NamedTuple):
    accession: str
    name: str


_TERMS = {
    name: Term(accession=f"SO:{number:07}", name=name)
    for name, number in {
        "RNA_motif": 715,
        "ncRNA": 655,
        "tRNA": 253,
        "rRNA": 252,
        "snRNA": 274,
        "snoRNA": 275,
        "pre_miRNA": 1244,
        "antisense_RNA": 644,
        "ribozyme": 374,
        "CRISPR": 1459,
        "intron": 188,
        "regulatory_region": 5836,
        "riboswitch": 35,
        "internal_ribosome_entry_site": 243,
        "cis_regulatory_frameshift_element": 1427,
    }.items()
}
_BY_TYPE = {
    "Gene": "ncRNA",
    "snRNA": "snRNA",
    "snoRNA": "snoRNA",
    "miRNA": "pre_miRNA",
    "antisense": "antisense_RNA",
    "Intron": "intron",
    "Cis-reg": "regulatory_region",
    "IRES": "internal_ribosome_entry_site",
    "frameshift_element": "cis_regulatory_frameshift_element",
    **{name: name for name in _TERMS},
}
"""By a word of Rfam's type. Its later words are the more specific."""
_SPECIFIC = [
    Term(accession=f"SO:{number:07}", name=name)
    for name, number in {
        "tmRNA": 584,
        "SRP_RNA": 590,
        "RNase_P_RNA": 386,
        "RNase_MRP_RNA": 385,
        "telomerase_RNA": 390,
        "vault_RNA": 404,
        "Y_RNA": 405,
        "hammerhead_ribozyme": 380,
        "autocatalytically_spliced_intron": 588,
        "group_I_intron": 587,
        "group_II_intron": 603,
        "SECIS_element": 1001274,
        "attenuator": 140,
    }.items()
]
"""Classes that Rfam's types lack. A family's own term is used only if it is known here, as some
are too vague, and some are no sequence feature at all."""


def types_of(motif: Motif) -> list[str]:
    """The words of Rfam's type, from the vaguest on."""
    return [word for word in map(str.strip, motif.rna_type.split(";")) if word]


def term_of(motif: Motif) -> Term:
    if specific := next((term for term in _SPECIFIC if motif.ontology in term), None):
        return specific
    for word in reversed(types_of(motif)):
        if name := _BY_TYPE.get(word):
            return _TERMS[name]
    return next((term for term in _TERMS.values() if motif.ontology in term), _TERMS["RNA_motif"])


def is_family(motif: Motif) -> bool:
    return bool(motif.accession or motif.rna_type or motif.ontology)
