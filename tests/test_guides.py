"""The commands of the README and the guides run, and print what the pages show."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/guides/*.md"))]


def blocks_of(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text())


def run_page(page, folder):
    """A block marked `text` must be part of what the `sh` block before it prints."""
    for name in "data", "motifs", "benchmarks":
        (folder / name).symlink_to(ROOT / name)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    printed = ""
    for language, block in blocks_of(page):
        if language == "sh":
            # That script only installs the command, and then runs it.
            command = ["bash", "-eo", "pipefail", "-c", block.replace("scripts/run", "rnamotif")]
            done = subprocess.run(
                command, cwd=folder, capture_output=True, text=True, env=os.environ | {"PATH": path}
            )
            assert done.returncode == 0, block + done.stderr
            printed = " ".join((done.stderr + done.stdout).split())
        elif language == "text":
            assert " ".join(block.split()) in printed


def intervals(path):
    rows = map(str.split, path.read_text().splitlines())
    return sorted((int(row[1]), int(row[2]), row[5]) for row in rows)


@pytest.mark.parametrize("page", PAGES, ids=lambda it: it.name)
def test_the_commands_run_and_print_what_the_page_shows(page, tmp_path):
    commands = "".join(block for language, block in blocks_of(page) if language == "sh")
    assert "rnamotif " in commands or "scripts/run " in commands
    for program in "bash", *["bedtools"] * ("bedtools" in commands):
        if not shutil.which(program):
            pytest.skip(f"needs {program}")
    run_page(page, tmp_path)
    if page.name == "learn.md":
        assert intervals(tmp_path / "hits.bed") == intervals(ROOT / "data/yeast_chr4_1m.trna.bed")
        assert "<svg" in (tmp_path / "hits.html").read_text()
    if page.name == "pipelines.md":
        assert (tmp_path / "trna.fa").read_text().count(">") == 18


def test_the_guide_compares_the_ire_motifs_truly(cli):
    page = (ROOT / "docs/guides/motif.md").read_text()
    utrs = re.search(r"(?s)cat > utrs.fa <<'END'\n(.*?)END", page)[1]
    rows = re.findall(r"(?m)^\| `(\S+)` \|.*\| (.*) \| (\d+) \|$", page)
    assert len(rows) == 4
    expected = {
        "all three": ["ferritin", "receptor", "receptor"],
        "ferritin's": ["ferritin"],
        "the receptor's two": ["receptor", "receptor"],
    }
    for motif, finds, false_hits in rows:
        search = "search", motif, "--best", "--no-header"
        hits = cli(*search, "-", "--strand", "plus", input=utrs).stdout.splitlines()
        assert [hit.split()[0] for hit in hits] == expected[finds]
        assert cli(*search, ROOT / "data/ecoli_k12.fa.gz").stdout.count("\n") == int(false_hits)
