"""The bundled motifs that follow the paper's experiment, on real sequence."""

from collections import Counter

import pytest

from rnamotif import search
from rnamotif.loading import load_motif
from rnamotif.motif.model import Helix, String
from tests.conftest import ROOT

GENOME = ROOT / "data/ecoli_k12.fa.gz"


@pytest.mark.parametrize(
    ("name", "shape"), [("ire", (8, 2, 2)), ("trna-tight", (16, 3, 4)), ("trna-loose", (16, 3, 4))]
)
def test_boundaries_strings_and_helices_are_as_many_as_in_the_paper(name, shape):
    motif = load_motif(name)
    kinds = Counter(map(type, motif.parts))
    assert (len(motif.parts) + 1, kinds[String], kinds[Helix]) == shape


@pytest.mark.parametrize(
    ("name", "found", "others"), [("trna-tight", 85, 0), ("trna-loose", 86, 1)]
)
def test_the_genes_of_e_coli(name, found, others):
    rows = map(str.split, (ROOT / "data/ecoli_k12.trna.bed").read_text().splitlines())
    genes = [((int(row[1]) + int(row[2])) // 2, row[5]) for row in rows]
    covered = [
        {
            middle
            for middle, strand in genes
            if hit.start < middle < hit.end and strand == hit.strand
        }
        for hit in search(name, GENOME, report="best")
    ]
    assert (len(set().union(*covered)), covered.count(set())) == (found, others)


def test_the_loose_trna_has_every_occurrence_of_the_tight_one():
    loose = {(hit.start, hit.end): hit.cost for hit in search("trna-loose", GENOME)}
    tight = list(search("trna-tight", GENOME))
    assert 0 < len(tight) < len(loose)
    assert all(loose[hit.start, hit.end] <= hit.cost for hit in tight)
