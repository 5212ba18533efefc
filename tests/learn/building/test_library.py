"""Each bundled motif finds real members of its family."""

import gzip
import random
import re
from functools import cache

import pytest

import rnamotif
from rnamotif.descriptors.bundled import bundled
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.learn.building.held_out import flanked
from rnamotif.learn.building.threshold import cheapest_costs
from rnamotif.loading import load_motif
from rnamotif.motif.model import Close, Helix, String
from rnamotif.scan.chance.background import piece
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.profile.seeds import Seeds
from tests.conftest import ROOT
from tests.descriptors.test_members import GUIDES

IN_E_COLI = {
    "5s-rrna": ("rrfH", 228756, 228875, "+"),
    "srp": ("ffs", 475672, 475785, "+"),
    "terminator": ("the thr attenuator", 274, 312, "+"),
    "tpp": ("the leader of thiC", 4194200, 4194310, "-"),
    "trna": ("ileV", 225381, 225457, "+"),
    "trna-loose": ("ileV", 225381, 225457, "+"),
    "trna-tight": ("ileV", 225381, 225457, "+"),
}
FERRITIN_IRE = "GGGGUUUCCUGCUUCAACAGUGCUUGGACGGAACCCGG"
# Much-studied members, model-written from the literature.
CLASSICS = {
    "mito-trna": (
        "human mitochondrial tRNA-Phe",
        "GUUUAUGUAGCUUACCUCCUCAAAGCAAUACACUGAAAAUGUUUAGACGGGCUCACAUCACCCCAUAAACA",
    ),
    "fluoride": ("Thermotoga petrophila", "GGGCGAUGAGGCCCGCCCAAACUGCCCUGAAAAGGGCUGAUGGCCUCUACUG"),
    "frameshift-pseudoknot": (
        "mouse mammary tumour virus, gag-pro",
        "UCAAAAAACUUGUAAAGGGGCAGUCCCCUAGCCCCGCUCAAAAGGGGGAUG",
    ),
    "triple-helix": (
        "human MALAT1",
        "GAAGGUUUUUCUUUUCCUGAGAAAACAACACGUAUUGUUUUCUCAGGUUUUGCUUUUUGGCCUUUUUCUAGCUUAAAAAAAAAAAAGCAAAA",
    ),
    "hammerhead-3": (
        "tobacco ringspot virus satellite",
        "CCUGUCACCGGAUGUGCUUUCCGGUCUGAUGAGUCCGUGAGGACGAAACAGG",
    ),
    "histone-stem-loop": ("mammalian histones", "CCAAAGGCUCUUUUCAGAGCCACCCA"),
    "ire": ("human ferritin H", FERRITIN_IRE),
    "ire-1": ("human ferritin H", FERRITIN_IRE),
    "ire-2": ("human transferrin receptor", "UAAUUAUCGGAAGCAGUGCCUUCCAUAAUUA"),
    "preq1": ("Bacillus subtilis queC", "GCGGGAGAGGUUCUAGCUACACCCUCUAUAAAAAACUAAGGACGA"),
    "purine": (
        "Bacillus subtilis xpt",
        "CACUCAUAUAAUCGCGUGGAUAUGGCACGCAAGUUUCUACCGGGCACCGUAAAUGUCCGACUAUGGGUG",
    ),
}
LEARNED = {
    name: found[1]
    for name in bundled()
    if name != "mito-trna"
    and (found := re.search(r"(RF\d{5})", (ROOT / "motifs" / f"{name}.des").read_text()))
}


@cache
def e_coli():
    text = gzip.decompress((ROOT / "data/ecoli_k12.fa.gz").read_bytes()).decode()
    return "".join(text.splitlines()[1:])


def test_every_bundled_motif_has_an_example():
    assert sorted({*IN_E_COLI, *CLASSICS, *LEARNED, *GUIDES, "g-quadruplex"}) == sorted(bundled())


