"""Transcripts in a batch and in the pretty format, and E-values in stranded regions."""

import pytest
from click.testing import CliRunner

import rnamotif
from rnamotif.cli import main
from tests.scan.context.cases import TRNA, fasta
from tests.scan.context.gene_models import bed12
from tests.scan.context.test_transcripts import run, split


def test_a_batch_searches_transcripts_and_again_when_they_change(tmp_path):
    records, model = split(TRNA, 20)
    (genome := tmp_path / "g.fa").write_text(fasta(records))
    for name in "one", "two":
        (table := tmp_path / "t.bed").write_text(bed12([model._replace(name=name)]))
        arguments = TRNA[10:30], str(genome), "--transcripts", str(table)
        CliRunner().invoke(main, ["batch", *arguments, "-o", str(tmp_path / "all")])
        (result,) = (tmp_path / "all").rglob("g*.tsv")
        assert result.read_text() == run(tmp_path, "search", *arguments)[1]
        assert f"\t{name}\t51..70\t" in result.read_text()
    assert "blocks 94..103,204..213" in run(tmp_path, "search", *arguments, "-f", "pretty")[1]


def test_a_stranded_region_halves_an_evalue():
    options = {"regions": [("a", 1, 70, "+")], "evalue": True}
    (both,) = rnamotif.search(TRNA[10:18], {"a": TRNA}, **options)
    (one,) = rnamotif.search(TRNA[10:18], {"a": TRNA}, stranded=True, **options)
    assert one.evalue == pytest.approx(both.evalue / 2)
