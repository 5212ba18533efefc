"""Priced gaps, skipped elements, bias, bands and seeds, against the brute force."""

from hypothesis import given, settings

import rnamotif
from rnamotif.descriptors.des.writer import to_descriptor
from tests.oracle import priced
from tests.scan.test_exactness import ROUTES


def parsed(motif):
    return rnamotif.parse_motifs(priced.descriptor(motif), notify=print)[0]


def rows(hits):
    return [(it.record, it.start, it.end, it.strand, it.cost) for it in hits]


@settings(max_examples=120)
@given(priced.cases(), ROUTES)
def test_occurrences(case, route):
    motif, records = case
    hits = list(rnamotif.search(parsed(motif), records, **route))
    assert rows(hits) == priced.occurrences(motif, records)
    assert all(sum(hit.costs) == hit.cost for hit in hits)


@settings(max_examples=60)
@given(priced.cases())
def test_a_written_motif_reads_back(case):
    motif = parsed(case[0])
    assert rnamotif.parse_motifs(to_descriptor(motif), notify=print) == [motif]
