import re
import threading
from itertools import islice

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import rnamotif
from tests.conftest import ROOT

HAIRPIN = "motif hairpin\nhelix stem 4 pairs=wc\nstring loop GAAA mismatches=1\nclose stem\n"
LETTERS = "TTGGACTTGCGTCCA"


@pytest.mark.parametrize(
    ("source", "name"),
    [
        (LETTERS, "sequence"),
        (LETTERS.lower().replace("t", "u"), "sequence"),
        (f">x\n{LETTERS}\n", "x"),
        (Seq(LETTERS), "sequence"),
        (SeqRecord(Seq(LETTERS), id="x"), "x"),
        ([SeqRecord(Seq(LETTERS), id="x")], "x"),
        ([("x", LETTERS)], "x"),
        ({"x": LETTERS}, "x"),
        ({"x": SeqRecord(Seq(LETTERS), id="y")}, "x"),
        (["ACGT", LETTERS], "sequence2"),
        ([Seq(LETTERS)], "sequence1"),
        (iter([("y", "ACGT"), f">x\n{LETTERS}\n"]), "x"),
    ],
)
def test_sources(source, name):
    [hit] = rnamotif.search(HAIRPIN, source)
    assert (hit.seq_id, hit.start, hit.end, hit.strand, hit.cost) == (name, 3, 14, "-", 1)
    assert hit.elements[1] == ("loop", "string", 7, 10, 1, "GCAA")


def test_paths(tmp_path):
    (tmp_path / "m.des").write_text(HAIRPIN)
    (tmp_path / "g.fa").write_text(f">x\n{LETTERS}\n")
    expected = list(rnamotif.search(rnamotif.load_motif(tmp_path / "m.des"), tmp_path / "g.fa"))
    assert expected == list(rnamotif.search(str(tmp_path / "m.des"), str(tmp_path / "g.fa"))) != []


def test_a_list_may_mix_paths_and_sequences(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(f">{name}\n{LETTERS}\n")
    hits = rnamotif.search(HAIRPIN, [tmp_path / "a", str(tmp_path / "b"), LETTERS])
    assert [(it.seq_id, it.record) for it in hits] == [("a", 0), ("b", 1), ("sequence3", 2)]
    with pytest.raises(rnamotif.SequenceError, match="absent"):
        rnamotif.search(HAIRPIN, [LETTERS, "absent.fa"])
    with (tmp_path / "a").open() as file, pytest.raises(TypeError, match="a path"):
        rnamotif.search(HAIRPIN, file)


def test_energy():
    pytest.importorskip("RNA")
    (hit,) = rnamotif.search(HAIRPIN, "GGGCGAAAGCCC", energy=True, strand="plus")
    assert hit.energy < -4


def test_faults_are_raised_by_the_call_itself():
    with pytest.raises(rnamotif.SequenceError, match=r"absent\.fa"):
        rnamotif.search(HAIRPIN, "absent.fa")
    with pytest.raises(rnamotif.DescriptorError, match="absent"):
        rnamotif.search("absent", LETTERS)
    with pytest.raises(ValueError, match="strand"):
        rnamotif.search(HAIRPIN, LETTERS, strand="+")


def test_a_search_that_is_dropped_leaves_no_thread():
    before = set(threading.enumerate())
    hits = rnamotif.search(HAIRPIN, "GGACGAAAGTCC" * 500_000, threads=2)
    assert [hit.start for hit in islice(hits, 2)] == [1, 13]
    workers = set(threading.enumerate()) - before
    hits.close()
    for worker in workers:
        worker.join(60)
    assert len(workers) == 2 and not any(worker.is_alive() for worker in workers)


def test_the_manual_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/reference/python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", page, re.DOTALL)
    assert examples
    for code, printed in examples:
        exec(code, {})
        assert capsys.readouterr().out == printed


def test_several_motifs_in_any_form(tmp_path):
    (tmp_path / "loop.des").write_text("string s GCAAG\n")
    motifs = [HAIRPIN, "ire", tmp_path / "loop.des", *rnamotif.parse_motifs("string s TTGGA\n")]
    assert {hit.motif for hit in rnamotif.search(motifs, LETTERS)} == {"hairpin", "loop", "motif"}
    with pytest.raises(TypeError, match="not int"):
        rnamotif.search([1], LETTERS)


@pytest.mark.parametrize("lead", ["1 ", "NNNN ", "GAUUACA ", "ACGTACGTACGT 12\n", "ACR GT "])
def test_a_bare_sequence_may_begin_with_a_short_word(lead):
    [hit] = rnamotif.search(HAIRPIN, f"{lead}{LETTERS}{'A' * 20}\n")
    assert hit.start == sum(map(str.isalpha, lead)) + 3


@pytest.mark.parametrize("circular", [False, True])
def test_a_search_can_be_closed_before_its_end(circular):
    hits = rnamotif.search("string a GGAC\n", "GGAC" * 9, circular=circular)
    assert next(hits).start == 1
    hits.close()
    assert not list(hits)
