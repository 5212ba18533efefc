"""Motifs that pair with a target, against the brute force and through every command."""

import json
import random
from typing import get_args

import pytest
from Bio.Seq import reverse_complement
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.formats.hits.formats import FORMATS
from rnamotif.wcsp.settings import Consistency
from tests.learn.building.families import letters
from tests.oracle import brute_force, description, duplexes
from tests.oracle.description import Close
from tests.scan.exact.test_exactness import ROUTES

GUIDE = """
motif guide
max-cost 3
string box-c AUGAUGA
spacer gap 2..9
duplex pairing 8..12 ideal=12 short=1 mispairs=1 mispair-cost=2 bulges=1 bulge-cost=3
  at -4 GU=9 UG=9
spacer one 1
string box-d CUGA
report site pairing.2:4
"""
TARGET = "GGGGGTTCAGCTACCGTAGGGGG"
GENE = "CCATGATGACCC" + reverse_complement(TARGET[5:17]) + "CCTGACC"


def rows(hits, targets):
    def row(hit):
        edges = [it.start - 1 for it in hit.partner.elements] + [hit.partner.end]
        number = [name for name, _ in targets].index(hit.partner.seq_id)
        assert sum(hit.costs) == hit.cost == sum(hit.partner.joined.costs)
        assert hit.partner.sequence == targets[number][1][edges[0] : edges[-1]]
        place = hit.record, hit.start, hit.end, hit.strand
        return place, hit.cost, hit.boundaries, number, tuple(edges)

    return sorted(map(row, hits))


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=150)
@given(
    duplexes.cases(),
    ROUTES,
    st.sampled_from(get_args(Consistency)),
    st.sampled_from([(False, False), (False, False), (True, False), (False, True)]),
)
def test_hits_are_the_brute_forces(case, route, consistency, every):
    (motif,) = rnamotif.parse_motifs(case.descriptor)
    options = {"report": "all" if every[0] else "occurrences", "all_targets": every[1], **route}
    hits = rnamotif.search(
        motif, case.records, target=case.targets, consistency=consistency, **options
    )
    hits = list(hits)
    assert rows(hits, case.targets) == duplexes.hits(case, *every)
    # The hit and its target are one molecule here, with an empty spacer where they meet.
    whole = description.Motif([*case.own, description.Spacer("junction", 0, 0), *case.target])
    for hit in hits[:5]:
        elements = (it for it in whole.parts if not isinstance(it, Close))
        costs = [brute_force.priced_again(whole, it, hit.partner.joined)[0] for it in elements]
        assert sum(costs) == hit.cost
    assert rnamotif.parse_motifs(rnamotif.to_descriptor(motif)) == [motif]


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=100)
@given(duplexes.cases(), ROUTES, st.integers(0, 3))
def test_every_reported_site_has_a_row(case, route, number):
    part = case.target[number := number % len(case.target)]
    text = f"{case.descriptor}report site {part.name}{'.2' * isinstance(part, Close)}\n"
    hits = rnamotif.search(text, case.records, target=case.targets, all_targets=True, **route)
    assert rows(hits, case.targets) == duplexes.hits(case, every_target=True, reported=number)


@pytest.fixture
def run(cli, tmp_path):
    (tmp_path / "m.des").write_text(GUIDE)
    (tmp_path / "t.fa").write_text(f">25S rRNA\n{TARGET}\n")
    (tmp_path / "g.fa").write_text(f">chr\n{GENE}\n")
    return lambda *words: cli(*words, cwd=tmp_path)


def test_costs_count_from_either_end():
    def cost(target):
        return next(rnamotif.search(GUIDE, GENE, target=target, max_cost=20, top=1)).cost

    # Each of these makes a wobble, and only that of the fourth pair from the end has a price.
    assert cost(TARGET) == cost(TARGET.replace("TTCAG", "TTTAG")) == 0
    assert cost(TARGET.replace("TTCAG", "TTCGG")) > 2


def test_each_format_has_the_target(run):
    def said(*options):
        done = run("search", "m.des", "g.fa", "--target", "t.fa", "--best", *options)
        assert done.returncode == 0 and not done.stderr, done.stderr
        return done.stdout

    assert all("chr" in said("-f", format, "--details") for format in FORMATS)
    head, row = (line.split("\t")[-3:] for line in said("--details").splitlines())
    assert (head, row) == (["target", "target_at", "site"], ["25S", "6..17", "25S:9"])
    assert ";Target=25S 6 17;site=25S:9;" in said("-f", "gff3")
    target = json.loads(said("-f", "jsonl"))["target"]
    assert target["reported"]["site"] == {"start": 9, "end": 9, "sequence": "A"}
    picture = "5' ACGGTAGCTGAA 3'  pairing 13-24\n     ||||||||||||\n  3' TGCCATCGACTT 5'  25S 17-6"
    assert picture in said("-f", "pretty") and "||||||||||||" in said("-f", "html")
    assert 0 < float(said("--evalue").split()[-1]) < 1e-3


