"""Searches genomes on this machine's cores. Threads will do, as kernels run without the GIL."""

import threading
from collections import deque
from collections.abc import Generator, Sequence
from pathlib import Path

from rnamotif.batch.search import Job, Outcome

COLLECTING_SECONDS = 0.1
"""Outcomes are collected this often. Waking for each small genome would fight over the GIL."""


def search_locally(
    job: Job, genomes: Sequence[str], drafts: Path
) -> Generator[tuple[str, Outcome], None, None]:
    """One genome a thread, or several threads a genome if there are too few genomes."""
    at_once = min(job.threads, len(genomes))
    searcher = job.with_threads(job.threads // at_once).worker(drafts)
    waiting, stopped = iter(genomes), threading.Event()
    ended: deque[tuple[str, Outcome] | BaseException] = deque()

    def serve() -> None:
        try:
            while not stopped.is_set() and (genome := next(waiting, None)):
                ended.append((genome, searcher(genome)))
        except BaseException as error:
            ended.append(error)

    # Even one genome at a time: from the main thread, each scan would start a thread of its own.
    workers = [threading.Thread(target=serve) for _ in range(at_once)]
    try:
        for worker in workers:
            worker.start()
        while workers:
            workers[0].join(COLLECTING_SECONDS)
            workers = [worker for worker in workers if worker.is_alive()]
            while ended:
                if isinstance(news := ended.popleft(), BaseException):
                    raise news
                yield news
    finally:
        stopped.set()
