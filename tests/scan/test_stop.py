"""A scan stops inside a window or a stage that would take very long."""

import threading
from random import Random

import pytest

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stop import Stop

LETTERS = "".join(Random(0).choices("ACGT", k=1 << 20))
KNOTS = "".join(f"helix h{n} 4 mispairs=4\nspacer s{n} 1..400 ideal=9\n" for n in range(9))
SLOW = {
    "in the solver": f"max-cost 900\n{KNOTS}" + "".join(f"close h{n}\n" for n in range(9)),
    "in the filter": f"string a {LETTERS[:400]} indels=90",
}


@pytest.mark.parametrize("where", SLOW)
def test_stop(where):
    options = ScanOptions(threads=1, chunk_size=len(LETTERS))
    scanner, stop = Scanner(rnamotif.parse_motifs(SLOW[where]), options), Stop()
    hits = scanner.hits(Reader(options.block_size).text(LETTERS), stop)
    scan = threading.Thread(target=list, args=[hits], daemon=True)
    scan.start()
    scan.join(1)
    assert scan.is_alive()
    stop.set()
    scan.join(20)
    assert not scan.is_alive()
