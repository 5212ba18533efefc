"""The tree decomposition's bound, against the brute force and against BAC* alone."""

from contextlib import contextmanager
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.wcsp import solver_memory
from rnamotif.wcsp.decomposition import Decomposition
from rnamotif.wcsp.settings import Consistency
from tests import oracle
from tests.oracle.soft_motifs import make_soft_case, soft_cases
from tests.scan.exact.test_exactness import cheapest, rows, scan

# The nodes that BAC* gets first, and the room for charts: for all, for the window's, or for none.
ROUTES = st.tuples(st.sampled_from([0, 0, 1, 5]), st.sampled_from([1 << 22, 1 << 22, 2000, 50]))
REPORTS = st.sampled_from(["occurrences", "best", "all"])
TOPS = st.sampled_from([None, None, 1, 4])


@contextmanager
def by_tree(nodes, cells):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Decomposition, "node_budget", nodes)
        patch.setattr(solver_memory, "CHART_CELLS", cells)
        yield


def compare(case, route, report, top, circular=False, **options):
    find = oracle.placements if report == "all" else oracle.occurrences
    expected = find(case.motif, case.records, circular=circular)
    if report == "best":
        expected = oracle.best(expected, case.records if circular else None)
    with by_tree(*route):
        hits = scan(case, report=report, top=top, circular=circular, threads=1, **options)
    assert rows(hits) == cheapest(expected, top)


@settings(max_examples=250)
@given(oracle.cases(), ROUTES, REPORTS, TOPS, st.booleans(), st.sampled_from(get_args(Consistency)))
def test_every_kind_of_element(case, route, report, top, circular, consistency):
    compare(case, route, report, top, circular, consistency=consistency)


@settings(max_examples=100)
@given(soft_cases(), ROUTES, REPORTS, TOPS)
def test_soft_and_pseudoknotted_motifs(case, route, report, top):
    compare(case, route, report, top)


@settings(max_examples=25)
@given(st.integers(0, 2**24), st.sampled_from(["occurrences", "best"]))
def test_motifs_beyond_the_brute_force(seed, report):
    case = make_soft_case(seed, scale=3)
    options = {"report": report, "strand": "plus", "threads": 1}
    expected = scan(case, decomposed=False, **options)
    with by_tree(0, 1 << 22):
        assert scan(case, **options) == expected


def test_the_soft_cases_have_hits_and_crossing_helices():
    cases = [make_soft_case(seed) for seed in range(20)]
    motifs = [rnamotif.parse_motifs(case.descriptor)[0] for case in cases]
    assert sum(bool(scan(case)) for case in cases) >= 15
    assert sum(any(motif.bracket_levels.values()) for motif in motifs) >= 3


def test_a_nested_motif_takes_few_nodes():
    """BAC* alone tries the lengths of the spacers one against the other."""
    arms = [
        f"helix h{n} 3 mispairs=3 mispair-cost=4\nspacer s{n} 1..12 ideal=6\n" for n in range(6)
    ]
    text = "max-cost 30\n" + "".join(arms) + "".join(f"close h{n}\n" for n in range(5, -1, -1))
    letters = make_soft_case(1, scale=3).records[0][1][:90]

    def nodes(decomposed):
        options = ScanOptions(report="best", strand="plus", threads=1, decomposed=decomposed)
        scanner = Scanner(rnamotif.parse_motifs(text), options)
        assert list(scanner.hits(Reader(1 << 16).text(letters)))
        return scanner.stats.nodes

    assert nodes(True) < nodes(False) / 10
