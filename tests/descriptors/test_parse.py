"""What each line of the two dialects means."""

import pytest
from hypothesis import given, settings

from rnamotif.descriptors.writer import to_descriptor
from rnamotif.loading import parse_motifs
from rnamotif.motif.alphabet import ANY, CODES, A, C, G, T
from rnamotif.motif.limits import alignment_states
from rnamotif.motif.model import (
    CANONICAL,
    WATSON_CRICK,
    Close,
    Column,
    Helix,
    Length,
    Letter,
    Motif,
    Spacer,
    Span,
    String,
)
from tests.oracle import cases

STAR = Letter(optional=True)


def parse(text):
    (motif,) = parse_motifs(text)
    return motif


def first(line):
    close = f"close {line.split()[1]}" if line.startswith("helix") else ""
    return parse(f"{line}\nspacer tail 1\n{close}").parts[0]


def test_a_whole_motif():
    text = """
        format 1
        MOTIF Knot  # names keep their case
        description A  small one
        helix a 2..3 ideal=3 short=4
          spacer gap 1..5
          Helix b g:Y
        close a
          close b
        span gap b 4..9 ideal=5..6 long=2 cap=3
        Max-Cost 7
    """
    a = Helix("a", (Column(), Column(), Column(optional=True)), Length(2, 3, 3, 3, short=4))
    b = Helix("b", (Column(G, C | T),), Length.free(1, 1))
    parts = a, Spacer("gap", Length.free(1, 5)), b, Close(a), Close(b)
    span = Span("gap", "b", Length(4, 9, 5, 6, long=2, cap=3))
    assert parse(text) == Motif("Knot", parts, (span,), 7, "A small one")


def test_patterns():
    assert first("string s uT*[2]r").letters == (*[Letter(T)] * 2, *[STAR] * 3, Letter(A | G))
    assert first("helix h GA*:*NC").columns == (Column(G, C), Column(A, ANY), Column(optional=True))


@pytest.mark.parametrize(
    ("line", "fields"),
    [
        ("string s AC mismatches=1 MISMATCH-COST=3", {"mismatches": 1, "mismatch_cost": 3}),
        ("string s AC indels=2 indel-cost=0", {"indels": 2, "indel_cost": 0, "deletions": True}),
        ("string s AC insertions=2 inserted=u", {"indels": 2, "deletions": False, "inserted": T}),
        ("helix h 4", {"pairs": CANONICAL, "wobble_cost": 0, "mispairs": 0, "mispair_cost": 1}),
        ("helix h 4 pairs=WC", {"pairs": WATSON_CRICK}),
        ("helix h 4 pairs=AU, ga", {"pairs": {"AT", "GA"}}),
        ("helix h 4 pairs=wc,RA", {"pairs": WATSON_CRICK | {"AA", "GA"}}),
        ("helix h 4 bulges = 1 bulge-cost=2 bulged=A", {"bulges": 1, "bulge_cost": 2, "bulged": A}),
        ("helix h 4 close-mismatch=mispair", {"close_mismatch_is_mispair": True}),
        ("helix h 4 close-mismatch=mismatch", {"close_mismatch_is_mispair": False}),
        ("spacer s 2 .. 6 ideal=0..3", {"length": Length(2, 6, 2, 3)}),
    ],
)
def test_options(line, fields):
    element = first(line)
    assert {name: getattr(element, name) for name in fields} == fields


def test_position_costs():
    motif = parse("helix h 2\nat 2 GC=0 WU=6 else=9\nstring s *ACG\nat 2..3 R=1 u=2\nclose h")
    helix, string, close = motif.parts
    assert [column.costs for column in helix.columns] == [
        None,
        (9, 9, 9, 6, 9, 9, 9, 9, 9, 0, 9, 9, 9, 9, 9, 6),
    ]
    assert [letter.costs for letter in string.letters] == [None, (1, 0, 1, 2), (1, 0, 1, 2), None]
    assert close.helix == helix


def test_several_motifs_share_no_names_or_settings():
    one, two = parse_motifs("motif a\nmax-cost 2\nstring s A\nmotif b\nstring s CC")
    assert (one.name, one.max_cost, one.extent) == ("a", 2, (1, 1))
    assert (two.name, two.max_cost, two.extent) == ("b", None, (2, 2))


def test_rnabob():
    motif = parse(
        "# head\nr1 s1 h2 s2 r1' h2'\nR s1 r1\n"
        "s2 0 NN[3]\nr1 1:2:3 AN*:*NY:G TGCA\nh2 0:1 NN:NN\ns1 1:2 GA:R\n"
    )
    r1, s1, h2, s2 = motif.elements
    assert motif.parts[4:] == (Close(r1), Close(h2))
    assert (r1.mismatches, r1.mispairs, r1.bulges, r1.bulged) == (1, 2, 3, G)
    assert r1.pairs == WATSON_CRICK and r1.close_mismatch_is_mispair
    assert h2 == Helix("h2", (Column(),) * 2, Length.free(2, 2), mispairs=1)
    gaps = {"indels": 2, "deletions": False, "inserted": CODES["R"]}
    assert s1 == String("s1", (Letter(G), Letter(A)), mismatches=1, **gaps)
    assert s2 == Spacer("s2", Length.free(2, 5))


@pytest.mark.parametrize(
    ("line", "states"),
    [
        ("spacer s 1..900", 0),
        ("string s ACGU[900] mismatches=1", 0),
        ("string s AC[900]GU mismatches=1", 5 * 901 * 2),
        ("string s AC[900]GU mismatches=4", 5 * 901),
        ("string s AC**GU indels=2", 6 * 3 * 9),
        ("helix h 4..6 mispairs=1", 0),
        ("helix h GNN*:*NNC bulges=9 mispairs=2 mismatches=1", 4 * 2 * 16 * 3 * 2),
    ],
)
def test_alignment_states(line, states):
    assert alignment_states(first(line)) == states


@settings(max_examples=300)
@given(cases())
def test_writing_and_parsing_gives_the_same_motif(case):
    motif = parse(case.descriptor)
    comments = {"": "one\n\ntwo # three", motif.parts[0].name: "close x\rspacer y 1"}
    assert parse(to_descriptor(motif)) == parse(to_descriptor(motif, comments)) == motif


def test_the_lines_that_describe_a_family_are_read_and_written_back():
    head = "formerly old RF99999\ndomains Bacteria plastids\nproduct 4.5S ribosomal RNA\n"
    (motif,) = parse_motifs(f"{head}isotype fMet\nstring s ACGU")
    assert (motif.former_names, motif.domains) == (("old", "RF99999"), ("bacteria", "plastids"))
    assert (motif.product, motif.isotype) == ("4.5S ribosomal RNA", "fMet")
    assert to_descriptor(motif).startswith("format 4\n")
    assert parse_motifs(to_descriptor(motif)) == [motif]
