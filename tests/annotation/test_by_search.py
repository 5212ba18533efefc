"""What `search` shares with `annotate`: its descriptors, and the isotypes of the anticodon CAU."""

import pytest

import rnamotif
from rnamotif.descriptors.bundled import bundled_sets
from tests.annotation.test_annotate import CAU_TRNAS
from tests.learn.building.test_library import e_coli


@pytest.mark.parametrize("name", CAU_TRNAS)
def test_a_search_tells_the_trnas_with_the_anticodon_cau_apart(name):
    start, end, _ = CAU_TRNAS[name]
    [hit] = rnamotif.search("rfam:tRNA", e_coli()[start - 21 : end + 20], compete=True, threads=1)
    product = "tRNA-Ile" if name == "Ile2" else "tRNA-Met"
    assert (hit.motif, hit.isotype) == ("tRNA", name)
    assert hit.to_seqfeature().qualifiers["product"] == [product]


@pytest.mark.parametrize("name", bundled_sets())
def test_each_descriptor_loads_by_name_without_a_warning(name):
    notes = []
    assert rnamotif.load_motifs(name, notify=notes.append) and not notes
