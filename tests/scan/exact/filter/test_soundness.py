"""The filter's relaxations lose no hit."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.scan.exact.filter import planner, runner, slides, structs
from rnamotif.scan.exact.filter.pieces import Gap
from tests import oracle
from tests.oracle.description import reverse_complement
from tests.oracle.soft_motifs import make_soft_case, soft_cases
from tests.scan.exact.filter.plans import any_plan
from tests.scan.exact.test_exactness import rows, scan

RANDOM_SEEDS = st.integers(0, 2**24)


@settings(max_examples=60)
@given(soft_cases(), RANDOM_SEEDS)
def test_soft_motifs(case, random_seed):
    with any_plan(Random(random_seed)):
        hits = scan(case, threads=1)
    assert rows(hits) == oracle.occurrences(case.motif, case.records)


@settings(max_examples=25)
@given(RANDOM_SEEDS)
def test_soft_motifs_beyond_the_brute_force(random_seed):
    """At the cost of one of its hits, the bound has nothing to spare."""
    case, options = make_soft_case(random_seed, scale=3), {"strand": "plus", "threads": 1}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(planner, "make_plan", lambda motif, max_cost: None)
        expected = scan(case, **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runner, "SMALLEST_TRIAL", 100)
        assert scan(case, **options) == expected
    for hit in Random(random_seed).sample(expected, min(len(expected), 2)):
        with any_plan(Random(random_seed)):
            found = scan(case, max_cost=hit.cost, **options)
        assert found == [it for it in expected if it.cost <= hit.cost]


@given(
    st.integers(0, 40), st.integers(0, 300), st.lists(st.integers(0, 300), min_size=5, max_size=5)
)
def test_the_terms_of_a_gap_give_each_length_its_cost(low, width, numbers):
    left, right = sorted(low + it % (width + 1) for it in numbers[:2])
    short, long, cap = numbers[2] % 4, numbers[3] % 4, numbers[4] % 30
    lengths = range(low, low + width + 1)
    costs = {n: min(max((left - n) * short, (n - right) * long, 0), cap) for n in lengths}
    found = {}
    for cost, level, shortest in slides.terms(
        Gap(low, low + width, tuple(costs.values()) * bool(cap))
    ):
        for length in range(shortest, shortest + slides.RADIX**level):
            found[length] = min(cost, found.get(length, cost))
    assert found == costs


@settings(max_examples=8)
@given(RANDOM_SEEDS)
def test_a_far_partner_is_found_by_its_word(random_seed):
    rng = Random(random_seed)
    size, low = rng.choice([7, 9, 14, 20]), rng.randint(0, 40)
    high, letters = low + rng.choice([300, 700]), ""
    for loop in low, high, high + 1, rng.randint(low, high), low, high:
        strand, filler, flank = ("".join(rng.choices("ACGT", k=n)) for n in (size, loop, 500))
        letters += strand + filler + reverse_complement(strand) + flank
    letters, text = letters[:-500], f"helix a {size} pairs=wc\nspacer b {low}..{high}\nclose a\n"
    steps = planner.make_plan(rnamotif.parse_motifs(text)[0], None).code.steps
    assert structs.StageStep.from_buffer_copy(steps).kind == structs.LOOKUP

    expected = []
    for start in range(len(letters) - size):
        partner = reverse_complement(letters[start : start + size])
        loops = (n for n in range(low, high + 1) if letters.startswith(partner, start + size + n))
        expected += [(start + 1, start + 2 * size + loop) for loop in loops]
    hits = rnamotif.search(text, letters, strand="plus")
    assert [(hit.start, hit.end) for hit in hits] == expected and len(expected) >= 5
