from itertools import pairwise, product
from math import prod

import pytest

from rnamotif.loading import load_motifs, parse_motifs
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.chance.estimate import matches_nearly_everywhere
from rnamotif.scan.chance.placements import Placements, highest_cost
from tests.conftest import ROOT
from tests.scan.chance.test_background import SKEWED


def motif_of(lines):
    (motif,) = parse_motifs("motif m\n" + lines.replace(";", "\n"))
    return motif


def rates(lines, composition=None):
    motif = motif_of(lines)
    placements = Placements(motif, [composition or Composition()], highest_cost(motif))
    return {cost: placements.rate(cost) for cost in placements.costs()}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("string s ACR mismatches=1 mismatch-cost=3", {0: 2 / 64, 3: 16 / 64}),
        ("string s A;helix h 1 pairs=wc optional=2;string l G;close h", {0: 1 / 64, 2: 17 / 64}),
        ("parallel p 2 pairs=wc;spacer g 3;strand p", {0: 1 / 16}),
        ("triplex t 1..2 ideal=2;strand t;strand t", {0: 1 / 1024, 1: 33 / 1024}),
        ("quadruplex q 1 mispairs=1;strand q;strand q;strand q", {0: 1 / 256, 1: 1}),
        ("spacer s 5;site s:1 s:-1 GA=0 YY=2", {0: 1 / 16, 2: 5 / 16}),
        ("string s A**", {0: 3 / 4}),
        ("string s N;at 1 A=0 C=2 else=5", {0: 1 / 4, 2: 2 / 4, 5: 1}),
        ("string s A;spacer g 1..4 ideal=2 long=3 cap=4", {0: 1 / 4, 1: 2 / 4, 3: 3 / 4, 4: 1}),
        ("helix h 2 wobble-cost=2;spacer g 3;close h", {0: 16 / 256, 2: 32 / 256, 4: 36 / 256}),
        ("helix h 1..2 pairs=wc ideal=2;spacer g 3;close h", {0: 1 / 16, 1: 5 / 16}),
        ("helix h 2 pairs=wc bulges=1;spacer g 3;close h", {0: 1 / 16, 1: 3 / 16}),
        (
            "helix h G:C mispairs=1 mismatches=1;spacer g 3;close h",
            {0: 1 / 16, 1: 2 / 16, 2: 7 / 16},
        ),
        ("string a A;spacer g 0..3;string b C;span a b 2..3 ideal=3", {0: 1 / 16, 1: 2 / 16}),
    ],
)
def test_rates_worked_out_by_counting(lines, expected):
    assert rates(lines) == pytest.approx(expected)


def test_a_string_follows_the_dinucleotides():
    def chance(word):
        return SKEWED.frequencies[word[0]] * prod(SKEWED.transitions[p] for p in pairwise(word))

    near = [w for w in product(range(4), repeat=4) if sum(map(int.__ne__, w, (0, 1, 2, 3))) <= 1]
    assert rates("string s ACGT mismatches=1", SKEWED)[1] == pytest.approx(sum(map(chance, near)))


def test_huge_costs_take_coarse_steps():
    motif = motif_of("string s ACGT mismatches=2 mismatch-cost=1000000")
    placements = Placements(motif, [Composition()], highest_cost(motif))
    found = [placements.rate(cost) * 256 for cost in (0, 990_000, 1_000_000, 2_000_000)]
    assert found == pytest.approx([1, 1, 13, 67])


@pytest.mark.parametrize(
    ("lines", "max_cost", "expected"),
    [
        ("string s NNNN", None, True),
        ("string s ACGT", None, False),
        ("string s ACGTACGT mismatches=8", None, True),
        ("string s ACGTACGT mismatches=8", 1, False),
        ("max-cost 1;string s ACGTACGT mismatches=8", None, False),
        ("max-cost 1;string s ACGTACGT mismatches=8", 6, True),
        ("string s ACGT indels=3", None, True),
        ("helix h 4;spacer g 3..100;close h", None, True),
        ("helix h 4;spacer g 3..100 ideal=4;close h", 0, False),
        ("helix h 9;spacer g 3..100;close h", None, False),
        ("string a ACG;spacer g 0..5000;string b ACG", None, True),
    ],
)
def test_the_warning(lines, max_cost, expected):
    assert matches_nearly_everywhere(motif_of(lines), max_cost) is expected


def test_no_false_alarm_on_real_motifs():
    paths = [*ROOT.glob("motifs/*.des"), *ROOT.glob("benchmarks/motifs/*.des")]
    assert len(paths) > 7
    motifs = [motif for path in paths for motif in load_motifs(path)]
    assert not [it.name for it in motifs if matches_nearly_everywhere(it, None)]
