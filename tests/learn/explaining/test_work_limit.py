"""A search for a near miss is given up after counted work, never after a time."""

from random import Random

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.explaining import rising_bound
from rnamotif.learn.explaining.probe import probe, reach
from rnamotif.learn.explaining.report import Report
from rnamotif.loading import load_motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stop import Stop
from tests.learn.explaining.explaining import verdicts


def test_a_scan_is_given_up_at_the_same_step_and_the_scanner_still_works():
    motif = load_motif("trna-tight")
    loosest = probe(motif, reach(motif, next(iter(rising_bound.SLACKS))))
    short, left = "GCGGTGAGCAAACGCACTGAAGCAGGTTCGCC" + "GCA", set()
    for _ in range(2):
        scanner, reader = Scanner([loosest], ScanOptions(top=4, threads=1)), Reader()
        expected = list(scanner.hits(reader.text(short)))
        stop = Stop(1_000_000)
        assert not list(scanner.hits(reader.text("GC" * 2000), stop))
        left.add(stop.flag[1])
        assert list(scanner.hits(reader.text(short), Stop(10**12))) == expected != []
    assert len(left) == 1 and left.pop() <= 0


def test_a_miss_that_is_given_up_stays_a_miss(monkeypatch):
    monkeypatch.setattr(rising_bound, "STEPS_A_STRETCH", 0)
    (verdict,) = verdicts(load_motif("ire"), [("r", "CCTGCTTCAACACTCCTTGGACGG")])
    assert not verdict.is_hit and "Nothing near" in Report(verdict.motif).describe(verdict)


def test_a_large_motif_is_placed_on_unrelated_letters():
    letters = "".join(Random(0).choices("ACGT", k=1500))
    (placement,) = rnamotif.align("rfam:SSU_rRNA_bacteria", letters).placements
    assert placement.hit.bits < 30 and not placement.is_hit
