"""The cache keeps to its size, and drops nothing but its own entries."""

import os

import pytest

from rnamotif.errors import RnamotifError
from rnamotif.runtime.jit import cache, cache_limit, keys

ENTRY = bytes(30_000)
NAMES = [keys.entry_name("plan", bytes([n]), "rnamotif.motif.alphabet") for n in range(4)]


@pytest.fixture
def folder(monkeypatch, tmp_path):
    """Nearly full, with three entries of earlier runs. The first is the oldest."""
    monkeypatch.setenv("RNAMOTIF_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("RNAMOTIF_CACHE_SIZE", "100K")
    for age, name in enumerate(NAMES[:3]):
        cache.write(name, ENTRY)
        os.utime(tmp_path / name, (age, age))
    monkeypatch.setattr(cache, "_in_use", set())
    return tmp_path


def test_the_least_recently_used_entry_goes(folder):
    assert cache.read(NAMES[0]) == ENTRY
    cache._in_use.clear()
    cache.write(NAMES[3], ENTRY)
    assert [(folder / name).exists() for name in NAMES] == [True, False, True, True]


def test_what_this_run_uses_stays_even_above_the_limit(folder, monkeypatch):
    monkeypatch.setenv("RNAMOTIF_CACHE_SIZE", "0")
    cache.read(NAMES[1])
    cache.write(NAMES[3], ENTRY)
    assert {path.name for path in folder.iterdir()} == {NAMES[1], NAMES[3]}


def test_other_files_are_neither_counted_nor_dropped(folder):
    others = ["genome.fa", "my.rnamotif", f"plan-{'0' * 32}", f"{NAMES[0]}.bak"]
    abandoned = f".{NAMES[0]}.{'0' * 16}"
    for name in *others, abandoned:
        (folder / name).write_bytes(ENTRY * 10)
        os.utime(folder / name, (0, 0))
    (link := folder / f"link-{'0' * 32}.rnamotif").symlink_to("genome.fa")
    cache.write(NAMES[3], ENTRY)
    assert {path.name for path in folder.iterdir()} == {*others, link.name, *NAMES[1:]}


@pytest.mark.parametrize(
    ("given", "size"),
    [("", 2 << 30), ("1000", 1000), ("500M", 500 << 20), ("1.5 GiB", 3 << 29), ("2gb", 2 << 30)],
)
def test_sizes(monkeypatch, given, size):
    monkeypatch.setenv("RNAMOTIF_CACHE_SIZE", given)
    assert cache_limit.size_limit() == size


@pytest.mark.parametrize("given", ["lots", "-1", "2X"])
def test_a_wrong_size_is_named(monkeypatch, given):
    monkeypatch.setenv("RNAMOTIF_CACHE_SIZE", given)
    with pytest.raises(RnamotifError, match=f"RNAMOTIF_CACHE_SIZE is '{given}', but must be"):
        cache.read(NAMES[0])
