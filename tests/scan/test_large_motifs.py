"""Motifs and sequences beyond the brute force: the filter against the solver alone.

They reach what small ones cannot: wide gaps, early exits, long cascades, many optional runs, and
anchors in every lane of several blocks.
"""

from contextlib import nullcontext
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from tests.oracle.description import reverse_complement
from tests.scan.exact.filter.plans import any_plan


def letters(rng, size):
    return "".join(rng.choices("ACGT", k=size))


def pattern(rng, size, fixed):
    runs = rng.choice([0, 0, 0, 0.1, 0.3])
    return "".join(
        (letters(rng, 1) if rng.random() < fixed else "N")
        + "*" * rng.randint(1, 2) * (rng.random() < runs)
        for _ in range(size)
    )


def spelled(rng, pattern):
    kept = (letter for letter in pattern if letter != "*" or rng.random() < 0.5)
    return "".join(letters(rng, 1) if letter in "N*" else letter for letter in kept)


def large_motif(rng):
    """Each part's line, and its shape: a pattern, or a range of lengths."""
    parts = []
    for index in range(rng.randint(2, 7)):
        cost = rng.choice([1, 1, 2, 3]) * 100
        place = rng.randint(0, len(parts))
        if index and rng.random() < 0.35:
            low, width = rng.randint(0, 5), rng.choice([2, 5, 16, 23, 40])
            soft = rng.choice(["", "", f"ideal={low + 1} long=40 short=90 cap={cost}"])
            parts.insert(
                place, (f"spacer e{index} {low}..{low + width} {soft}", (low, low + width))
            )
        elif rng.random() < 0.5:
            shape = pattern(rng, rng.choice([4, 7, 10, 22]) if index else 14, 0.9)
            errors = f"mismatches={rng.randint(0, 2)} indels={rng.choice([0, 0, 1, 2])}"
            parts.insert(place, (f"string e{index} {shape} {errors} mismatch-cost={cost}", shape))
        else:
            shape = pattern(rng, rng.choice([4, 6, 9, 14]) if index else 14, rng.choice([0, 0.2]))
            shape += "*" * rng.choice([0, 0, 3, 5])
            three = "".join("*" if letter == "*" else "N" for letter in reversed(shape))
            errors = f"mispairs={rng.randint(0, 2)} bulges={rng.choice([0, 0, 1])} mismatches=1"
            costs = f"mispair-cost={cost} bulge-cost=200 mismatch-cost=150 wobble-cost=120"
            parts.insert(place, (f"helix e{index} {shape}:{three} {errors} {costs}", shape))
            parts.insert(rng.randint(place + 1, len(parts)), (f"close e{index}", None))
    return parts


def instance(rng, parts):
    made = {}
    for line, shape in parts:
        kind, name = line.split()[:2]
        if kind == "close":
            made[line] = reverse_complement(made[name])
        else:
            made[name] = (
                letters(rng, rng.randint(*shape)) if kind == "spacer" else spelled(rng, shape)
            )
    text = list("".join(made.values()))
    for _ in range(rng.choice([0, 0, 1, 2, 3])):
        text[rng.randrange(len(text))] = rng.choice(["", "N", letters(rng, 1), letters(rng, 2)])
    return "".join(text)


def large_case(seed):
    rng = Random(seed)
    parts = large_motif(rng)
    descriptor = "\n".join([f"max-cost {rng.choice([0, 250, 400])}", *(line for line, _ in parts)])
    pieces = [instance(rng, parts) + letters(rng, rng.choice([0, 30, 400])) for _ in range(16)]
    return descriptor + "\n", "".join(pieces)


def compare(seed, is_any_plan):
    descriptor, sequence = large_case(seed)
    options = {"strand": "plus", "threads": 1}
    expected = list(rnamotif.search(descriptor, sequence, filtered=False, **options))

    with any_plan(Random(seed)) if is_any_plan else nullcontext():
        assert list(rnamotif.search(descriptor, sequence, **options)) == expected, descriptor
    return len(expected)


@settings(max_examples=120)
@given(st.integers(0, 2**24), st.booleans())
def test_the_filter_loses_nothing(seed, is_any_plan):
    compare(seed, is_any_plan)


def test_the_cases_have_hits():
    assert sum(bool(compare(seed, False)) for seed in range(10)) >= 8
