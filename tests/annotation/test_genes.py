"""The library on real genes. The right values are Infernal's, or those of the genes' annotation."""

import gzip
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from Bio import SeqIO

import rnamotif
from tests.conftest import ROOT
from tests.learn.building.test_library import e_coli

GENES = Path(__file__).parent / "genes"


@cache
def annotated(name, **options):
    return list(rnamotif.search("rfam", GENES / name, compete=True, **options))


def places(name):
    return [(it.motif, it.start, it.end, it.strand) for it in annotated(name)]


def near(motif, start, end, strand="+", within=3):
    return motif, pytest.approx(start, abs=within), pytest.approx(end, abs=within), strand


def test_infernals_loci_in_e_coli():
    records = []
    for row in map(str.split, (ROOT / "data/ecoli_k12.rfam.bed").read_text().splitlines()):
        start, end = int(row[1]), int(row[2])
        records.append((f"{row[3]}/{start}{row[5]}", e_coli()[max(start - 100, 0) : end + 100]))
    found = {
        hit.seq_id
        for hit in rnamotif.search("rfam", records, report="best")
        if hit.seq_id.startswith(hit.model.accession)
    }
    assert len(records) == 373 and len(found) >= 0.98 * len(records)


def test_trnas_with_an_intron_have_their_ends_isotypes_and_introns():
    hits = [it for it in annotated("intron_trna.fa") if it.motif == "tRNA"]
    assert len(hits) == 26
    for hit in hits:
        assert hit.seq_id.startswith(f"tRNA-{hit.isotype}_") and "intron" in hit.reported
        assert (hit.start, hit.end) == near("", 101, 100 + int(hit.seq_id.split("len")[1]))[1:3]


def test_the_details_of_a_trna_in_gff3_and_in_columns(cli):
    search = "search", "rfam:tRNA", GENES / "intron_trna.fa", "--best"
    row = next(it for it in cli(*search, "-f", "gff3").stdout.splitlines() if it[0] != "#")
    assert "product=tRNA-Pro;" in row and "intron=137..167" in row
    assert "anticodon=(pos:133..135%2Caa:Pro%2Cseq:tgg)" in row
    head, row, *_ = map(str.split, cli(*search, "--details").stdout.splitlines())
    assert dict(zip(head, row, strict=True)).items() >= {("isotype", "Pro"), ("anticodon", "TGG")}


def test_trnas_with_a_long_variable_arm_are_serine():
    assert near("tRNA", 104, 193, "-") in places("serV.fa")
    assert [it.isotype for it in annotated("long_arm_trna.fa")] == ["Ser"] * 14


def test_selenocysteine_is_told_from_serine():
    (hit,) = rnamotif.search("rfam:type=tRNA", e_coli()[3_834_150:3_834_450], compete=True)
    assert (hit.motif, hit.isotype) == ("tRNA-Sec", "Sec")
    assert hit.sequence.endswith("GATCTTCCG") and hit.structure.endswith(").")


@pytest.mark.parametrize(("shared", "names"), [(20, ["other", "tRNA"]), (45, ["other"])])
def test_a_trna_yields_only_to_a_better_hit_on_its_middle(shared, names):
    locus = e_coli()[225_280:225_470]
    other = f"motif other\nbits 200\nstring all {locus[30 : 100 + shared]}"
    motifs = [*rnamotif.load_motifs("rfam:tRNA"), *rnamotif.parse_motifs(other)]
    assert [it.motif for it in rnamotif.search(motifs, locus, compete=True)] == names


def test_neighbours_that_share_a_letter_are_both_kept():
    assert Counter(it.seq_id for it in annotated("neighbours.fa")) == dict.fromkeys(
        ["abut", "share1", "share1b"], 2
    )
    assert places("neighbours.fa")[2:4] == [
        near("tRNA", 101, 172, within=1),
        near("tRNA", 173, 246, within=1),
    ]


def test_only_a_clans_members_compete_when_asked():
    locus = e_coli()[225_280:225_470]
    for clan, names in ("CL00001", ["other"]), ("CL00002", ["other", "tRNA"]):
        other = f"motif other\nclan {clan}\nbits 200\nstring all {locus[30:145]}\n"
        assert [
            it.motif for it in rnamotif.search(["rfam:tRNA", other], locus, clans=True)
        ] == names


def test_a_repeat_between_trnas_claims_none_of_their_letters():
    assert Counter(it.motif for it in annotated("other_clan.fa")) == {"tRNA": 7, "RtT": 5}


@pytest.mark.parametrize(("name", "infernal"), [("contig_ends.fa", 41), ("reads.fq", 40)])
def test_cut_genes_are_found_and_marked(name, infernal):
    assert len({it.seq_id for it in annotated(name)}) >= 0.95 * infernal
    for hit in annotated(name):
        if hit.seq_id.endswith(("40", "60", "75")) and name.endswith(".fa"):
            assert hit.partial == ("3'" if "first" in hit.seq_id else "5'")


