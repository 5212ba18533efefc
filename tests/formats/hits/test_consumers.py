"""The real command, and the programs that people pipe it into."""

import gzip
import json
import random
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from Bio import AlignIO

from tests.conftest import COMMAND, ROOT
from tests.formats.hits.samples import HOSTILE_NAMES

MOTIFS = """
motif gapped
max-cost 2
helix stem 5..7 mispairs=1 bulges=1
  string loop G*NRAC mismatches=1 indels=1
close stem
spacer tail 0..1

motif knot
helix one 4 pairs=wc
  spacer a 1..3
  helix two 3..4
close one
spacer b 2..4
close two
"""


def consume(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, chooser = tmp_path_factory.mktemp("consumers"), random.Random(5)
    (folder / "motifs.des").write_text(MOTIFS)
    # To bedtools # begins a comment, and a name that we spell out is another name.
    names = [name for name in HOSTILE_NAMES if name[0] not in "#>" and name.isprintable()]
    records = (f">{name} a; b\n{''.join(chooser.choices('ACGT', k=400))}\n" for name in names)
    (folder / "genome.fa").write_text("".join(records), "utf-8")
    return folder


@pytest.fixture(scope="module")
def search(cli, folder):
    def run(name, *options):
        done = cli("search", "motifs.des", "genome.fa", "-o", name, *options, cwd=folder)
        assert (done.returncode, done.stdout) == (0, ""), done.stderr
        return folder / name

    return run


@pytest.fixture(scope="module")
def rows(search):
    lines = gzip.decompress(search("hits.tsv.gz").read_bytes()).decode().splitlines()
    rows = [line.split("\t") for line in lines[1:]]
    assert len({(row[3], row[4]) for row in rows}) == 4
    return rows


def test_bedtools_returns_the_sequence_column(search, folder, rows):
    bed = search("hits.bed", "--evalue")
    table = consume("bedtools", "getfasta", "-s", "-tab", "-fi", folder / "genome.fa", "-bed", bed)
    assert [line.split("\t")[1] for line in table.splitlines()] == [row[6] for row in rows]


@pytest.mark.skipif(not shutil.which("bedtools"), reason="needs bedtools")
def test_the_bedtools_recipes_run(tmp_path):
    page = (ROOT / "docs/guides/pipelines.md").read_text().partition("## bedtools")[2]
    (tmp_path / "data").symlink_to(ROOT / "data")
    command = f'rnamotif() {{ {shlex.join(COMMAND)} "$@"; }}\n'
    flanked, others, region = (
        subprocess.check_output(
            ["bash", "-eo", "pipefail", "-c", command + recipe], cwd=tmp_path, text=True
        ).splitlines()
        for recipe in re.findall(r"(?s)```sh\n(.*?)```", page)
    )
    plain = (tmp_path / "trna.fa").read_text().splitlines()
    assert [letters[50:-50] for letters in flanked[1::2]] == plain[1::2]
    assert others == (tmp_path / "trna.bed").read_text().splitlines()[17:]
    assert [row.split("\t")[1] for row in region[1:]] == ["1"] * 17


def test_genometools_accepts_the_gff3(search, rows):
    gff = search("hits.gff3", "--evalue")
    assert "valid GFF3" in consume("gt", "gff3validator", gff)
    assert len(gff.read_text().splitlines()) == 1 + len(rows)


def test_cmbuild_reads_the_stockholm(search, folder):
    report = consume("cmbuild", "-F", folder / "hits.cm", search("all.sto", "--all"))
    assert [line.split()[1] for line in report.splitlines() if line[:1] == " "] == [
        "gapped",
        "knot",
    ]


def test_stockholm_rows_keep_their_letters_and_pairs(search, rows):
    for motif, alignment in zip(
        ("gapped", "knot"), AlignIO.parse(search("hits.sto"), "stockholm"), strict=True
    ):
        own = [row for row in rows if row[4] == motif]
        consensus = alignment.column_annotations["secondary_structure"]
        for row, record in zip(own, alignment, strict=True):
            kept = [(x, s) for x, s in zip(record.seq, consensus, strict=True) if x != "-"]
            assert "".join(x for x, _ in kept).upper().replace("U", "T") == row[6]
            projected = "".join(s for _, s in kept).translate(str.maketrans("<>Aa", "()[]"))
            assert all(own in (".", s) for own, s in zip(row[7], projected, strict=True))
            assert projected.count("(") == projected.count(")")


def test_jsonl_agrees_with_tsv(search, rows):
    hits = [json.loads(line) for line in search("hits.jsonl").read_text().splitlines()]
    fields = "seq_id", "start", "end", "strand", "motif", "cost", "sequence", "structure"
    assert [[str(hit[field]) for field in fields] for hit in hits] == rows
    assert all(sum(x["cost"] for x in hit["elements"]) == hit["cost"] for hit in hits)


def test_energy_is_a_last_column(search, rows):
    pytest.importorskip("RNA")
    head, *lines = (x.split("\t") for x in search("e.tsv", "--energy").read_text().splitlines())
    assert head[-1] == "energy"
    assert [line[:-1] for line in lines] == rows
    assert -30 < min(float(line[-1]) for line in lines) < 0


@pytest.mark.parametrize("name", ["trna", "r17"])
def test_rnabob_rows_are_those_of_rnabob(cli, shared, name):
    peer = shared / "peers" / "rnabob"
    done = cli("search", peer / f"{name}.des", peer / "F22B7.fa", "--format", "rnabob")
    assert sorted(done.stdout.splitlines()) == sorted(
        (peer / f"{name}.bob").read_text().splitlines()
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("format", ["tsv", "html"])
def test_a_full_disk_is_one_line_and_exit_1(folder, format):
    with Path("/dev/full").open("wb") as full:
        call = [*COMMAND, "search", "motifs.des", "genome.fa", "--format", format]
        done = subprocess.run(call, stdout=full, stderr=subprocess.PIPE, cwd=folder, text=True)
    assert done.returncode == 1
    assert done.stderr == "Error: cannot write standard output: No space left on device\n"


@pytest.mark.parametrize("nameless", [True, False], ids=["nameless draft", "named draft"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_stopped_search_keeps_the_old_file_and_leaves_no_other(folder, tmp_path, stop, nameless):
    (tmp_path / "hits.tsv.gz").write_text("old")
    without = [sys.executable, "-c", "import os; del os.O_TMPFILE; import rnamotif.__main__"]
    call = ["search", folder / "motifs.des", "-", "-o", "hits.tsv.gz"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen((COMMAND if nameless else without) + call, cwd=tmp_path, **pipes) as run:
        # This is more than a pipe holds, so the search is under way when it has gone.
        run.stdin.write((folder / "genome.fa").read_bytes() + b"N" * 3_000_000)
        run.stdin.flush()
        assert nameless or len(list(tmp_path.iterdir())) == 2
        run.send_signal(stop)
        assert run.wait(timeout=120) in (-stop, 128 + stop)
        assert run.stderr.read() == b""
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"hits.tsv.gz": "old"}
