"""--best on circular records that are long beside the motif."""

import tracemalloc
from collections import deque
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.formats.hits import held_hits
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from tests import oracle
from tests.scan.exact.test_exactness import rows

HAIRPIN = "helix a 2 mispairs=1 wobble-cost=2\nspacer b 1..4 ideal=2\nclose a\n"


@settings(max_examples=60)
@given(st.integers(0, 2**24), st.sampled_from([1, 5, 20, None]), st.sampled_from([1, 3, 100]))
def test_chains_of_overlaps_cross_the_origin(seed, chunk_size, in_memory):
    rng = Random(seed)
    sizes = rng.sample([6, 15, 40, 120], k=3)
    records = [(f"r{n}", "".join(rng.choices(rng.choice(["ACGT", "AT"]), k=n))) for n in sizes]
    options = {"circular": True, "max_cost": rng.randint(0, 3), "threads": 1}

    def found(**more):
        scan = ScanOptions(**options, **more)
        scanner = Scanner(rnamotif.parse_motifs(HAIRPIN), scan)
        return list(scanner.hits(Reader(scan.block_size).records(records)))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(held_hits, "MOST_IN_MEMORY", in_memory)
        hits = found(report="best", chunk_size=chunk_size)
    assert rows(hits) == oracle.best(rows(found()), records)
    assert all(hit.model.parts for hit in hits)


def test_memory_does_not_grow_with_the_record(monkeypatch):
    monkeypatch.setattr(held_hits, "MOST_IN_MEMORY", 100)
    options = ScanOptions(max_cost=0, report="best", circular=True, threads=1, chunk_size=2000)
    scanner = Scanner(rnamotif.parse_motifs(HAIRPIN), options)

    def peak(size):
        letters = "GGAACC" + "".join(Random(0).choices("ACGT", k=size))
        blocks = list(Reader(options.block_size).text(letters))
        tracemalloc.start()
        try:
            deque(scanner.hits(blocks), maxlen=0)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(100)
    assert peak(160_000) < 2 * peak(20_000)
