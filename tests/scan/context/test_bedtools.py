"""Regions, genes and flanks agree with bedtools, on both strands and across an origin."""

import subprocess
from collections import defaultdict

import pytest

import rnamotif
from tests.scan.context import cases
from tests.scan.context.cases import WORD, as_rows, bedtools, needs_bedtools

pytestmark = [needs_bedtools, pytest.mark.parametrize("circular", [False, True])]


@pytest.mark.parametrize("seed", range(12))
def test_regions_keep_the_hits_that_intersect_keeps(tmp_path, seed, circular):
    records = cases.genome(seed)
    rows = cases.intervals(records, seed, circular, longest=200)
    (path := tmp_path / "regions").write_text((cases.bed, cases.gff)[seed % 2](rows))
    options = {"circular": circular, "chunk_size": (None, 97, 1000)[seed % 3]}
    every = list(rnamotif.search(WORD, records, **options))
    kept = bedtools(
        *(tmp_path, "intersect", "-u", "-f", "1"),
        a=as_rows(every, records, circular),
        b=cases.unrolled(rows, records) if circular else rows,
    )
    expected = [every[at] for at in sorted(int(row[3]) for row in kept)]
    assert {hit.strand for hit in expected} == {"+", "-"}
    assert list(rnamotif.search(WORD, records, regions=path, **options)) == expected


@pytest.mark.parametrize("seed", range(12))
def test_the_gene_is_one_that_closest_gives(tmp_path, seed, circular):
    records = cases.genome(seed)
    rows = cases.intervals(records, seed, circular, longest=250)
    text = cases.gff(rows) if seed % 2 else cases.genbank(rows, records)
    (path := tmp_path / "genes").write_text(text)
    size = (None, 97, 1000)[seed % 3]
    hits = list(rnamotif.search(WORD, records, annotation=path, circular=circular, chunk_size=size))
    closest = defaultdict(set)
    for row in bedtools(
        *(tmp_path, "closest", "-D", "b", "-t", "all"),
        a=as_rows(hits, records, circular),
        b=cases.unrolled(rows, records) if circular else rows,
    ):
        distance, overlap = int(row[12]), "inside" if row[5] == row[11] else "antisense"
        relation = "upstream" if distance < 0 else "downstream" if distance else overlap
        closest[int(row[3])].add(
            (row[9], relation, abs(distance)) if row[6] != "." else (None,) * 3
        )
    for at, hit in enumerate(hits):
        assert (hit.gene, hit.relation, hit.distance) in closest[at]
        assert hit.relation == "inside" or all(it[1] != "inside" for it in closest[at])
    assert {hit.relation for hit in hits} == {"inside", "antisense", "upstream", "downstream", None}


def test_flanks_are_what_getfasta_gives(cli, tmp_path, circular):
    records = cases.genome(1)
    (tmp_path / "word.des").write_text(WORD)
    thrice = {name: letters * (3 if circular else 1) for name, letters in records.items()}
    (tmp_path / "genome.fa").write_text(cases.fasta(thrice))
    hits = list(rnamotif.search(WORD, records, circular=circular))
    wider = [
        (name, max(start - 100, 0), min(end + 100, len(thrice[name])), *rest)
        for name, start, end, *rest in as_rows(hits, records, circular)
    ]
    command = ["bedtools", "getfasta", "-s", "-tab", "-fi", tmp_path / "genome.fa", "-bed", "-"]
    expected = subprocess.check_output(command, input=cases.bed(wider), text=True).split()[1::2]
    options = "--flank", 100, "-f", "fasta", "--chunk-size", 64, *["--circular"] * circular
    lines = cli("search", tmp_path / "word.des", "-", *options, input=cases.fasta(records)).stdout
    headers, found = lines.splitlines()[::2], lines.splitlines()[1::2]
    assert [it.upper() for it in found] == expected
    assert [it.strip("acgt") for it in found] == [hit.sequence for hit in hits]
    for header, row, hit in zip(headers, wider, hits, strict=True):
        start, end = sorted(map(int, header.split()[0].split("/")[1].split("-")))
        assert (start - 1, end - start + 1) == (row[1] % len(records[hit.seq_id]), row[2] - row[1])
