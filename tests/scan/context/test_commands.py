"""Regions, genes and flanks with every kind of motif, every way of selecting and every format."""

import io
import json

import pytest
from Bio import AlignIO
from Bio.Seq import reverse_complement

import rnamotif
from rnamotif.formats.hits.formats import FORMATS, WITH_FLANKS, WITHOUT_GENES
from rnamotif.scan.context.genes import Annotation
from tests.formats.sequences.reading import dna
from tests.scan.context import cases
from tests.scan.context.cases import TRNA, WORD, bed, fasta
from tests.scan.exact.test_duplexes import GENE, GUIDE, TARGET

TWO = dna(499, 1) + TRNA + dna(1000, 2) + reverse_complement(TRNA) + dna(299, 3)
"""The genes lie at 500..572 and 1573..1645."""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "g.fa").write_text(fasta({"chr": TWO, "other": TRNA}))
    (tmp_path / "r.bed").write_text(bed([("chr", 1500, 1700)]))
    (tmp_path / "a.gff").write_text(cases.gff([("chr", 1000, 1500, "thr L", 0, "-")]))
    return tmp_path


@pytest.mark.parametrize("motif", ["trna", "rfam:tRNA"])
def test_a_gene_across_a_regions_edge_is_not_reported_as_cut(folder, motif):
    (folder / "r.bed").write_text(bed([("chr", 499, 572), ("chr", 1500, 1625)]))
    hits = list(rnamotif.search(motif, folder / "g.fa", regions=folder / "r.bed"))
    whole = rnamotif.search(motif, folder / "g.fa")
    assert hits == [it for it in whole if it.start >= 500 and it.end <= 572] != []


def test_a_records_end_in_a_region_still_cuts(folder):
    (folder / "r.bed").write_text(bed([("chr", 1500, 1632)]))
    hits = rnamotif.search("rfam:tRNA", {"chr": TWO[:1632]}, regions=folder / "r.bed")
    assert [(it.end, it.partial) for it in hits] == [(1632, "5'")]


@pytest.mark.parametrize("motif", ["trna", "rfam:tRNA"])
@pytest.mark.parametrize("options", [{"top": 1}, {"report": "best"}, {"compete": True}])
def test_only_hits_in_regions_are_ranked(folder, motif, options):
    # The first gene is searched, as its halves touch, but it lies in neither.
    (folder / "r.bed").write_text(bed([("chr", 400, 540), ("chr", 540, 600), ("chr", 1500, 1700)]))
    (hit,) = rnamotif.search(motif, folder / "g.fa", regions=folder / "r.bed", **options)
    assert (hit.end, hit.strand) == (1645, "-")


@pytest.mark.parametrize("rows", [[(1900, 2044)], [(1900, 1944), (0, 100)], [(0, 1944)]])
@pytest.mark.parametrize("motif", ["trna", "rfam:tRNA"])
def test_a_region_across_the_origin(folder, motif, rows):
    (folder / "r.bed").write_text(bed(("chr", *row) for row in rows))
    circle, options = {"chr": TWO[530:] + TWO[:530]}, {"circular": True, "report": "best"}
    hits = list(rnamotif.search(motif, circle, regions=folder / "r.bed", **options))
    assert hits[-1] == list(rnamotif.search(motif, circle, **options))[-1]
    assert hits[-1].start == 1914


def test_a_duplex_keeps_its_targets(folder):
    genome, targets = (
        {"chr": GENE + "A" * 1500 + GENE + "A" * 200},
        {"x": TARGET, "y": "AA" + TARGET},
    )
    options = {"target": targets, "all_targets": True}
    every = list(rnamotif.search(GUIDE, genome, **options))
    hits = list(rnamotif.search(GUIDE, genome, regions=folder / "r.bed", flank=2, **options))
    expected = [(it.start, it.details) for it in every if it.start > 1500]
    assert [(it.start, it.details) for it in hits] == expected
    assert {(it.partner.seq_id, it.flanks[:2]) for it in hits} == {
        (it, ("CC", "CC")) for it in "xy"
    }


def test_a_score_program_sees_the_genomes_positions(cli, folder):
    program = 'descr ss(seq="^ggggctatag$") score { SCORE = POS; }\n'
    (folder / "x.descr").write_text(program)
    options = "--annotation", "a.gff", "--chunk-size", 100
    every = cli("search", "x.descr", "g.fa", *options, cwd=folder).stdout.splitlines()
    found = cli("search", "x.descr", "g.fa", "--regions", "r.bed", *options, cwd=folder).stdout
    assert found.splitlines() == [every[0], every[2]]
    assert every[2].endswith("thr L\tupstream\t136")


