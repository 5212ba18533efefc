import random
from dataclasses import replace
from itertools import product

import pytest

import rnamotif
from rnamotif.constants import GATHERING_MARGIN
from rnamotif.formats.alignments.read import single_sequence
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.building.build import build_motif
from rnamotif.learn.building.held_out import flanked
from rnamotif.learn.building.threshold import cheapest_costs
from rnamotif.loading import load_motifs, parse_motifs
from rnamotif.scan.chance.background import Background
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from tests.learn.building.families import STRUCTURE, aligned, members, stockholm

KNOT = "GGCGCAGUGGGCUAGCGCCACUCAAAAGGCCCAU", "(((((..[[[[[[.)))))........]]]]]]."
CORE = aligned([row[12:41] for row in members(40)], ".......((((..........))))....")
"""Too little of the family to be rare at the costs that its members have."""


def test_a_built_motif_finds_unseen_members_and_not_their_reverses():
    built = build_motif(aligned(members(40)))
    chooser = random.Random(0)
    unseen = [flanked(row, 30, chooser) for row in aligned(members(50, seed=1)).sequences]
    assert sum(cost is not None for cost in cheapest_costs(built.motif, unseen)) >= 48
    assert set(cheapest_costs(built.motif, [sequence[::-1] for sequence in unseen])) == {None}
    assert built.threshold.found == built.threshold.tried > 0


def test_a_member_with_an_unseen_insertion_or_without_an_arm_is_found_whole():
    motif = build_motif(aligned(members(40))).motif
    [member] = aligned(members(1, seed=1)).sequences
    armless = member[:19] + member[member.rindex("GAAA") :]
    changed = [member, member.replace("CTGATGA", "CTGATCCCGA"), armless]
    open_motif = replace(motif, seed=None, corridor=None, max_cost=400)
    hits = [next(rnamotif.search(open_motif, each, top=1)) for each in changed]
    assert hits[0].cost < min(hits[1].cost, hits[2].cost) and hits[1].cost <= motif.max_cost
    assert all(len(hit.sequence) >= len(each) - 6 for hit, each in zip(hits, changed, strict=True))


@pytest.mark.parametrize("unit", ["A", "AT", "GAT", "CCG"])
def test_a_simple_repeat_has_no_hit_of_a_motif_that_is_rich_in_its_bases(unit):
    chooser = random.Random(unit)
    row = "".join(chooser.choices(unit * 3 + "ACGT", k=120))
    motif = build_motif(aligned([row], "." * len(row))).motif
    scanner = Scanner([motif])
    assert cheapest_costs(motif, [row])[0] is not None
    assert not list(scanner.hits(Reader().text(unit * 3000))) and scanner.stats.anchors < 10


def test_a_threshold_from_members_follows_the_gathering_threshold():
    family = aligned(members(40))
    by_chance, by_members, gathered = (
        build_motif(each, basis=basis).motif
        for each, basis in [
            (family, "chance"),
            (family, "members"),
            (replace(family, gathering=36.0), "members"),
        ]
    )
    assert by_members.max_cost < by_chance.max_cost
    assert gathered.bits_of(gathered.max_cost) == 36 - GATHERING_MARGIN


def test_chance_limits_max_cost_where_the_family_would_need_more():
    strict, loose = (build_motif(CORE, rate).threshold for rate in (0.5, 50))
    assert strict.motif.max_cost < loose.motif.max_cost
    assert strict.rate <= 0.5 < loose.rate <= 50


def test_the_rate_that_is_stated_holds_on_fresh_random_sequence():
    built = build_motif(CORE, rate=20)
    scanner = Scanner([built.motif], ScanOptions(report="best"))
    counted = (
        scanner.count_costs(Background(Composition(), random_seed=99).blocks(10**7)).total() / 10
    )
    assert built.threshold.rate <= 20
    assert counted == pytest.approx(built.threshold.rate, rel=0.5)