def test_a_cut_gene_is_marked_in_every_format(cli):
    def said(format):
        return cli("search", "rfam:tmRNA", "-", "--best", "-f", format, input=record).stdout

    with (GENES / "contig_ends.fa").open() as file:
        record = SeqIO.to_dict(SeqIO.parse(file, "fasta"))["tmRNA_last60"].format("fasta")
    assert "partial=true" in said("gff3") and "start_range=.,1" in said("gff3")
    assert '"partial":"5\'"' in said("jsonl") and "cut" in said("html")
    assert "\n<1\t" in said("tbl") and "<1.." in said("genbank")
    row = said("tblout").splitlines()[2].split()
    assert row[10] == "5'" and 130 < int(row[5]) < 170


def test_unknown_letters_are_scored_as_unknown():
    assert len({it.seq_id for it in annotated("iupac_trna.fa")}) >= 21
    assert places("n_run.fa") == [
        near("5S_rRNA", 101, 216),
        near("6S", 101, 284),
        near("Cobalamin", 101, 291),
    ]
    assert not any(rnamotif.search("rfam", "N" * 5000)) and not annotated("gc_repeat.fa")


def test_every_group_ii_intron_of_the_seed():
    assert len({it.seq_id for it in annotated("group_ii.fa")}) == 92


def test_large_rrnas_are_one_hit_each():
    assert places("rdna_unit.fa") == [
        near("LSU_rRNA_eukarya", 786, 4181, "-", 15),
        near("5_8S_rRNA", 4414, 4571, "-", 15),
        near("SSU_rRNA_eukarya", 4933, 6732, "-", 15),
        near("5S_rRNA", 8676, 8796),
    ]
    rrnas = [it[0] for it in places("rrn_operon.fa") if "rRNA" in it[0]]
    assert rrnas == ["SSU_rRNA_bacteria", "LSU_rRNA_bacteria", "5S_rRNA"]


def test_the_trnas_of_the_human_mitochondrion():
    with gzip.open(GENES / "human_mito.gb.gz", "rt") as file:
        record = SeqIO.read(file, "genbank")
    genes = [it.location for it in record.features if it.type == "tRNA"]
    hits = list(rnamotif.search("mito-trna", record, compete=True, circular=True))
    middles = {((it.start + it.end) // 2, 1 if it.strand == "+" else -1) for it in hits}
    found = [it for it in genes if any(at in it and way == it.strand for at, way in middles)]
    assert len(genes) == 22 and len(found) >= 21 and len(hits) - len(found) <= 4


@pytest.mark.parametrize("option", [("--max-cost", 900), ("--min-bits", 5)])
def test_a_looser_threshold_that_cannot_help_is_said_to(cli, option):
    done = cli("search", "rfam:Intron_gpII", GENES / "serV.fa", *option)
    assert done.returncode == 0 and ("seed" in done.stderr or "max-cost" in done.stderr)


def test_a_letter_whose_partner_is_cut_off_is_not_shown_as_a_mispair(cli):
    cut = e_coli()[225_300:225_440]
    shown = cli("search", "rfam:tRNA", "-", "--best", "-f", "pretty", input=cut).stdout
    assert "partial 3'" in shown and "mispair" not in shown


@pytest.mark.parametrize("circular", [False, True])
def test_a_trna_stays_beside_the_better_gene_in_its_intron(circular):
    trna, guide = annotated("gene_in_intron.fa", circular=circular)
    assert (trna.isotype, guide.motif) == ("Trp", "sR40") and trna.bits < guide.bits
    assert trna.reported["intron"].start < guide.start < guide.end < trna.reported["intron"].end


def test_a_trna_with_an_intron_yields_to_a_better_hit_on_either_exon():
    gene = annotated("intron_trna.fa")[0]
    locus = "ACGT" * 9 + gene.sequence + "ACGT" * 9
    for exon in locus[20:62], locus[-62:-20]:
        other = rnamotif.parse_motifs(f"motif other\nbits 200\nstring all {exon}")
        assert [it.motif for it in rnamotif.search([gene.model, *other], locus, compete=True)] == [
            "other"
        ]


def test_a_short_trna_that_reads_uga_is_tryptophans():
    (gene,) = rnamotif.search("rfam:tRNA", e_coli()[3_944_900:3_945_150][60:], compete=True)
    at = gene.reported["anticodon"].start - gene.start
    changed = f"AAAA{gene.sequence[:at]}TCA{gene.sequence[at + 3 :]}AAAA"
    (hit,) = rnamotif.search("rfam:type=tRNA", changed, compete=True)
    assert (hit.details["anticodon"], hit.isotype, gene.isotype) == ("TCA", "Trp", "Trp")


@pytest.mark.parametrize(("at", "inserted", "lost"), [(530, 400, 0), (1390, 250, 0), (700, 0, 300)])
def test_a_16s_gene_keeps_its_ends_around_a_long_insertion_or_a_gap(at, inserted, lost):
    locus, at = e_coli()[223_170:225_912], 600 + at
    changed = locus[:at] + e_coli()[900_000:][:inserted] + locus[at + lost :]
    (hit,) = rnamotif.search("rfam:SSU_rRNA_bacteria", changed, compete=True)
    assert (hit.start, hit.end) == near("", 601, 2142 + inserted - lost, within=15)[1:3]
