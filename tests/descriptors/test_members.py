"""Each model-written motif finds real members, and refuses near misses that lack one feature.

The sequences are model-written from the literature, and the near misses are model-labelled.
"""

from itertools import product

import pytest

import rnamotif
from rnamotif.descriptors.bundled import bundled
from rnamotif.formats.alignments.read import read_alignments

SRV1_KNOT = "GGACUGAGGGGCCAGCCCCAGGCCCCGAAACAAGCUUAUGGGGCG"
MALAT1 = (
    "GAAGGUUUUUCUUUUCCUGAGAAAACAACACGUAUUGUUUUCUCAGGUUUUGCUUUUUGGCCUUUUUCUAGCUUAAAAAAAAAAAAGCAAAA"
)
TRNA_PHE = "GCCCGGAUAGCUCAGUCGGUAGAGCAGGGGAUUGAAAAUCCCCGUGUCCUUGGUUCGAUUCCGAGUCCGGGCACCA"
TRNAS = {
    "E. coli Phe": TRNA_PHE,
    "yeast Phe": "GCGGAUUUAGCUCAGUUGGGAGAGCGCCAGACUGAAGAUCUGGAGGUCCUGUGUUCGAUCCACAGAAUUCGCACCA",
    "E. coli Leu, with a long variable arm": "GCGAAGGUGGCGGAAUUGGUAGACGCGCUAGCUUCAGGUGUUAGUGUCCUU"
    "ACGGACGUGGGGGUUCAAGUCCCCCCCCUCGCACCA",
}
TRNA_FAULTS = {
    "no acceptor stem": ("UCCGGGC", "AGGCCCG"),
    "no anticodon stem": ("AAUCCCC", "AAAGGGG"),
    "no T loop": ("UUCGAUU", "AAGCCAA"),
    "an intron": ("UGAAAAUC", "UGAAAACUUCGGUCAAGUUAUCAACAUACAUACAUAUC"),
}

# The first member of each motif is the one that its near misses are made from.
MEMBERS = {
    "frameshift-pseudoknot": {
        "simian retrovirus 1, gag-pro": "GGGAAAC" + SRV1_KNOT,
        "mouse mammary tumour virus, gag-pro": "AAAAAACUUGUAAAGGGGCAGUCCCCUAGCCCCGCUCAAAAGGGGGAUG",
    },
    "g-quadruplex": {
        "human telomere": "AGGGUUAGGGUUAGGGUUAGGGU",
        "MYC promoter": "UGGGGAGGGUGGGGAGGGUGGGGAAGG",
        "NRAS 5' UTR": "UGGGAGGGGCGGGUCUGGGU",
        "Oxytricha telomere": "GGGGUUUUGGGGUUUUGGGGUUUUGGGG",
    },
    "ire": {
        "human ferritin H": "GUUUCCUGCUUCAACAGUGCUUGGACGGAAC",
        "human ferritin L": "CUGUCUCUUGCUUCAACAGUGUUUGGACGGAACAG",
        "human transferrin receptor": "UAAUUAUCGGAAGCAGUGCCUUCCAUAAUUA",
        "human ALAS2": "CAUUCGUUCGUCCUCAGUGCAGGGCAACAGGAC",
    },
    "terminator": {
        "E. coli trp attenuator": "AGCCCGCCUAAUGAGCGGGCUUUUUUUUGAAC",
        "E. coli thr attenuator": "AAAAAAGCCCGCACCUGACAGUGCGGGCUUUUUUUUUCGA",
        "lambda tR2": "AACAGGCCUGCUGGUAAUCGCAGGCCUUUUUAUUUGG",
    },
    "triple-helix": {
        "human MALAT1": MALAT1,
        "mouse Malat1": "GAAGGUUUUUCUUUUCCUGAGAAAACAACCUUUUGUUUUCUCAGGUUUUGCUUUUUGGCCUUUCCCUAGCUUU"
        "AAAAAAAAAAAAGCAAAA",
    },
    "trna-loose": TRNAS,
    "trna-tight": TRNAS,
}
NEAR_MISSES = {
    "frameshift-pseudoknot": {
        "no slippery site": ("GGGAAAC", "GAUAAAC"),
        "the site next to the knot": ("AACGGACUGA", "AACGA"),
        "no first stem": ("AGGCCCCG", "AGAAAACG"),
        "a hairpin and no knot": ("AUGGGGCG", "AUAAAACG"),
    },
    "g-quadruplex": {
        "a run of two": ("AGGGUUAGGGUUAGGGUUAGGGU", "AGGGUUAGGAUUAGGGUUAGGGU"),
        "a loop of eight": ("AGGGUUAGGGUUAGGGUUAGGGU", "AGGGUUAGGGUUAUUAUUGGGUUAGGGU"),
    },
    "ire": {
        "no bulged C": ("UGCUUCAA", "UGUUCAA"),
        "another loop": ("CAGUGC", "CUCUGC"),
        "no upper stem": ("CUUGGAC", "CUACCAC"),
    },
    "terminator": {
        "no run of U": ("UUUUUUUU", "UCAUGCAU"),
        "the run far from the hairpin": ("GCUUUU", "GCACACUUUU"),
        "no hairpin": ("GCGGGC", "CACCAA"),
    },
    "triple-helix": {
        "no A-rich tail": ("AAAAAAAAAAAAGCAAAA", "AACAACAACAAAGCACCA"),
        "no Hoogsteen strand": ("GUUUUUCUUUUC", "GUUAAUCUAAUC"),
        "no stem": ("UUUUCCUGAGAAA", "UUUUCCCCCCAAA"),
    },
    "trna-loose": TRNA_FAULTS,
    "trna-tight": TRNA_FAULTS,
}

