"""Spreads work that is all Python over the cores.

The workers are fresh interpreters that read their tasks from a pipe. Unlike those of
`multiprocessing`, they neither fork a process with threads nor run the caller's script again, and
they end with their parent however it ends.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from io import BufferedReader
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeVar, cast

from rnamotif.errors import RnamotifError

Item = TypeVar("Item")
Result = TypeVar("Result")

WAITING = 16
"""Results for each process that may be ready before their turn."""


def start_python(module: str, *arguments: str, **pipes: int) -> "subprocess.Popen[bytes]":
    """It imports what this process would."""
    search_path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    command = [sys.executable, "-P", "-m", module, *arguments]
    # Each has a core's worth of work, so NumPy's own threads would only get in the way.
    settings = {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(command, env=os.environ | settings, **pipes)  # type: ignore[call-overload,no-any-return]


def map_in_processes(
    function: Callable[[Item], Result], items: Iterable[Item], count: int
) -> Iterator[Result]:
    """As `map`. The function, the items and the results must be fit to pickle."""
    if count == 1:
        yield from map(function, items)
        return
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    workers = [start_python(__name__, **pipes) for _ in range(count)]
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def ask(item: Item) -> Result:
        worker = idle.get()
        assert worker.stdin and worker.stdout
        try:
            pickle.dump((function, item), worker.stdin)
            worker.stdin.flush()
            result, error = pickle.load(worker.stdout)
        except (EOFError, OSError):
            raise RnamotifError("a worker process died; the machine may be out of memory") from None
        finally:
            idle.put(worker)
        if error:
            raise error
        return result  # type: ignore[no-any-return]

    threads, pending = ThreadPoolExecutor(count), deque[Future[Result]]()
    try:
        for item in items:
            pending.append(threads.submit(ask, item))
            if len(pending) > WAITING * count:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.communicate()


def _serve() -> None:
    # Ctrl-C reaches the whole group of processes, and is the parent's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # The work makes many objects and few cycles.
    gc.set_threshold(200_000)
    answer: tuple[Any, Exception | None]
    while cast(BufferedReader, sys.stdin.buffer).peek(1):
        function, item = pickle.load(sys.stdin.buffer)
        try:
            answer = function(item), None
        except Exception as error:
            answer = None, error
        sys.stdout.buffer.write(pickle.dumps(answer))
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
