"""What annotation pipelines take: indexed files, typed GFF3, and Infernal's table."""

import gzip
import io
import math
from dataclasses import replace
from types import SimpleNamespace

import pytest
from Bio import SearchIO

from rnamotif.formats.hits.formats import FORMATS
from rnamotif.motif.features import ontology
from tests.formats.hits.samples import HAIRPIN, KNOT, knotted, make_hit, plain, written
from tests.formats.hits.test_consumers import MOTIFS, consume
from tests.formats.sequences.reading import dna

TPP = replace(
    HAIRPIN,
    name="TPP",
    description="TPP riboswitch; THI, element",
    accession="RF00059",
    rna_type="Cis-reg; riboswitch",
    ontology="SO:0000035",
)


def member(family=TPP, **fields):
    return make_hit(family, "GGC|GAAA|GCC|", **fields)


def test_a_family_is_typed_named_and_cross_referenced():
    assert written("gff3", [member(bits=61.26)], header=False) == (
        "chr1\trnamotif\triboswitch\t11\t20\t61.3\t+\t.\tID=chr1:rna1;Name=TPP;Dbxref=RFAM:RF00059;"
        "Ontology_term=SO:0000035;product=TPP riboswitch%3B THI%2C element;"
        "regulatory_class=riboswitch;cost=0;sequence=GGCGAAAGCC;structure=(((....)))\n"
    )
    assert written("gff3", [plain(bits=9.0)]) == written("gff3", [plain()])


@pytest.mark.parametrize(
    ("rna_type", "term", "expected"),
    [
        ("Gene; tRNA;", "SO:0005857", "tRNA"),
        ("Gene; rRNA", "SO:0001032", "rRNA"),
        ("Gene; snRNA; snoRNA; CD-box", "SO:0000593", "snoRNA"),
        ("Gene; sRNA", "SO:0001263", "ncRNA"),
        ("Gene", "SO:0000584", "tmRNA"),
        ("Gene; ribozyme", "RNase_P_RNA", "RNase_P_RNA"),
        ("Cis-reg; thermoregulator", "SO:0010039", "regulatory_region"),
        ("", "SO:0000253", "tRNA"),
        ("", "", "RNA_motif"),
    ],
)
def test_feature_types(rna_type, term, expected):
    assert ontology.term_of(replace(TPP, rna_type=rna_type, ontology=term)).name == expected


def test_genometools_knows_every_type(tmp_path):
    terms = [*ontology.TERMS.values()]
    families = [replace(TPP, name=x.name, rna_type="", ontology=x.accession) for x in terms]
    text = written("gff3", [member(family, bits=20.0) for family in families])
    assert [line.split("\t")[2] for line in text.splitlines()[1:]] == [x.name for x in terms]
    (tmp_path / "a.gff3").write_text(text)
    assert "valid" in consume("gt", "gff3validator", "-typecheck", "so", tmp_path / "a.gff3")


def test_bits_are_a_last_optional_value():
    hits = [plain(bits=12.345), plain()]
    assert [row.split("\t")[-1] for row in written("tsv", hits, bits=True).splitlines()] == [
        "bits",
        "12.35",
        ".",
    ]
    ends = [line.rpartition(",")[2] for line in written("jsonl", hits, bits=True).splitlines()]
    assert ends == ['"bits":12.35}', '"bits":null}']


@pytest.mark.parametrize("format", sorted({*FORMATS} - {"genbank"}))
def test_a_motif_without_hits_is_asked_only_for_its_name(format):
    """A library's motifs are loaded when they are first needed."""
    unloaded = [SimpleNamespace(name=f"family{number}") for number in range(3000)]
    text = written(format, [member(bits=20.0)], motifs=[*unloaded, TPP], bits=True)
    assert "chr1" in text
    assert "family1" not in text


def test_biopython_reads_the_tblout():
    pytest.importorskip("Bio.SearchIO.InfernalIO", reason="needs a later Biopython")
    hits = [
        member(bits=20.0, evalue=1e-3, description="a record"),
        knotted(seq_id="#2" * 20),
        member(bits=61.26, evalue=2e-12, strand="-", start=91, description="a record"),
    ]
    text = written("tblout", hits, motifs=[TPP, HAIRPIN, KNOT])
    family, knot = SearchIO.parse(io.StringIO(text), "infernal-tab")
    assert (family.id, family.accession, knot.id) == ("TPP", "RF00059", "knot")
    assert family["chr1"].description == "a record"
    assert [(x.hit_start, x.hit_end, x.hit_strand, x.bitscore, x.evalue) for x in family.hsps] == [
        (91, 100, -1, 61.3, 2e-12),
        (11, 20, 0, 20.0, 1e-3),
    ]
    assert (family.hsps[0].gc, family.hsps[0].query_end) == (0.7, 15)
    assert math.isnan(knot.hsps[0].evalue)
    assert not list(SearchIO.parse(io.StringIO(written("tblout")), "infernal-tab"))


def test_the_bed_score_stays_within_its_range():
    hit = make_hit(HAIRPIN, "GGC|GAAA|GCC|", costs=(1234, 0, 0, 0, 0))
    assert written("bed", [hit]).split("\t")[4] == "1000"


def test_energy_is_that_of_the_rna():
    vienna = pytest.importorskip("RNA")
    from rnamotif.formats.hits.energy import with_energies

    ((hit,),) = with_energies([[make_hit(HAIRPIN, "GGC|TTCG|GCC|")]])
    assert hit.energy == round(vienna.energy_of_struct("GGCUUCGGCC", hit.structure), 2)


@pytest.mark.parametrize("format", ["bed", "gff3"])
def test_tabix_indexes_compressed_output(format, cli, tmp_path):
    (tmp_path / "m.des").write_text(MOTIFS)
    (tmp_path / "g.fa").write_text(f">a\n{dna(30_000)}\n>b\n{dna(900, 1)}\n")
    path = tmp_path / f"hits.{format}.gz"
    assert cli("search", "m.des", "g.fa", "--circular", "-o", path, cwd=tmp_path).returncode == 0
    text = gzip.decompress(path.read_bytes()).decode()
    assert len(text) > 1 << 16
    consume("tabix", "-p", format[:3], path)
    expected = [line for line in text.splitlines() if line.startswith("b\t")]
    assert consume("tabix", path, "b").splitlines() == expected != []


def test_a_hit_across_the_origin_follows_a_circular_landmark(cli, tmp_path):
    (tmp_path / "m.des").write_text("motif m\nstring s GGATCCA\n")
    (tmp_path / "g.fa").write_text(">a;1\nTCCAAAGGATCCAAGGA\n>b\nAGGATCCAT\n")
    cli("search", "m.des", "g.fa", "--circular", "-o", "hits.gff3", cwd=tmp_path)
    rows = [line.split("\t") for line in (tmp_path / "hits.gff3").read_text().splitlines()[1:]]
    assert [(row[0], *row[2:5]) for row in rows] == [
        ("a%3B1", "region", "1", "17"),
        ("a%3B1", "RNA_motif", "7", "13"),
        ("a%3B1", "RNA_motif", "15", "21"),
        ("b", "RNA_motif", "2", "8"),
    ]
    assert rows[0][8] == "ID=a%3B1;Is_circular=true"
    assert "valid" in consume("gt", "gff3validator", "-typecheck", "so", tmp_path / "hits.gff3")
