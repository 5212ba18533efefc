"""A search that fails or is interrupted ends cleanly, though its threads are in kernels."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT

GENOME = ROOT / "data/ecoli_k12.fa.gz"
HAIRPIN = "descr h5(minlen=4,maxlen=8) ss(minlen=3,maxlen=8) h3\n"
LEFT_OPEN = """
import atexit, sys, threading
atexit.register(lambda: print(threading.active_count()))
import rnamotif, rnamotif.scan.pipeline
rnamotif.scan.pipeline.PATIENCE = 60
hits = rnamotif.search("trna", sys.argv[1], threads=4, chunk_size=10_000)
next(hits)
"""


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("motif", ["trna", "trna-loose"])
def test_a_full_disk(cli, motif):
    done = cli("search", motif, GENOME, "--threads", 4, "-o", "/dev/full")
    assert done.returncode == 1
    assert done.stderr == "Error: cannot write /dev/full: No space left on device\n"


@pytest.mark.parametrize("command", ["search", "-descr"])
def test_a_fault_in_the_score_section(cli, tmp_path, command):
    (tmp_path / "div.descr").write_text(HAIRPIN + "score { z=0; SCORE=1/z; }")
    done = cli(command, "div.descr", GENOME, cwd=tmp_path)
    assert done.returncode == 1 and "line 2: a whole number is divided by zero" in done.stderr


def test_a_program_that_leaves_a_search_unfinished_exits_with_no_thread_running():
    done = subprocess.run([sys.executable, "-c", LEFT_OPEN, GENOME], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"1\n", b"")


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_signals_are_heard_in_a_score_section(tmp_path, number, status):
    """There are thousands of hits, and each takes millions of turns."""
    slow = "for (i = 0; i < 9000000; i++) s = i * i;"
    (tmp_path / "slow.descr").write_text(f"{HAIRPIN}score {{ {slow} }}")
    announcing = (
        "from rnamotif.cli import main; from rnamotif.compat.descr import scorer\n"
        "real = scorer.entry_point\n"
        "scorer.entry_point = lambda *it: print(it[1], flush=True) or real(*it)\n"
        "main()"
    )
    call = [sys.executable, "-c", announcing, "search", "slow.descr", GENOME, "-o", "hits.tsv"]
    with subprocess.Popen(call, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        try:
            assert b"score_placements\n" in process.stdout
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.1)
            process.send_signal(number)
            assert process.wait(60) == status
        finally:
            process.kill()
    assert [path.name for path in tmp_path.iterdir()] == ["slow.descr"]
