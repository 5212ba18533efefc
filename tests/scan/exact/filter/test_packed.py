"""The packed stages, which cut a strand into eight segments with one bit of each in a byte."""

import re
from random import Random

import pytest

import rnamotif
from rnamotif.scan.exact.filter import prices
from tests.oracle.description import reverse_complement

PAIRS = {"AT", "TA", "GC", "CG", "GT", "TG"}


def is_hairpin(letters, most_mispairs):
    mispairs = sum(a + b not in PAIRS for a, b in zip(letters[:7], letters[::-1], strict=False))
    return mispairs <= most_mispairs and re.match("G.[AG]A", letters[7:])


@pytest.mark.parametrize("mispairs", [0, 1, 2, 3])
@pytest.mark.parametrize("size", [8 * 1024 - 1, 8 * 1024, 20_003])
def test_no_hit_is_lost_where_segments_meet(mispairs, size, monkeypatch):
    """A hairpin is planted every 19 letters, so some lie across each border, on either strand."""
    monkeypatch.setattr(prices, "PACKED_SHARE", 1e-3)
    rng, letters = Random(size), ""
    while len(letters) < size:
        stem = "".join(rng.choices("ACGT", k=7))
        hairpin = stem + "GCAA" + reverse_complement(stem)
        letters += rng.choice([hairpin, reverse_complement(hairpin)]) + rng.choice("ACGTN")
    letters = letters[:size]
    expected = [
        (at + 1, strand)
        for at in range(size - 17)
        for strand, turn in (("+", str), ("-", reverse_complement))
        if is_hairpin(turn(letters[at : at + 18]), mispairs)
    ]
    text = f"helix a 7 mispairs={mispairs}\nstring loop GNRA\nclose a\n"
    hits = rnamotif.search(text, letters, threads=1)
    assert [(hit.start, hit.strand) for hit in hits] == expected
    assert len(expected) >= size // 19
