import json
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

import rnamotif
from rnamotif.batch.folder import open_folder
from rnamotif.batch.search import Search, fingerprint
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import Wanted
from tests.batch.batches import MOTIFS, contents, results_in, start_batch, summary, wait_until
from tests.conftest import COMMAND

FORMAT_1 = Path(__file__).parent / "format-1"


def test_only_what_changed_is_searched_again(batch, project):
    batch("genomes")
    before = contents(project / "out")
    (project / "motifs.des").write_text("# a comment changes nothing\n" + MOTIFS)
    assert "0 searched, 3 up to date" in batch("genomes", "--threads", "1")

    (project / "out/hits/a.tsv").unlink()
    (project / "out/hits/b.tsv").write_bytes(before["hits/b.tsv"].swapcase())
    assert "2 searched, 1 up to date" in batch("genomes")
    assert contents(project / "out") == before

    genome = project / "genomes/c.fa"
    status = genome.stat()
    genome.write_text(genome.read_text().replace(">chrc", ">chrz"))
    os.utime(genome, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "1 searched, 2 up to date" in batch("genomes")
    assert "\nchrz\t" in (project / "out/hits/c.tsv").read_text()

    (project / "motifs.des").write_text(MOTIFS.replace("GNRA", "UNCG"))
    assert "3 searched" in batch("genomes")


def test_each_option_that_changes_results_counts(batch, project):
    options = ["genomes"]
    batch(*options)
    for option in [
        "--best",
        "--top=3",
        "--max-cost=0",
        "--strand=plus",
        "--circular",
        "--skip-masked",
        "--bits",
    ]:
        options.append(option)
        assert "3 searched" in batch(*options)
    assert "3 searched" in batch(*options, "--format=bed")
    assert {path.suffix for path in (project / "out/hits").iterdir()} == {".bed"}


def test_a_damaged_manifest_only_costs_time(batch, project):
    batch("genomes")
    manifest, before = project / "out/manifest.jsonl", contents(project / "out")
    manifest.write_bytes(before["manifest.jsonl"][:-9])
    assert "1 searched, 2 up to date" in batch("genomes")
    manifest.write_bytes(before["manifest.jsonl"].replace(b'"a.tsv"', b'"../../motifs.des"'))
    assert "1 searched, 2 up to date" in batch("genomes")
    assert (project / "motifs.des").exists()
    manifest.write_bytes(bytes(100))
    assert "is damaged" in batch("genomes")
    assert contents(project / "out") == before


def test_a_later_format_is_refused(batch, project):
    batch("genomes")
    manifest = project / "out/manifest.jsonl"
    manifest.write_text(manifest.read_text().replace('"format": 2', '"format": 3'))
    before = contents(project / "out")
    assert "has format 3, and this release reads 2" in batch("genomes", "--best", status=1)
    assert contents(project / "out") == before


def test_a_folder_of_format_1_opens(batch, project):
    """Every release must pass this with the folder as it is."""
    shutil.copytree(FORMAT_1, project / "out")
    batch("genomes")
    with open_folder(project / "out", pytest.fail) as folder:
        done, failed = folder.entries["/data/phage.fa"], folder.entries["/data/protein.fa"]
        assert (done.name, done.status, done.counts) == ("phage", "done", {"hairpin": 1})
        assert folder.is_intact(done)
        assert failed.status == "failed"


def as_format_1(folder):
    """As the first release wrote it: the same, with a count for every motif."""
    path = folder / "manifest.jsonl"
    head, *entries = map(json.loads, path.read_text().splitlines())
    full = [it | {"counts": {"hairpin": 0, "site": 0} | it["counts"]} for it in entries]
    path.write_text("".join(json.dumps(line) + "\n" for line in (head | {"format": 1}, *full)))


def test_a_folder_of_format_1_resumes_whole(batch, project):
    (project / "genomes/none.fa").write_text(">a\nAAAA\n")
    (project / "genomes/one.fa").write_text(">a\nGGGGCGAAAGCCCC\n")
    batch("genomes")
    before = contents(project / "out")
    *_, none, one = map(json.loads, before["manifest.jsonl"].splitlines())
    assert (none["counts"], one["counts"]) == ({}, {"hairpin": 1})
    assert b"\nnone\t0\t0\tdone\t" in before["summary.tsv"]

    as_format_1(project / "out")
    assert "0 searched, 5 up to date" in batch("genomes")
    assert contents(project / "out") == before
    as_format_1(project / "out")
    (project / "out/hits/b.tsv").unlink()
    assert "1 searched, 4 up to date" in batch("genomes")
    assert contents(project / "out") == before


def test_a_search_of_format_1_keeps_its_fingerprint():
    head, entry, _ = map(json.loads, (FORMAT_1 / "manifest.jsonl").read_text().splitlines())
    motifs = tuple(rnamotif.parse_motifs(head["search"]["motifs"][0]))

    def of(**extras):
        description = Search(motifs, ScanOptions(), Wanted(**extras)).description()
        return fingerprint(description | {"version": head["search"]["version"]})

    assert of() == entry["search"] != of(evalue=True)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_batch_goes_on_to_the_same_results(stop, many, cli):
    output = many / stop.name
    with start_batch(many, output) as process:
        wait_until(lambda: results_in(output) >= 20)
        process.send_signal(stop)
        assert process.communicate()[1] == ""
    finished, whole = results_in(output), contents(many / "whole")
    assert finished < 200
    assert not (output / "summary.tsv").exists()
    assert contents(output / "hits").items() < contents(many / "whole/hits").items()

    (output / ".rnamotif-drafts").mkdir(exist_ok=True)
    (output / ".rnamotif-drafts/leftover").write_text("half a res")
    told = cli("batch", "motifs.des", "genomes", "-o", output, cwd=many).stderr
    # The last result may have been in place, but not yet in the manifest.
    assert any(f" {count} up to date" in told for count in (finished, finished - 1))
    assert contents(output) == whole


def test_one_batch_at_a_time(batch, project):
    with open_folder(project / "out", pytest.fail) as folder:
        (folder.drafts / "in hand").touch()
        assert "another batch is writing" in batch("genomes", status=1)
        assert (folder.drafts / "in hand").exists()
    batch("genomes")
    assert len(summary(project / "out")) == 3


def test_a_failed_write_leaves_no_result(batch, project):
    batch("genomes")
    (project / "genomes/a.fa").write_text(">a\n" + "GAATTC" * 5000)
    done = subprocess.run(
        [*COMMAND, "batch", "motifs.des", "genomes", "-o", "out"],
        cwd=project,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert done.returncode == 1
    assert "cannot write" in done.stderr
    assert "Traceback" not in done.stderr
    assert not (project / "out/hits/a.tsv").exists()