@pytest.mark.parametrize("name", IN_E_COLI)
def test_a_known_locus_of_e_coli(name):
    _, start, end, strand = IN_E_COLI[name]
    offset = start - 200
    [hit] = rnamotif.search(name, e_coli()[offset : end + 200], top=1)
    assert hit.strand == strand
    assert 2 * (min(end, hit.end + offset) - max(start, hit.start + offset)) > end - start


@pytest.mark.parametrize("name", CLASSICS)
def test_a_classic_member_and_not_its_reverse(name):
    sequence = flanked(CLASSICS[name][1], 30, random.Random(0))
    forward, backward = cheapest_costs(load_motif(name), [sequence, sequence[::-1]])
    assert forward is not None and backward is None


def test_the_human_telomere_is_a_quadruplex():
    [hit] = rnamotif.search("g-quadruplex", "TTAGGG" * 4 + "TT", report="best")
    assert (hit.start, hit.strand, hit.structure) == (4, "+", "...".join(["+++"] * 4))


@pytest.mark.parametrize(
    ("genome", "genes", "others"), [("ecoli_k12", 86, 4), ("yeast_chr4_1m", 18, 0)]
)
def test_trna_finds_every_annotated_gene(genome, genes, others):
    rows = map(str.split, (ROOT / f"data/{genome}.trna.bed").read_text().splitlines())
    annotated = [((int(row[1]) + int(row[2])) // 2, row[5]) for row in rows]
    hits = list(rnamotif.search("trna", ROOT / f"data/{genome}.fa.gz", report="best"))
    found = [
        hit
        for middle, strand in annotated
        for hit in hits
        if hit.start < middle < hit.end and hit.strand == strand
    ]
    assert len(found) == len(annotated) == genes and len(hits) - genes <= others


@pytest.mark.parametrize("name", LEARNED)
def test_a_learned_motif_finds_most_of_its_seed(name, shared):
    [seed] = read_alignments(str(shared / "data/rfam" / f"{LEARNED[name]}.sto"))
    chooser = random.Random(0)
    members = [flanked(each, 10, chooser) for each in chooser.sample(seed.sequences, 25)]
    found = sum(cost is not None for cost in cheapest_costs(load_motif(name), members))
    # The tRNA motif is not meant for the seed's many animal mitochondrial rows.
    assert found >= (13 if name == "trna" else 18)


@pytest.mark.parametrize("name", ["RNase_P", "SSU_trypano_mito", "VR-RNA"])
def test_a_long_skewed_family_finds_its_consensus(name):
    """Its seed's score is at the ceiling before it pays for its skew."""
    motif, consensus = load_motif(f"rfam:{name}"), ""
    for part in motif.parts:
        if isinstance(part, String):
            consensus += "".join("ACGT"[it.costs.index(0)] for it in part.letters)
        elif isinstance(part, Helix):
            consensus += "".join("ACGT"[it.costs.index(0) // 4] for it in part.columns)
        elif isinstance(part, Close):
            consensus += "".join("ACGT"[it.costs.index(0) % 4] for it in part.helix.columns[::-1])
    assert any(rnamotif.search(motif, consensus))


def test_the_library_loses_no_trna_and_gives_none_a_tiny_intron(shared):
    folder = shared / "reported/annotation"
    (hit,) = rnamotif.search("rfam:tRNA", folder / "missed_trna.fa", report="best")
    assert (hit.start, hit.end, hit.isotype) == (61, 134, "Ala")
    hits = list(rnamotif.search("rfam:tRNA", folder / "tiny_intron.fa", report="best"))
    assert len(hits) == 2 and not any("intron" in hit.details for hit in hits)


@pytest.mark.parametrize("family", ["ROOL", "tmRNA"])
def test_a_family_with_cheap_gaps_has_few_seeds_in_at_rich_dna(family):
    """Random DNA passes their gapped test, so a word must stop it first."""
    motif = load_motif(f"rfam:{family}")
    codes = piece(Composition.of_gc(0.25), 0, 1)[:200_000]
    with_word, scanned = (
        len(Seeds(motif).scores(codes, seed)) for seed in (motif.seed, motif.seed._replace(word=0))
    )
    assert 2 * with_word < scanned