def test_an_evalue_is_for_the_regions_alone(folder):
    genome = {"chr": dna(20_000, 5)}
    (folder / "r.bed").write_text(bed([("chr", 3000, 9000)]))
    hits = rnamotif.search(WORD, genome, regions=folder / "r.bed", evalue=True)
    alone = rnamotif.search(WORD, genome["chr"][3000:9000], evalue=True)
    assert [it.evalue for it in hits] == [it.evalue for it in alone] != []


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_has_the_gene_or_says_that_it_cannot(cli, folder, format):
    options = "--best", "--regions", "r.bed", "--annotation", "a.gff", "-f", format
    done = cli("search", "trna", "g.fa", *options, cwd=folder)
    if format in WITHOUT_GENES:
        assert (done.returncode, "no room" in done.stderr) == (2, True)
        return
    text = " ".join(done.stdout.split())
    assert ("thr_L" if format in WITH_FLANKS else "thr L") in text
    assert "upstream" in text
    assert "73" in text
    assert done.stderr == ""


def test_a_record_without_genes_has_none(cli, folder):
    done = cli(
        "search", "trna", "g.fa", "--best", "--annotation", "a.gff", "-f", "jsonl", cwd=folder
    )
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(it["gene"], it["relation"], it["distance"]) for it in found] == [
        ("thr L", "downstream", 429),
        ("thr L", "upstream", 73),
        (None, None, None),
    ]


def test_hits_can_be_annotated_afterwards(folder):
    (hit,) = rnamotif.search("trna", {"chr": TWO[490:]}, top=1, strand="plus")
    genes = Annotation.read(folder / "a.gff")
    genes.annotate([hit])
    assert hit.neighbourhood == "919 nt downstream of thr L"
    genes.annotate([hit], length=lambda record: 1510)
    assert hit.neighbourhood == "20 nt upstream of thr L"


@pytest.mark.parametrize("motif", ["trna", "rfam:tRNA"])
def test_flanks_in_stockholm_lie_against_the_hit(cli, folder, motif):
    (folder / "g.fa").write_text(fasta({"a": TWO[496:600], "b": TWO[1500:1700]}))
    done = cli("search", motif, "g.fa", "--best", "--flank", 9, "-f", "stockholm", cwd=folder)
    first, second = alignment = AlignIO.read(io.StringIO(done.stdout), "stockholm")
    assert first.seq.startswith("-" * 6 + TWO[496:499].lower().replace("t", "u") + "G")
    assert alignment.column_annotations["secondary_structure"].startswith("." * 9 + "<")
    end, start = map(int, second.id.split("/")[1].split("-"))
    letters = str(second.seq).replace("-", "").upper().replace("U", "T")
    assert (end, letters) == (154, reverse_complement(TWO[1499 + start : 1500 + end]))
    assert len(rnamotif.build(done.stdout)) == 1


def test_flanks_repeat_no_letter_of_a_circle_and_show_masks_as_n():
    (hit,) = rnamotif.search(
        "string x GGAC\n", "ACTtAAGG", circular=True, flank=9, skip_masked=True
    )
    assert (hit.start, hit.flanks) == (7, ("AA", "TN", 5, 12))


def test_flanks_in_another_format_are_refused(cli, folder):
    done = cli("search", "trna", "g.fa", "--flank", 5, cwd=folder)
    assert (done.returncode, "-f fasta" in done.stderr) == (2, True)


@pytest.mark.parametrize("option", ["--regions", "--annotation"])
@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("1", 0, 9), ("2", 0, 9)], ["2 of its 2 sequence ids", "'1'", "'chr'"]),
        ([("chr", 0, 9), ("MT", 0, 9)], ["1 of its 2 sequence ids", "'MT'", "'other'"]),
        ([("chr", 1900, 2000)], ["2,000", "1,944", "--circular"]),
    ],
)
def test_a_file_for_other_records_gets_one_warning(cli, folder, option, rows, words):
    done = cli("search", "trna", "g.fa", option, "-", input=bed(rows), cwd=folder)
    (warning,) = done.stderr.splitlines()
    assert (done.returncode, [it for it in words if it not in warning]) == (0, [])


def test_a_bad_line_stops_the_search_before_any_output(cli, folder):
    (folder / "r.bed").write_text("chr\t1\t5\nchr\tfive\t9\n")
    done = cli("search", "trna", "g.fa", "--regions", "r.bed", cwd=folder)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("Error: r.bed, line 2: the start")


def test_the_output_may_not_replace_the_annotation(cli, folder):
    done = cli("search", "trna", "g.fa", "--annotation", "a.gff", "-o", "a.gff", cwd=folder)
    assert "one of the inputs" in done.stderr
    assert "thr L" in (folder / "a.gff").read_text()
