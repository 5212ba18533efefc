"""Priced gaps, skipped elements, bias, bands and seeds, against the brute force."""

import pytest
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


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("string a ACGU insert=2+5", 1, "costs more than the first"),
        ("string a ACGU insert=2 indels=1", 1, "priced and not counted"),
        ("string a ACGU insert=2 mismatches=0", 1, "priced and not counted"),
        ("string a ACGU absent=1 replaced=2", 1, "exclude each other"),
        ("helix h 3..5 delete=4\nclose h", 1, "a range of lengths"),
        ("string a ACGU\nat 2 insert3=4", 2, "no 3' strand"),
        ("string a ACGU\nseed ungapped=4", 2, "a seed needs a band"),
        ("string a ACGU\nband 2\nseed ungapped=4.1", 3, "quarter bit"),
        ("format 1\nstring a ACGU delete=3", 2, "format 1 has no option delete"),
    ],
)
def test_a_wrong_line_is_named(text, line, says):
    with pytest.raises(rnamotif.DescriptorError, match=f"line {line}: .*{says}"):
        rnamotif.parse_motifs(text + "\n")
