import subprocess
import sys
from dataclasses import replace

import pytest

import rnamotif
from rnamotif.scan.exact.filter import plan_cache, planner

TRNA = rnamotif.load_motifs("trna")[0]


@pytest.fixture
def planned(monkeypatch, tmp_path):
    """The max-cost of each plan that has been made."""
    calls, make_plan = [], planner.make_plan
    monkeypatch.setenv("RNAMOTIF_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(planner, "make_plan", lambda *it: calls.append(it[1]) or make_plan(*it))
    return calls


def test_a_plan_is_made_once_for_each_content(planned):
    first = plan_cache.plan_for(TRNA, 130, True)
    assert plan_cache.plan_for(replace(TRNA, name="other"), 130, True) == first
    assert planned == [130]
    assert plan_cache.plan_for(TRNA, 120, True) != first
    assert plan_cache.plan_for(replace(TRNA, parts=TRNA.parts[:-1]), 130, True) != first


def test_a_damaged_plan_is_made_again(planned, tmp_path):
    first = plan_cache.plan_for(TRNA, 130, True)
    [path] = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[:-1])
    assert plan_cache.plan_for(TRNA, 130, True) == first and planned == [130, 130]


def test_nothing_is_stored_unasked(planned, tmp_path):
    plan_cache.plan_for(TRNA, 130, False)
    assert not list(tmp_path.iterdir())


def test_every_process_finds_the_same_name():
    program = (
        "import rnamotif; from rnamotif.scan.exact.filter.plan_cache import _name\n"
        "print(_name(rnamotif.load_motifs('trna')[0], 130), end='')"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == plan_cache._name(TRNA, 130)
