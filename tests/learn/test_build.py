import random

import pytest

import rnamotif
from rnamotif.chance.background import Background
from rnamotif.chance.composition import Composition
from rnamotif.descriptors.load import load_motifs, parse_motifs
from rnamotif.learn.build import build_motif
from rnamotif.learn.threshold import cheapest_costs, flanked
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from tests.learn.families import aligned, members, stockholm

KNOT = "GGCGCAGUGGGCUAGCGCCACUCAAAAGGCCCAU", "(((((..[[[[[[.)))))........]]]]]]."
CORE = aligned([row[12:41] for row in members(40)], ".......((((..........))))....")
"""Too little of the family to be rare at the costs that its members have."""


def test_a_built_motif_finds_unseen_members_and_not_their_reverses():
    built = build_motif(aligned(members(40)))
    chooser = random.Random(0)
    unseen = [flanked(row, 30, chooser) for row in aligned(members(50, seed=1)).sequences]
    assert sum(cost is not None for cost in cheapest_costs(built.motif, unseen)) >= 48
    assert set(cheapest_costs(built.motif, [sequence[::-1] for sequence in unseen])) == {None}
    assert built.threshold.held_out == 40 and built.threshold.found >= 38


def test_an_insertion_that_the_alignment_never_had_costs_one_indel():
    built = build_motif(aligned(members(40)))
    [member] = aligned(members(1, seed=1)).sequences
    plain, inserted = cheapest_costs(built.motif, [member, member.replace("CTGATGA", "CTGCATGA")])
    assert inserted == plain + 14


def test_chance_limits_max_cost_where_the_family_would_need_more():
    strict, loose = (build_motif(CORE, rate).threshold for rate in (0.5, 50))
    assert strict.max_cost < loose.max_cost
    assert strict.rate <= 0.5 < loose.rate <= 50


def test_the_rate_that_is_stated_holds_on_fresh_random_sequence():
    built = build_motif(CORE, rate=20)
    scanner = Scanner([built.motif], ScanOptions(report="best"))
    counted = scanner.count_costs(Background(Composition(), seed=99).blocks(10**7)).total() / 10
    assert not built.threshold.is_bound and built.threshold.rate <= 20
    assert counted == pytest.approx(built.threshold.rate, rel=0.5)


def test_one_structure_gives_a_motif_that_accepts_compensating_changes(cli):
    sequence, structure = KNOT
    done = cli("build", "--sequence", sequence, "--structure", structure, "--name", "my knot")
    [motif] = parse_motifs(done.stdout)
    [own] = rnamotif.search(motif, sequence, top=1)
    assert (own.motif, own.cost, own.structure) == ("my_knot", 0, structure)
    kept = sequence[:2] + "A" + sequence[3:16] + "U" + sequence[17:]
    broken = sequence[:2] + "A" + sequence[3:]
    kept_cost, broken_cost = cheapest_costs(motif, [kept, broken])
    assert 0 < kept_cost < broken_cost


def test_several_alignments_give_a_file_of_motifs_the_same_each_time(cli, tmp_path):
    text = stockholm(members(10)) + stockholm(members(10, seed=1))
    done = cli("build", "-", "-o", tmp_path / "two.des", input=text)
    assert (done.returncode, done.stdout) == (0, "")
    assert "cross-validation finds" in done.stderr
    assert [motif.name for motif in load_motifs(tmp_path / "two.des")] == ["family", "family-2"]
    assert cli("build", "-", input=text).stdout == (tmp_path / "two.des").read_text()


def test_a_motif_that_says_too_little_gets_a_warning(cli):
    done = cli("build", "-", input="GGAAACC\n((...))\n")
    assert done.returncode == 0 and "says too little" in done.stderr


def test_bad_input_is_one_message_and_leaves_no_file(cli, tmp_path):
    done = cli("build", "-", "-o", tmp_path / "x.des", input="GGAAACC\n((....)\n")
    assert done.returncode == 1 and not list(tmp_path.iterdir())
    assert done.stderr == (
        "Error: standard input, line 2: '(' in column 1 of the structure is unbalanced: "
        "nothing closes it\n"
    )


def test_the_alignment_is_never_overwritten(cli, tmp_path):
    (path := tmp_path / "family.sto").write_text(text := stockholm(members(3)))
    done = cli("build", path, "-o", path)
    assert (done.returncode, path.read_text()) == (1, text) and "one of the inputs" in done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("x.sto", "--rate", "nan"),
        ("--sequence", "ACGU"),
        ("x.sto", "--sequence", "A", "--structure", "."),
    ],
)
def test_wrong_calls(cli, arguments):
    assert cli("build", *arguments).returncode == 2
