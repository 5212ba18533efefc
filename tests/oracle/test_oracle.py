"""The oracle, on examples small enough to work out on paper."""

from types import SimpleNamespace

import pytest

from tests.oracle import best, check_hit, make_case, occurrences, placements
from tests.oracle.description import Close, Helix, Motif, Soft, Spacer, Span, String


def cost_of(parts, letters, **rest):
    """Of the whole sequence, or None."""
    rows = occurrences(Motif(parts, **rest), [("r", letters)], strand="plus")
    return next((row[4] for row in rows if row[1:3] == (1, len(letters))), None)


def hairpin(five="NNN", three="NNN", **options):
    return [Helix("h", five, three, **options), String("loop", "TTTT"), Close("h")]


@pytest.mark.parametrize(
    ("options", "letters", "cost"),
    [
        ({}, "GACA", 0),
        ({}, "GACR", 0),
        ({}, "GACN", None),
        ({"mismatches": 1, "mismatch_cost": 3}, "GTCA", 3),
        ({"mismatches": 1}, "TTCA", None),
        ({"indels": 1, "indel_cost": 2}, "ACA", 2),
        ({"indels": 1, "only_insertions": True}, "ACA", None),
        ({"indels": 2}, "GATTCA", 2),
        ({"indels": 1}, "TGACA", None),
        ({"indels": 1}, "GACAT", None),
        ({"indels": 1, "inserted": "Y"}, "GAGCA", None),
        ({"indels": 2, "mismatches": 1, "mismatch_cost": 5}, "GTCA", 2),
        ({"at": {4: {"A": 1, "else": 7}}}, "GACA", 1),
        ({"at": {4: {"A": 1, "else": 7}}}, "GACR", 7),
        ({"at": {1: {"else": 7}}, "indels": 1}, "ACA", 1),
    ],
)
def test_string(options, letters, cost):
    assert cost_of([String("s", "GACR", **options)], letters) == cost


@pytest.mark.parametrize(
    ("options", "letters", "cost"),
    [
        ({}, "GGC TTTT GCC", 0),
        ({}, "AGC TTTT GCC", None),
        ({"mispairs": 1, "mispair_cost": 4}, "AGC TTTT GCC", 4),
        ({"wobble_cost": 2}, "GGC TTTT GTT", 4),
        ({"wobble_cost": 5, "mispairs": 1}, "GGC TTTT GCT", 5),
        ({"wobble_cost": 2}, "GGC TTTT GCY", 2),
        ({}, "NGC TTTT GCN", None),
        ({"pairs": ("GA",)}, "GGG TTTT AAA", 0),
        ({"pairs": ("AG",)}, "GGG TTTT AAA", None),
        ({"bulges": 1, "bulge_cost": 3}, "GAGC TTTT GCC", 3),
        ({"bulges": 1}, "AGGC TTTT GCC", None),
        ({"bulges": 2}, "GAGC TTTT GACC", 2),
        ({"bulges": 2}, "GAGC TTTT GCAC", None),
        ({"five": "ANN", "three": "NNT", "mismatches": 2}, "GGC TTTT GCC", 2),
        ({"five": "ANN", "three": "NNT", "mismatches": 1}, "GGC TTTT GCC", None),
        ({"three": "NNT", "rnabob_rule": True, "mismatches": 1}, "GGC TTTT GCC", None),
        ({"three": "NNT", "rnabob_rule": True, "mispairs": 1}, "AGC TTTT GCC", 1),
        ({"five": "N**", "three": "**N", "soft": Soft((3, 3), short=2)}, "G TTTT C", 4),
        ({"at": {1: {"GC": 1, "else": 9}, 3: {"CG": 2}}}, "GGC TTTT GCC", 3),
    ],
)
def test_helix(options, letters, cost):
    assert cost_of(hairpin(**options), letters.replace(" ", "")) == cost


