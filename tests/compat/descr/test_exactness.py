import pytest

from rnamotif.compat.descr import splitting
from tests.compat.descr.brute_force import placements
from tests.compat.descr.generate import random_case
from tests.compat.descr.running import printed, rows


@pytest.mark.parametrize("first", range(0, 120, 60))
def test_every_placement_is_reported_once(first):
    with_hits = 0
    for random_seed in range(first, first + 60):
        case = random_case(random_seed, size=45)
        found = [
            (name, int(strand), int(position), *(word.strip(".") for word in words))
            for name, _, strand, position, _, *words in rows(case.text, case.fasta, case.flags)
        ]
        assert sorted(found) == sorted(placements(case)), f"random seed {random_seed}\n{case.text}"
        with_hits += bool(found)
    assert with_hits > 25


def test_threads_chunks_variants_and_the_filter_change_nothing(monkeypatch):
    cuts = []
    monkeypatch.setattr(splitting, "MAX_VARIANTS", 8)
    monkeypatch.setattr(splitting, "TRIAL_SECONDS", 0)
    monkeypatch.setattr(splitting.Variant, "is_slow", property(lambda it: cuts and cuts.pop()))
    for random_seed in range(15):
        case = random_case(random_seed, tame=True)
        given = case.text, case.fasta, case.flags
        expected = printed(*given)
        assert printed(*given, filtered=False) == expected, f"random seed {random_seed}"
        cuts += [True] * 30
        assert printed(*given, threads=3, chunk_size=17) == expected, f"random seed {random_seed}"
        assert len(cuts) < 30
        cuts.clear()
