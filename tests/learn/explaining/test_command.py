import gzip
import re

import pytest

from rnamotif import search
from rnamotif.loading import load_motif
from tests.conftest import ROOT

GENOME = ROOT / "data/ecoli_k12.fa.gz"
MANUAL = (ROOT / "docs/reference/learning.md").read_text().partition("\n## explain")[2]
HIT, MISS = "CCTGCTTCAACAGTGCTTGGACGG", "CCTGCTTCAACACTCCTTGGACGG"


def test_the_manual_shows_real_output(cli, tmp_path):
    sequences, output = re.findall(r"(?s)```text\n(.*?)```", MANUAL)[:2]
    (tmp_path / "known.fa").write_text(sequences)
    done = cli("explain", "ire", "known.fa", cwd=tmp_path)
    assert (done.returncode, done.stderr, done.stdout) == (0, "", output)


def test_names_stay_plain_text_and_every_record_is_reported(cli):
    text = f">[bold]a[/bold]\n{HIT}\n>b\x1b[2J\u202e\n{MISS}\n>empty\n>short\nACGU\n"
    done = cli("explain", "ire", "-", input=text)
    assert "[bold]a[/bold]  24 nt  hit" in done.stdout
    assert done.stdout.replace("\n", "").isprintable()
    assert done.stdout.count("too short") == 2 and "ire: 1 hit, 3 misses" in done.stdout


def test_the_loosened_descriptor_finds_every_gene(cli, tmp_path):
    letters = "".join(gzip.decompress(GENOME.read_bytes()).decode().splitlines()[1:])
    rows = [
        line.split("\t") for line in (ROOT / "data/ecoli_k12.trna.bed").read_text().splitlines()
    ]
    genes = [(row[1], letters[int(row[1]) - 5 : int(row[2]) + 5]) for row in rows]
    fasta = "".join(f">{name}\n{sequence}\n" for name, sequence in genes)
    target = tmp_path / "loose.des"
    options = "--misses", "--max-cost", 1, "--loosened", target
    done = cli("explain", "trna-tight", "-", *options, input=fasta)
    found = {hit.seq_id for hit in search("trna-tight", genes, max_cost=1)}
    missed = re.findall(r"(?m)^(\d+)  \d+ nt  (\w+)$", done.stdout)
    assert missed == [(name, "miss") for name, _ in genes if name not in found] != []
    assert len({hit.seq_id for hit in search(load_motif(target), genes)}) == len(genes)


def test_a_genome_gets_its_cheapest_hit_or_a_pointer_to_region(cli, tmp_path):
    motifs = tmp_path / "two.des"
    motifs.write_text(cli("convert", "trna-tight").stdout + "motif none\nstring s " + "ACGU" * 8)
    (best,) = search("trna-tight", GENOME, top=1)
    hit, miss = re.split(r"(?m)^\S+  4,639,675 nt  ", cli("explain", motifs, GENOME).stdout)[1:]
    assert hit.startswith("hit") and f" {best.start}-{best.end} ({best.strand})" in hit
    assert miss.startswith("miss") and "--region" in miss


def test_a_region_keeps_the_coordinates_of_its_record(cli):
    text = f">a\n{HIT}\n>b\n{HIT}{'A' * 976}{MISS}AAAA\n"
    done = cli("explain", "ire", "-", "--region", "b:991-2,000", "--strand", "plus", input=text)
    assert done.stdout.startswith("b:991-1028  38 nt  miss")
    assert re.search(r"loop +1011-1016 +CACTCC", done.stdout)


@pytest.mark.parametrize(
    ("arguments", "status", "says"),
    [
        ("ire in.fa --region a", 2, "ID:START-END"),
        ("ire in.fa --region a:0-9", 2, "count from 1"),
        ("ire in.fa --region z:1-9 --loosened new.des", 1, 'no record "z"'),
        ("ire in.fa --region a:99-200", 1, "position 99"),
        ("ire in.fa --loosened in.fa", 2, "overwrite"),
        ("ire in.fa --loosened no/new.des", 1, "does not exist"),
        ("ire missing.fa", 1, "missing.fa"),
        ("in.fa ire", 1, "swapped"),
        ("- -", 2, "not both"),
    ],
)
def test_a_wrong_call_says_why_and_writes_nothing(cli, tmp_path, arguments, status, says):
    (tmp_path / "in.fa").write_text(f">a\n{HIT}\n")
    done = cli("explain", *arguments.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (status, "") and says in done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"in.fa": f">a\n{HIT}\n"}
