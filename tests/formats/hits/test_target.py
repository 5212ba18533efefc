import bz2
import gzip
import lzma
import os
import random
import signal
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rnamotif.errors import OutputError
from rnamotif.formats.hits.target import open_output

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

needs_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@pytest.fixture(params=["nameless", "unlinkable", "named"])
def folder(request, tmp_path, monkeypatch):
    """An empty folder, with each of the ways in which a draft is kept."""

    def refuse(*_, **__):
        raise PermissionError

    if request.param == "named":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    elif request.param == "unlinkable":
        monkeypatch.setattr(os, "link", refuse)
    return tmp_path


def write(path, *pieces):
    with open_output(path) as sink:
        for piece in pieces:
            sink.write(piece)
            sink.flush()


def child(path, then="pass", **streams):
    script = (
        "import os, resource\nfrom rnamotif.formats.hits.target import open_output\n"
        f"with open_output({path!r}) as sink:\n  sink.write(b'hits')\n  {then}"
    )
    return subprocess.run([sys.executable, "-c", script], stderr=subprocess.PIPE, **streams)


def test_a_file_appears_only_when_complete(folder):
    with open_output(folder / "out") as sink:
        sink.write(b"hits")
        sink.flush()
        assert not (folder / "out").exists()
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [("out", b"hits")]


@pytest.mark.parametrize("fault", [KeyboardInterrupt, FileNotFoundError])
def test_a_fault_passes_through_and_keeps_the_old_file(folder, fault):
    write(folder / "out", b"old")
    with pytest.raises(fault), open_output(folder / "out") as sink:
        sink.write(b"new")
        raise fault
    assert [path.read_bytes() for path in folder.iterdir()] == [b"old"]


def test_a_killed_process_leaves_nothing(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_RDWR))
    except (AttributeError, OSError):
        pytest.skip("needs a file system with nameless files")
    assert child(str(tmp_path / "out"), "os.kill(os.getpid(), 9)").returncode == -signal.SIGKILL
    assert not list(tmp_path.iterdir())


def test_a_file_that_cannot_grow_is_an_error_and_is_not_kept(tmp_path):
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)); sink.write(bytes(200))"
    assert b"OutputError: cannot write" in child(str(tmp_path / "out"), limit).stderr
    assert not list(tmp_path.iterdir())


def test_permissions(folder):
    before = os.umask(0o027)
    try:
        write(path := folder / "out", b"new")
    finally:
        os.umask(before)
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    path.chmod(0o604)
    write(path, b"again")
    assert stat.S_IMODE(path.stat().st_mode) == 0o604


def test_a_link_is_followed(folder):
    (folder / "link").symlink_to("real")
    for content in b"dangling", b"existing":
        write(folder / "link", content)
        assert (folder / "link").is_symlink()
        assert (folder / "real").read_bytes() == content


@pytest.mark.parametrize(
    ("extension", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma), ("ZST", zstd)]
)
def test_compressed_bytes_depend_only_on_content(tmp_path, extension, module):
    data = bytes(random.Random(1).choices(b"ACGT", k=300_000))
    write(first := tmp_path / f"a.{extension}", data)
    write(second := tmp_path / f"b.{extension}", data[:7], b"", data[7:270_000], data[270_000:])
    assert first.read_bytes() == second.read_bytes()
    assert module.decompress(first.read_bytes()) == data


def test_gzip_has_no_time_stamp(tmp_path):
    write(tmp_path / "a.gz")
    assert (tmp_path / "a.gz").read_bytes()[4:8] == bytes(4)


def test_a_fifo_is_written_in_place(tmp_path):
    os.mkfifo(path := tmp_path / "fifo")
    with ThreadPoolExecutor() as pool:
        received = pool.submit(path.read_bytes)
        write(path, b"hits")
        assert received.result() == b"hits"
    assert path.is_fifo()


def test_a_non_blocking_pipe_gets_everything():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with ThreadPoolExecutor() as pool, os.fdopen(reader, "rb") as source:
        received = pool.submit(source.read)
        write(f"/dev/fd/{writer}", bytes(1 << 21))
        os.close(writer)
        assert len(received.result()) == 1 << 21


def test_a_closed_pipe_is_not_an_output_error():
    reader, writer = os.pipe()
    with pytest.raises(BrokenPipeError), open_output(f"/dev/fd/{writer}") as sink:
        os.close(reader)
        sink.write(b"hits")
    os.close(writer)


@pytest.mark.parametrize("name", [None, "-", "/dev/stdout"])
def test_standard_output_is_appended_to_and_not_replaced(tmp_path, name):
    (log := tmp_path / "log").write_bytes(b"earlier ")
    with log.open("ab") as stdout:
        assert child(name, stdout=stdout).returncode == 0
    assert log.read_bytes() == b"earlier hits"


@needs_full
def test_a_full_disk():
    with pytest.raises(OutputError, match="cannot write /dev/full: No space left"):
        write("/dev/full", b"hits")
    with Path("/dev/full").open("wb") as full:
        done = child(None, stdout=full)
    assert done.returncode == 1
    assert done.stderr.endswith(b"cannot write standard output: No space left on device\n")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing/out", "its folder does not exist"),
        (".", "Is a directory"),
        ("new/", "Is a directory"),
        ("loop", "Too many levels"),
        ("x" * 300, "too long"),
    ],
)
def test_a_bad_path_is_refused_before_any_work(tmp_path, name, cause):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(OutputError, match=cause), open_output(f"{tmp_path}/{name}"):
        pytest.fail("opened")
