"""The filter has no cliff: past each limit of a byte, it still passes few anchors and all hits."""

import re
from random import Random

import pytest

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.exact.filter.runner import Cascade
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from tests.conftest import ROOT
from tests.oracle.description import reverse_complement


def letters(size, random_seed=0):
    return "".join(Random(random_seed).choices("ACGT", k=size))


def search(text, sequence):
    scanner = Scanner(rnamotif.parse_motifs(text), ScanOptions(threads=1, strand="plus"))
    return list(scanner.hits(Reader(1 << 20).text(sequence))), scanner.stats.anchors


@pytest.mark.parametrize("allowed", [254, 255, 300, 520])
def test_many_mismatches(allowed):
    pattern = letters(1200, random_seed=1)
    wrong = set(Random(2).sample(range(1200), allowed))
    copy = "".join(reverse_complement(it) if at in wrong else it for at, it in enumerate(pattern))
    hits, anchors = search(f"string a {pattern} mismatches={allowed}", letters(20_000) + copy)
    assert [(hit.start, hit.cost) for hit in hits] == [(20_001, allowed)]
    assert anchors < 10


@pytest.mark.parametrize("allowed", [31, 32, 40])
def test_many_gaps(allowed):
    pattern = letters(160, random_seed=1)
    copy = "".join(it + "A" * (at % 3 == 0 and at < 3 * allowed) for at, it in enumerate(pattern))
    text = f"max-cost {allowed}\nstring a {pattern} indels={allowed}"
    hits, anchors = search(text, letters(5000) + copy)
    assert (5001, 5160 + allowed) in [(hit.start, hit.end) for hit in hits]
    assert anchors < 50


@pytest.mark.parametrize("noise", [0, 1])
def test_costs_beyond_a_byte(noise):
    """The same motif in a finer unit passes about as many anchors."""
    text = (ROOT / "motifs/trna.des").read_text().replace("max-cost 130", "max-cost 190")
    rng = Random(0)

    def scaled(found):
        return found[1] + str(7 * int(found[2]) + noise * rng.randint(0, 1) * (found[2] != "0"))

    finer = re.sub(r"(\b[ACGU]{1,2}=|else=|cost[= ]|long=|short=|cap=)(\d+)", scaled, text)
    sequence = letters(500_000)
    hits, anchors = search(text, sequence)
    finer_hits, finer_anchors = search(finer, sequence)
    assert anchors and finer_anchors <= (anchors + 3) * (1 + 5 * noise)
    assert noise or [hit.cost for hit in finer_hits] == [7 * hit.cost for hit in hits]


def test_the_stages_follow_the_input(monkeypatch):
    """Where the first stage passes everything, a stronger one takes its place."""
    orders, sift = [], Cascade.sift

    def spy(cascade, *arguments):
        count = sift(cascade, *arguments)
        orders.append(cascade.order)
        return count

    monkeypatch.setattr(Cascade, "sift", spy)
    text = (ROOT / "benchmarks/motifs/terminator.des").read_text()
    for sequence in letters(20_000), "T" * 20_000:
        search(text, sequence)
    assert orders[0][0] < orders[-1][0]


def test_many_short_words_between_spacers():
    """The estimates see no use in any stage here, and the stages still pass next to nothing."""
    words = (f"string a{n} {letters(2, random_seed=n)} mismatches=2\n" for n in range(60))
    text = "".join(f"{word}spacer s{n} 0..3 ideal=1\n" for n, word in enumerate(words))
    _, anchors = search(f"max-cost 40\n{text}", letters(20_000))
    assert anchors < 20
