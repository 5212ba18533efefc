"""Real genes in pieces: at gaps and misassemblies, around introns, and across an origin."""

from random import Random

import pytest
from Bio.Seq import reverse_complement

import rnamotif
from tests.learn.building.test_library import e_coli

RRNA = "rfam:SSU_rRNA_bacteria,LSU_rRNA_bacteria,tRNA"
SSU, LSU = e_coli()[223770:225312], e_coli()[225758:228662]


def other_dna(length, number=0):
    return "".join(Random(number).choices("ACGT", k=length))


def found(sequences, motif=RRNA, **options):
    hits = rnamotif.search(motif, sequences, compete=True, **options)
    return [(hit.motif, hit.start, hit.end, hit.partial) for hit in hits]


def near(motif, start, end, partial=""):
    return motif, pytest.approx(start, abs=25), pytest.approx(end, abs=25), partial


def test_a_piece_between_unrelated_letters_is_marked_and_has_its_range():
    letters = other_dna(900) + SSU[400:1000] + other_dna(900, 1)
    for each in letters, reverse_complement(letters):
        (hit,) = rnamotif.search(RRNA, each, compete=True)
        assert (hit.motif, hit.start, hit.end, hit.partial) == near(hit.motif, 901, 1500, "5'&3'")
        assert hit.motif_range == pytest.approx((400, 1000), abs=35)
        assert hit.coverage == pytest.approx(600 / 1542, abs=0.03)


@pytest.mark.parametrize("gap", [10, 100, 1000])
def test_a_gap_of_any_length_ends_a_piece_and_spares_its_neighbour(gap):
    letters = SSU + other_dna(100) + "N" * gap + LSU[1500:]
    assert found(letters) == [
        ("SSU_rRNA_bacteria", 1, 1542, ""),
        near("LSU_rRNA_bacteria", 1643 + gap, len(letters), "5'"),
    ]


def test_a_gene_with_a_run_of_n_stays_one_gene():
    assert found(SSU[:700] + "N" * 40 + SSU[740:]) == [("SSU_rRNA_bacteria", 1, 1542, "")]


def test_an_intron_gives_exons_or_if_it_is_very_long_two_pieces():
    (hit,) = rnamotif.search(RRNA, SSU[:516] + other_dna(400) + SSU[516:], compete=True)
    assert not hit.partial
    assert [*hit.exons[0], *hit.exons[1]] == pytest.approx([1, 516, 917, 1942], abs=10)
    assert len(hit.to_seqfeature().location.parts) == 2
    assert found(SSU[:516] + other_dna(1200) + SSU[516:]) == [
        near("SSU_rRNA_bacteria", 1, 516, "3'"),
        near("SSU_rRNA_bacteria", 1717, 2742, "5'"),
    ]


@pytest.mark.parametrize("chunk_size", [None, 1000])
@pytest.mark.parametrize("origin", [30, 730, 1500])
def test_a_gene_across_the_origin_is_one_hit(origin, chunk_size):
    circle = SSU[origin:] + other_dna(6000) + SSU[:origin]
    hits = rnamotif.search("rfam:SSU_rRNA_bacteria", circle, circular=True, chunk_size=chunk_size)
    start = len(circle) - origin + 1
    assert [(hit.start, hit.end, hit.partial) for hit in hits] == [(start, start + 1541, "")]


def test_two_strong_hits_that_overlap_at_their_ends_are_both_kept():
    letters = other_dna(100)
    motifs = "".join(
        f"motif {name}\nbits 100\nmax-cost 280\nband 4\nstring s {own} mismatch-cost=12 insert=30\n"
        for name, own in {"a": letters[:60], "b": letters[45:], "c": letters[20:70]}.items()
    )
    assert found(letters, motifs, strand="plus") == [("a", 1, 60, ""), ("b", 46, 100, "")]
    assert found(letters, motifs.replace("band 4", "band 4\noverlap 0")) == [("a", 1, 60, "")]


@pytest.mark.parametrize(
    ("name", "genes"),
    [
        ("rrna_piece.fa", [(301, 1000, "3'"), (3001, 3600, "5'")]),
        (
            "gap_operon.fa",
            [(371, 1912, ""), (2051, 4654, "5'"), (371, 1912, ""), (2051, 3454, "5'")],
        ),
    ],
)
def test_reported_pieces(shared, name, genes):
    hits = found(shared / "reported/annotation" / name)
    assert hits == [near(hit[0], *gene) for hit, gene in zip(hits, genes, strict=True)]


def test_a_tmrna_that_stops_at_its_intron_is_marked(shared):
    hits = found(shared / "reported/annotation/tmrna_intron.fa", "rfam:tmRNA")
    assert [(start, partial) for _, start, _, partial in hits] == [(101, "3'")] * 5
