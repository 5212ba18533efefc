"""Enrichment: its tests against enumeration and against Fisher's, and what it is given."""

import random
from itertools import combinations, product
from math import expm1, prod

import numpy as np
import pytest
from scipy import optimize, stats

import rnamotif
from rnamotif.scan.comparison import statistics
from tests.formats.sequences.reading import dna
from tests.scan.context.cases import TRNA, fasta
from tests.scan.context.gene_models import Model, bed12
from tests.scan.context.test_transcripts import run

IRE = "TTGCTTCAACAGTGTTTGGACGG"
SOFT = "max-cost 2\nstring word GGACUUAC mismatches=2\n"


def records(count, length, seed, planted=0, gene=IRE):
    found = [dna(length, f"{seed} {n}") for n in range(count)]
    return {
        f"r{n}": x[:30] + gene + x[30 + len(gene) :] if n < planted else x
        for n, x in enumerate(found)
    }


def test_the_test_among_shuffles_counts_every_way_to_pick_the_real_record():
    hits = [1, 1, 2, 3, 4]
    picks = [
        sum(pick < count for pick, count in zip(each, hits, strict=True))
        for each in product(range(4), repeat=5)
    ]
    for observed in range(6):
        share = sum(count >= observed for count in picks) / len(picks)
        assert statistics.p_among_shuffles(observed, hits, 3) == pytest.approx(share)


@pytest.mark.parametrize(("own", "other"), [(3, 1), (30, 2), (1, 50), (40, 69)])
def test_for_equal_lengths_the_test_against_a_control_is_fishers(own, other):
    p = statistics.p_against_control(own, other, np.full(40, 90.0), np.full(70, 90.0))
    fisher = stats.fisher_exact([[own, 40 - own], [other, 70 - other]], "greater")
    assert p == pytest.approx(fisher.pvalue)


def test_for_other_lengths_it_weighs_every_choice_of_the_records_with_a_hit():
    room = [10.0, 20.0, 300.0, 40.0, 50.0, 600.0, 600.0, 80.0]
    rate = optimize.brentq(lambda x: sum(-expm1(-x * r) for r in room) - 3, 1e-9, 1)
    odds = {pick: prod(expm1(rate * room[n]) for n in pick) for pick in combinations(range(8), 3)}
    share = sum(x for pick, x in odds.items() if sum(n < 4 for n in pick) >= 2) / sum(odds.values())
    p = statistics.p_against_control(2, 1, np.array(room[:4]), np.array(room[4:]))
    assert p == pytest.approx(share)


def test_p_pays_for_each_cutoff_and_q_for_each_motif():
    assert statistics.cutoffs([0, 0, 1, 2, 3, 3, 3, 9]) == [0, 1, 3, 9]
    own = records(30, 60, 1, planted=9, gene="GGACTTAC")
    control = records(30, 60, 2)
    row, none = rnamotif.enrich(["GGGGGGGGGGGGGGG", SOFT], own, control=control, strand="plus")
    best = [
        [
            min((x.cost for x in rnamotif.search(SOFT, rna, strand="plus")), default=9)
            for rna in side.values()
        ]
        for side in (own, control)
    ]
    a, b = (sum(cost <= row.cutoff for cost in side) for side in best)
    tried = statistics.cutoffs(cost for side in best for cost in side if cost < 9)
    fisher = stats.fisher_exact([[a, 30 - a], [b, 30 - b]], "greater").pvalue
    assert (row.with_hit, row.control_with_hit, len(tried) > 1) == (a, b, True)
    assert (row.p, row.q) == pytest.approx((fisher * len(tried), 2 * row.p))
    assert (none.cutoff, none.ratio, none.p) == (None, None, 1)


@pytest.mark.parametrize("has_control", [False, True])
def test_a_motif_in_one_record_of_twenty_is_found(has_control):
    control = records(500, 100, 2) if has_control else None
    (row,) = rnamotif.enrich("ire", records(500, 100, 1, planted=25), control=control)
    assert (row.with_hit >= 25, row.p < 1e-6, row.ratio > 10) == (True, True, True)


def test_longer_records_are_not_taken_for_enriched_ones():
    (row,) = rnamotif.enrich("GGACU", records(200, 400, 1), control=records(400, 50, 2))
    assert row.with_hit / 200 > 3 * row.control_with_hit / 400
    assert row.p > 0.05 and 0.7 < row.ratio < 1.3


def test_a_learned_motif_and_a_genome_as_the_control():
    with pytest.warns(UserWarning, match="cut into pieces of 150 nt"):
        (row,) = rnamotif.enrich("rfam:tRNA", records(20, 150, 1, 5, TRNA), control=dna(15_000, 2))
    assert (row.with_hit, row.control_records, row.control_with_hit) == (5, 100, 0)
    assert row.p < 0.001


def test_copies_and_isoforms_are_no_new_evidence(tmp_path):
    with pytest.warns(UserWarning, match="repeat an earlier one are left out: 9"):
        assert rnamotif.enrich("ire", [IRE] * 10)[0].p > 0.04
    genome = {"a": dna(50, 1) + IRE[:9] + dna(50, 2) + IRE[9:] + dna(50, 3)}
    isoforms = [Model("a", "g", f"t{n}", "+", [(1 + n, 59), (110, 170)], None) for n in range(10)]
    (table := tmp_path / "t").write_text(bed12(isoforms))
    with pytest.warns(UserWarning, match="longer one's are left out: 9"):
        (row,) = rnamotif.enrich("ire", genome, transcripts=table)
    assert (row.records, row.with_hit) == (1, 1)


def test_a_control_of_another_composition_gets_a_warning():
    control = ["".join(random.Random(n).choices("ACGT", [3, 2, 2, 3], k=100)) for n in range(99)]
    with pytest.warns(UserWarning, match=r"G\+C is 5\d% in the set and (39|4\d)% in the control"):
        rnamotif.enrich("ire", records(99, 100, 1), control=control)


def test_the_command_repeats_itself_and_draws_both_sides(tmp_path):
    (tmp_path / "s.fa").write_text(fasta(records(12, 80, 1, 6, "GGACTTAC")))
    (tmp_path / "m.des").write_text(SOFT)
    first, again = (run(tmp_path, "enrich", "m.des", "s.fa", "--threads", n)[1] for n in (1, 2))
    assert first == again and first.split("\n")[1].startswith("m\t0\t12\t6\t240\t")
    page = run(tmp_path, "enrich", "m.des", "s.fa", "-f", "html")[1]
    assert page.count("<title>6 in 12 records") >= 2 and "in 240 records" in page


def test_a_set_without_letters_is_refused():
    with pytest.raises(rnamotif.SequenceError, match="the set has no record"):
        rnamotif.enrich("ire", {"a": "NNNN"})


def test_a_genome_in_place_of_a_set_gets_a_warning():
    with pytest.warns(UserWarning, match="every record has a hit of GGACU.*calibrate"):
        (row,) = rnamotif.enrich("GGACU", {"chromosome": dna(50_000, "whole")})
    assert (row.with_hit, row.p) == (1, 1)
