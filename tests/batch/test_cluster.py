"""On a real scheduler and workers, all on loopback."""

import json
import logging
import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from rnamotif.batch.cluster import Cluster
from rnamotif.errors import RnamotifError
from tests.batch.batches import contents, results_in, start_batch, summary, wait_until
from tests.conftest import ROOT

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
FATAL_GENOME = """
import os, pathlib, time
from rnamotif.batch.search import Searcher

search, begun = Searcher.__call__, pathlib.Path("b has begun")

def searching(self, genome):
    if genome.endswith("b.fa") and not begun.exists():
        begun.touch()
        time.sleep(120)
    while genome.endswith("a.fa"):
        os._exit(1) if begun.exists() else time.sleep(0.01)
    return search(self, genome)

def dask_setup(worker):
    Searcher.__call__ = searching
"""
"""For workers to load: genome a always kills its worker, the first time while b is running."""


@pytest.fixture
def distributed():
    return pytest.importorskip("distributed", reason="needs the cluster extra")


@pytest.fixture
def cluster(distributed, tmp_path, monkeypatch, request):
    for name, value in getattr(request, "param", {}).items():
        monkeypatch.setenv(name, value)
    processes = []

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return processes[-1]

    def start_worker(*more):
        return dask("worker", address, "--nthreads=1", "--no-nanny", "--local-directory=.", *more)

    try:
        announcement = tmp_path / "scheduler.json"
        scheduler = dask("scheduler", "--port=0", f"--scheduler-file={announcement}")
        wait_until(lambda: announcement.exists() and announcement.read_text().endswith("}"))
        address = json.loads(announcement.read_text())["address"]
        yield SimpleNamespace(address=address, scheduler=scheduler, start_worker=start_worker)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_killed_worker_changes_nothing(distributed, cluster, many):
    workers = [cluster.start_worker() for _ in range(2)]
    with distributed.Client(cluster.address) as client:
        client.wait_for_workers(2, timeout=120)
    output = many / "cluster"
    with start_batch(many, output, "--scheduler", cluster.address) as process:
        wait_until(lambda: results_in(output) >= 10 or process.poll() is not None)
        workers[0].kill()
        assert results_in(output) < 200
        told = process.communicate(timeout=120)[1]
    assert told.startswith("rnamotif: 200 searched, 0 up to date, 0 failed")
    assert contents(output) == contents(many / "whole")


@pytest.mark.parametrize(
    "cluster", [{"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"}], indirect=True
)
def test_a_sound_genome_outlives_a_fatal_one_on_its_worker(cluster, project):
    (project / "fatal.py").write_text(FATAL_GENOME)
    worker = None
    with start_batch(project, "out", "--scheduler", cluster.address) as process:

        def has_ended():
            nonlocal worker
            if worker is None or worker.poll() is not None:
                worker = cluster.start_worker("--nthreads=3", "--preload=fatal.py")
            return process.poll() is not None

        wait_until(has_ended)
        assert "a.fa: every worker that took it died" in process.stderr.read()
    statuses = {name: row["status"] for name, row in summary(project / "out").items()}
    assert (process.returncode, statuses) == (1, {"a": "failed", "b": "done", "c": "done"})


def test_a_client_that_closes_between_genomes_is_one_message(cluster):
    runner = Cluster(cluster.address, pytest.fail)
    with runner._connect() as client:
        client.close()
        with pytest.raises(RnamotifError, match="lost the scheduler"), runner._explaining(client):
            client.submit(int)
    logging.disable(logging.NOTSET)


def test_a_lost_scheduler_is_one_message(cluster, project):
    with start_batch(project, "out", "--scheduler", cluster.address) as process:
        assert "waiting for workers" in process.stderr.readline()
        cluster.scheduler.kill()
        (told,) = process.communicate(timeout=120)[1].splitlines()
    assert process.returncode == 1
    assert "lost the scheduler" in told


def test_no_scheduler_there(distributed, batch):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{not_listening.getsockname()[1]}"
        patience = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"}
        told = batch("genomes", "--scheduler", address, status=1, env=patience)
    assert f"cannot reach a Dask scheduler at '{address}'" in told


def test_without_the_extra(batch, project):
    (project / "distributed.py").write_text("raise ImportError")
    path = {"PYTHONPATH": os.pathsep.join(map(str, (project, ROOT)))}
    told = batch("genomes", "--scheduler", "unused", status=1, env=path)
    assert 'pip install ".[cluster]"' in told
