"""`rnamotif annotate`: which genes it calls, and in which kind of genome."""

import gzip
import random
from functools import cache

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement

import rnamotif
from tests.annotation.test_genes import GENES
from tests.conftest import ROOT
from tests.learn.building.test_library import e_coli

pytestmark = pytest.mark.usefixtures("small_library")

CAU_TRNAS = {
    "Met": (695887, 695963, "-"),
    "Ile2": (3213620, 3213695, "+"),
    "fMet": (2945409, 2945485, "+"),
}
# These sequences are model-written from the literature.
HUMAN_ALA = "GGGGGTGTAGCTCAGTGGTAGAGCGCGTGCTTAGCATGCACGAGGCCCCGGGTTCAATCCCCGGCACCTCCA"
HUMAN_INITIATOR = "AGCAGAGTGGCGCAGCGGAAGCGTGCTGGGCCCATAACCCAGAGGTCGATGGATCGAAACCATCCTCTGCTA"
RAT_ID_ELEMENT = (
    "GGGGTTGGGGATTTAGCTCAGTGGTAGAGCGCTTGCCTAGCAAGCGCAAGGCCCTGGGTTCGGTCCCCAGCTCCGAAAAAAAAA"
)
HUMAN_U6 = (
    "GTGCTCGCTTCGGCAGCACATATACTAAAATTGGAACGATACAGAGAAGATTAGCATGGCCCCTGCGCAAGGATGACACGCAAATTCGTGAAG"
    "CGTTCCATATTTT"
)
MIR_548 = "TATTAGGTTGGTGCAAAAGTAACTGTGGTTTTTGCCATTGAAAGTAATGGCAAAAACCGCAGTTACTTTTGCACCAACCTAATA"
ARCHAEAL_LYS = "GGGCCCGTAGCTCAGCCTGGTTAGAGCGGCGGGCTCTTAACCCGTAGGTCCCGGGTTCAAATCCCGGCGGGCCCG"
PLASTID_LYS = "GGGTTGCTAACTCAATGGTAGAGTACTCGGCTTTTAA", "CCGACTAGTTCCGGGTTCGAATCCCGGGCAACCCA"


def dna(length, seed=0, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=length))


def between_flanks(*pieces):
    return dna(200) + "".join(each + dna(200, seed) for seed, each in enumerate(pieces, 1))


def annotate(genome, **options):
    return rnamotif.annotate(genome, threads=1, **options)


def sequence_of(name):
    with (gzip.open if name.endswith(".gz") else open)(GENES / name, "rt") as file:
        return SeqIO.read(file, "genbank" if ".gb" in name else "fasta")


@cache
def yeast():
    text = gzip.decompress((ROOT / "data/yeast_chr4_1m.fa.gz").read_bytes()).decode()
    return "".join(text.splitlines()[1:])


def test_the_three_trnas_with_the_anticodon_cau_are_told_apart():
    records = {name: e_coli()[start - 21 : end + 20] for name, (start, end, _) in CAU_TRNAS.items()}
    genes, summary = annotate(records, organism="bacteria")
    assert [(gene.isotype, gene.product, gene.exons, gene.strand) for gene in genes] == [
        (name, "tRNA-Ile" if name == "Ile2" else "tRNA-Met", [(21, end - start + 21)], strand)
        for name, (start, end, strand) in CAU_TRNAS.items()
    ]
    assert summary["mimag"] == {
        "met": False,
        "missing_rrna": ["5S", "16S", "23S"],
        "amino_acids": 2,
    }


def test_yeasts_trnas_are_those_of_its_annotation():
    rows = [
        line.split() for line in (ROOT / "data/yeast_chr4_1m.trna.bed").read_text().splitlines()
    ]
    records = {str(n): yeast()[int(row[1]) - 50 : int(row[2]) + 50] for n, row in enumerate(rows)}
    genes, summary = annotate(records)
    assert summary["organism"] == "eukaryote" and not summary["pseudogenes"]
    assert [(gene.start, gene.end, gene.strand) for gene in genes] == [
        (51, int(row[2]) - int(row[1]) + 50, row[5]) for row in rows
    ]
    assert any(len(gene.exons) == 2 for gene in genes)


