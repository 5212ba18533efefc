"""Explanations for motifs with priced gaps, bands and seeds."""

import random
from dataclasses import replace

import pytest

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.building.build import build_motif
from rnamotif.learn.explaining.report import Report
from rnamotif.learn.explaining.verdict import explain
from rnamotif.motif.seed import Seed
from tests.learn.building.families import aligned, letters, members


@pytest.fixture(scope="module")
def motif():
    return build_motif(aligned(members(40))).motif


def explained(motif, sequence):
    [verdict] = explain([motif], Reader().text(sequence))
    return verdict, Report(motif).describe(verdict)


@pytest.mark.parametrize("sequence", [letters(random.Random(1), 200), "A" * 80])
def test_any_miss_gets_advice_that_works(motif, sequence):
    verdict, text = explained(motif, sequence)
    assert not verdict.is_hit and f"max-cost {verdict.placement.cost}" in text
    [hit] = rnamotif.search(verdict.advice.applied_to(motif), sequence, top=1)
    assert hit.cost == verdict.placement.cost


def test_unknown_letters_alone_are_no_member(motif):
    verdict, _ = explained(motif, "N" * 60)
    assert not verdict.is_hit and verdict.placement is None


def test_a_member_that_the_seed_loses_is_told_so(motif):
    [member] = aligned(members(1, seed=1)).sequences
    strict = replace(motif, seed=Seed(127, 127))
    verdict, text = explained(strict, member)
    assert "too little for the seed" in text and "seed ungapped=" in text
    assert verdict.advice.applied_to(strict).max_cost == motif.max_cost
    assert any(rnamotif.search(verdict.advice.applied_to(strict), member))


def test_priced_gaps_without_a_band():
    text = "max-cost 3\nstring a GGAUCCAG insert=5 delete=5\nstring b UUUU absent=2\n"
    verdict, said = explained(rnamotif.parse_motifs(text)[0], "GGAUACCAG")
    assert not verdict.is_hit and "absent" in said and "max-cost" in said


def test_what_the_records_end_cuts_off_is_not_counted_as_errors(motif):
    member = members(40)[0].replace("-", "")
    verdict, text = explained(motif, member[: 3 * len(member) // 4])
    assert verdict.placement.partial == "3'"
    cut = [line for line in text.splitlines() if line.endswith("cut off")]
    assert cut and not any("mis" in line for line in cut)
    whole, present = verdict.placement.uncut.elements, verdict.placement.elements
    shortened = {a.name for a, b in zip(whole, present, strict=True) if a.sequence != b.sequence}
    names = {part.name for part in motif.parts}
    assert {line.split()[0] for line in cut} & names == shortened
