"""Every way through the scanner, against the brute force."""

from dataclasses import replace
from random import Random
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.exact import workspace
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import tsv_rows
from rnamotif.scan.scanner import Scanner
from rnamotif.wcsp import solver_memory
from rnamotif.wcsp.settings import Consistency, Ordering, ValueOrder, VariableOrder
from tests import oracle
from tests.scan.exact.filter.plans import any_plan

ROUTES = st.fixed_dictionaries(
    {
        "filtered": st.booleans(),
        "threads": st.sampled_from([1, 2]),
        "chunk_size": st.sampled_from([None, 1, 3, 7, 20]),
    }
)
STRANDS = st.sampled_from(["both", "both", "plus", "minus"])


def scan(case, **options):
    options = ScanOptions(**options)
    scanner = Scanner(rnamotif.parse_motifs(case.descriptor), options)
    return list(scanner.hits(Reader(options.block_size, notify=print).records(case.records)))


def rows(hits):
    return [(it.record, it.start, it.end, it.strand, it.cost, it.boundaries) for it in hits]


def cheapest(found, count):
    return sorted(sorted(found, key=lambda row: row[4])[:count])


@settings(max_examples=400)
@given(oracle.cases(), ROUTES, STRANDS)
def test_occurrences(case, route, strand):
    hits = scan(case, strand=strand, **route)
    assert rows(hits) == oracle.occurrences(case.motif, case.records, strand=strand)
    for hit in hits[:: len(hits) // 20 + 1]:
        oracle.check_hit(case.motif, hit)
        assert hit.seq_id == case.records[hit.record][0]


@settings(max_examples=120)
@given(oracle.cases(), ROUTES, st.sampled_from(["occurrences", "best"]), st.booleans())
def test_a_file_for_each_record(tmp_path_factory, case, route, report, circular):
    folder, case = tmp_path_factory.mktemp("files"), replace(case, records=case.records * 2)
    paths = [folder / f"{number}.fa" for number in range(len(case.records))]
    for path, (name, letters) in zip(paths, case.records, strict=True):
        path.write_text(f">{name}\n{letters}\n")
    options = ScanOptions(report=report, circular=circular, **route)
    scanner = Scanner(rnamotif.parse_motifs(case.descriptor), options)
    hits = scanner.hits(Reader(options.block_size, notify=print).files(paths))
    expected = oracle.occurrences(case.motif, case.records, circular=circular)
    if report == "best":
        expected = oracle.best(expected, case.records if circular else None)
    assert rows(hits) == expected


@settings(max_examples=120)
@given(oracle.cases(), ROUTES, st.integers(0, 8))
def test_every_placement_within_another_max_cost(case, route, max_cost):
    hits = scan(case, report="all", max_cost=max_cost, **route)
    assert rows(hits) == oracle.placements(case.motif, case.records, max_cost)


@settings(max_examples=200)
@given(
    oracle.cases(),
    ROUTES,
    st.sampled_from(["occurrences", "all", "best", "best"]),
    st.none() | st.integers(1, 6),
    st.booleans(),
)
def test_selections(case, route, report, top, circular):
    find = oracle.placements if report == "all" else oracle.occurrences
    expected = find(case.motif, case.records, circular=circular)
    if report == "best":
        expected = oracle.best(expected, case.records if circular else None)
    hits = scan(case, report=report, top=top, circular=circular, **route)
    assert rows(hits) == cheapest(expected, top)


@pytest.mark.parametrize("consistency", get_args(Consistency))
@settings(max_examples=50)
@given(
    oracle.cases(),
    st.booleans(),
    st.builds(Ordering, *(st.sampled_from(get_args(it)) for it in (VariableOrder, ValueOrder))),
)
def test_levels_and_orderings(consistency, case, filtered, ordering):
    hits = scan(case, consistency=consistency, filtered=filtered, ordering=ordering)
    assert rows(hits) == oracle.occurrences(case.motif, case.records)


@settings(max_examples=300)
@given(oracle.cases(), st.integers(0, 2**24), st.none() | st.integers(0, 6))
def test_no_plan_loses_a_hit(case, seed, max_cost):
    with any_plan(Random(seed)):
        hits = scan(case, max_cost=max_cost, threads=1)
    limit = case.motif.max_cost if max_cost is None else max_cost
    assert rows(hits) == oracle.occurrences(case.motif, case.records, limit)


@settings(max_examples=60)
@given(oracle.cases(), st.sampled_from(["occurrences", "all"]), st.sampled_from(["bac-0ic", "ac"]))
def test_every_buffer_may_overflow(case, report, consistency):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workspace, "ROW_INTS", 64)
        patch.setattr(workspace, "TEXT_SIZE", 16)
        patch.setattr(solver_memory, "RESULT_INTS", 40)
        patch.setattr(solver_memory, "STACK_INTS", 1)
        patch.setattr(solver_memory, "TRAIL_ENTRIES", 2)
        hits = scan(case, report=report, consistency=consistency)
    find = oracle.placements if report == "all" else oracle.occurrences
    assert rows(hits) == find(case.motif, case.records)


@settings(max_examples=60)
@given(oracle.cases(), oracle.cases(), ROUTES)
def test_rows_of_several_motifs_are_merged(one, other, route):
    motifs = [
        replace(rnamotif.parse_motifs(case.descriptor)[0], name=name)
        for case, name in ((one, "z"), (other, "a"))
    ]
    records = one.records + [(f"{name}b more words", letters) for name, letters in other.records]
    expected = sorted(
        (*row[:4], index, row[4])
        for index, case in enumerate((one, other))
        for row in oracle.occurrences(case.motif, records)
    )
    options = ScanOptions(**route)
    scanner, reader = Scanner(motifs, options), Reader(options.block_size, notify=print)
    table = [
        line.split("\t")
        for line in b"".join(tsv_rows(scanner, reader.records(records))).decode().splitlines()
    ]
    assert [cells[:6] for cells in table] == [
        [records[record][0].split()[0], str(start), str(end), strand, "za"[index], str(cost)]
        for record, start, end, strand, index, cost in expected
    ]
    hits = scanner.hits(reader.records(records))
    assert [cells[6:] for cells in table] == [[hit.sequence, hit.structure] for hit in hits]


@settings(max_examples=150)
@given(oracle.cases(format_2=True), st.booleans())
def test_multiplexes_and_sites(case, filtered):
    hits = scan(case, filtered=filtered)
    assert rows(hits) == oracle.occurrences(case.motif, case.records)
    for hit in hits[:: len(hits) // 20 + 1]:
        oracle.check_hit(case.motif, hit)


@pytest.mark.parametrize(
    "lines",
    [
        "parallel p 8 pairs=wc;spacer s 3..6;strand p",
        "triplex t 3;spacer a 3..6;strand t;spacer b 3..6;strand t",
        "quadruplex q 2;spacer a 1..3;strand q;spacer b 1..3;strand q;spacer c 1..3;strand q",
        "spacer a 3;spacer b 2..4;site a:1 b:-1 GC=0;site a:2 a:3 b:1 b:2 AAUU=0",
    ],
)
def test_multiplexes_and_sites_are_filtered(lines):
    letters = "".join(Random(0).choices("ACGT", k=20_000))
    scanner = Scanner(rnamotif.parse_motifs(lines.replace(";", "\n")))
    list(scanner.hits(Reader(1 << 16).text(letters)))
    assert scanner.stats.anchors < scanner.stats.positions / 50
