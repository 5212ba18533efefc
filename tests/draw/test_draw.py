import sys
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rnamotif import search
from rnamotif.descriptors.load import parse_motifs
from rnamotif.draw.coordinates import collisions, coordinates
from rnamotif.draw.dot_bracket import base_pairs
from rnamotif.draw.nucleotides import hit_nucleotides, motif_nucleotides, tied_pairs
from rnamotif.draw.svg import draw_hit, draw_motifs
from rnamotif.errors import RnamotifError
from rnamotif.writers.energy import scorable, with_energies
from tests.writers.samples import HAIRPIN, KNOT, flawed, knotted, make_hit, plain

SVG = "{http://www.w3.org/2000/svg}"
CLOVERLEAF = "(((((((..((((........)))).(((((.......))))).....(((((.......))))))))))))...."
CROWDED = "((((" + ("(((" + "." * 22 + ")))") * 5 + "))))"

structures = st.recursive(
    st.text(".", max_size=4),
    lambda inner: st.one_of(inner.map("({})".format), st.lists(inner, max_size=4).map("".join)),
    max_leaves=20,
).filter(bool)


def laid_out(structure):
    return coordinates(len(structure), base_pairs(structure))


@pytest.fixture
def no_vienna(monkeypatch):
    monkeypatch.setitem(sys.modules, "RNA", None)


@given(structure=structures)
def test_layout_keeps_neighbours_and_partners_close(no_vienna, structure):
    points = laid_out(structure)
    assert all(0.99 < abs(a - b) < 2.21 for a, b in pairwise(points))
    assert all(1.49 < abs(points[i] - points[j]) < 2.21 for i, j in base_pairs(structure))


@settings(max_examples=200)
@given(structure=structures)
def test_any_structure_has_a_finite_layout(structure):
    points = laid_out(structure)
    assert len(points) == len(structure)
    assert all(abs(a - b) < 100 for a, b in pairwise(points))


def test_a_cloverleaf_has_no_collisions(no_vienna):
    assert not collisions(laid_out(CLOVERLEAF))


def test_vienna_is_used_where_arms_collide(monkeypatch):
    pytest.importorskip("RNA")
    helped = collisions(laid_out(CROWDED))
    monkeypatch.setitem(sys.modules, "RNA", None)
    assert helped < collisions(laid_out(CROWDED))


@pytest.mark.parametrize(("hit", "bonds", "curved"), [(flawed(), 4, 0), (knotted(), 6, 3)])
def test_a_hit_is_drawn_with_every_letter_and_pair(no_vienna, hit, bonds, curved):
    drawing = ElementTree.fromstring(draw_hit(hit).svg)
    nucleotides = [
        group for group in drawing.iter(f"{SVG}g") if group.find(f"{SVG}circle") is not None
    ]
    assert "".join(
        nucleotide.findtext(f"{SVG}text") for nucleotide in nucleotides
    ) == hit.sequence.replace("T", "U")
    flagged = [":" in nucleotide.findtext(f"{SVG}title") for nucleotide in nucleotides]
    assert flagged == [mark != "." for mark in hit.marks]
    paths = [path.get("d") for path in drawing.iter(f"{SVG}path")]
    assert (len(paths), sum("C" in path for path in paths)) == (bonds, curved)


def test_a_long_spacer_is_shortened():
    hit = make_hit(KNOT, f"GGC|A|CTG|GCC|{'A' * 9000}|CAG")
    assert len(hit_nucleotides(hit)) == 24
    assert ">8990 nt<" in draw_hit(hit).svg


def test_learned_costs_show_as_a_consensus():
    (motif,) = parse_motifs(
        "motif m\nhelix h 2\nat 1 GC=0 else=6\nstring s NNN\nat 1 U=0 else=5\n"
        "at 2 A=0 G=1 else=7\nclose h"
    )
    assert "".join(nucleotide.letter for nucleotide in motif_nucleotides(motif)) == "GNURNNC"


def test_a_file_of_motifs_names_every_element():
    (odd,) = parse_motifs("motif odd\ndescription <b> & </svg>\nstring only A")
    drawing = ElementTree.fromstring(draw_motifs([HAIRPIN, KNOT, odd]))
    texts = {text.text for text in drawing.iter(f"{SVG}text")}
    assert texts >= {"hairpin", "stem 3..4", "loop", "tail 0..3", "two", "<b> & </svg>", "only"}


def test_energy_is_that_of_the_reported_fold():
    vienna = pytest.importorskip("RNA")
    ((hairpin, knot),) = with_energies([[plain(), knotted()]])
    assert hairpin.energy == pytest.approx(vienna.energy_of_struct("GGCGAAAGCC", "(((....)))"))
    assert knot.energy == pytest.approx(vienna.energy_of_struct(knot.sequence, "(((....)))......."))


def test_pairs_without_an_energy_are_opened():
    assert scorable("GGGCAAGCAC", "((((..))))") == "(.(....).)"


def test_energy_without_vienna_fails_before_the_scan(no_vienna):
    with pytest.raises(RnamotifError, match=r"needs ViennaRNA.*\.\[vienna\]"):
        with_energies(iter([]))


def test_layers_and_sites_are_drawn_as_arcs(no_vienna):
    lines = "triplex t 2;spacer a 3;strand t;spacer b 3;strand t;site a:1 b:-1 GC=0"
    [hit] = search(lines.replace(";", "\n"), "UC GAA CU AAC AG".replace(" ", ""), strand="plus")
    assert hit.structure == "**...**...**"
    ties = {(i, j) for i, j, _ in tied_pairs(hit_nucleotides(hit))}
    assert ties == {(0, 6), (6, 10), (1, 5), (5, 11), (2, 9)}
    drawing = ElementTree.fromstring(draw_hit(hit).svg)
    assert sum("C" in path.get("d") for path in drawing.iter(f"{SVG}path")) == len(ties)
