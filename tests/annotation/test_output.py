"""The files that `rnamotif annotate` writes, and the programs that take them."""

import json
import subprocess

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement
from click.testing import CliRunner

from rnamotif.annotation.settings import FORMATS
from rnamotif.cli.annotate import command
from tests.annotation.test_annotate import (
    HUMAN_ALA,
    PLASTID_LYS,
    RAT_ID_ELEMENT,
    annotate,
    between_flanks,
    dna,
    yeast,
)
from tests.annotation.test_submission import validated
from tests.conftest import ROOT
from tests.formats.hits.test_consumers import consume
from tests.learn.building.test_library import e_coli

pytestmark = pytest.mark.usefixtures("small_library")


def records_of(organism):
    """These have what is hard to write: introns, cut ends, pseudogenes, elements, an origin."""
    if organism == "bacteria":
        pieces = e_coli()[3213600:3213720], e_coli()[4194150:4194350], e_coli()[3834200:3834400]
        return {"a": between_flanks(*pieces), "b;x": e_coli()[228800:229100], "c": dna(300)}
    if organism == "plastid":
        intron = "GTGCGACT" + dna(900) + "CTACTCCAT"
        letters = reverse_complement(between_flanks(intron.join(PLASTID_LYS)))
        return {"a": letters[220:] + letters[:220]}
    rows = map(str.split, (ROOT / "data/yeast_chr4_1m.trna.bed").read_text().splitlines())
    spliced = [yeast()[int(row[1]) : int(row[2])] for row in rows if int(row[2]) - int(row[1]) > 86]
    suppressor = HUMAN_ALA.replace("CTTAGCAT", "CTTTTAAT")
    return {"a": between_flanks(*spliced, RAT_ID_ELEMENT, suppressor, e_coli()[695886:695963])}


@pytest.mark.parametrize("organism", ["bacteria", "eukaryote", "plastid"])
def test_other_programs_read_back_the_same_genes(tmp_path, organism):
    records, options = (
        records_of(organism),
        {"organism": organism, "circular": organism == "plastid"},
    )
    topology = " [topology=circular]" * options["circular"]
    fasta = "".join(f">{name}{topology}\n{letters}\n" for name, letters in records.items())
    (genome := tmp_path / "genome.fa").write_text(fasta)
    for ending in "gff3", "gbk", "tbl", "rna.fa", "tsv":
        genes, _ = annotate(genome, output=tmp_path / f"out.{ending}", **options)
    working = [gene.sequence for gene in genes if gene.is_gene and not gene.pseudo]
    assert working and any(gene.partial or gene.exons[1:] for gene in genes)

    consume("gt", "gff3validator", "-typecheck", "so", tmp_path / "out.gff3")
    assert (
        validated(
            tmp_path,
            fasta.replace("b;x", "bx"),
            (tmp_path / "out.tbl").read_text().replace("b;x", "bx"),
        )
        == []
    )
    with (tmp_path / "out.gbk").open() as file:
        entries = list(SeqIO.parse(file, "genbank"))
    assert [entry.features[0].type for entry in entries] == ["source"] * len(records)
    features = [
        (each, entry) for entry in entries for each in entry.features[1:] if each.type != "gene"
    ]
    assert [each.extract(entry.seq) for each, entry in features] == [
        gene.sequence for gene in genes
    ]
    assert ["pseudo" in each.qualifiers for each, _ in features] == [
        bool(gene.pseudo) for gene in genes
    ]
    assert (tmp_path / "out.rna.fa").read_text().splitlines()[1::2] == working
    rows = (tmp_path / "out.tsv").read_text().splitlines()[1:]
    assert [row.split("\t")[-1] for row in rows] == [gene.sequence for gene in genes]
    if organism == "eukaryote":
        consume("gffread", "-g", genome, "-w", tmp_path / "spliced.fa", tmp_path / "out.gff3")
        with (tmp_path / "spliced.fa").open() as file:
            spliced = [str(entry.seq) for entry in SeqIO.parse(file, "fasta")]
        assert spliced == [gene.sequence for gene in genes] and any(gene.pseudo for gene in genes)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("text", ["", ">a\n", f">a\n{dna(500)}\n"], ids=["file", "record", "dna"])
def test_a_genome_without_rna_gives_a_valid_file(tmp_path, format, text):
    (tmp_path / "a.fa").write_text(text)
    paths = tmp_path / "a.fa", "-o", tmp_path / "out", "--summary", tmp_path / "a.json"
    done = CliRunner().invoke(command, [*map(str, paths), "-f", format, "--threads", "1"])
    assert done.exit_code == 0 and "Genes          none found" in done.stderr
    assert json.loads((tmp_path / "a.json").read_text())["genes"] == {}
    start = {"gff3": "##gff-version 3\n", "genbank": "LOCUS", "tsv": "seq_id", "html": "<!DOCTYPE"}
    written = (tmp_path / "out").read_text()
    is_empty = format not in start or (format == "genbank" and not text)
    assert written == "" if is_empty else written.startswith(start[format])


def test_the_report_opens_with_the_summary_and_escapes_names(tmp_path):
    annotate(
        {"<script>x": e_coli()[225300:225600]}, organism="bacteria", output=tmp_path / "a.html"
    )
    page = (tmp_path / "a.html").read_text()
    assert page.index("MIMAG") < page.index("tRNA-Ile") and page.count("<script>") == 1
    assert page.count("<figure>") == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "a.bed"], "not written as bed"),
        (["--summary", "-"], "same place"),
        (["--genetic-code", "8"], "one of NCBI's"),
        (["--locus-tag", "1a"], "--locus-tag must"),
    ],
)
def test_wrong_options_are_refused(arguments, message):
    done = CliRunner().invoke(command, ["a.fa", *arguments])
    assert done.exit_code == 2 and message in done.stderr


def test_the_recipe_that_merges_rna_genes_with_proteins(tmp_path):
    section = (ROOT / "docs/guides/annotate.md").read_text().split("## Merge RNA genes")[1]
    first, *others = section.split("```console\n")[1].split("```")[0].splitlines()
    assert first == "rnamotif annotate genome.fa -o rna.gff3"
    annotate({"a": e_coli()[225000:225900]}, organism="bacteria", output=tmp_path / "rna.gff3")
    proteins = {"in_16s": "10\t210", "sound": "590\t740"}
    rows = (f"a\tProdigal\tCDS\t{at}\t9\t-\t0\tID={name};\n" for name, at in proteins.items())
    (tmp_path / "proteins.gff3").write_text("##gff-version  3\n# Sequence Data\n" + "".join(rows))
    consume("bedtools", "--version")
    consume("gt", "--version")
    subprocess.run(["bash", "-ec", "\n".join(others)], cwd=tmp_path, check=True)
    consume("gt", "gff3validator", tmp_path / "genes.gff3")
    merged = (tmp_path / "genes.gff3").read_text()
    assert "ID=sound" in merged and "in_16s" not in merged and merged.count("\tgene\t") == 4
