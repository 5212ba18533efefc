import sys
from xml.etree import ElementTree

import pytest

from rnamotif import search
from rnamotif.errors import RnamotifError
from rnamotif.formats.drawings import structure
from rnamotif.formats.drawings.nucleotides import hit_nucleotides, motif_nucleotides, tied_pairs
from rnamotif.formats.drawings.svg import MOST_LETTERS, draw_hit, draw_motif, draw_motifs
from rnamotif.formats.hits.energy import scorable, with_energies
from rnamotif.loading import parse_motifs
from tests.formats.hits.samples import HAIRPIN, KNOT, flawed, knotted, make_hit, plain

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def no_vienna(monkeypatch):
    monkeypatch.setitem(sys.modules, "RNA", None)


@pytest.mark.parametrize(("hit", "bonds", "curved"), [(flawed(), 4, 0), (knotted(), 6, 3)])
def test_a_hit_is_drawn_with_every_letter_and_pair(hit, bonds, curved):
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


def test_layers_and_sites_are_drawn_as_arcs():
    lines = "triplex t 2;spacer a 3;strand t;spacer b 3;strand t;site a:1 b:-1 GC=0"
    [hit] = search(lines.replace(";", "\n"), "UC GAA CU AAC AG".replace(" ", ""), strand="plus")
    assert hit.structure == "**...**...**"
    ties = {(i, j) for i, j, _ in tied_pairs(hit_nucleotides(hit))}
    assert ties == {(0, 6), (6, 10), (1, 5), (5, 11), (2, 9)}
    drawing = ElementTree.fromstring(draw_hit(hit).svg)
    assert sum("C" in path.get("d") for path in drawing.iter(f"{SVG}path")) == len(ties)


def classed(drawing):
    root = ElementTree.fromstring(drawing.svg)
    return {it.get("class"): it for it in root.iter() if it.get("class")}


def test_positions_and_pairs_take_classes(monkeypatch):
    [motif] = parse_motifs("helix h GC:GC\nspacer gap 2\nstring s UAC\nclose h")
    classes = {3: "conserved", (1, 5): 'covarying"', 99: "beyond", (0, 1): "no pair"}
    found = classed(draw_motif(motif, classes))
    assert set(found) == {"conserved", 'covarying"'}
    assert found["conserved"].findtext(f"{SVG}text") == "A"
    assert found['covarying"'].tag == f"{SVG}path"
    monkeypatch.setattr(structure, "coordinates", lambda *_: None)
    found = classed(draw_motif(motif, classes))
    assert {name: it.tag for name, it in found.items()} == {
        "conserved": f"{SVG}rect",
        'covarying"': f"{SVG}path",
    }


def test_a_long_motif_is_drawn_as_arcs():
    arms = [f"helix h{n} 8\nstring s{n} {'N' * 20}\nclose h{n}\n" for n in range(40)]
    knot = "helix a 5\nhelix k 5\nclose a\nclose k\n"
    [motif] = parse_motifs("".join(arms) + knot)
    assert len(motif_nucleotides(motif)) == 1460 > MOST_LETTERS
    drawing = ElementTree.fromstring(draw_motif(motif).svg)
    assert not list(drawing.iter(f"{SVG}circle")) and int(drawing.get("width")) < 1500
    arcs = {it.findtext(f"{SVG}title"): it.get("d") for it in drawing.iter(f"{SVG}path") if len(it)}
    assert len(arcs) == 42
    assert [name for name, outline in arcs.items() if " 0A" not in outline] == ["k"]
    assert "1,400" in drawing.itertext()


def test_the_arcs_of_a_hit_show_its_errors(monkeypatch):
    monkeypatch.setattr(structure, "coordinates", lambda *_: None)
    hit = flawed()
    assert draw_hit(hit).svg.count("v6") == len(hit.marks) - hit.marks.count(".") > 0
