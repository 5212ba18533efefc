from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from rnamotif.motif.nesting import crossings, levels


def test_priority_decides_which_helix_of_a_pseudoknot_nests():
    left, right, bridge, inner = (0, 4), (5, 7), (3, 6), (1, 2)
    assert crossings(bridge, [left, right, bridge, inner]) == 2
    assert levels({"l": left, "r": right, "b": bridge}) == {"l": 0, "r": 0, "b": 1}
    assert levels({"b": bridge, "l": left, "i": inner}) == {"b": 0, "l": 1, "i": 0}


@given(st.permutations(range(12)))
def test_no_level_has_a_crossing_and_none_is_skipped(places):
    helices = [tuple(sorted(places[at : at + 2])) for at in range(0, 12, 2)]
    level = levels({it: it for it in helices})

    def cross(one, other):
        return sum(one[0] < strand < one[1] for strand in other) == 1

    assert not any(cross(a, b) and level[a] == level[b] for a, b in combinations(helices, 2))
    for index, helix in enumerate(helices):
        below = {level[it] for it in helices[:index] if cross(it, helix)}
        assert below >= set(range(level[helix]))
