import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rnamotif.formats.drawings.coordinates import coordinates
from rnamotif.formats.drawings.dot_bracket import base_pairs
from rnamotif.formats.drawings.geometry import RADIUS, STEP
from rnamotif.formats.drawings.nucleotides import motif_nucleotides
from rnamotif.formats.drawings.svg import draw_motif
from rnamotif.loading import load_motif

CLOVERLEAF = "(((((((..((((........)))).(((((.......))))).....(((((.......))))))))))))...."
CROWDED = "((((" + ("(((" + "." * 22 + ")))") * 5 + "))))"
CURLED = "((....." * 30 + "))" * 30

structures = st.recursive(
    st.sampled_from([0, 1, 2, 4, 25]).map(".".__mul__),
    lambda inner: st.one_of(
        inner.map("({})".format),
        inner.map("(((({}))))".format),
        st.lists(inner, max_size=5).map("".join),
    ),
    max_leaves=40,
).filter(bool)


def nearest(points):
    return (abs(points[:, None] - points) + 99 * np.eye(len(points))).min()


def crosses_itself(points):
    starts, ways = points[:-1], np.diff(points)
    sides = [(ways[:, None].conj() * (it - starts[:, None])).imag for it in (starts, starts + ways)]
    straddles = sides[0] * sides[1] < -1e-6
    return (straddles & straddles.T).any()


@settings(max_examples=300)
@given(structures)
@example(CROWDED)
@example(CURLED)
@example(CURLED * 3)
@example("." * 200)
def test_letters_stay_apart_and_the_backbone_never_crosses(structure):
    chain = coordinates(len(structure), pairs := base_pairs(structure))
    letters = chain.letters
    assert len(letters) == len(structure)
    assert nearest(letters) >= 2 * RADIUS / STEP and not crosses_itself(chain.points)
    assert all(abs(letters[i] - letters[j]) == pytest.approx(1.5) for i, j in pairs)


def test_a_structure_with_room_is_hardly_stretched():
    chain = coordinates(len(CLOVERLEAF), base_pairs(CLOVERLEAF))
    steps = np.sort(abs(np.diff(chain.letters)))
    assert steps[:-1] == pytest.approx(1, abs=0.01) and steps[-1] < 1.5


@pytest.mark.parametrize("name", ["RNaseP_bact_a", "tmRNA", "IRES_HCV", "AsrC", "U1_yeast", "TPP"])
def test_a_family_has_all_its_letters_and_no_label_covers_one(name):
    motif = load_motif(f"rfam:{name}")
    svg = draw_motif(motif).svg
    circles = re.findall('cx="(.*?)" cy="(.*?)"', svg)
    centres = np.array([complex(float(x), float(y)) for x, y in circles])
    assert len(centres) == len(motif_nucleotides(motif)) and nearest(centres) >= 2 * RADIUS
    labels = re.findall(r'<text x="([^"]*)" y="([^"]*)"[^>]*>([^<]{2,})<', svg)
    assert "stem1" in {words for _, _, words in labels}
    for x, y, words in labels:
        apart = centres - complex(float(x), float(y) - 4)
        assert ((abs(apart.real) > 3 * len(words) + RADIUS) | (abs(apart.imag) > 14)).all()
