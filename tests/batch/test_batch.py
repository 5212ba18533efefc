import gzip
import os
import shutil
from collections import Counter

import pytest

from rnamotif.batch.genomes import names
from rnamotif.formats.hits.formats import EXTENSIONS, FORMATS
from tests.batch.batches import summary, write_genome


@pytest.mark.parametrize("format", FORMATS)
def test_each_result_is_what_search_gives(format, batch, cli, project):
    options = ["--best", "--strand", "minus"]
    batch("genomes", "--format", format, *options)
    alone = cli("search", "motifs.des", "genomes/b.fa", "--format", format, *options, cwd=project)
    assert (project / "out/hits" / f"b{EXTENSIONS[format][0]}").read_text() == alone.stdout

    rows = cli("search", "motifs.des", "genomes/b.fa", "--no-header", *options, cwd=project).stdout
    counts = Counter(row.split("\t")[4] for row in rows.splitlines())
    assert counts["site"] > 0
    assert summary(project / "out")["b"] == {
        "genome": "b",
        "hairpin": str(counts["hairpin"]),
        "site": str(counts["site"]),
        "status": "done",
        "path": str(project / "genomes/b.fa"),
    }


def test_each_genome_has_its_own_evalues(batch, cli, project):
    (project / "motifs.des").write_text("motif site\nstring box GAATTC mismatches=1\n")
    write_genome(project / "genomes/b.fa", seed="b", length=30_000)
    batch("genomes", "--evalue", "--bits")
    highest = {}
    for name in "ab":
        text = (project / f"out/hits/{name}.tsv").read_text()
        header, *rows = (line.split("\t") for line in text.splitlines())
        assert header[-2:] == ["evalue", "bits"]
        assert summary(project / "out")[name]["site"] == str(len(rows))
        highest[name] = max(float(row[-2]) for row in rows)
    assert highest["b"] == pytest.approx(10 * highest["a"], rel=0.3)
    alone = cli("search", "motifs.des", "genomes/b.fa", "--evalue", "--bits", cwd=project)
    assert text == alone.stdout


def test_files_folders_and_lists(batch, project):
    write_genome(project / "genomes/deep/d.fna", 1)
    write_genome(project / "genomes/.hidden.fa", 2)
    write_genome(project / "with space.txt", 3)
    write_genome(project / "piped", 4)
    (project / "genomes/README").write_text("about")
    (project / "genomes/deep/loop").symlink_to(project / "genomes")
    (project / "list").write_bytes("# all\r\nwith space.txt\r\n\r\ngenomes/a.fa".encode("utf-16"))
    told = batch("genomes/c.fa", "genomes", "--list", "list", "--list", "-", input="piped\n")
    assert list(summary(project / "out")) == ["c", "a", "b", "d", "with space.txt", "piped"]
    assert "skipped 1 of 5 files, such as README" in told


@pytest.mark.parametrize("output", ["genomes", "genomes/out"])
def test_results_among_the_genomes_are_not_searched(output, cli, project):
    for _ in range(2):
        done = cli("batch", "motifs.des", "genomes", "-o", output, "--format=fasta", cwd=project)
    assert done.stderr.startswith("rnamotif: 0 searched, 3 up to date, 0 failed")


def test_bad_genomes_are_listed_and_leave_no_result(batch, project):
    batch("genomes")
    packed = gzip.compress((project / "genomes/b.fa").read_bytes())
    (project / "genomes/b.fa").write_bytes(packed[:-20])
    write_genome(project / "genomes/d.fa", 1)
    os.mkfifo(project / "pipe.fa")
    told = batch("genomes", "absent.fa", "pipe.fa", status=1)
    assert "b.fa: the gzip archive is truncated" in told
    assert "absent.fa: No such file" in told
    assert "1 searched, 2 up to date, 3 failed" in told
    assert {path.stem for path in (project / "out/hits").iterdir()} == {"a", "c", "d"}
    row = summary(project / "out")["b"]
    assert (row["site"], row["status"]) == ("NA", "failed")

    (project / "genomes/b.fa").write_bytes(packed)
    assert "1 searched, 3 up to date, 0 failed" in batch("genomes")


def test_same_base_names_get_their_own_results(batch, project):
    write_genome(project / "other/a.fa", "x")
    batch("genomes", "other")
    assert "\nchra\t" in (project / "out/hits/genomes_a.tsv").read_text()
    assert "\nchrx\t" in (project / "out/hits/other_a.tsv").read_text()

    write_genome(project / "later/b.fa", "y")
    assert "left out of the summary: 4" in batch("later")
    assert "\nchrb\t" in (project / "out/hits/b.tsv").read_text()
    assert "\nchry\t" in (project / "out/hits/later_b.tsv").read_text()


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        (["/d/GCF_1.2_genomic.fna.gz"], ["GCF_1.2_genomic"]),
        (["/d/x.fa", "/d/x.gbk"], ["x.fa", "x.gbk"]),
        (["/d/x.fa", "/d/X.fa"], ["x_1", "X_2"]),
        (["/a/out/x.fa", "/b/out/x.fa"], ["a_out_x", "b_out_x"]),
        (["/d/a\tb\udcff.fa", "/d/" + "n" * 250], ["a_b_", "n" * 200]),
    ],
)
def test_names(paths, expected):
    assert list(names(paths, {}).values()) == expected


def test_notes_name_their_genome(batch, project):
    (project / "genomes/b.fa").write_text(">x\nAC\n>x\nGT\n")
    assert "b: warning: duplicate id 'x'" in batch("genomes")


def test_a_motif_that_matches_everywhere_gets_a_warning(batch, project):
    assert "warning" not in batch("genomes")
    (project / "motifs.des").write_text("motif any\nstring s NR")
    assert "any matches nearly everywhere" in batch("genomes")


def test_a_folder_with_other_files_of_our_names_is_left_alone(batch, project):
    (project / "out").mkdir()
    (project / "out/summary.tsv").write_text("mine")
    assert "is not from a batch" in batch("genomes", status=1)
    assert [path.read_text() for path in (project / "out").iterdir()] == ["mine"]


def test_wrong_calls(batch, project):
    assert "Give genome files" in batch(status=2)
    assert "rnamotif search" in batch("-", status=2)
    assert "not a list of paths" in batch("--list", "genomes/a.fa", status=1)
    (project / "out").write_text("")
    assert "out is a file" in batch("genomes", status=1)
    shutil.rmtree(project / "genomes")
    (project / "genomes").mkdir()
    assert "no genomes to search" in batch("genomes", status=1)
