"""Only code that nobody else could have written is loaded."""

import os

import pytest

from rnamotif.runtime.jit import cache


@pytest.fixture(params=["RNAMOTIF_CACHE_DIR", "XDG_CACHE_HOME"])
def folder(request, monkeypatch, tmp_path):
    """The cache's folder, with one file in it."""
    monkeypatch.delenv("RNAMOTIF_CACHE_DIR", raising=False)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setenv(request.param, str(tmp_path / "cache"))
    before = os.umask(0)
    assert cache.write("a.o", b"code")
    os.umask(before)
    assert cache.read("a.o") == b"code"
    return next(tmp_path.rglob("a.o")).parent


@pytest.mark.parametrize("mode", [0o775, 0o757])
@pytest.mark.parametrize("name", ["a.o", "."])
def test_what_others_can_write_is_not_loaded_and_is_replaced(folder, name, mode):
    (folder / name).chmod(mode)
    assert cache.read("a.o") is None
    assert cache.write("a.o", b"own") and cache.read("a.o") == b"own"


@pytest.mark.parametrize("name", ["a.o", "."])
def test_what_another_user_owns_is_not_loaded(folder, name, monkeypatch):
    if os.geteuid():
        monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    else:
        os.chown(folder / name, 4321, -1)
    assert cache.read("a.o") is None


def test_links_and_pipes_are_not_loaded(folder):
    (folder / "a.o").rename(folder / "elsewhere")
    (folder / "a.o").symlink_to("elsewhere")
    os.mkfifo(folder / "b.o")
    assert cache.read("a.o") is cache.read("b.o") is None


def test_a_relative_xdg_path_is_ignored_and_a_setgid_temporary_folder_serves(monkeypatch, tmp_path):
    monkeypatch.delenv("RNAMOTIF_CACHE_DIR", raising=False)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "scratch").mkdir()
    (tmp_path / "scratch").chmod(0o2777)
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    for home, place in ("home", "home/.cache/rnamotif"), ("file", "scratch/rnamotif-*"):
        monkeypatch.setenv("HOME", str(tmp_path / home))
        assert cache.write("a.o", b"code") and cache.read("a.o") == b"code"
        assert list(tmp_path.glob(f"{place}/a.o"))
    assert not (tmp_path / "relative").exists()
