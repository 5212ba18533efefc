"""Kernels compile once, and nothing that happens to the cache changes a result."""

import os
import platform
import subprocess
import sys

import pytest

from rnamotif.runtime.jit import cache, loader
from tests.conftest import COMMAND, ROOT

SEARCH = ["search", ROOT / "benchmarks/motifs/bulged.des", ROOT / "data/yeast_chr4_1m.fa.gz"]
NOTE = "compiling for this processor"


def test_parallel_first_runs_on_a_lesser_cpu_then_a_damaged_file(cli, tmp_path):
    expected = cli(*SEARCH).stdout
    env = {"RNAMOTIF_CACHE_DIR": str(tmp_path), "RNAMOTIF_DISABLE_CPU_FEATURES": "avx512"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    runs = [subprocess.Popen([*COMMAND, *SEARCH], env=os.environ | env, **pipes) for _ in range(2)]
    for printed, notes in [run.communicate() for run in runs]:
        assert printed == expected and notes.count(NOTE) == 1
    libraries = sorted(path.name.split("-")[0] for path in tmp_path.iterdir())
    assert libraries == ["filter", "plan", "reader", "solver"]
    assert cli("search", "ire", SEARCH[-1], env=env).stderr == ""

    (damaged,) = tmp_path.glob("filter-*")
    damaged.write_bytes(damaged.read_bytes()[:-100] + bytes(100))
    done = cli(*SEARCH, env=env)
    assert done.stdout == expected and NOTE in done.stderr
    assert cli(*SEARCH, env=env).stderr == ""


def test_no_writable_folder_no_byte_shuffle_and_a_numba_config(tmp_path):
    (tmp_path / "file").touch()
    program = (
        "from rnamotif.formats.sequences.reader import Reader\n"
        "print(*next(Reader(1000).text('ACGT' * 100)).codes[1:6])"
    )
    env = {
        "RNAMOTIF_CACHE_DIR": str(tmp_path / "file/cache"),
        "RNAMOTIF_DISABLE_CPU_FEATURES": "sse",
    }
    (tmp_path / ".numba_config.yaml").write_text("disable_jit: 1\n")
    call = [sys.executable, "-c", program]
    done = subprocess.run(call, env=os.environ | env, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "1 2 4 8 1\n" and "could not be saved" in done.stderr


def test_the_name_changes_with_the_cpu(monkeypatch, tmp_path):
    from rnamotif.runtime.jit import cpu

    monkeypatch.setattr(cpu, "CPUINFO", tmp_path / "absent")
    names = set()
    for features in "+avx2", "-avx2":
        monkeypatch.setattr(cpu, "host", lambda features=features: cpu.Cpu("x", "y", features))
        names.add(loader.cache_name("filter"))
    assert len(names) == 2


def test_a_file_under_another_name_is_not_trusted(monkeypatch, tmp_path):
    monkeypatch.setenv("RNAMOTIF_CACHE_DIR", str(tmp_path))
    assert cache.write("one.o", b"code") and cache.read("one.o") == b"code"
    (tmp_path / "one.o").rename(tmp_path / "other.o")
    assert cache.read("other.o") is None


@pytest.mark.skipif(platform.machine() != "x86_64", reason="looks for x86 instructions")
def test_the_filter_is_vector_code():
    compiler = ["-m", "rnamotif.runtime.jit.compiler", loader.LIBRARIES["filter"], "--assembly"]
    assembly = subprocess.check_output([sys.executable, *compiler], text=True)
    assert all(assembly.count(name) > 10 for name in ("pshufb", "paddusb", "pminub"))


def test_after_prepare_a_search_compiles_and_prepares_nothing(cli, tmp_path):
    for name in map(loader.cache_name, loader.LIBRARIES.keys() - {"reads"}):
        (tmp_path / name).write_bytes(cache._checksum(name, code := cache.read(name)) + code)
    settings = {"RNAMOTIF_CACHE_DIR": str(tmp_path)}
    prepared = cli("prepare", "rfam:rRNA", "--organism", "plastid", env=settings)
    assert prepared.returncode == 0 and "compiling" in prepared.stderr
    before = sorted(tmp_path.iterdir())
    done = cli("grep", "rfam:rRNA", "-", "-c", input=">a\nACGT\n", env=settings)
    assert done.stdout == "0\n" and "later runs" not in done.stderr
    assert sorted(tmp_path.iterdir()) == before


def test_prepare_fails_without_a_cache(cli, tmp_path):
    (tmp_path / "file").touch()
    done = cli("prepare", env={"RNAMOTIF_CACHE_DIR": str(tmp_path / "file" / "cache")})
    assert done.returncode == 1 and "the cache cannot be written" in done.stderr
