"""A learned motif that a person has edited means the same to every command."""

import random
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.learn.explaining.report import Report
from tests.learn.building.families import letters
from tests.learn.explaining.explaining import verdicts
from tests.oracle import priced
from tests.scan.profile.test_priced_gaps import parsed

EDITED = Path(__file__).parent / "edited"
EDITS = st.sampled_from(["", "string tail GC\n", "helix h 2 pairs=wc\nspacer l 1..2\nclose h\n"])


@pytest.mark.parametrize("name", ["added_string", "added_helix"])
def test_chance_rates_count_the_added_elements(name):
    motif = rnamotif.load_motif(EDITED / f"{name}.des")
    calibration = rnamotif.calibrate(motif)
    assert calibration.rate(motif.max_cost) < 1 and calibration.is_extrapolated(motif.max_cost)


def test_more_effort_does_not_shorten_the_table():
    motif = rnamotif.load_motif(EDITED / "plain.des")
    assert rnamotif.calibrate(motif, effort=10).costs()[-1] >= motif.max_cost


@settings(max_examples=25)
@given(priced.cases(), EDITS)
def test_a_counted_rate_is_that_of_a_search_of_random_sequence(case, edit):
    (motif,) = rnamotif.parse_motifs(priced.descriptor(case[0]) + edit, notify=print)
    calibration = rnamotif.calibrate(motif, effort=0.2, threads=1)
    rate = calibration.rate(motif.max_cost) / 1e6
    assume(rate > 1e-3 and not calibration.is_extrapolated(motif.max_cost))
    sequence = letters(random.Random(5), length := int(200 / rate))
    found = sum(1 for _ in rnamotif.search(motif, sequence, report="best", threads=1))
    assert found == pytest.approx(rate * length, rel=0.5)


@pytest.mark.parametrize(
    ("name", "blamed"), [("tpp_added_span", "span stem1 stem1"), ("tpp_added_string", "tail")]
)
def test_explain_blames_the_added_element(cli, name, blamed):
    said = cli("explain", EDITED / f"{name}.des", EDITED / "tpp.fa").stdout
    assert blamed in said.partition("To make it a hit")[2] and "looser limits" not in said


@settings(max_examples=40)
@given(priced.cases(), EDITS)
def test_following_the_advice_makes_the_miss_a_hit(case, edit):
    (motif,) = rnamotif.parse_motifs(priced.descriptor(case[0]) + edit, notify=print)
    record = case[1][0]
    (verdict,) = verdicts(motif, [record])
    assert verdict.is_hit == any(rnamotif.search(motif, [record]))
    assume(not verdict.is_hit and verdict.placement)
    (hit,) = rnamotif.search(verdict.advice.applied_to(motif), [record], top=1)
    assert hit.cost <= verdict.placement.cost
    said = Report(motif).describe(verdict)
    assert all(str(limit.owner) in said for limit in verdict.advice.limits)


@settings(max_examples=20)
@given(priced.cases(), st.text("ACGT", min_size=5, max_size=5))
def test_the_advice_names_the_string_that_a_member_lacks(case, word):
    hit = next(rnamotif.search(parsed(case[0]), case[1], strand="plus", top=1), None)
    assume(hit and not hit.partial)
    text = priced.descriptor(case[0]) + f"string tail GGATCC{word}\n"
    (motif,) = rnamotif.parse_motifs(text, notify=print)
    (verdict,) = verdicts(motif, [("member", f"{hit.sequence}GGTTCC{word}")])
    assert not verdict.is_hit and "string tail" in Report(motif).describe(verdict)


def test_without_the_filter_a_family_has_the_same_hits():
    hits = list(rnamotif.search("rfam:TPP", EDITED / "tpp.fa"))
    assert hits and hits == list(rnamotif.search("rfam:TPP", EDITED / "tpp.fa", filtered=False))


def test_an_insertion_on_a_three_prime_strand_reads_forwards_in_stockholm(cli):
    said = cli("search", EDITED / "ins3.des", EDITED / "ins3.fa", "--best", "-f", "stockholm")
    assert "CCCCaauCCCC" in said.stdout
