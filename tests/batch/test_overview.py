"""The table of all hits, the heat map, and a batch with regions and genes."""

import json
import re
import shutil
import subprocess

import pytest

from rnamotif.formats.hits.formats import FORMATS
from tests.batch.batches import summary, write_genome


def joined(cli, project, *options):
    """What the table should be, from `search`."""
    lines = []
    for name in "abc":
        done = cli("search", "motifs.des", f"genomes/{name}.fa", *options, cwd=project)
        header, *rows = done.stdout.splitlines(keepends=True)
        lines += (f"{name}\t{row}" for row in rows)
    return f"genome\t{header}" + "".join(lines)


def test_the_table_has_every_hit_whatever_the_format(batch, cli, project):
    expected = joined(cli, project, "--best", "--bits")
    for format in FORMATS:
        batch("genomes", "--best", "--bits", "-f", format)
        assert (project / "out/hits.tsv").read_text() == expected


def test_lost_rows_are_searched_again(batch, project):
    batch("genomes", "-f", "bed")
    table = (project / "out/hits.tsv").read_text()
    (project / "out/.rnamotif-rows/b.rows").write_text("")
    assert "1 searched, 2 up to date" in batch("genomes", "-f", "bed")
    assert (project / "out/hits.tsv").read_text() == table


@pytest.mark.parametrize("format", ["tsv", "bed"])
def test_a_folder_of_an_earlier_release_resumes(batch, project, format):
    batch("genomes", "-f", format)
    manifest = project / "out/manifest.jsonl"
    manifest.write_text(re.sub(r', "rows": "\w*"', "", manifest.read_text()))
    search = json.loads(manifest.read_text().splitlines()[0])["search"]
    known = "version format skip_masked max_cost strand report top circular motifs"
    assert list(search) == known.split()
    said = batch("genomes", "-f", format)
    assert "0 searched, 3 up to date" in said
    assert (project / "out/hits.tsv").exists() == (format == "tsv") == ("no hits.tsv" not in said)


def test_a_users_own_table_is_left_alone(batch, project):
    batch("genomes")
    (project / "out/hits.tsv").write_text("mine\n")
    assert "hits.tsv is not from a batch" in batch("genomes")
    assert (project / "out/hits.tsv").read_text() == "mine\n"


def test_changed_regions_genes_and_limits_are_noticed(batch, cli, project):
    (project / "r.bed").write_text("chra\t100\t2000\nchrb\t0\t900\n")
    (project / "a.bed").write_text("chra\t500\t600\tx\t0\t-\nplasmid\t0\t3\ty\t0\t+\n")
    options = "--regions", "r.bed", "--annotation", "a.bed", "-E", 1000
    (warning, _) = batch("genomes", *options).splitlines()
    assert warning.startswith("rnamotif: c: warning: r.bed: the input lacks")
    assert (project / "out/hits.tsv").read_text() == joined(cli, project, *options)
    (project / "r.bed").write_text("# The same\nchrb\t0\t900\nchra\t100\t2000\n")
    assert "0 searched" in batch("genomes", *options)
    for name in "r.bed", "a.bed":
        (project / name).write_text((project / name).read_text().replace("00", "01"))
        assert "3 searched" in batch("genomes", *options)
    assert "3 searched" in batch("genomes", *options[:-1], 0.001)
    assert summary(project / "out")["a"]["site"] == "0"
    for flank in 1, 2:
        assert "3 searched" in batch("genomes", "-f", "fasta", "--flank", flank)


def test_a_formula_is_text_in_the_summary_and_noted_for_the_hits(batch, cli, project):
    for name in "=1+1", "@x":
        (project / f"genomes/{name}.fa").write_text(">-2+3\nGAATTC\n")
    assert batch("genomes").count("as a formula") == 1
    assert list(summary(project / "out"))[:3] == ["'=1+1", "'@x", "a"]
    assert "\n=1+1\t-2+3\t1\t6\t" in (project / "out/hits.tsv").read_text()
    for options in (), ("--bits",):
        done = cli("search", "motifs.des", "genomes/@x.fa", *options, cwd=project)
        assert (done.stderr.count("'-2+3' as a formula"), done.stdout.count("\n-2+3\t")) == (1, 2)


def test_build_skips_the_results_without_hits(batch, cli, project):
    (project / "motifs.des").write_text("helix stem 5\n  string loop GAAA\nclose stem\n")
    (project / "genomes/none.fa").write_text(">x\nAAAA\n")
    batch("genomes", "-f", "stockholm")
    done = cli("build", "out/hits/a.sto", "out/hits/none.sto", cwd=project)
    assert (done.returncode, "none.sto" in done.stderr) == (0, True)


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_a_browser_shows_the_counts(batch, project):
    write_genome(project / "genomes/<script>&.fa", seed=1)
    (project / "genomes/bad.fa").write_text("")
    batch("genomes", status=1)
    options = "--headless", "--no-sandbox", f"--user-data-dir={project / 'profile'}", "--dump-dom"
    url = (project / "out/summary.html").as_uri()
    page = subprocess.run(["chromium", *options, url], capture_output=True, text=True, timeout=120)
    cells = re.findall(r'title="([^"\n]+)\n(\w+): (\d+)"[^>]*>(\d*)<', page.stdout)
    expected = {
        (re.sub("[<>&]", "", name), motif, row[motif])
        for name, row in summary(project / "out").items()
        for motif in ("hairpin", "site")
        if row["status"] == "done"
    }
    shown = {(re.sub(r"&\w+;|[<>]", "", name), motif, text) for name, motif, _, text in cells}
    assert shown == expected
    assert ">failed</td>" in page.stdout
