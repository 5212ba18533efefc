"""GenBank files and feature tables, and the programs that take them."""

import io
from dataclasses import replace

import pytest
from Bio import SeqIO
from Bio.SeqFeature import SeqFeature, SimpleLocation

import rnamotif
from rnamotif.motif.features.insdc import kind_of
from tests.annotation.test_genes import GENES, annotated
from tests.formats.hits.samples import HAIRPIN, HOSTILE_NAMES, make_hit, written
from tests.formats.hits.test_consumers import consume
from tests.learn.building.test_library import e_coli

FILES = "intron_trna.fa", "contig_ends.fa", "rdna_unit.fa", "other_clan.fa"
HOSTILE = 'a "quoted"\t/gene="x"\x1b[2J \N{RIGHT-TO-LEFT OVERRIDE}\N{GREEK SMALL LETTER BETA}'


def validated(folder, fasta, table):
    (folder / "genome.fsa").write_text(fasta)
    (folder / "genome.tbl").write_text(table)
    consume("tbl2asn", "-i", folder / "genome.fsa", "-a", "s", "-V", "v", "-j", "[organism=x]")
    said = (folder / "genome.val").read_text().splitlines()
    return [it for it in said if "SEQ_FEAT" in it and not it.startswith(("WARNING", "NOTE"))]


def test_ncbis_validator_takes_the_table_and_notices_a_spoilt_one(cli, tmp_path):
    fasta = "".join((GENES / name).read_text() for name in FILES)
    table = cli("search", "rfam", "-", "--compete", "-f", "tbl", input=fasta).stdout
    assert table.count("\tgene\n") > 60 and validated(tmp_path, fasta, table) == []
    assert validated(tmp_path, fasta, table.replace("pos:133..135", "pos:3..5"))


def test_ncbis_validator_takes_every_kind_of_family(tmp_path):
    kinds = {str(kind_of(it)): it for it in rnamotif.load_motifs("rfam")}.values()
    models = [replace(HAIRPIN, rna_type=it.rna_type, ontology=it.ontology) for it in kinds]
    hits = [make_hit(it, "GGC|GAAA|GCC|", start=20 * n + 1) for n, it in enumerate(models)]
    assert len(hits) > 20
    assert validated(tmp_path, ">chr1\n" + "GGCGAAAGCC" * 100, written("tbl", hits)) == []


def test_classes_are_as_precise_as_rfams():
    for family in rnamotif.load_motifs("rfam:type=lncRNA,type=scaRNA"):
        assert kind_of(family)[1]["ncRNA_class"] in family.rna_type


@pytest.mark.parametrize("name", FILES)
def test_each_feature_extracts_its_hits_letters(cli, name):
    text = cli("search", "rfam", GENES / name, "--compete", "-f", "genbank").stdout
    records = list(SeqIO.parse(io.StringIO(text), "genbank"))
    extracted = [
        str(it.extract(each.seq))
        for each in records
        for it in each.features[1:]
        if it.type != "gene"
    ]
    spliced = []
    for hit in annotated(name):
        intron = hit.reported.get("intron")
        spliced.append(hit.sequence.replace(intron.sequence, "") if intron else hit.sequence)
        assert hit.to_seqfeature().extract(records[hit.record].seq) == spliced[-1]
    assert extracted == spliced and len(records) == (GENES / name).read_text().count(">")


@pytest.mark.parametrize("format", ["genbank", "embl"])
def test_the_inputs_own_features_are_kept(cli, tmp_path, format):
    with (GENES / "serV.fa").open() as file:
        record = SeqIO.read(file, "fasta")
    record.annotations["molecule_type"] = "DNA"
    own = {"locus_tag": ["RNA_r00001"], "note": ["mine"]}
    record.features.append(SeqFeature(SimpleLocation(0, 9, 1), type="gene", qualifiers=own))
    done = cli(
        "search", "trna", "-", "--best", "-o", tmp_path / "a.gbk", input=record.format(format)
    )
    with (tmp_path / "a.gbk").open() as file:
        first, *others = SeqIO.read(file, "genbank").features
    assert done.returncode == 0 and first.qualifiers == own and others
    assert all(it.qualifiers.get("locus_tag") != own["locus_tag"] for it in others)


