"""`rnamotif batch annotate`"""

import pickle

import pytest
from click.testing import CliRunner

import rnamotif
from rnamotif.annotation.settings import Settings
from rnamotif.batch.annotation import Annotating
from rnamotif.cli.batch import command
from tests.annotation.conftest import few_families, small_library  # noqa: F401
from tests.batch.batches import summary
from tests.learn.building.test_library import e_coli

pytestmark = pytest.mark.usefixtures("small_library")


def batch(*arguments):
    return CliRunner().invoke(command, [*map(str, arguments), "--threads", "1"])


def test_each_genome_is_annotated_once_and_has_a_row(tmp_path):
    (genomes := tmp_path / "genomes").mkdir()
    (genomes / "cut.fa").write_text(f">a\n{e_coli()[224600:225600]}\n")
    (genomes / "none.fa").write_text(">a\nACGT\n")
    (genomes / "bad.fa").write_bytes(b"\x1f\x8b\x08 is cut short")
    arguments = "annotate", genomes, "-o", tmp_path / "out", "--organism", "bacteria"
    assert "2 searched, 0 up to date, 1 failed" in batch(*arguments).stderr
    rows = summary(tmp_path / "out")
    columns = "genes", "tRNA", "SSU_whole", "SSU_partial", "mimag_rna"
    assert {name: [row[column] for column in columns] for name, row in rows.items()} == {
        "bad": ["NA"] * 5,
        "cut": ["2", "2", "0", "1", "no"],
        "none": ["0", "0", "0", "0", "no"],
    }
    rnamotif.annotate(genomes / "cut.fa", organism="bacteria", output=tmp_path / "alone.gff3")
    assert (tmp_path / "out/hits/cut.gff3").read_text() == (tmp_path / "alone.gff3").read_text()
    table = [line.split("\t") for line in (tmp_path / "out/hits.tsv").read_text().splitlines()]
    assert [row[6] for row in table] == ["product", "16S ribosomal RNA", "tRNA-Ile", "tRNA-Ala"]
    assert (
        "0 searched, 2 up to date" in batch(*arguments).stderr and summary(tmp_path / "out") == rows
    )
    assert "2 searched" in batch(*arguments, "--locus-tag", "X").stderr


def test_a_clusters_worker_can_be_made_from_the_pickled_job(tmp_path):
    (tmp_path / "a.fa").write_text(f">a\n{e_coli()[225350:225600]}\n")
    job = pickle.loads(
        pickle.dumps(Annotating(Settings("bacteria", threads=4), "tsv").with_threads(1))
    )
    found = job.worker(tmp_path)(str(tmp_path / "a.fa"))
    assert found.counts == {"tRNA-Ala": 1, "tRNA-Ile": 1} and found.summary["genes"] == {"tRNA": 2}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["annotate", "--compete"], "--compete is for a search"),
        (["annotate", "-f", "bed"], "one of gff3"),
        (["trna", "--organism", "archaea"], "batch annotate"),
    ],
)
def test_an_option_of_the_other_kind_is_refused(tmp_path, arguments, message):
    done = batch(*arguments, "a.fa", "-o", tmp_path / "out")
    assert done.exit_code == 2 and message in done.stderr
