"""Forward checking, which lists every placement, against the brute force and against BAC*."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.wcsp import listing
from tests import oracle
from tests.scan.exact.test_exactness import rows, scan

SHAPES = [
    "helix a 3..12\nspacer s 4..6\nclose a",
    "helix a 2..9 mispairs=1\nspacer s 3..4\nclose a\nmax-cost 1",
    "helix a 4..6\nspacer s 3..300\nstring w GAAA\nclose a",
    "helix a 3..5\nspacer s 1..9\nhelix b 3..6\nspacer t 0..4\nclose a\nspacer u 2..30\nclose b",
    "helix a 4..8 bulges=1\nspacer s 4\nclose a\nspan a a 12..18",
    "parallel p 4..7 mispairs=1\nspacer s 3..6\nstrand p",
    "string w G***AC indels=1\nspacer s 0..20 ideal=3..5\nstring v UU*A",
]


@settings(max_examples=400)
@given(oracle.cases(), st.sampled_from([listing.FIRST_TRIES, -50, -200, -500, -(10**9)]))
def test_it_may_give_way_to_bac_at_any_point(case, tries):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(listing, "FIRST_TRIES", tries)
        hits = scan(case, report="all", threads=1)
    assert rows(hits) == oracle.placements(case.motif, case.records)


@pytest.mark.parametrize("shape", SHAPES)
def test_it_agrees_with_bac_on_thousands_of_letters(shape, monkeypatch):
    plans, plan = [], listing.listing_struct
    monkeypatch.setattr(listing, "listing_struct", lambda *it: plans.append(it) or plan(*it))
    records = [("a", "".join(Random(0).choices("ACGTNR", [30, 30, 30, 30, 1, 1], k=6000)))]
    motifs = rnamotif.parse_motifs(f"motif m\n{shape}\n")
    by_bac = rows(rnamotif.search(motifs, records, report="all", filtered=False))
    assert not plans and len(by_bac) > 20
    assert rows(rnamotif.search(motifs, records, report="all")) == by_bac
    assert plans
