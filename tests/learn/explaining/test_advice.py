"""What explain says of a miss, and that doing so works."""

from random import Random

import pytest

from rnamotif.descriptors.bundled import bundled
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.explaining.advice import Advice
from rnamotif.learn.explaining.report import NO_MAX_COST
from rnamotif.loading import load_motif, load_motifs, parse_motifs
from rnamotif.scan.scanner import Scanner
from tests.descriptors.instances import instance
from tests.learn.explaining.explaining import advised_lines, check_advice, verdicts
from tests.oracle import make_case, occurrences

HAIRPIN = "helix stem 6;string loop GAAA;close stem"
TAILED = f"{HAIRPIN};spacer gap 2..4;string tail UCUCUCUC"

# A descriptor, a sequence that breaks it in one way, and the lines to write.
MISSES = [
    (HAIRPIN, "GCGACC GACA GGUCGC", ["string loop GAAA mismatches=1"]),
    (HAIRPIN, "GCGACC GCCA GGUCGC", ["string loop GAAA mismatches=2"]),
    (HAIRPIN, "GCGACC GANA GGUCGC", ["string loop GAAA mismatches=1"]),
    (HAIRPIN, "GCGACC GAAA GGCCGC", ["helix stem 6 mispairs=1"]),
    (HAIRPIN, "GCGACC GACAA GGUCGC", ["string loop GAAA indels=1"]),
    (HAIRPIN, "GCGACC GAA GGUCGC", ["string loop GAAA indels=1"]),
    (HAIRPIN, "GCGAACC GAAA GGUCGC", ["helix stem 6 bulges=1"]),
    ("string s GAUUACAGGCUC", "GAUUAGGCUC", ["string s GAUUACAGGCUC indels=2"]),
    (HAIRPIN, "CGACC GAAA GGUCG", ["helix stem 5..6"]),
    (
        f"max-cost 0;{HAIRPIN}",
        "GCGACC GACA GGUCGC",
        ["string loop GAAA mismatches=1", "max-cost 1"],
    ),
    ("max-cost 2;string s GAUUACA mismatches=2 mismatch-cost=3", "GAUCACA", ["max-cost 3"]),
    (
        "helix h GCNN:NNGC;string s GAAA;close h",
        "CCAC GAAA GUGG",
        ["helix h GCNN:NNGC mismatches=2"],
    ),
    (TAILED, "GCGACC GAAA GGUCGC AAAAAAAAAAAA UCUCUCUC", ["spacer gap 2..12"]),
    (TAILED, f"GCGACC GAAA GGUCGC {'A' * 90} UCUCUCUC", ["spacer gap 2..90"]),
    ("max-cost 1;string s GAUUACAG mismatches=2 mismatch-cost=600000", "GCUUACCG", [NO_MAX_COST]),
    (
        "quadruplex q 3;string a U;strand q;string b U;strand q;string c U;strand q",
        "GGG U GGG U GAG U GGG",
        ["quadruplex q 3 mispairs=1"],
    ),
    ("string s GAUNACANG;site s:4 s:-2 GC=0", "GAUGACAAG", ["site s:4 s:-2 GC=0 else=1"]),
    (TAILED, "GCGACC GAAA GGUCGC A UCUCUCUC", ["spacer gap 1..4"]),
    (f"{TAILED};span stem tail 26", "GCGACC GAAA GGUCGC AAA UCUCUCUC", ["span stem tail 26..27"]),
    (
        "max-cost 2;string a GAUUACA;spacer gap 1..3 ideal=1 long=1;string b CCUGGCC",
        "GAUUACA AAAA CCUGGCC",
        ["spacer gap 1..4 ideal=1", "max-cost 3"],
    ),
]


@pytest.mark.parametrize(("lines", "letters", "advice"), MISSES)
def test_the_advice_names_the_limit_that_was_broken(lines, letters, advice):
    (motif,) = parse_motifs(lines.replace(";", "\n"))
    record = ("r", letters.replace(" ", ""))
    (verdict,) = verdicts(motif, [record])
    assert advised_lines(verdict) == advice
    check_advice(verdict, record)


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_random_motifs_get_the_best_hit_or_advice_that_works(first):
    advised = 0
    for case in (make_case(seed, format_2=first == 90) for seed in range(first, first + 30)):
        (motif,) = parse_motifs(case.descriptor)
        rows = occurrences(case.motif, case.records)
        found, joined = verdicts(motif, case.records), Advice()
        assert len(found) == len(case.records)
        for number, verdict in enumerate(found):
            costs = [row[4] for row in rows if row[0] == number]
            assert verdict.is_hit == bool(costs), case
            if costs:
                assert verdict.placement.cost == min(costs), case
            elif verdict.advice:
                advised, joined = advised + 1, joined | verdict.advice
                if len({motif.span_boundaries(s) for s in motif.spans}) == len(motif.spans):
                    check_advice(verdict, case.records[number])
        if joined != Advice():
            (loose,) = parse_motifs(to_descriptor(joined.applied_to(motif)))
            for before, after in zip(found, verdicts(loose, case.records), strict=True):
                assert after.is_hit or not before.placement, case
    assert advised >= 5


@pytest.mark.parametrize("name", [it for it in bundled() if not load_motifs(it)[0].target])
def test_a_bundled_motif_explains_a_damaged_instance(name):
    motif, rng = load_motif(name), Random(name)
    letters = "".join(instance(motif, rng))
    assert verdicts(motif, [("r", letters)])[0].is_hit
    scanner, reader = Scanner([motif]), Reader(1000)
    while any(scanner.hits(reader.text(letters))):
        place = rng.randrange(len(letters))
        letters = letters[:place] + rng.choice(["", "AC", "UG", *"ACGT"]) + letters[place + 1 :]
    (verdict,) = verdicts(motif, [("r", letters)])
    check_advice(verdict, ("r", letters))


@pytest.mark.parametrize(
    "lines",
    [
        "string s A",
        "spacer s 5",
        "string a AC;spacer s 0..29990;string b GUGUGUGU",
        "string s ACGUACGU[400]ACGUACGU mismatches=1",
        "max-cost 1000000;string s GGGG mismatches=2 mismatch-cost=1000000",
    ],
)
def test_advice_stays_within_what_the_parser_accepts(lines):
    (motif,) = parse_motifs(lines.replace(";", "\n"))
    records = [("a", "CCGG"), ("b", "ACGAACGAACGAACGTNGUGUGAGU"), ("c", "N")]
    advice = [verdict.advice for verdict in verdicts(motif, records) if verdict.advice]
    assert advice
    for each in advice:
        assert parse_motifs(to_descriptor(each.applied_to(motif))) == [each.applied_to(motif)]
