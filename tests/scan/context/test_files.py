"""Files of regions and of genes, as programs and people write them."""

import gzip
import re

import pytest
from Bio import SeqIO

from rnamotif import SequenceError
from rnamotif.scan.context.genes import Annotation
from rnamotif.scan.context.regions import Regions
from rnamotif.scan.context.tracks import IntervalIndex
from tests.scan.context.cases import bed

GENE = "a\t.\tgene\t11\t20\t.\t+\t.\tID=x\n"
TABLE = "LOCUS       a 900 bp DNA\nFEATURES             Location/Qualifiers\n{}ORIGIN\n//\n"


@pytest.fixture
def path(tmp_path):
    def write(content):
        (tmp_path / "f").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "f"

    return write


def feature(key, location, *qualifiers):
    return f"     {key:16}{location}\n" + "".join(f"{'':21}{it}\n" for it in qualifiers)


@pytest.mark.parametrize(
    "content",
    [
        "a\t10\t20",
        "a 10  20 name\n\n",
        'track name="x"\nbrowser hide all\n# note\na\t10\t20\tn\t0\t-\r\na\t10\t20\ra\t5\t5\n',
        'chrom\tstart\tend\n"a"\t10\t20\t\t\n',
        "a description\t10\t20\n".encode("utf-16"),
        gzip.compress("\ufeffa\t10\t20\n".encode()),
        GENE,
        GENE.replace("\t", " "),
        GENE.replace("a", "%61").replace("gene", "\x1b[01;31m\x1b[Kgene\x1b[m\x1b[K"),
        f"##gff-version 3\n{GENE}##FASTA\n>a\nACGT\n" * 2,
    ],
)
def test_spellings_of_one_region(path, content):
    assert Regions.read(path(content)).by_id == {"a": [(11, 20)]}


def test_a_line_for_the_whole_record_is_no_region_beside_others(path):
    whole, notes = "a\t.\tregion\t1\t900\t.\t+\t.\tID=a;gbkey=Src\n", []
    own = "a\t.\tregion\t1\t5\t.\t+\t.\tID=mine\n"
    assert Regions.read(path(whole + own + GENE), notes.append).by_id == {"a": [(1, 5), (11, 20)]}
    assert Regions.read(path(whole), notes.append).by_id == {"a": [(1, 900)]}
    assert len(notes) == 1


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        (Regions, "a\t1\t2\na\t5\n", "line 2: expected BED"),
        (Regions, "a,1,2\n", "line 1: expected BED"),
        (Regions, "a\t1,000\t2,000\n", "line 1: the start must be a whole number"),
        (Regions, "a\t-1\t5\n", "line 1: the start must be"),
        (Regions, "a\t1\t1e+05\n", "line 1: the end must be"),
        (Regions, "a\t900\t20\n", "line 1: the start, 900, is after the end"),
        (Regions, "seq_id\tstart\tend\n", "line 1: this is a table of hits"),
        (Regions, "a\t3\t6\t+\tword\t0\tGGAC\t....\n", "line 1: this is a table of hits"),
        (Regions, GENE + GENE[:12], "line 2: GFF3 has 9 columns"),
        (Regions, GENE.replace("11", "0"), "line 1: the start is 0"),
        (Regions, ">a\nACGT\n", "line 1: this is FASTA"),
        (Regions, "##fileformat=VCFv4.2\na\t1\t2\n", "this is VCF"),
        (Regions, TABLE.format(""), "no region"),
        (Regions, "# nothing\n", "no region"),
        (Regions, b"\x01\0\x02\xff\xff", "binary"),
        (Regions, gzip.compress(GENE.encode())[:-9], "f: .*(truncated|cut)"),
        (Annotation, GENE + GENE.replace("+", "plus"), "line 2: the strand"),
        (Annotation, "a\t1\t5\tx\t0\t1\n", "line 1: the strand"),
        (Annotation, GENE.replace("gene", "match"), "no gene"),
        (Annotation, TABLE.format(feature("gene", "join(1..5")), "line 3: cannot read"),
        (Annotation, TABLE.format(feature("gene", "1-5")), "line 3: cannot read"),
        (Annotation, TABLE.format(feature("gene", "800..5")), "line 3: .*origin"),
        (Annotation, TABLE.format(feature("gene", "1..5"))[:-3], "line 1: .* truncated"),
    ],
)
def test_a_fault_is_named(path, kind, content, message):
    with pytest.raises(SequenceError, match=message):
        kind.read(path(content))


