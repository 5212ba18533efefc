"""Motifs with a band, and with everything that the band's tables leave out."""

import json
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.loading import read_descriptor
from tests import oracle
from tests.scan.profile.test_priced_gaps import rows

TPP = (
    "GGAGGAAAAAATTCTCAACGGGGTGCCACGCGTACGCGTGCGCTGAGAAAATACCCGTCGAACCTGATCCGGATAACGCCGGCGAAGGG"
    "ATTTGAGGCTCCTTCTCAAGTCCTTTGCCACTCTTTTTTGAGGTGCAAAATGTTAAAAAAATGTCTGCCCCTGCTGTTGCTGTGCACAG"
)


def best_of_each_diagonal(case, offsets, band):
    diagonals = {}
    for row in oracle.placements(case.motif, case.records):
        record, start, end, strand, cost, boundaries = row
        first = start if strand == "+" else -end
        drifts = [first + it - offset for it, offset in zip(boundaries, offsets, strict=True)]
        for diagonal in range(max(drifts) - band, min(drifts) + band + 1):
            ranked = (cost, start - end, first, tuple(boundaries), row[:4])
            diagonals.setdefault((record, strand, diagonal), []).append(ranked)
    cheapest = {}
    for cost, *_, boundaries, place in sorted(map(min, diagonals.values())):
        cheapest.setdefault(place, (cost, boundaries))
    return sorted((*place, *it) for place, it in cheapest.items())


@pytest.mark.filterwarnings("ignore:the records")
@settings(max_examples=300)
@given(oracle.cases(), st.sampled_from([1, 2, 4, 9]))
def test_any_motif_may_have_a_band(case, band):
    motif = replace(rnamotif.parse_motifs(case.descriptor, notify=print)[0], band=band)
    assume((offsets := motif.consensus_offsets)[-1] and motif.offsets(0))
    hits = list(rnamotif.search(motif, case.records))
    assert rows(hits) == best_of_each_diagonal(case, offsets, band)
    assert all(sum(hit.costs) == hit.cost for hit in hits)


def edited(
    lines,
):
    return rnamotif.parse_motifs(f"{read_descriptor('rfam:TPP')[0]}\n{lines}\n", notify=pytest.fail)


@pytest.mark.parametrize(
    "lines",
    [
        "helix t 4..6\nspacer l 4\nclose t",
        "span stem1 stem1 70..75",
        "spacer g 0..9\nhelix t 4..8 mispairs=1\nspacer l 4\nclose t\nstring u UUUU mismatches=2",
    ],
)
def test_a_learned_family_takes_ordinary_edits_in_few_nodes(cli, tmp_path, lines):
    (plain,) = rnamotif.search(edited(""), [("a", TPP)], report="best")
    terminated = f"{TPP[: plain.end]}GCCGCGAAAGCGGCTTTT{TPP[plain.end :]}"
    (tmp_path / "x.des").write_text(f"{read_descriptor('rfam:TPP')[0]}\n{lines}\n")
    options = "--best", "--stats", "-f", "jsonl"
    done = cli("search", tmp_path / "x.des", "-", *options, input=f">a\n{terminated}")
    hit = json.loads(done.stdout)
    assert hit["start"] < plain.start + 20 and plain.cost <= hit["cost"]
    assert sum(it["cost"] for it in hit["elements"] + hit["spans"]) + hit["bias"] == hit["cost"]
    nodes = next(line for line in done.stderr.splitlines() if line.startswith("nodes"))
    assert int(nodes.split()[1].replace(",", "")) < 5000


@pytest.mark.parametrize(
    ("lines", "fix"),
    [
        ("spacer g 0..100\nstring aug AUG", "Write band 100"),
        ("spacer g 0..100 ideal=60..70\nstring aug AUG", "Write band 60"),
        ("spacer g 0..30\nhelix h 3..8\nclose h", "Write band 40"),
        ("spacer g 0..200\nstring aug AUG", "The widest band is 127"),
    ],
)
def test_a_range_beyond_the_band_is_named(lines, fix):
    warnings = []
    rnamotif.parse_motifs(f"band 15\nstring a ACGU insert=4\n{lines}\n", notify=warnings.append)
    assert len(warnings) == 1 and "spacer g" in warnings[0] and fix in warnings[0]


def test_what_priced_gaps_need_is_named():
    with pytest.warns(UserWarning, match="(?s)line 1: .*no band.*band 8"):
        rnamotif.parse_motifs("helix h 6 insert=20\nspacer s 4\nclose h\n")
    with pytest.raises(rnamotif.DescriptorError, match="Take the delete, absent and replaced"):
        rnamotif.parse_motifs("band 4\nstring a ACGU delete=4\nsite a:4 a:1 GG=0\n")
