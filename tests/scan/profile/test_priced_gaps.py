"""Priced gaps, skipped elements, bias, bands and seeds, against the brute force."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings

import rnamotif
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.alphabet import CODES
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.profile import library
from rnamotif.scan.profile.runner import Runner
from rnamotif.scan.scanner import Scanner
from tests.oracle import priced, priced_search, priced_seeds
from tests.scan.exact.test_exactness import ROUTES


def parsed(motif):
    return rnamotif.parse_motifs(priced.descriptor(motif), notify=print)[0]


def rows(hits):
    return [(it.record, it.start, it.end, it.strand, it.cost, it.uncut.boundaries) for it in hits]


def check(case, route):
    motif, records = case
    hits = list(rnamotif.search(parsed(motif), records, **route))
    assert rows(hits) == priced_search.occurrences(motif, records)
    for hit in hits:
        assert sum(hit.costs) == hit.cost
        assert list(hit.costs[: len(motif.parts)]) == priced_search.priced_again(motif, hit)
        assert hit.motif_range == (motif.band and priced_search.motif_range(motif, hit))
    assert hits == list(rnamotif.search(parsed(motif), records, filtered=False))
    # Asked only which records have a hit, the kernels take shortcuts of their own.
    options = ScanOptions(**route)
    blocks = Reader(options.block_size).records(records)
    listed = Scanner([parsed(motif)], options).records(blocks, [0])
    assert {it for found, *_ in listed for it in found} == {hit.record for hit in hits}
    return hits


@settings(max_examples=150)
@given(priced.cases(), ROUTES)
def test_occurrences(case, route):
    check(case, route)


@settings(max_examples=15)
@given(priced.cases(priced.wide_case), ROUTES)
def test_bands_of_several_vectors(case, route):
    check(case, route)


@settings(max_examples=12)
@given(priced.cases(priced.long_case), ROUTES)
def test_words_from_the_index_and_from_the_profile(case, route):
    hits = check(case, route)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(library, "FEWEST_INDEXED", 1)
        assert list(rnamotif.search(parsed(case[0]), case[1], **route)) == hits


@settings(max_examples=50)
@given(priced.cases(priced.small_piece_case), ROUTES)
def test_pieces_of_every_shape(case, route):
    check(case, route)


@settings(max_examples=60)
@given(priced.cases(priced.paired_case), ROUTES)
def test_the_paired_test(case, route):
    motif, records = case
    if library.library_of([parsed(motif)]).sizes.needs_solver:
        untested = parsed(replace(motif, paired=None))
        assert rows(rnamotif.search(parsed(motif), records)) == rows(
            rnamotif.search(untested, records)
        )
    else:
        check(case, route)


def test_the_paired_test_loses_a_member_whose_letters_line_up_in_the_wrong_place():
    """By its letters alone, the loop has its ideal length. The stem pairs with a longer one."""
    text = (
        "max-cost 8\nbits 10\nband 8\nseed ungapped=4\ncorridor slack=12{}\n"
        "string lead GGATCC\nhelix stem 6 pairs=wc\nspacer loop 4..10 ideal=4\nclose stem\n"
    )

    def found(paired, loop):
        letters = "GGATCC" + "CAGCAC" + "A" * loop + "GTGCTG" + "AAAAAAAA"
        return [hit.cost for hit in rnamotif.search(text.format(paired), letters, strand="plus")]

    assert (found("", 6), found("", 7)) == ([2], [3])
    assert (found(" paired=5", 6), found(" paired=5", 7)) == ([2], [])
    assert found(" paired=9.75", 6) == []


@settings(max_examples=16)
@given(priced.cases(priced.long_piece_case), ROUTES)
def test_pieces_with_long_ends_and_gaps(case, route):
    check(case, route)


def test_a_read_has_a_cutoff_of_its_own():
    cases = [priced.read_cutoff_case(Random(number)) for number in range(20)]
    hits = [hit for case in cases for hit in check(case, {})]
    assert sum(hit.cost > hit.model.max_cost for hit in hits) >= 5
    for motif, records in cases:
        limited = rnamotif.search(parsed(motif), records, max_cost=motif.max_cost)
        assert all(hit.cost <= motif.max_cost for hit in limited)


@settings(max_examples=40)
@given(priced.cases(priced.wide_case))
def test_wide_corridors_at_a_records_ends(case):
    """The brute force of the hits would take too long here, so this stops at their ranges."""
    motif, ((_, letters),) = case
    motif.partial, motif.corridor, motif.max_cost = 2, (12, None), 500
    motif.seed = motif.seed if motif.seed and motif.seed[0] else (1, 0, 2, 0)
    check_ranges(motif, letters)


@settings(max_examples=25)
@given(priced.cases(priced.read_case))
def test_the_corridors_of_a_read(case):
    motif, ((_, letters),) = case
    check_ranges(motif, letters)


def check_ranges(motif, letters):
    pieces = [it for seed in priced_seeds.Windows(motif, letters).by_seed() for it in seed]
    runner = Runner(library.library_of([parsed(motif)]), [motif.max_cost + 1], len(letters))
    runner.job.last_strand, gapless = 0, 0
    runner.start(bytes(map(CODES.get, letters)))
    for _ in runner.placements():
        window = runner.job.window
        starts = [it + window.origin - runner.job.segments[0].start for it in motif.offsets]
        ranges = [(it + window.low[x], it + window.high[x]) for x, it in enumerate(starts)]
        assert ranges in [expected for _, expected in pieces]
        gapless += runner.job.pieces[runner.job.piece - 1].is_gapless
    assert runner.job.window_count - gapless == sum(not it.is_gapless for it, _ in pieces)


def test_an_arm_is_left_out_whole_or_not_at_all():
    text = "string a GGAUCC\nhelix h 4 optional=1\nstring l NNNN\nclose h\nstring b CUGAUGA"
    middles = {"both": "GCGCUUUUGCGC", "none": "", "loop": "AAAA", "stem": "GCGCGCGC"}
    records = [(name, f"GGAUCC{it}CUGAUGA") for name, it in middles.items()]
    for lines in text, text + "\nband 12":
        hits = rnamotif.search(lines + "\n", records)
        assert [(hit.seq_id, hit.cost) for hit in hits] == [("both", 0), ("none", 1)]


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
        ("format 2\nhelix h 4 optional=1\nclose h", 2, "format 2 has no option optional"),
        ("string a ACGU\nband 2\ncorridor slack=4", 3, "starts from a seed"),
        ("string a ACGU\nband 2\npartial 4\npieces 9", 4, "pieces need a corridor"),
        ("string a ACGU\noverlap 60", 2, "50"),
        ("format 1\nstring a ACGU delete=3", 2, "format 1 has no option delete"),
    ],
)
def test_a_wrong_line_is_named(text, line, says):
    with pytest.raises(rnamotif.DescriptorError, match=f"line {line}: .*{says}"):
        rnamotif.parse_motifs(text + "\n")