GUIDES = {
    "cd-snorna": (
        "AGTGATGATACTGCCGATTCTGGCATTCCAAAAAGTGACTAGCAAAATTGCGATGTTGTCAACTTAAATTACACCATCTTTCGGGGCTGA",
        *("CCCGAAAGATGGTG", 4, ("GTGATGA", "GTCCTCC")),
    ),
    "haca-snorna": (
        "GGCCTCTTCGAAGATCCGTAGATTTTGCATTTTTGCGGTGGTTTATGGATTCAAAGCGAGGCCTAAATTA",
        *("TTTGATTCTTCGA", 6, ("TAAATTA", "TCCCTTC")),
    ),
    "cd-srna": (
        "GATGATGACCTTTTGCTTTACTGAACACATGATGACCACGCCCTTCGCTGA",
        *("GAAGGGCGTGG", 4, ("CTGA", "CCCC")),
    ),
}
"""Genes of yeast and P. furiosus, each with its stretch of rRNA, the site in that, and a box."""


def cases(table):
    return [(motif, name) for motif in table for name in table[motif]]


def found(motif, records):
    return {hit.seq_id for hit in rnamotif.search(motif, records, strand="plus", threads=1)}


def test_every_motif_that_is_not_learned_is_here():
    written = [name for name, path in bundled().items() if "From a seed" not in path.read_text()]
    assert sorted(written) == sorted([*MEMBERS, *GUIDES])
    assert sorted(MEMBERS) == sorted(NEAR_MISSES)


@pytest.mark.parametrize("motif", GUIDES)
def test_a_guide_needs_its_target_and_its_box(motif):
    gene, target, site, (box, broken) = GUIDES[motif]

    def sites(gene, target):
        hits = rnamotif.search(motif, gene, target=[("t", f"AAAA{target}AAAA")], strand="plus")
        return {hit.details["site"] for hit in hits}

    assert f"t:{site + 4}" in sites(gene, target)
    assert not sites(gene, target[::-1])
    assert box in gene and not sites(gene.replace(box, broken), target)


@pytest.mark.parametrize("motif", MEMBERS)
def test_members(motif):
    records = [(name.replace(" ", "_"), letters) for name, letters in MEMBERS[motif].items()]
    assert found(motif, records) == {name for name, _ in records}


@pytest.mark.parametrize(("motif", "fault"), cases(NEAR_MISSES))
def test_near_misses(motif, fault):
    member, (old, new) = next(iter(MEMBERS[motif].values())), NEAR_MISSES[motif][fault]
    assert member.count(old) == 1
    assert found(motif, [("member", member), ("miss", member.replace(old, new))]) == {"member"}


def test_of_all_heptamers_just_the_slippery_ones_are_sites():
    records = [(site, site + SRV1_KNOT) for site in map("".join, product("ACGU", repeat=7))]
    hits = rnamotif.search("frameshift-pseudoknot", records, strand="plus")
    slippery = {x * 3 + y * 3 + z for x, y, z in product("ACGU", "AU", "ACU")}
    assert {hit.seq_id for hit in hits if hit.start == 1} == slippery
    assert slippery >= {"GGGAAAC", "UUUUUUA", "GGGUUUA", "AAAUUUA"}


@pytest.mark.parametrize(("family", "least"), [("RF00037", 60), ("RF02253", 27)])
def test_ire_finds_the_members_of_rfams_seed_alignments(shared, family, least):
    [alignment] = read_alignments(str(shared / "data/rfam" / f"{family}.sto"))
    records = [(str(n), f"AAAA{letters}AAAA") for n, letters in enumerate(alignment.sequences)]
    assert len(found("ire", records)) >= least