def test_one_structure_gives_a_motif_that_accepts_compensating_changes(cli):
    sequence, structure = KNOT
    done = cli("build", "--sequence", sequence, "--structure", structure, "--name", "my knot")
    [motif] = parse_motifs(done.stdout)
    [own] = rnamotif.search(motif, sequence, top=1)
    assert (own.motif, sum(own.costs[:-1]), own.structure) == ("my_knot", 0, structure)
    kept = sequence[:2] + "A" + sequence[3:16] + "U" + sequence[17:]
    broken = sequence[:2] + "A" + sequence[3:]
    kept_cost, broken_cost = cheapest_costs(motif, [kept, broken])
    assert 0 < kept_cost < broken_cost


def test_several_alignments_give_a_file_of_motifs_the_same_each_time(cli, tmp_path):
    text = stockholm(members(10)) + stockholm(members(10, seed=1))
    done = cli("build", "-", "-o", tmp_path / "two.des", input=text)
    assert (done.returncode, done.stdout) == (0, "")
    assert "of its own alignment" in done.stderr
    assert [motif.name for motif in load_motifs(tmp_path / "two.des")] == ["family", "family-2"]
    assert cli("build", "-", input=text).stdout == (tmp_path / "two.des").read_text()


def test_a_motif_that_says_too_little_gets_a_warning(cli):
    done = cli("build", "-", input="GGAAACC\n((...))\n")
    assert done.returncode == 0 and "too little information" in done.stderr


def test_bad_input_is_one_message_and_leaves_no_file(cli, tmp_path):
    done = cli("build", "-", "-o", tmp_path / "x.des", input="GGAAACC\n((....)\n")
    assert done.returncode == 1 and not list(tmp_path.iterdir())
    assert done.stderr == (
        "Error: standard input, line 2: '(' in column 1 of the structure is unbalanced: "
        "nothing closes it\n"
    )


def test_a_bad_family_is_named_and_skipped_and_the_status_says_so(cli, tmp_path):
    bad = stockholm(members(3), "(" + STRUCTURE[1:], name="broken")
    text = stockholm(members(5), name="one") + bad + stockholm(members(5, seed=1), name="two")
    done = cli("build", "-", "-o", tmp_path / "x.des", "--threads", 2, input=text)
    assert done.returncode == 1 and "1 of the 3 families were skipped" in done.stderr
    assert "line 15: in family 'broken'" in done.stderr
    assert [motif.name for motif in load_motifs(tmp_path / "x.des")] == ["one", "two"]


def test_python_builds_and_calibrates_as_the_commands_do(cli, tmp_path):
    (path := tmp_path / "family.sto").write_text(stockholm(members(10)))
    [motif] = rnamotif.build(path, rate=1)
    assert [motif] == parse_motifs(cli("build", path, "--rate", 1).stdout)
    assert parse_motifs(rnamotif.to_descriptor(motif)) == [motif]
    suggested = rnamotif.calibrate(motif).max_cost_for(0.1)
    table = cli("calibrate", "-", input=rnamotif.to_descriptor(motif)).stdout
    assert f"suggested max-cost {suggested}," in table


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


def test_a_consensus_with_iupac_letters_finds_every_sequence_that_fits_it():
    consensus = "GGYYYUYUYNARRRCC"
    motif = build_motif(single_sequence(consensus, "((((((....))))))")).motif
    stems = product(["CG", "UA", "UG"], repeat=3)
    fitting = [
        f"GG{a[0]}{b[0]}{c[0]}U{''.join(loop)}A{c[1]}{b[1]}{a[1]}CC"
        for (a, b, c), loop in product(stems, product("CU", "U", "CU", "ACGU"))
    ]
    assert None not in cheapest_costs(motif, [consensus, *fitting])
    assert cheapest_costs(motif, ["GGCCCUCUCAACCCAA"]) == [None]
