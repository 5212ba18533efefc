import random
from dataclasses import replace
from math import lgamma

import numpy as np
import pytest

from rnamotif.descriptors.writer import to_descriptor
from rnamotif.errors import SequenceError
from rnamotif.learn.building import emissions
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.runs import lay_out
from rnamotif.loading import parse_motifs
from rnamotif.motif.model import Helix, String
from rnamotif.motif.seed import Seed
from tests.learn.building.families import aligned, letters, members


def by_name(motif):
    return {element.name: element for element in motif.elements}


def test_the_whole_family_is_kept_and_its_variable_loop_has_cheap_gaps():
    motif, comments, _ = fit_motif(aligned(members(80)))
    elements = by_name(motif)
    assert [*elements] == ["seq1", "stem1", "seq2", "stem2", "seq3", "seq4", "seq5"]
    assert comments["stem1"] == "columns 7..12 with 42..47"
    loop, conserved = elements["seq3"], elements["seq2"]
    assert [letter.costs.index(0) for letter in conserved.letters] == [1, 3, 2, 0, 3, 2, 0]
    assert 2 * loop.gaps[-1].insert.open < conserved.gaps[3].insert.open
    assert min(gaps.delete.open for gaps in loop.gaps) + 20 < conserved.gaps[3].delete.open
    motif = replace(motif, seed=Seed(8, 8))
    assert parse_motifs(to_descriptor(motif)) == [motif]


def test_copies_of_one_sequence_share_a_vote():
    rows = members(2)
    weights = Consensus(aligned([rows[0]] * 9 + [rows[1]])).weights
    assert weights.sum() == pytest.approx(1) and weights[-1] > 3 * weights[0]


def test_a_deep_alignment_is_flattened_to_the_target_information():
    counts = np.eye(4)[np.arange(400) % 4]
    flattened = emissions.entropy_weighted(counts, np.zeros((0, 16)), rows=500)
    assert flattened.depth < 2
    assert flattened.information == pytest.approx(400 * emissions.BITS_WITHOUT_PAIRS, rel=0.05)


def test_the_priors_evidence_is_that_of_the_dirichlet_multinomial():
    def log_beta(values):
        return sum(map(lgamma, values)) - lgamma(sum(values))

    mixture, counts = emissions.priors()["pairs"], np.arange(16) / 7
    expected = [
        np.log(share) + log_beta(alphas + counts) - log_beta(alphas)
        for share, alphas in zip(*mixture, strict=True)
    ]
    assert mixture.log_evidence(counts[None])[0] == pytest.approx(expected, abs=1e-4)


def test_a_missing_end_is_no_deletion():
    rows = members(20)
    whole = fit_motif(aligned(rows)).motif
    cut = fit_motif(aligned(rows[:12] + ["-" * 19 + row[19:] for row in rows[12:]])).motif
    assert cut.consensus_offsets == whole.consensus_offsets
    assert by_name(cut)["seq2"].gaps[0].delete.open > 25


def test_a_family_without_pairs_is_strings_that_can_each_be_replaced():
    motif = fit_motif(aligned([letters(random.Random(0), 100)], "." * 100)).motif
    assert [len(part.letters) for part in motif.parts] == [20] * 5
    assert all(isinstance(part, String) and part.skip for part in motif.parts)


def test_the_smaller_of_two_crossing_helices_is_the_knot():
    family = aligned([letters(random.Random(0), 30)], "((((((..[[[[..))))))....]]]]..")
    motif = fit_motif(family).motif
    helices = {it.name: len(it.columns) for it in motif.elements if isinstance(it, Helix)}
    assert helices == {"stem1": 6, "knot1": 4} and motif.crosses("stem1", "knot1")
    assert not any(run.is_knot for run in lay_out(30, sorted(family.pairs), most_knots=0))


def test_a_thousand_positions_are_learned_whole():
    structure = "((((((((......))))))))..." * 40
    motif = fit_motif(aligned([letters(random.Random(0), 1000)], structure)).motif
    assert motif.consensus_offsets[-1] == 1000


def test_the_band_spans_the_insertions_that_members_have():
    rows = [row[:25] + "-" * 40 + row[25:] for row in members(6)]
    rows[4:] = (row.replace("-" * 40, "AC" * 20) for row in rows[4:])
    structure = "." * len(rows[0])
    assert fit_motif(aligned(rows, structure)).motif.band > 40
    assert fit_motif(aligned(rows[:4], structure)).motif.band < 40


def test_a_family_that_is_too_large_is_refused_by_name():
    with pytest.raises(SequenceError, match=r"family: .* too large for a motif"):
        fit_motif(aligned(["GGGAAACCCA" * 810], "(((...)))." * 810))
