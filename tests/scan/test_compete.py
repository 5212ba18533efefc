"""--compete, and motifs with and without a band in one search."""

from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from tests.scan.exact.test_exactness import ROUTES

MOTIFS = rnamotif.parse_motifs("""
motif short
bits 6
max-cost 4
string a ACG mismatches=1 mismatch-cost=4

motif banded
bits 8
max-cost 9
band 2
string a ACGGA mismatch-cost=5 insert=3 delete=4

motif long
bits 7
max-cost 6
string a GGAC*U mismatches=2 mismatch-cost=3
""")
RECORDS = st.lists(st.text("ACGT", min_size=1, max_size=50), min_size=1, max_size=3).map(
    lambda sequences: [(f"r{number}", each) for number, each in enumerate(sequences)]
)


def order(hit):
    return hit.record, hit.start, hit.end, hit.strand, [it.name for it in MOTIFS].index(hit.motif)


@settings(max_examples=40)
@given(RECORDS, ROUTES)
def test_one_search_is_the_motifs_one_by_one_and_the_best_scores_stay(records, route):
    every = sorted((hit for it in MOTIFS for hit in rnamotif.search(it, records)), key=order)
    assert list(rnamotif.search(MOTIFS, records, **route)) == every
    kept = []
    for hit in sorted(every, key=lambda it: (-it.bits, it.cost, it.start - it.end, it.start)):
        rivals = (it for it in kept if (it.record, it.strand) == (hit.record, hit.strand))
        # A motif with a band may share as much of each end as it has score to spare.
        spare = min((9 - hit.cost) / 4 / hit.bits, 1 / 3) * (hit.motif == "banded")
        start, end = hit.start + (end := int(spare * len(hit.sequence))), hit.end - end
        if not any(it.start <= end and start <= it.end for it in rivals):
            kept.append(hit)
    assert list(rnamotif.search(MOTIFS, records, compete=True, **route)) == sorted(kept, key=order)
    best = sorted(sorted(kept, key=order), key=lambda it: -it.bits)[:2]
    assert list(rnamotif.search(MOTIFS, records, compete=True, top=2)) == sorted(best, key=order)


@settings(max_examples=40)
@given(RECORDS, st.sampled_from([-3, 5.5, 6, 6.1, 7.25, 8, 9]))
def test_min_bits_only_leaves_hits_out(records, least):
    wanted = [hit for hit in rnamotif.search(MOTIFS, records) if hit.bits >= least]
    assert list(rnamotif.search(MOTIFS, records, min_bits=least)) == wanted


def test_options_that_do_not_suit_the_motifs_are_named(cli):
    def said(*arguments):
        return cli("search", *arguments, "-", input=">a\nACGT\n").stderr

    assert 'ire has no "bits" line' in said("ire", "--min-bits", 20)
    assert "takes a number" in said("rfam:TPP", "--min-bits", "nan")
    assert "exclude each other" in said("ire", "--all", "--compete")
    assert "--min-bits compares" in said("rfam:TPP,FMN", "--max-cost", 200)
    assert not said("rfam:TPP", "--max-cost", 200)


def test_without_bits_the_rarer_motif_wins_though_it_costs_more():
    text = "motif word\nstring a GGAC\nmotif phrase\nstring a UUGGACCAGUAC mismatches=1\n"
    hits = rnamotif.search(text, "TTGGACCAGTAAGGGGAC", strand="plus", compete=True)
    assert [(hit.motif, hit.start, hit.cost) for hit in hits] == [("phrase", 1, 1), ("word", 15, 0)]


def test_a_hit_of_a_motif_with_a_band_crosses_the_origin():
    hits = rnamotif.search(MOTIFS[1], "GATTTTTTTTTTTTACG", circular=True, max_cost=0)
    assert [(hit.start, hit.end) for hit in hits] == [(15, 19)]