def test_every_target_is_listed_once_for_each_site():
    targets = [("a", TARGET.replace("CCG", "CTG")), ("b", TARGET * 2)]
    hits = rnamotif.search(GUIDE, GENE, target=targets, report="best", all_targets=True, max_cost=1)
    assert [hit.details["site"] for hit in hits] == ["a:9", "b:9", "b:32"]


def test_the_other_strand_of_the_targets_own_gene_is_left_out():
    assert any(rnamotif.search(GUIDE, GENE + "AAAA", target=TARGET))
    loose = GUIDE.replace("2..9", "2..30")
    gene = GENE.replace("ACCC", "ACCCAAAAAAAAAA")
    assert any(rnamotif.search(loose, gene, target=TARGET))
    assert not any(rnamotif.search(loose, gene, target=reverse_complement(gene)))


def test_a_duplex_and_other_motifs_share_a_file():
    text = GUIDE + "motif word\nstring a CCTGACC\nmotif banded\nband 2\nstring a CCATGATGA\n"
    hits = rnamotif.search(text, GENE, target=TARGET, report="best")
    assert [hit.motif for hit in hits] == ["banded", "guide", "word"]


def test_explain_blames_the_duplex_and_its_advice_works(run, tmp_path):
    (tmp_path / "t.fa").write_text(f">25S\n{TARGET.replace('GCTACC', 'GGTAGC')}\n")
    said = run("explain", "m.des", "g.fa", "--target", "t.fa", "--loosened", "new.des").stdout
    assert "miss" in said and "25S" in said
    assert run("search", "new.des", "g.fa", "--target", "t.fa", "--no-header").stdout


def test_a_counted_rate_is_that_of_a_search():
    chooser, text = random.Random(3), "string a GGAC\nduplex d 7..8 pairs=wc\n"
    target, genome = letters(chooser, 500), letters(chooser, 2_000_000)
    found = sum(1 for _ in rnamotif.search(text, genome, target=target, report="best"))
    assert rnamotif.calibrate(text, target=target).rate(0) == pytest.approx(found / 2, rel=0.3)


def test_a_batch_notices_that_its_targets_have_changed(run, tmp_path):
    def batch():
        return run("batch", "m.des", "g.fa", "--target", "t.fa", "-o", "out", "--best").stderr

    assert "1 hits" in batch() and "1 up to date" in batch()
    (tmp_path / "t.fa").write_text(">other\nACACACACACAC\n")
    assert "1 searched" in (said := batch()) and "0 hits" in said


@pytest.mark.parametrize("command", ["search", "explain", "calibrate", "batch"])
def test_a_missing_or_needless_target_gets_one_message(run, command):
    more = ("-o", "out") * (command == "batch")
    for motif, options, says in (
        ("m.des", (), "--target FILE"),
        ("ire", ("--target", "t.fa"), "no duplex"),
    ):
        done = run(command, motif, "g.fa", *options, *more)
        assert done.returncode == 1 and says in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("content", "says"), [("", "empty"), (">a\n", "no sequence"), ("ACGT\n" * 250_001, "1,000,000")]
)
def test_targets_that_cannot_serve(run, tmp_path, content, says):
    (tmp_path / "t.fa").write_text(content)
    done = run("search", "m.des", "g.fa", "--target", "t.fa")
    assert done.returncode == 1 and "t.fa" in done.stderr and says in done.stderr


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("duplex a 4;duplex b 4", 2, "several duplexes"),
        ("duplex a 4;close a", 2, "closes on the target"),
        ("string a A;target;string b C", 2, "no duplex"),
        ("duplex a 4;target;close a;target", 4, "one target"),
        ("duplex a 4;helix h 3;target;close a;close h", 5, "a target has only"),
        ("duplex a 4;target;string b C", 1, "never closed"),
        ("duplex a 4 insert=3", 1, "no option insert"),
        ("duplex a 0..4", 1, "at least one pair"),
        ("duplex a 4..6;at 3 GC=1;at -2 GC=1", 3, "may be missing"),
        ("duplex a 4..6;at -2..1 GC=1", 2, "cannot be"),
        ("band 3;duplex a 4", 1, "a band"),
        ("duplex a 4;report x a:1 a.2:1", 2, "one molecule"),
        ("duplex a 4;site a.2:1 A=0", 2, "on the target"),
        ("format 2;duplex a 4", 2, "format 2 has no duplex"),
    ],
)
def test_a_wrong_line_is_named(text, line, says):
    with pytest.raises(rnamotif.DescriptorError, match=f"line {line}: .*{says}"):
        rnamotif.parse_motifs(text.replace(";", "\n") + "\n")
