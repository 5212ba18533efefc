"""Progress bars on standard error, if that is a terminal. Several can show at once."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")

_lock = threading.Lock()


@cache
def _bars() -> Any:
    from rich.console import Console
    from rich.progress import Progress

    return Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)


@contextmanager
def bar(what: str, total: int) -> Iterator[Callable[[], None]]:
    """Gives what to call after each of the `total` steps."""
    if not (total and sys.stderr and sys.stderr.isatty()):
        yield lambda: None
        return
    with _lock:
        task = _bars().add_task(what, total=total)
        _bars().start()
    try:
        yield lambda: _bars().advance(task)
    finally:
        with _lock:
            _bars().remove_task(task)
            if not _bars().tasks:
                _bars().stop()


def tracked(items: Iterable[T], what: str, total: int) -> Iterator[T]:
    with bar(what, total) as advance:
        for item in items:
            yield item
            advance()
