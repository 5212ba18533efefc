"""The lines of a library's descriptor that are not learned from its alignment.

They are its domains, former names and class, and the large rRNAs' cutoff for reads. They are
written into a finished descriptor, which need not be learned again.
"""

import csv
import lzma
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from rnamotif.descriptors.library import head_of
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.motif.features.ontology import TERMS, types_of
from rnamotif.motif.model import DOMAINS, Motif
from rnamotif.motif.seed import PER_BIT

Shares = Mapping[str, float]
"""The percentage of a family's members in each domain of life."""

IN_SEED = {"bacteria": 1, "archaea": 0.5, "eukaryota": 5, "viruses": 1}
IN_ALL_MEMBERS = {"bacteria": 5, "archaea": 0.05, "eukaryota": 5, "viruses": 5}
"""A family is in a domain that has this percentage of its seed's sequences, or of all its members.

Rfam searches few archaea, so a small share counts there. Assemblies of eukaryotes often hold
bacterial DNA, so a family with a prokaryotic seed is not placed in them by its other members."""

_GROUP_II = ("Intron_gpII", *(f"group-II-D1D4-{number}" for number in range(1, 8)))
_IN_BOTH_ORGANELLES = (
    *("tRNA", "5S_rRNA", "SSU_rRNA_bacteria", "LSU_rRNA_bacteria", "RNaseP_bact_a"),
    *("Intron_gpI", *_GROUP_II),
)
ORGANELLES = {
    "mitochondria": (
        *_IN_BOTH_ORGANELLES,
        *("mt-tmRNA", "mtPerm-5S", "ppoRNA", "hveRNA", "SSU_trypano_mito", "LSU_trypano_mito"),
    ),
    "plastids": (*_IN_BOTH_ORGANELLES, "tmRNA", "Bacteria_small_SRP"),
}
"""Rfam's table counts organelles as eukaryota, so these lists are model-labelled."""

WITHOUT_TABLE_ROW = {
    "viruses": "JEV_|HCV_|Corona|YFV_|PLRV_",
    "eukaryota": "(?i)mir|DdR",
}
"""How the names begin of the families that the table lacks, most of which are retired."""

CLASS_BY_WORDS = {
    "riboswitch": "(?i)riboswitch",
    "RNase_P_RNA": r"RNase[ _]?P\b",
    "SRP_RNA": "signal recognition particle",
    "hammerhead_ribozyme": "(?i)hammerhead",
    "ribozyme": "^GIR1 ",
    "ncRNA": "^ToxI ",
    "antisense_RNA": r"^(RnaG|AS\d+|anti-hemB|antisense_SR1|Plasmid_RNAIII) ",
    "regulatory_region": "^(EAV_LTH|PK1-TEV_CVMV) ",
}
"""The first pattern that a family's name and description match gives its class.

GIR1 caps its own RNA and is no intron. ToxI binds a protein, unlike the other antitoxins. The last
two are leaders of viruses, which attenuate nothing."""
CLASS_BY_TYPE = {"leader": "attenuator", "antitoxin": "antisense_RNA"}

READ_BITS = 20
"""What a read must score for a large rRNA. Chance gives that about once in 5 Gnt for each family.
It was chosen on simulated reads of other rRNAs and other DNA than those of the benchmark."""


def read_domains(path: Path) -> dict[str, tuple[str, ...]]:
    """Returns each accession's domains, from the table of Rfam's repository rfam-taxonomy."""
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt") as file:
        return {
            row["Family"]: _domains(
                *map(_shares, (row["Seed domains"], row["Full region domains"]))
            )
            for row in csv.DictReader(file)
        }


def _shares(text: str) -> Shares:
    shares = dict.fromkeys(IN_SEED, 0.0)
    for name, share in re.findall(r"(\w+) \(([\d.]+)%\)", text.lower()):
        if (domain := "viruses" if name == "viroids" else name) in shares:
            shares[domain] += float(share)
    return shares


def _domains(seed: Shares, members: Shares) -> tuple[str, ...]:
    if seed["bacteria"] + seed["archaea"] > 50:
        members = {**members, "eukaryota": 0}
    if seed["eukaryota"] > 95:
        members = {**members, "archaea": 0}
    return tuple(
        domain
        for domain in IN_SEED
        if seed[domain] >= IN_SEED[domain] or members[domain] >= IN_ALL_MEMBERS[domain]
    )


def _domains_of(family: Motif, table: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    """A family that is known only from metagenomes is taken for a prokaryote's or its virus's."""
    guessed = (name for name, start in WITHOUT_TABLE_ROW.items() if re.match(start, family.name))
    found = {*(table.get(family.accession) or guessed)} or {"bacteria", "archaea", "viruses"}
    found |= {organelle for organelle, names in ORGANELLES.items() if family.name in names}
    return tuple(domain for domain in DOMAINS if domain in found)


def _ontology_of(family: Motif) -> str:
    words = f"{family.name} {family.description}"
    classes = [name for name, pattern in CLASS_BY_WORDS.items() if re.search(pattern, words)]
    classes += (CLASS_BY_TYPE[word] for word in types_of(family) if word in CLASS_BY_TYPE)
    return TERMS[classes[0]].accession if classes else family.ontology


def with_facts(
    descriptor: str, domains: Mapping[str, tuple[str, ...]], earlier_names: Mapping[str, str]
) -> str:
    """Returns a family's descriptor with its facts. Both tables are by accession."""
    family = head_of(descriptor)
    earlier = earlier_names.get(family.accession, family.name)
    family = replace(
        family,
        domains=_domains_of(family, domains) if domains else (),
        former_names=(earlier,) * (earlier != family.name),
        ontology=_ontology_of(family),
    )
    if family.pieces and re.match("[SL]SU_rRNA", family.name):
        family = replace(family, pieces=family.pieces._replace(read=PER_BIT * READ_BITS))
    comments = takewhile(lambda line: line.startswith("#"), descriptor.splitlines(keepends=True))
    head = to_descriptor(family).partition("\n\n")[0]
    return "".join(comments) + head + "\n\n" + descriptor.partition("\n\n")[2]
