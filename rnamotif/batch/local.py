"""Searches genomes on this machine's cores. Threads will do, as kernels run without the GIL."""

from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path

from rnamotif.batch.search import Outcome, Search, Searcher


def search_locally(
    search: Search, genomes: Sequence[str], drafts: Path
) -> Generator[tuple[str, Outcome], None, None]:
    """One genome a thread, or several threads a genome if there are too few genomes."""
    at_once = min(search.options.threads, len(genomes))
    options = replace(search.options, threads=search.options.threads // at_once)
    searcher = Searcher(replace(search, options=options), drafts)
    # Even one genome at a time: from the main thread, each scan would start a thread of its own.
    pool = ThreadPoolExecutor(at_once)
    try:
        futures = {pool.submit(searcher, genome): genome for genome in genomes}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
