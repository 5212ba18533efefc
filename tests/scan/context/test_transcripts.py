"""A search of transcripts is a search of their spliced letters, placed on the genome."""

import json
import shutil
import subprocess

import pytest
from Bio.Seq import reverse_complement
from click.testing import CliRunner

import rnamotif
from rnamotif.cli import main
from rnamotif.formats.hits.formats import FORMATS, WITHOUT_GENES
from rnamotif.scan.context.transcripts import Transcripts
from tests.formats.sequences.reading import dna
from tests.scan.context import cases
from tests.scan.context.cases import TRNA, WORD, bed, fasta
from tests.scan.context.gene_models import WRITERS, Model, bed12, letters_at, models
from tests.scan.exact.test_duplexes import GENE, GUIDE, TARGET

SOFT = "max-cost 2\nstring word GRAYNC mismatches=2\nspacer gap 0..2\nstring tail CW\n"


def covered(blocks):
    return [at for start, end in blocks for at in range(start, end + 1)]


def by_hand(motif, records, found, part=None, **options):
    pieces = [(m, *piece) for m in found for piece in m.positions(part)]
    rnas = [
        (str(n), letters_at(records[m.seq_id], at, m.strand)) for n, (m, _, at) in enumerate(pieces)
    ]
    for hit in rnamotif.search(motif, rnas, strand="plus", **options):
        m, offset, places = pieces[hit.record]
        at = hit.start + offset, hit.end + offset
        yield m.seq_id, m.strand, sorted(places[hit.start - 1 : hit.end]), hit.cost, m.name, at


def facts(hits):
    return [
        (hit.seq_id, hit.strand, covered(hit.blocks), hit.cost, hit.transcript, hit.transcript_at)
        for hit in hits
    ]


def run(folder, *arguments):
    """Runs the command in this process, and returns its result and what it wrote."""
    arguments = [str(folder / x) if (folder / x).is_file() else x for x in map(str, arguments)]
    done = CliRunner().invoke(main, [*arguments, "-o", str(output := folder / "out")])
    return done, output.read_text() if done.exit_code == 0 else ""


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("part", [None, "utr5", "cds", "utr3", "intron"])
def test_random_gene_models(tmp_path, format, part):
    for seed in range(3):
        records = cases.genome(seed)
        found = models(records, seed)
        (table := tmp_path / "table").write_text(WRITERS[format](found, records))
        searcher = rnamotif.Searcher(WORD, transcripts=table, part=part, chunk_size=500)
        hits = list(searcher.search(records))
        assert sorted(facts(hits)) == sorted(by_hand(WORD, records, found, part)) != []
        places = [(hit.record, hit.start, hit.end) for hit in hits]
        assert places == sorted(places)
        for hit in hits:
            letters, own = records[hit.seq_id], covered(hit.blocks)
            assert letters_at(letters, own, hit.strand) == hit.sequence
            assert (hit.start, hit.end) == (own[0], own[-1])
            for element in hit.elements:
                inside = [at for at in own if element.start <= at <= element.end]
                assert letters_at(letters, inside, hit.strand) == element.sequence


@pytest.mark.skipif(not shutil.which("gffread"), reason="needs gffread")
@pytest.mark.parametrize("format", ["gff3", "pombase", "gtf", "bed12", "s_pombe"])
def test_the_hits_are_those_of_gffread(tmp_path, format, request):
    genome, table = tmp_path / "g.fa", tmp_path / ("t.bed" if format == "bed12" else "t.gff")
    if format == "s_pombe":
        import gzip

        folder, motif = request.getfixturevalue("shared") / "data/genomes", "ire"
        genome.write_bytes(gzip.decompress((folder / "s_pombe.fa.gz").read_bytes()))
        table.write_bytes(gzip.decompress((folder / "s_pombe.gff3.gz").read_bytes()))
    else:
        records, motif = cases.genome(7), WORD
        genome.write_text(fasta(records))
        table.write_text(WRITERS[format](models(records, 7), records))
    command = ["gffread", "-w", tmp_path / "t.fa", "-g", genome, table]
    subprocess.run(command, check=True, capture_output=True)
    theirs = rnamotif.search(motif, tmp_path / "t.fa", strand="plus")
    ours = rnamotif.search(motif, genome, transcripts=table)
    expected = sorted((hit.seq_id, (hit.start, hit.end), hit.sequence) for hit in theirs)
    assert sorted((hit.transcript, hit.transcript_at, hit.sequence) for hit in ours) == expected
    assert expected