def test_length_costs_are_semi_convex():
    spacer = Spacer("s", 1, 8, Soft((3, 4), short=2, long=3, cap=7))
    costs = [cost_of([spacer], "A" * length) for length in range(1, 10)]
    assert costs == [4, 2, 0, 0, 3, 6, 7, 7, None]


def test_a_span_covers_both_strands_of_a_helix():
    assert cost_of(hairpin(), "GGCTTTTGCC", spans=[Span("h", "h", 0, 12, Soft((7, 7)))]) == 3
    assert cost_of(hairpin(), "GGCTTTTGCC", spans=[Span("loop", "h", 8, 9)]) is None


def test_strands_and_circles():
    motif, records = Motif([String("s", "GAC")]), [("a", "CTGTCGA"), ("b", ""), ("c", "CGT")]
    assert [row[:4] for row in occurrences(motif, records)] == [(0, 3, 5, "-")]
    around = [row[:4] for row in occurrences(motif, records, circular=True)]
    assert around == [(0, 3, 5, "-"), (0, 6, 8, "+"), (2, 2, 4, "-")]


def test_ties_go_to_the_smallest_boundaries():
    motif = Motif([Spacer("a", 0, 1), String("s", "A"), Spacer("b", 0, 1)])
    whole = [row[5] for row in placements(motif, [("r", "AA")]) if row[1:3] == (1, 2)]
    assert whole == [(0, 0, 1, 2), (0, 1, 2, 2)]
    assert (0, 1, 2, "+", 0, whole[0]) in occurrences(motif, [("r", "AA")])


def test_best_takes_cheapest_then_longest_then_leftmost():
    dear, short, left, right = (1, 20, "+", 1), (2, 4, "+", 0), (3, 7, "+", 0), (4, 8, "+", 0)
    rows = [(0, *row) for row in (dear, short, left, right, (4, 8, "-", 0), (9, 13, "+", 0))]
    assert [row[1:3] for row in best(rows)] == [(3, 7), (4, 8), (9, 13)]
    assert [row[1:3] for row in best(rows, [("r", "A" * 10)])] == [(3, 7), (4, 8)]


def aligned(*strands):
    return [
        SimpleNamespace(part=part, position=position, letter=letter)
        for part, letters in enumerate(strands)
        for position, letter in enumerate(letters, 1)
    ]


@pytest.mark.parametrize(
    "fault",
    [
        {"structure": "(((....)))"},
        {"structure": ".((.().))."},
        {"marks": ".........."},
        {"costs": (0, 1, 0)},
        {"cost": 0},
        {"boundaries": (0, 2, 8, 10)},
        {"alignment": aligned("GGC", "TTTT", "GCC")},
    ],
)
def test_check_hit_notices(fault):
    motif = Motif(hairpin(mispairs=1))
    hit = {"start": 1, "end": 10, "cost": 1, "costs": (1, 0, 0), "boundaries": (0, 3, 7, 10)}
    hit |= {"sequence": "AGCTTTTGCC", "structure": ".((....)).", "marks": "!........!"}
    hit |= {"alignment": aligned("AGC", "TTTT", "GCC")}
    hit |= {"elements": [SimpleNamespace(kind=kind) for kind in ("helix", "string", "close")]}
    check_hit(motif, SimpleNamespace(**hit))
    with pytest.raises(AssertionError):
        check_hit(motif, SimpleNamespace(**hit | fault))


def test_most_cases_have_hits_and_every_option_turns_up():
    made = [make_case(seed) for seed in range(200)]
    assert sum(bool(occurrences(case.motif, case.records)) for case in made) > 100
    text = "".join(case.descriptor for case in made)
    options = "mismatches indels insertions inserted mispairs bulges bulged pairs ideal short long"
    costs = "mismatch-cost indel-cost mispair-cost bulge-cost wobble-cost cap close-mismatch else"
    assert [name for name in f"{options} {costs}".split() if f" {name}=" not in text] == []
