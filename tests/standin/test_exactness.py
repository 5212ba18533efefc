from itertools import cycle

import pytest

from rnamotif.standin import choice, lister
from tests.standin.brute_force import placements
from tests.standin.generate import random_case
from tests.standin.running import printed, rows


@pytest.mark.parametrize("first", range(0, 120, 60))
def test_every_placement_is_reported_once(first):
    with_hits = 0
    for seed in range(first, first + 60):
        case = random_case(seed, size=45)
        found = [
            (name, int(strand), int(position), *(word.strip(".") for word in words))
            for name, _, strand, position, _, *words in rows(case.text, case.fasta, case.flags)
        ]
        assert sorted(found) == sorted(placements(case)), f"seed {seed}\n{case.text}"
        with_hits += bool(found)
    assert with_hits > 25


def test_the_lister_the_solver_threads_and_chunks_change_nothing(monkeypatch):
    for seed in range(25):
        case = random_case(seed, tame=seed % 2 == 0)
        given = case.text, case.fasta, case.flags
        expected = printed(*given, filtered=False)
        for sizes in [0], [1000], [0, 5, 0, 0, 40]:
            turns = cycle(sizes)
            monkeypatch.setattr(choice.Choice, "for_solver", lambda *_, it=turns: next(it))
            assert printed(*given) == expected, f"seed {seed}"
        assert printed(*given, threads=3, chunk_size=17) == expected, f"seed {seed}"


def test_a_lister_that_runs_out_of_room_and_nodes_loses_nothing(monkeypatch):
    given = "descr h5(minlen=2, maxlen=4) ss h3 ss(maxlen=3)", "GCAUGGCCAUUAGCNGAUC" * 5
    expected = printed(*given, filtered=False)
    monkeypatch.setattr(choice.Choice, "for_solver", lambda *_: 0)
    monkeypatch.setattr(lister, "ROOM", 10)
    monkeypatch.setattr(lister, "NODES", 3)
    assert printed(*given) == expected
    assert expected.count(">") > 500


@pytest.mark.parametrize(
    ("placements", "solver_seconds", "solves"),
    [(0, 0, True), (0, 0.1, True), (0, 5, False), (2_000_000, 0, False)],
)
def test_the_solver_is_chosen_only_while_it_can_be_faster(placements, solver_seconds, solves):
    chosen = choice.Choice()
    assert not chosen.for_solver(10**7)
    chosen.took(False, 10**6, placements, 1)
    for seconds in [100, solver_seconds] if solver_seconds else []:
        chosen.took(True, 10**6, 0, seconds)
    assert bool(chosen.for_solver(10**7)) == solves
