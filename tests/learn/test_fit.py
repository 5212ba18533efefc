import random

import numpy as np
import pytest

from rnamotif.descriptors.des.writer import element_line, to_descriptor
from rnamotif.descriptors.load import parse_motifs
from rnamotif.errors import SequenceError
from rnamotif.learn import profile
from rnamotif.learn.fit import fit_motif
from rnamotif.learn.lengths import fit_length
from rnamotif.motif.model import Helix, Spacer
from tests.learn.families import aligned, letters, members, stem


def shapes(motif):
    return [tuple(element_line(element).split()[::2][:2]) for element in motif.elements]


def test_the_true_shape_is_recovered_without_the_free_flanks():
    motif, comments, _ = fit_motif(aligned(members(80)))
    assert shapes(motif) == [
        ("helix", "6"),
        ("string", "CUGAUGA"),
        ("helix", "4"),
        ("spacer", "3..11"),
        ("string", "GAAA"),
    ]
    assert comments["stem1"] == "columns 7..12 with 42..47"
    assert comments["gap1"] == "seen: 4..10 nt"


def test_only_the_outermost_elements_have_binding_limits():
    outer, core, inner, *_ = fit_motif(aligned(members(80))).motif.elements
    assert (outer.mispairs, core.mismatches, inner.mispairs) == (2, 7, 4)


def test_crossing_pairs_give_crossing_helices():
    motif, *_ = fit_motif(aligned(["GGCGAAGUCCGCCAAAAGAC"], "((((..[[[))))....]]]"))
    assert motif.crosses("stem1", "stem2")


def test_a_bulge_in_some_rows_splits_the_helix():
    chooser, rows = random.Random(0), []
    for number in range(40):
        five, three = stem(chooser, 8)
        rows.append(f"{five[:4]}{'A---'[number % 4]}{five[4:]}GAAA{three}")
    motif, *_ = fit_motif(aligned(rows, "((((.((((....))))))))"))
    assert shapes(motif) == [("helix", "4"), ("spacer", "0..2"), ("helix", "4"), ("string", "GAAA")]
    assert [motif.elements[1].length.cost(n) > 0 for n in range(3)] == [False, True, True]


def test_fragments_are_not_taken_for_deletions():
    rows = members(80)
    rows[:15] = ["-" * 16 + row[16:] for row in rows[:15]]
    assert shapes(fit_motif(aligned(rows)).motif)[:2] == [("helix", "6"), ("string", "CUGAUGA")]


def test_copies_of_a_row_share_one_vote():
    rows = members(5)
    once, often = aligned(rows), aligned(rows + rows[:1] * 50)
    assert profile.base_frequencies(often, 0) == pytest.approx(profile.base_frequencies(once, 0))


def test_one_pair_seen_makes_the_other_canonical_pairs_cheaper_than_mispairs():
    costs = profile.costs(profile.pair_frequencies(aligned(["GAAAC"], "(...)"), 0, 4))
    cost = dict(zip([a + b for a in "ACGU" for b in "ACGU"], costs, strict=True))
    assert 0 == cost["GC"] < cost["AU"] < cost["GU"] < cost["GA"]


def test_costs_are_half_bits_above_the_commonest():
    assert profile.costs(np.array([1 / 8, 1 / 2, 1 / 4, 1 / 8])) == (4, 0, 2, 4)


def test_lengths_cost_by_how_rare_they_are_and_outliers_are_left_out():
    lengths = np.array([5] * 80 + [6] * 15 + [7] * 4 + [500])
    fitted = fit_length(lengths, np.ones(100))
    assert (fitted.low, fitted.high) == (4, 8)
    assert 0 == fitted.cost(5) < fitted.cost(6) < fitted.cost(7)


def test_a_rare_length_near_the_usual_ones_is_allowed():
    fitted = fit_length(np.array([5] * 99 + [9]), np.ones(100))
    assert fitted.high == 9 and fitted.cost(9) >= 12


def test_an_alignment_without_a_conserved_column_is_refused():
    with pytest.raises(SequenceError, match="no column is conserved"):
        fit_motif(aligned(["N" * 20], "." * 20))


def test_a_weak_block_between_two_spacers_is_dropped():
    chooser = random.Random(0)

    def loop():
        return letters(chooser, chooser.randint(0, 6)).ljust(6, "-")

    rows = [f"GCAUCG{loop()}{chooser.choice('AG')}{loop()}UUACGA" for _ in range(60)]
    motif = fit_motif(aligned(rows, "." * 25)).motif
    assert [kind for kind, _ in shapes(motif)] == ["string", "spacer", "string"]


def test_a_motif_with_bits_to_spare_gives_up_small_blocks_for_fewer_spacers():
    chooser = random.Random(0)

    def spacers(end):
        def row():
            blocks = [end, *"GAUCGAUCG", end]
            return "".join(block + chooser.choice(["--", "--", "N-"]) for block in blocks)[:-2]

        rows = [row().replace("N", chooser.choice("ACGU")) for _ in range(60)]
        motif = fit_motif(aligned(rows, "." * len(rows[0]))).motif
        return sum(isinstance(part, Spacer) for part in motif.parts)

    assert spacers("GCA") == 10 and spacers("GCAUUCGGACUAGCCAUGGA") <= 6


def test_a_large_rna_gives_its_most_conserved_domain():
    chooser = random.Random(0)
    consensus = letters(chooser, 600)
    rows = [
        "".join(
            base if 300 <= column < 430 or chooser.random() < 0.7 else letters(chooser, 1)
            for column, base in enumerate(consensus)
        )
        for _ in range(30)
    ]
    motif, _, [note] = fit_motif(aligned(rows, "." * 600))
    assert "columns 301..430 of 600" in note and motif.extent == (130, 130)


def test_rows_that_lack_half_the_rna_do_not_hide_the_rest():
    rows = members(60)
    rows[:20] = [row[:8] + "-" * 36 + row[44:] for row in rows[:20]]
    motif, _, [note] = fit_motif(aligned(rows))
    assert note.startswith("Only 40 of the 60") and ("string", "CUGAUGA") in shapes(motif)


def ragged_alignment(chooser):
    width = chooser.randint(1, 30)
    structure = ["."] * width
    for brackets in chooser.sample(["()", "[]", "{}"], chooser.randint(0, 3)):
        free = [index for index, mark in enumerate(structure) if mark == "."]
        size = chooser.randint(0, len(free) // 2)
        for rank, index in enumerate(sorted(chooser.sample(free, 2 * size))):
            structure[index] = brackets[rank >= size]
    consensus, gaps = letters(chooser, width), chooser.choice([0, 0.1, 0.5])
    rows = (
        "".join(
            "-" if chooser.random() < gaps else chooser.choice(c * 9 + "AGNY") for c in consensus
        )
        for _ in range(chooser.randint(1, 8))
    )
    return aligned([row for row in rows if row.strip("-")] or [consensus], "".join(structure))


def test_any_alignment_gives_a_descriptor_that_reads_back_the_same():
    chooser, kinds = random.Random(0), set()
    for _ in range(120):
        try:
            motif, comments, _ = fit_motif(ragged_alignment(chooser))
        except SequenceError:
            continue
        assert parse_motifs(to_descriptor(motif, comments)) == [motif]
        assert not isinstance(motif.parts[0], Spacer) and not isinstance(motif.parts[-1], Spacer)
        kinds |= set(map(type, motif.parts))
    assert {Helix, Spacer} <= kinds