@pytest.mark.parametrize("seed", range(4))
def test_best_has_a_shared_hit_once_and_top_counts_it_once(tmp_path, seed):
    records = cases.genome(seed)
    (table := tmp_path / "t").write_text(bed12(found := models(records, seed)))
    every = [row[:4] for row in by_hand(SOFT, records, found, report="best")]
    best = [
        row[:4] for row in facts(rnamotif.search(SOFT, records, transcripts=table, report="best"))
    ]
    assert sorted(best) == [
        row for n, row in enumerate(sorted(every)) if row not in sorted(every)[:n]
    ]
    assert len(best) < len(every)
    top = facts(rnamotif.search(SOFT, records, transcripts=table, report="best", top=9))
    assert sorted(row[3] for row in top) == sorted(row[3] for row in best)[:9]
    assert all(row[:4] in best for row in top)
    minus = rnamotif.search(SOFT, records, transcripts=table, report="best", strand="minus")
    assert [row[:4] for row in facts(minus)] == [row for row in best if row[1] == "-"]


def split(gene, at):
    """A genome whose one transcript is on the minus strand, with an intron after `at` letters."""
    letters = reverse_complement(dna(40, 1) + gene[:at] + dna(100, 2) + gene[at:] + dna(50, 3))
    end = 50 + len(gene) - at
    return {"chr": letters}, Model(
        "chr", "g", "t 1", "-", [(11, end), (end + 101, len(letters))], None
    )


@pytest.fixture
def folder(tmp_path):
    """Its tRNA lies at 51..103 and 204..223."""
    records, model = split(TRNA, 20)
    (tmp_path / "g.fa").write_text(fasta({"first": "ACGT"} | records))
    (tmp_path / "t.bed").write_text(bed12([model]))
    return tmp_path


def test_an_evalue_is_for_the_transcripts_alone(folder):
    (hit,) = rnamotif.search(
        TRNA[15:25], folder / "g.fa", transcripts=folder / "t.bed", evalue=True
    )
    rna = dna(40, 1) + TRNA + dna(50, 3)[:40]
    assert hit.evalue == next(rnamotif.search(TRNA[15:25], rna, strand="plus", evalue=True)).evalue


def test_a_gene_across_a_junction_has_its_details_and_flanks(folder):
    motif, options = "rfam:tRNA", {"report": "best", "flank": 45}
    table = folder / "t.bed"
    (hit,) = rnamotif.search(motif, folder / "g.fa", transcripts=table, annotation=table, **options)
    rna = dna(40, 1) + TRNA + dna(50, 3)[:40]
    (plain,) = rnamotif.search(motif, rna, strand="plus", **options)
    assert hit.transcript_at == (plain.start, plain.end)
    assert (hit.blocks[0][1], hit.blocks[1], hit.record) == (103, (204, 223), 1)
    assert (hit.bits, hit.flanks[:2]) == (plain.bits, plain.flanks[:2])
    assert (hit.flanks[2:], hit.neighbourhood) == ((11, 263), "inside t 1")
    assert (hit.isotype, hit.details["anticodon_at"]) == ("Ala", "88..90")
    assert hit.to_seqfeature().extract(split(TRNA, 20)[0]["chr"]) == hit.sequence


def test_a_duplex_keeps_its_targets(tmp_path):
    records, model = split(GENE, 7)
    (table := tmp_path / "t").write_text(bed12([model, model._replace(name="t2")]))
    options = {"target": {"x": TARGET, "y": "AA" + TARGET}, "all_targets": True, "report": "best"}
    hits = rnamotif.search(GUIDE, records, transcripts=table, **options)
    plain = rnamotif.search(GUIDE, GENE, strand="plus", **options)
    assert [hit.partner.sites for hit in hits] == [hit.partner.sites for hit in plain] != []


