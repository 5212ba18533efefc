"""The Sequence Ontology term that annotation gives to the members of a family.

A descriptor states it in its `ontology` line, and else its `type` line implies it.
"""

from functools import cache
from typing import NamedTuple

from rnamotif.motif.model import Motif


class Term(NamedTuple):
    accession: str
    name: str


TERMS = {
    name: Term(accession=f"SO:{number:07}", name=name)
    for name, number in {
        "RNA_motif": 715,
        "ncRNA": 655,
        "regulatory_region": 5836,
        "tRNA": 253,
        "rRNA": 252,
        "tmRNA": 584,
        "snRNA": 274,
        "snoRNA": 275,
        "pre_miRNA": 1244,
        "antisense_RNA": 644,
        "SRP_RNA": 590,
        "telomerase_RNA": 390,
        "vault_RNA": 404,
        "Y_RNA": 405,
        "ribozyme": 374,
        "hammerhead_ribozyme": 380,
        "RNase_P_RNA": 386,
        "RNase_MRP_RNA": 385,
        "CRISPR": 1459,
        "intron": 188,
        "autocatalytically_spliced_intron": 588,
        "group_I_intron": 587,
        "group_II_intron": 603,
        "riboswitch": 35,
        "attenuator": 140,
        "internal_ribosome_entry_site": 243,
        "cis_regulatory_frameshift_element": 1427,
        "SECIS_element": 1001274,
    }.items()
}
"""The terms that annotation uses. Rfam has others, some of which are no sequence feature at all."""
_VAGUE = "RNA_motif", "ncRNA", "regulatory_region"
_BY_TYPE = {
    "Gene": "ncRNA",
    "miRNA": "pre_miRNA",
    "antisense": "antisense_RNA",
    "Intron": "intron",
    "Cis-reg": "regulatory_region",
    "IRES": "internal_ribosome_entry_site",
    "frameshift_element": "cis_regulatory_frameshift_element",
    **{name: name for name in TERMS},
}
"""The term for each word of Rfam's types."""


def types_of(motif: Motif) -> list[str]:
    """Returns the words of its Rfam type, from the vaguest to the most specific."""
    return [word for word in map(str.strip, motif.rna_type.split(";")) if word]


def term_of(motif: Motif) -> Term:
    """Returns the term of its `ontology` line, or that of its type if the former is vague."""
    return _term(motif.ontology, *types_of(motif))


@cache
def _term(ontology: str, *types: str) -> Term:
    stated = next((term for term in TERMS.values() if ontology in term), TERMS["RNA_motif"])
    implied = (TERMS[_BY_TYPE[word]] for word in reversed(types) if word in _BY_TYPE)
    return next(implied, stated) if stated.name in _VAGUE else stated


def is_family(motif: Motif) -> bool:
    """Says whether it describes a kind of RNA, and is not a mere pattern."""
    return bool(motif.accession or motif.rna_type or motif.ontology)
