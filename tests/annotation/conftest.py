import pytest

import rnamotif
from rnamotif.annotation import families

FAMILIES = (
    "rfam:tRNA,RF01852,5S_rRNA,RF00002,RF00177,RF02541,RF01959,RF01960,tmRNA,RF00010,RF00013,TPP,"
    "RF00017,U6,RF00019,mir-548,RF00029"
)


@pytest.fixture(scope="session")
def few_families():
    return rnamotif.load_motifs(FAMILIES)


@pytest.fixture
def small_library(monkeypatch, few_families):
    """Preparing each domain's share of the whole library would take most of these tests' time."""
    monkeypatch.setattr(families, "_library", lambda: few_families)
