from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.explaining import rising_bound
from rnamotif.learn.explaining.probe import probe, reach
from rnamotif.learn.explaining.report import Report
from rnamotif.learn.explaining.time_limit import hits_within
from rnamotif.loading import load_motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from tests.learn.explaining.explaining import verdicts


def test_a_scan_is_given_up_and_the_scanner_still_works():
    motif = load_motif("trna-tight")
    loosest = probe(motif, reach(motif, next(iter(rising_bound.SLACKS))))
    scanner, reader = Scanner([loosest], ScanOptions(top=4, threads=1)), Reader()
    short = "GCGGTGAGCAAACGCACTGAAGCAGGTTCGCC" + "GCA"
    expected = list(scanner.hits(reader.text(short)))
    assert hits_within(scanner, reader.text("GC" * 2000), 0) is None
    assert hits_within(scanner, reader.text(short), 1000) == expected != []


def test_a_miss_that_is_given_up_stays_a_miss(monkeypatch):
    monkeypatch.setattr(rising_bound, "SECONDS_A_STRETCH", -1)
    (verdict,) = verdicts(load_motif("ire"), [("r", "CCTGCTTCAACACTCCTTGGACGG")])
    assert not verdict.is_hit and "Nothing near" in Report(verdict.motif).describe(verdict)
