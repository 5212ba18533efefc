"""Results on genomes, against what others have recorded."""

import random
from typing import get_args

import pytest

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import tsv_rows
from rnamotif.scan.scanner import Scanner
from rnamotif.wcsp.settings import Consistency
from tests.conftest import ROOT

ECOLI = ROOT / "data/ecoli_k12.fa.gz"
BENCHMARKS = sorted((ROOT / "benchmarks/motifs").glob("*.des"))
SHAPES = sorted((ROOT / "benchmarks/shapes").glob("*.des"))


@pytest.fixture(scope="module")
def operon():
    """A stretch of E. coli with an rRNA operon's end and several tRNA genes."""
    (block,) = Reader(5_000_000).files([ECOLI])
    return block.codes[4_168_000:4_176_000].translate(b"-ACMGRSVTWYHKDBN".ljust(256)).decode()


def table(motif, sequence, **options):
    options = ScanOptions(**options)
    scanner = Scanner(rnamotif.load_motifs(motif), options)
    return b"".join(tsv_rows(scanner, Reader(options.block_size).text(sequence))), scanner.stats


@pytest.mark.parametrize("motif", BENCHMARKS, ids=lambda path: path.stem)
def test_benchmark_motifs_give_the_expected_rows(cli, motif):
    done = cli("search", motif, ECOLI, "--no-header")
    expected = (ROOT / f"benchmarks/expected/{motif.stem}.tsv").read_text().splitlines()
    rows = ["\t".join(line.split("\t")[1:4]) for line in done.stdout.splitlines()]
    assert rows == [line for line in expected if line[0].isdigit()]


@pytest.mark.parametrize("name", ["trna", "r17"])
def test_rnabob_descriptors_give_its_recorded_hits(shared, name):
    folder = shared / "peers/rnabob"
    lines = (folder / f"{name}.bob").read_text().splitlines()
    recorded = {tuple(map(int, line.split()[:2])) for line in lines if line.split()[0].isdigit()}
    hits = rnamotif.search(folder / f"{name}.des", folder / "F22B7.fa")
    assert recorded
    assert {
        (it.start, it.end) if it.strand == "+" else (it.end, it.start) for it in hits
    } == recorded


def test_trna_finds_the_genes_of_e_coli():
    lines = (ROOT / "data/ecoli_k12.trna.bed").read_text().splitlines()
    genes = [(int(cells[1]), int(cells[2]), cells[5]) for cells in map(str.split, lines)]
    hits = list(rnamotif.search("trna", ECOLI, report="best"))

    def covered(gene, hit):
        overlap = min(gene[1], hit.end) - max(gene[0], hit.start - 1)
        return overlap / (gene[1] - gene[0]) if gene[2] == hit.strand else 0

    assert sum(any(covered(gene, hit) >= 0.5 for hit in hits) for gene in genes) == 86
    assert sum(all(covered(gene, hit) <= 0 for gene in genes) for hit in hits) <= 4


@pytest.mark.parametrize("motif", ["trna-loose", "terminator", *BENCHMARKS[:2]])
def test_all_levels_print_the_same_bytes(operon, motif):
    expected, _ = table(motif, operon)
    assert expected
    for consistency in get_args(Consistency):
        for filtered in True, False:
            assert table(motif, operon, consistency=consistency, filtered=filtered)[0] == expected


@pytest.mark.parametrize("report", ["occurrences", "best"])
def test_top_under_a_loose_bound_does_little_work(operon, report):
    found = table("trna-loose", operon, max_cost=12, report=report)[0].splitlines(True)
    cheapest = sorted(found, key=lambda row: int(row.split()[5]))[:3]
    rows, _ = table("trna-loose", operon, max_cost=12, report=report, top=3)
    assert rows == b"".join(row for row in found if row in cheapest)
    assert table("trna", operon, max_cost=1000, report=report, top=3)[1].nodes < 20_000


def test_the_filter_keeps_the_solver_from_nearly_all_of_a_genome(operon):
    _, stats = table("trna-loose", operon)
    assert stats.found <= stats.anchors * 2 < stats.positions / 500


@pytest.mark.parametrize("motif", SHAPES, ids=lambda path: path.stem)
def test_the_filter_loses_nothing_on_large_shapes(motif):
    """These are beyond the brute force. Repeats and few letters give them hits and near misses."""
    rng = random.Random(motif.stem)
    words = [part.letters for part in rnamotif.load_motif(motif).parts if hasattr(part, "letters")]
    words = ["".join("ACGT"[it.code.bit_length() - 1] for it in word) for word in words]
    fillers = ["".join(rng.choices("AT", k=size)) for size in (3, 9, 30)] + ["AT" * 7, "GC" * 5]
    pieces = [rng.choice(words or ["A"]) + rng.choice(["A", *fillers]) for _ in range(60)]
    sequence = "".join(pieces) + planted(rnamotif.load_motif(motif), rng)
    expected, _ = table(motif, sequence, filtered=False)
    assert expected
    assert table(motif, sequence)[0] == expected


def planted(motif, rng):
    """An instance with ideal lengths, as far as a span allows."""
    strands, pieces = {}, []
    for part in motif.parts:
        if hasattr(part, "letters"):
            pieces.append("".join("ACGT"[it.code.bit_length() - 1] for it in part.letters))
        elif hasattr(part, "helix"):
            pieces.append(strands[part.name][::-1].translate(str.maketrans("ACGT", "TGCA")))
        else:
            length = min(part.length.ideal_high, max(part.length.ideal_low, 20))
            pieces.append(strands.setdefault(part.name, "".join(rng.choices("ACGT", k=length))))
    return "".join(pieces)