def test_a_feature_across_the_origin_is_a_join(cli, tmp_path):
    (tmp_path / "m.des").write_text("string a GGAUCCAA\n")
    options = "--circular", "-f", "genbank"
    text = cli("search", tmp_path / "m.des", "-", *options, input=">a\nCCAATTTTGGAT\n").stdout
    record = SeqIO.read(io.StringIO(text), "genbank")
    assert "join(9..12,1..4)" in text and record.features[1].extract(record.seq) == "GGATCCAA"


def test_hostile_text_stays_text(cli, tmp_path):
    (tmp_path / "m.des").write_text(f"motif m\ndescription {HOSTILE}\nstring a GGAUCCAA\n", "utf-8")
    fasta = "".join(f">{name} {HOSTILE}\nAGGATCCAAT\n" for name in HOSTILE_NAMES)
    genbank, table = (
        cli("search", tmp_path / "m.des", "-", "-f", it, input=fasta).stdout
        for it in ("genbank", "tbl")
    )
    records = list(SeqIO.parse(io.StringIO(genbank), "genbank"))
    assert [[*it.features[1].qualifiers] for it in records] == [["inference", "note"]] * len(
        HOSTILE_NAMES
    )
    assert {line.count("\t") for line in table.splitlines()} == {0, 2, 4}
    assert table.count("\n") == 4 * len(HOSTILE_NAMES)
    assert all(it.isascii() and "\x1b" not in it for it in (genbank, table))


def test_gffread_takes_the_gff3(cli, tmp_path):
    cli("search", "rfam:tRNA", GENES / "intron_trna.fa", "--best", "-o", tmp_path / "a.gff3")
    assert consume("gffread", "-T", tmp_path / "a.gff3").count("\ttranscript\t") == 26


FEATURES = """\
     source          1..193
     gene            102.110
                     /pseudo
     misc_feature    join(150..160,
                     170..180)
                     /note="a ""quoted"" word"
"""
HEADS = {
    "LOCUS       NODE_3_cov_41.377912193 bp   DNA linear\nACCESSION   \nVERSION\n": (
        "NODE_3_cov_41.377912",
        "linear",
    ),
    "LOCUS       my plasmid v2   193 bp ds-DNA     circular     01-JAN-2020\n": (
        "my_plasmid_v2",
        "circular",
    ),
    "LOCUS      c1 193 bp DNA linear\nACCESSION   AB1 AB2\nVERSION     AB1.1\n": (
        "AB1.1",
        "linear",
    ),
    "ID   XXX; XXX; circular; genomic DNA; XXX; XXX; 193 BP.\nAC   XXX;\nAC * _ctg1\n": (
        "ctg1",
        "circular",
    ),
    "ID   seqA\nAC   -\nOS   Escherichia coli\n": ("seqA", "linear"),
}


def flat_file(head, letters):
    if head.startswith("ID"):
        table = "".join(f"FT{it[2:]}\n" for it in FEATURES.splitlines())
        return f"{head}FH   Key\n{table}SQ   Sequence\n     {letters}\n//\n"
    return f"{head}FEATURES             Location/Qualifiers\n{FEATURES}ORIGIN\n  1 {letters}\n//\n"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("head", "line_end"), [*zip(HEADS, "\n\r\n\r\n", strict=True)])
def test_any_flat_file_that_is_searched_keeps_its_name_and_its_features_text(cli, head, line_end):
    text = flat_file(head, e_coli()[225_300:225_493]).replace("\n", line_end)
    done = cli("search", "trna", "-", "--best", "-f", "genbank", input=text)
    record = SeqIO.read(io.StringIO(done.stdout), "genbank")
    assert (record.id, record.annotations["topology"]) == HEADS[head]
    kept = iter(done.stdout.splitlines())
    assert all(line in kept for line in FEATURES.splitlines())
    assert [it.type for it in record.features][:2] == ["source", "misc_feature"]
    assert all((it in head) == (it in done.stdout) for it in ("AB2", "Escherichia coli"))


def test_features_that_count_gaps_are_refused(cli):
    text = flat_file("LOCUS       a 9 bp\n", "acg--tacg")
    done = cli("search", "trna", "-", "-f", "genbank", input=text)
    assert done.returncode == 1 and "count the gaps" in done.stderr


def test_pythons_feature_across_the_origin_is_a_join_too():
    (hit,) = rnamotif.search("string a GGAUCCAA\n", "CCAATTTTGGAT", circular=True, strand="plus")
    assert hit.to_seqfeature().extract("CCAATTTTGGAT") == "GGATCCAA"
