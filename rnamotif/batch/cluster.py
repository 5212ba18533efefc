"""Searches genomes on the workers of a Dask scheduler, which share this machine's files."""

import logging
import pickle
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from rnamotif import __version__
from rnamotif.batch.search import Job, Outcome, Worker
from rnamotif.errors import Notify, RnamotifError

_FATAL = "every worker that took it died, also when it ran alone. Do they have enough memory?"
_SEARCH = "search.pickle"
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
        self, search: Job, genomes: Sequence[str], drafts: Path
    ) -> Generator[tuple[str, Outcome], None, None]:
        # Dask gives each of a worker's threads a genome.
        alone = search.with_threads(1)
        # A library's motifs are too large to go with every genome, so workers read them from here.
        (drafts / _SEARCH).write_bytes(pickled := pickle.dumps(alone))
        job = {"version": __version__, "drafts": drafts, "digest": sha256(pickled).hexdigest()}
        with self._connect() as client, self._explaining(client):
            if not client.nthreads():
                self._notify(f"waiting for workers to join {self._address}")
            suspects = set()
            for genome, outcome in self._searched(client, genomes, job):
                if outcome is None:
                    suspects.add(genome)
                else:
                    yield genome, outcome
            # Dask blames a worker's death on every genome that it held. Alone, only the cause
            # fails. The smallest go first, as they are the least likely to kill more workers.
            for genome in filter(suspects.__contains__, reversed(genomes)):
                [(_, outcome)] = self._searched(client, [genome], job)
                yield genome, outcome or f"{genome}: {_FATAL}"

    def _searched(
        self, client: Any, genomes: Sequence[str], job: dict[str, Any]
    ) -> Iterator[tuple[str, Outcome | None]]:
        """A genome has no outcome if Dask gave it up because its workers kept dying."""
        futures = {
            client.submit(search_on_worker, genome, **job, pure=False, priority=-rank): genome
            for rank, genome in enumerate(genomes)
        }
        for future in self._dask.as_completed(futures, loop=client.loop):
            try:
                outcome = future.result()
            except self._dask.KilledWorker:
                outcome = None
            yield futures.pop(future), outcome

    def _connect(self) -> Any:
        # Dask would log a traceback for each fault that is reported here in a line.
        logging.disable(logging.CRITICAL)
        try:
            return self._dask.Client(self._address, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            advice = "Start one with `dask scheduler`, and give the address that it prints"
            if self._address.startswith("tls://"):
                advice = "Check the certificates in Dask's settings, under distributed.comm.tls"
            raise RnamotifError(
                f"cannot reach a Dask scheduler at {self._address!r} ({error}). {advice}"
            ) from None

    @contextmanager
    def _explaining(self, client: Any) -> Iterator[None]:
        try:
            yield
        except RnamotifError:
            raise
        except Exception as error:
            # What a closed client raises depends on Dask's version, and may be a bare Exception.
            if isinstance(error, CancelledError | OSError) or client.status != "running":
                advice = "Run the batch again to go on from here"
                raise RnamotifError(f"lost the scheduler at {self._address}. {advice}") from None
            if not isinstance(error, ImportError | RuntimeError):
                raise
            advice = "Is rnamotif installed for the scheduler and every worker?"
            raise RnamotifError(f"the cluster cannot run the search ({error}). {advice}") from None


def search_on_worker(genome: str, version: str, drafts: Path, digest: str) -> Outcome:
    if version != __version__:
        raise RnamotifError(f"a worker has rnamotif {__version__}, and this is {version}")
    with _preparing:
        searcher = _searcher(drafts, digest)
    return searcher(genome)


@lru_cache(maxsize=2)
def _searcher(drafts: Path, digest: str) -> Worker:
    try:
        pickled = (drafts / _SEARCH).read_bytes()
    except OSError:
        pickled = b""
    # Unpickling runs code, and others may be able to write in the folder.
    if sha256(pickled).hexdigest() != digest:
        advice = "Workers need the same files at the same paths, on a shared file system"
        raise RnamotifError(f"a worker cannot see {drafts.parent}. {advice}")
    job: Job = pickle.loads(pickled)
    return job.worker(drafts)
