"""Searches genomes on the workers of a Dask scheduler, which share this machine's files."""

import logging
import pickle
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from rnamotif import __version__
from rnamotif.batch.search import Outcome, Search, Searcher
from rnamotif.errors import Notify, RnamotifError

_preparing = threading.Lock()


class Cluster:
    def __init__(self, address: str, notify: Notify) -> None:
        try:
            import distributed
        except ImportError:
            install = 'In rnamotif\'s source folder, run: pip install ".[cluster]"'
            raise RnamotifError(f"--scheduler needs Dask. {install}") from None
        self._dask, self._address, self._notify = distributed, address, notify

    def __call__(
        self, search: Search, genomes: Sequence[str], drafts: Path
    ) -> Generator[tuple[str, Outcome], None, None]:
        # Dask gives each of a worker's threads a genome.
        alone = replace(search, options=replace(search.options, threads=1))
        job = {"version": __version__, "job": pickle.dumps((alone, drafts))}
        with self._explaining(), self._connect() as client:
            if not client.nthreads():
                self._notify(f"waiting for workers to join {self._address}")
            futures = {
                client.submit(search_on_worker, genome, **job, pure=False, priority=-rank): genome
                for rank, genome in enumerate(genomes)
            }
            for future in self._dask.as_completed(futures, loop=client.loop):
                genome = futures.pop(future)
                yield genome, self._outcome(future, genome)

    def _connect(self) -> Any:
        # Dask would log a traceback for each fault that is reported here in a line.
        logging.disable(logging.CRITICAL)
        try:
            return self._dask.Client(self._address, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise RnamotifError(
                f"cannot reach a Dask scheduler at {self._address!r} ({error}). "
                "Start one with `dask scheduler`, and give the address that it prints"
            ) from None

    def _outcome(self, future: Any, genome: str) -> Outcome:
        try:
            outcome: Outcome = future.result()
        except self._dask.KilledWorker:
            return f"{genome}: every worker that took it died. Do they have enough memory?"
        return outcome

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (CancelledError, OSError, self._dask.client.ClosedClientError):
            advice = "Run the batch again to go on from here"
            raise RnamotifError(f"lost the scheduler at {self._address}. {advice}") from None
        except (ImportError, RuntimeError) as error:
            advice = "Is rnamotif installed for the scheduler and every worker?"
            raise RnamotifError(f"the cluster cannot run the search ({error}). {advice}") from None


def search_on_worker(genome: str, version: str, job: bytes) -> Outcome:
    if version != __version__:
        raise RnamotifError(f"a worker has rnamotif {__version__}, and this is {version}")
    with _preparing:
        searcher = _searcher(job)
    return searcher(genome)


@lru_cache(maxsize=2)
def _searcher(job: bytes) -> Searcher:
    search, drafts = pickle.loads(job)
    if not drafts.is_dir():
        advice = "Workers need the same files at the same paths, on a shared file system"
        raise RnamotifError(f"a worker cannot see {drafts.parent}. {advice}")
    return Searcher(search, drafts)