def test_in_gff3_a_product_stands_for_a_gene_that_is_missing(path):
    rows = [
        ("CDS", 5, 9, "Parent=t1"),
        ("mRNA", 2, 9, "ID=t1;Parent=g1"),
        ("gene", 1, 10, "ID=g1;Name=thr%2CL"),
        ("exon", 20, 25, "Parent=gone"),
        ("CDS", 30, 40, "ID=c;Parent=gone;locus_tag=b2"),
        ("tRNA", 50, 60, "."),
        ("gene", 70, 90, 'gene_id "G"; gene_name "FTL";'),
        ("transcript", 72, 90, 'gene_id "G"; transcript_id "T";'),
        ("CDS", 75, 80, 'gene_id "G"; transcript_id "T";'),
    ]
    text = bed(("a", ".", kind, start, end, ".", "-", ".", said) for kind, start, end, said in rows)
    assert Annotation.read(path(text)).by_id["a"] == [
        (1, 10, "-", "thr,L"),
        (20, 40, "-", "b2"),
        (50, 60, "-", "tRNA:50..60"),
        (70, 90, "-", "FTL"),
    ]


@pytest.mark.parametrize("is_embl", [False, True])
def test_locations_of_a_feature_table(path, is_embl):
    features = [
        feature("source", "1..900"),
        feature("gene", "<1..>50", '/locus_tag="b1"', '/gene="one"'),
        feature("CDS", "10..50", '/locus_tag="b1"', '/note="a', '/gene=not"'),
        feature("CDS", "complement(join(100..110,", "150..160))", '/product="a long', 'name"'),
        feature("gene", "join(complement(300..310),X1.1:1..9,400..410)", "/gene=two"),
        feature("gene", "join(500..510,600..610)", "/trans_splicing", '/gene="three"'),
        feature("tRNA", "complement(join(880..900,1..5))", '/gene="four"'),
    ]
    text = TABLE.format("".join(features))
    if is_embl:
        table = re.sub(r"(?m)^  ", "FT", "".join(features))
        text = f"ID   a; standard; DNA; 900 BP.\nXX\n{table}SQ   Sequence\n     acgt 4\n//\n"
    assert Annotation.read(path(text)).by_id == {
        "a": [
            (1, 5, "-", "four"),
            (1, 50, "+", "one"),
            (100, 160, "-", "a long name"),
            (300, 310, "-", "two"),
            (400, 410, "+", "two"),
            (500, 510, "+", "three"),
            (600, 610, "+", "three"),
            (880, 900, "-", "four"),
        ]
    }


def test_a_real_record_has_the_genes_that_biopython_reads(shared):
    file = shared / "data/genomes/tobacco_plastid.gb.gz"
    with gzip.open(file, "rt") as text:
        record = SeqIO.read(text, "genbank")
    genes = (it for it in record.features if it.type == "gene")
    parts = {(it.start + 1, it.end, it.strand) for gene in genes for it in gene.location.parts}
    found = Annotation.read(file).by_id[record.id]
    assert {(start, end, int(strand + "1")) for start, end, strand, _ in found} == parts


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        (
            [
                ("exon", 10, 12, 'gene_id "G"; transcript_id "G";'),
                ("CDS", 28, 30, 'transcript_id "G"; gene_id "G";'),
            ],
            "G",
        ),
        (
            [
                ("exon", 10, 12, 'gene_id "G"; transcript_id "T";'),
                ("exon", 28, 30, 'gene_id "G"; transcript_id "T";'),
            ],
            "G",
        ),
        ([("CDS", 10, 12, "ID=c;Name=abc"), ("CDS", 28, 30, "ID=c;Name=abc")], "abc"),
        ([("SO:0000704", 10, 30, "ID=g;Name=abc")], "abc"),
        ([("gene", 10, 30, "gene_id g1; gene_name abc;")], "abc"),
        (
            [
                ("gene", 10, 30, "g1"),
                ("transcript", 11, 30, "g1.t1"),
                ("CDS", 11, 12, 'transcript_id "g1.t1"; gene_id "g1";'),
            ],
            "g1",
        ),
    ],
)
def test_one_gene_as_programs_write_it(path, rows, name):
    text = bed(("a", ".", kind, start, end, ".", "+", ".", said) for kind, start, end, said in rows)
    assert Annotation.read(path(text)).by_id["a"] == [(10, 30, "+", name)]


def test_a_long_interval_does_not_make_the_index_visit_what_lies_in_it():
    short = [(at, at + 5) for at in range(10, 9000, 10)]
    index = IntervalIndex([(1, 9000), (2, 8000), *short])
    near = index.near(5007, 5008)
    assert {(1, 9000), (2, 8000), (5000, 5005), (5010, 5015)} == set(near)