def test_a_sine_and_a_bacterial_trna_are_no_genes_of_a_nucleus():
    foreign = e_coli()[4173494:4173579]
    genome = between_flanks(HUMAN_ALA, HUMAN_INITIATOR, RAT_ID_ELEMENT, foreign)
    genes, summary = annotate(genome, organism="eukaryote")
    assert [gene.isotype for gene in genes if not gene.pseudo] == ["Ala", "iMet"]
    assert "bacterium" in genes[-1].pseudo and summary["genes"] == {"tRNA": 2}


def test_a_retrocopy_is_flagged_only_among_many_copies():
    copy = HUMAN_U6[:30] + "C" + HUMAN_U6[31:50] + "GG" + HUMAN_U6[52:70] + "T" + HUMAN_U6[71:]
    genes, _ = annotate(
        between_flanks(HUMAN_U6, copy, *[copy + "A" * 18] * 4), organism="eukaryote"
    )
    assert ["retrocopy" in gene.pseudo for gene in genes] == [False, False, *[True] * 4]
    [alone], _ = annotate(between_flanks(copy + "A" * 18), organism="eukaryote")
    assert not alone.pseudo


def test_a_hairpin_is_not_reported_again_on_its_other_strand():
    genome = between_flanks(MIR_548)
    assert {hit.strand for hit in rnamotif.search("rfam:mir-548", genome)} == {"+", "-"}
    assert [gene.strand for gene in annotate(genome, organism="eukaryote").genes] == ["+"]


def test_a_family_of_another_domain_is_no_gene():
    genome = between_flanks(HUMAN_U6, e_coli()[223770:225312])
    genes, summary = annotate(genome, organism="eukaryote")
    assert [gene.family for gene in genes] == ["U6"] and sum(summary["left_out"].values()) == 1
    assert [gene.product for gene in annotate(genome, organism="bacteria").genes] == [
        "16S ribosomal RNA"
    ]


@pytest.mark.parametrize("strand", "+-")
def test_archaeal_introns_are_cut_at_their_bulges(strand):
    def intron(place):
        """It completes a bulge-helix-bulge with the exons around this place."""
        return (
            "A" + "GCGGTAAAACCGC" + reverse_complement(ARCHAEAL_LYS[place - 6 : place - 2]) + "AA"
        )

    gene = ARCHAEAL_LYS[:31] + intron(31) + ARCHAEAL_LYS[31:61] + intron(61) + ARCHAEAL_LYS[61:]
    genome = between_flanks(gene if strand == "+" else reverse_complement(gene))
    [found], _ = annotate(genome, organism="archaea")
    lengths = [end + 1 - start for start, end in found.exons][:: 1 if strand == "+" else -1]
    assert (found.sequence, found.isotype, lengths) == (ARCHAEAL_LYS, "Lys", [31, 30, 14])
    [(start, end)] = found.anticodon_at
    assert genome[start - 1 : end] == ("CTT" if strand == "+" else "AAG")


def test_a_plastid_trna_with_a_long_intron():
    intron = "GTGCGACT" + dna(2400, 9, "AATTGC") + "CTACTCCAT"
    [gene], _ = annotate(between_flanks(intron.join(PLASTID_LYS)), organism="plastid")
    assert (gene.sequence, gene.anticodon, gene.product) == (
        "".join(PLASTID_LYS),
        "TTT",
        "tRNA-Lys",
    )
    assert gene.exons == [(201, 237), (238 + len(intron), 272 + len(intron))]


def test_the_pieces_of_an_rrna_are_joined_across_an_intron_but_not_across_a_gap():
    five, three = e_coli()[223770:224400], e_coli()[224400:225312]
    records = {
        "intron": five + dna(1500) + three,
        "gap": five + dna(700) + "N" * 100 + dna(700) + three,
    }
    genes, summary = annotate(records, organism="bacteria")
    assert [(len(gene.exons), gene.partial) for gene in genes] == [(2, ""), (1, "3'"), (1, "5'")]
    assert abs(len(genes[0].sequence) - 1542) <= 25
    assert summary["rrna"] == {"16S": {"whole": 1, "partial": 2}} and summary["genes"] == {
        "rRNA": 1
    }


