"""A scan that gives up."""

import threading
from collections.abc import Iterable
from time import process_time

from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.stop import Stop

_POLL_SECONDS = 0.05


def hits_within(scanner: Scanner, blocks: Iterable[Block], seconds: float) -> list[Hit] | None:
    """None if they take more CPU time than that, which a busy machine does not change."""
    deadline, stop = process_time() + seconds, Stop()
    is_over, is_late = threading.Event(), threading.Event()

    def watch() -> None:
        while not is_over.wait(_POLL_SECONDS):
            if process_time() > deadline:
                is_late.set()
                stop.set()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        hits = list(scanner.hits(blocks, stop))
    finally:
        is_over.set()
        watcher.join()
    return None if is_late.is_set() else hits