def test_an_rnamotif_descriptor_sees_the_transcript(folder):
    program = f'descr ss(seq="^{TRNA[15:25].lower()}$") score {{ SCORE = POS; }}\n'
    (hit,) = rnamotif.search(program, folder / "g.fa", transcripts=folder / "t.bed")
    assert (hit.blocks, hit.score) == (((99, 103), (204, 208)), 56)


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_has_the_blocks_or_says_that_it_cannot(folder, format):
    arguments = "search", TRNA[10:30], "g.fa", "--transcripts", "t.bed", "-f", format
    done, text = run(folder, *arguments)
    if format in WITHOUT_GENES:
        assert (done.exit_code, "no room" in done.output) == (2, True)
        return
    expected = {
        "tsv": "\tt 1\t51..70\t94..103,204..213\n",
        "bed": "\t0\t-\t93\t213\t0\t2\t10,10\t0,110\n",
        "gff3": "\t204\t213\t0\t-\t.\tID=chr:rna1;",
        "jsonl": '"transcript":"t 1","transcript_at":[51,70],"blocks":[[94,103],[204,213]]}',
        "fasta": "transcript=t_1 transcript_at=51..70 blocks=94..103,204..213\n",
        "genbank": "complement(join(94..103,204..213))",
        "tbl": "213\t204\tmisc_feature\n103\t94\n",
        "pretty": "chr:94-213(-)",
    }
    assert expected.get(format, "94..103,204..213") in text
    if format == "jsonl":
        assert [(x["start"], x["end"]) for x in json.loads(text)["elements"]] == [(94, 213)]