def test_a_mitochondrion_within_an_assembly_and_across_its_origin():
    mitochondrion, turn = sequence_of("human_mito.gb.gz"), 1000
    letters = str(mitochondrion.seq[turn:] + mitochondrion.seq[:turn])
    records = {"a": between_flanks(HUMAN_ALA, HUMAN_INITIATOR), "b": letters}
    genes, summary = annotate(records, circular=True)
    [organelle] = summary["organelles"]
    assert (summary["organism"], summary["genes"]) == ("eukaryote", {"tRNA": 2})
    assert (organelle["seq_id"], organelle["organism"], organelle["genetic_code"]) == (
        "b",
        "mitochondrion",
        2,
    )
    curated = [each for each in mitochondrion.features if each.type in ("tRNA", "rRNA")]
    found = sorted(genes[2:], key=lambda gene: (gene.start + turn) % len(letters))
    assert len(found) == len(curated) == 24
    for gene, feature in zip(found, curated, strict=True):
        assert abs((gene.start + turn - 1) % len(letters) - feature.location.start) <= 3
        assert abs((gene.end + turn) % len(letters) - feature.location.end) <= 3
        assert gene.type == "rRNA" or gene.product == feature.qualifiers["product"][0]
    assert [gene.product[:3] for gene in found if gene.type == "rRNA"] == ["12S", "16S"]


def test_the_genetic_code_decides_what_an_anticodon_reads():
    genome = between_flanks(HUMAN_ALA.replace("CTTAGCAT", "CTTTTAAT"))
    found = [
        annotate(genome, organism="eukaryote", genetic_code=code).genes[0] for code in (None, 6)
    ]
    assert [(gene.isotype, gene.product) for gene in found] == [
        ("Sup", "tRNA-OTHER"),
        ("Gln", "tRNA-Gln"),
    ]


def test_two_domains_make_a_mixture():
    operon = str(sequence_of("rrn_operon.fa").seq)[:2200]
    assert annotate(operon).summary["organism"] == "bacteria"
    genes, summary = annotate({"a": operon, "b": between_flanks(*[ARCHAEAL_LYS] * 6)})
    assert summary["organism"] == "mixed" and "archaea" in summary["reason"]
    assert {gene.family for gene in genes} == {"SSU_rRNA_bacteria", "trna-bacteria", "trna-archaea"}


def test_contigs_of_unlike_gc_content_make_a_mixture():
    trnas = e_coli()[225300:225600]
    records = {"a": trnas + dna(6000, 1, "ACGTGC"), "b": trnas + dna(6000, 2, "ACGTAT")}
    assert "GC content" in annotate(records).summary["reason"]


@pytest.mark.parametrize(
    "option", [{"organism": "plant"}, {"genetic_code": 7}, {"locus_tag": "a b"}, {"format": "bed"}]
)
def test_a_wrong_option_is_named(option):
    with pytest.raises(ValueError, match=next(iter(option)).replace("_c", " c")):
        annotate("ACGT", **option)


def test_the_tobacco_plastid(shared):
    genes, summary = annotate(shared / "data/genomes/tobacco_plastid.gb.gz", circular=True)
    assert summary["organism"] == "plastid" and not summary["missing_isotypes"]
    assert summary["rrna"] == {
        size: {"whole": 2, "partial": 0} for size in ("16S", "23S", "4.5S", "5S")
    }
    assert summary["genes"]["tRNA"] == 37 and sum(len(gene.exons) == 2 for gene in genes) == 8


def test_the_introns_of_pyrobaculum(shared):
    genes, _ = annotate(shared / "reported/annotation/archaeal_introns.fa", organism="archaea")
    right = [
        gene for gene in genes if gene.seq_id.split("_")[2:4] == [gene.isotype, gene.anticodon]
    ]
    assert len(right) >= 44 and len(genes) <= 47


def test_a_cluster_of_archaeal_trnas_is_not_read_as_one_with_introns():
    worse = (
        ARCHAEAL_LYS.replace("GTTCAAATC", "GTTCTACTC"),
        ARCHAEAL_LYS.replace("TAGCTCAG", "TTGCTCTG"),
    )
    genes, _ = annotate(between_flanks(dna(15).join(worse * 2)), organism="archaea")
    assert [gene.exons for gene in genes] == [
        [(start, start + 74)] for start in range(201, 500, 90)
    ]
