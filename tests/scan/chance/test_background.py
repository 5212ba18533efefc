import random
from collections import Counter
from itertools import pairwise, permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.chance.background import Background, shuffled
from rnamotif.scan.chance.composition import Composition

SKEWED = Composition((50, 20, 30, 40, 45, 25, 2, 33, 28, 20, 25, 24, 17, 40, 40, 60))


def composition_of(sequences, **reader):
    records = [(f"r{index}", sequence) for index, sequence in enumerate(sequences)]
    return Composition.of(Reader(**reader).records(records))


@given(st.lists(st.text("ACGTACGTNR", min_size=1, max_size=30), max_size=4), st.integers(1, 40))
def test_composition_counts_within_records(sequences, block_size):
    found = composition_of(sequences, block_size=block_size)
    pairs = Counter(pair for sequence in sequences for pair in pairwise(sequence))
    assert found.dinucleotides == tuple(pairs[pair] for pair in product("ACGT", repeat=2))
    assert found.length == sum(letter in "ACGT" for letter in "".join(sequences))
    assert found.stretches == Counter(map(len, sequences))


def test_positions_leave_out_record_ends_and_ambiguous_letters():
    assert composition_of(["ACGT" * 25, "ACGT"]).positions(91) == 10
    assert composition_of(["ACGT" * 25 + "N" * 100]).positions(1) == 100


def test_the_mirror_is_the_reverse_strand():
    assert composition_of(["AACCCGTAG"]).mirrored() == composition_of(["CTACGGGTT"])


def test_background_has_the_dinucleotides_asked_for():
    wanted = Composition(tuple(1000 * count for count in SKEWED.dinucleotides))
    found = Composition.of(Background(wanted, 1).blocks(3_000_001))
    assert found.stretches == {3_000_001: 1}
    assert found.transitions == pytest.approx(wanted.transitions, rel=0.05)


def test_background_is_seeded_and_does_not_repeat():
    one, same, other = (Background(SKEWED, seed) for seed in (1, 1, 2))
    assert one.codes(999) == (first := same.codes(999)) != other.codes(999)
    assert one.codes(999) != first


@given(st.text("ACGTN", max_size=40), st.integers(0, 99))
def test_a_shuffle_keeps_every_dinucleotide(sequence, seed):
    result = shuffled(sequence, seed)
    assert Counter(pairwise(f"^{result}$")) == Counter(pairwise(f"^{sequence}$"))


def test_shuffles_are_equally_likely():
    sequence = "AACAGCAG"
    pairs = Counter(pairwise(f"^{sequence}"))
    possible = {
        o for o in map("".join, set(permutations(sequence))) if Counter(pairwise(f"^{o}")) == pairs
    }
    seen = Counter(shuffled(sequence, seed) for seed in range(150 * len(possible)))
    assert len(possible) > 5
    assert set(seen) == possible
    assert 110 < min(seen.values()) <= max(seen.values()) < 190


def test_a_shuffle_is_seeded():
    sequence = "".join(random.Random(0).choices("ACGT", k=500))
    assert shuffled(sequence, 1) == shuffled(sequence, 1) != shuffled(sequence, 2)