@cases.needs_bedtools
def test_bedtools_extracts_a_hit_from_its_bed12(folder):
    run(folder, "search", TRNA[10:30], "g.fa", "--transcripts", "t.bed", "-f", "bed")
    command = ["bedtools", "getfasta", "-s", "-split", "-fi", "g.fa", "-bed", "out"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    assert done.stdout.split()[1] == TRNA[10:30]


@pytest.mark.parametrize("place", ["join(91..100,1..10)", "complement(join(91..100,1..10))"])
def test_a_transcript_across_the_origin_needs_circular(tmp_path, place):
    strand, letters = "+-"["complement" in place], dna(100, 4)
    (genome := tmp_path / "g.gb").write_text(
        f"LOCUS       a 100 bp DNA\nFEATURES\n     ncRNA  {place}\nORIGIN\n {letters}\n//\n"
    )
    with pytest.warns(UserWarning, match="add --circular"):
        assert not list(rnamotif.search("NNNN", genome, transcripts=genome))
    hits = list(rnamotif.search("NNNN", genome, transcripts=genome, circular=True))
    assert [hit.start for hit in hits] == [*range(1, 8), *range(91, 101)]
    assert all(letters_at(letters, covered(x.blocks), strand) == x.sequence for x in hits)


def table(tmp_path, text, part=None):
    (tmp_path / "f").write_text(text)
    found = Transcripts.read(tmp_path / "f", part).by_id["a"]
    return [(each.name, each.strand, *each.blocks) for each in found]


def test_bacterial_and_trans_spliced_genes_in_gff3(tmp_path):
    rows = [
        ("gene", 1, 9, "+", "ID=alone"),
        ("gene", 10, 30, "+", "ID=g"),
        ("CDS", 12, 20, "+", "ID=c;Parent=g"),
        ("CDS", 40, 45, "-", "ID=split"),
        ("CDS", 50, 55, "-", "ID=split"),
        ("rRNA", 60, 70, "+", "Name=16S;Note=no Parent here"),
        ("exon", 80, 85, "+", "Parent=t,u"),
        ("exon", 90, 95, "-", "Parent=t"),
    ]
    text = bed(("a", ".", kind, a, b, ".", strand, ".", x) for kind, a, b, strand, x in rows)
    assert table(tmp_path, text) == [
        ("g", "+", (12, 20)),
        ("split", "-", (40, 45), (50, 55)),
        ("16S", "+", (60, 70)),
        ("t", "+", (80, 85)),
        ("u", "+", (80, 85)),
        ("t", "-", (90, 95)),
    ]


def test_blocks_need_no_thick_part_and_a_peak_has_none(tmp_path):
    text = "a\t0\t9\tn\t0\t+\t.\t.\t0\t2\t2,3\t0,6\na\t20\t29\tpeak\t0\t-\t5.1\t-1\t-1\t4\n"
    assert table(tmp_path, text) == [("n", "+", (1, 2), (7, 9)), ("peak", "-", (21, 29))]


def test_an_mrna_record_is_a_transcript_and_a_frameshift_is_no_intron(tmp_path):
    text = (
        "LOCUS       a 90 bp    mRNA    linear\nFEATURES\n     CDS  join(11..20,22..60)\n"
        f"{'':21}/ribosomal_slippage\nORIGIN\n//\n"
    )
    assert table(tmp_path, text, "utr3") == [("a", "+", (61, 90))]
    assert table(tmp_path, text.replace("mRNA", "DNA")) == [("CDS:11..60", "+", (11, 60))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\t0\t9\tn\t0\t+\t0\t9\t0\t2\t4\t0\n", "f, line 1: the number of blocks is 2"),
        ("a\t5\t9\tn\t0\t+\t5\t9\t0\t1\t4\t5\n", "f, line 1: the blocks do not run"),
        ("a\t0\t9\tn\t0\t+\t0\t9\t0\t1\tx\t0\n", "f, line 1: the block's size must be"),
        ("a\t0\t9\tn\t0\t+\t0\t9\t0\t1\t9\n", "f, line 1: .* 1 sizes and 0 starts"),
        ("a\t0\t9\tn\t0\t+\t0.0\t9\t0\t1\t9\t0\n", "f, line 1: the thick part must be"),
        ("a\t.\tgene\t1\t9\t.\t+\t.\tID=g\n", "f: there is no transcript"),
        ("a\t0\t9\tn\t0\t+\n", "f: no transcript in it has a 5' UTR"),
    ],
)
def test_a_fault_is_named(tmp_path, text, message):
    with pytest.raises(rnamotif.SequenceError, match=message):
        table(tmp_path, text, "utr5")


@pytest.mark.parametrize(
    "options", ["--part cds", "--stranded", "--transcripts t.bed --regions t.bed"]
)
def test_options_that_do_not_go_together_are_refused(folder, options):
    done, _ = run(folder, "search", "ire", "g.fa", *options.split())
    assert (done.exit_code, options.split()[0] in done.output.split("Error")[1]) == (2, True)


def test_regions_warn_of_their_blocks(folder):
    with pytest.warns(UserWarning, match="blocks of 1 regions are ignored"):
        rnamotif.search("ire", folder / "g.fa", regions=folder / "t.bed")


@pytest.mark.parametrize("circular", [False, True])
def test_stranded_regions_keep_to_their_strands(tmp_path, circular):
    records = cases.genome(3)
    rows = cases.intervals(records, 3, False, 400)
    (tmp_path / "r").write_text(bed(rows))
    options = {"circular": circular, "stranded": True}
    hits = list(rnamotif.search(WORD, records, regions=tmp_path / "r", **options))
    assert (
        hits
        == [
            hit
            for hit in rnamotif.search(WORD, records)
            if any(
                (hit.seq_id, hit.strand) == (x[0], x[5]) and x[1] < hit.start <= hit.end <= x[2]
                for x in rows
            )
        ]
        != []
    )
    tuples = [(name, start + 1, end, strand) for name, start, end, _, _, strand in rows]
    assert list(rnamotif.search(WORD, records, regions=tuples, **options)) == hits
    with pytest.raises(ValueError, match="counting from 1"):
        rnamotif.search(WORD, records, regions=[("r0", 0, 5)])
