"""What a long search owes to whoever watches it: progress, and a prompt end."""

import os
import select
import signal
import stat
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic
from typing import Any, Protocol, TypeVar

from rnamotif.cli import leave
from rnamotif.cli.options import note
from rnamotif.errors import Notify
from rnamotif.formats.hits.target import Sink
from rnamotif.motif.model import Motif
from rnamotif.runtime.progress import tracked

QUIET_SECONDS = 0.5
"""A search that is over by then shows no bar, and never waits for rich to be imported."""
REDRAW_SECONDS = 0.2
MANY_MOTIFS = 100

T = TypeVar("T")


class Reading(Protocol):
    """What the progress bar needs of whatever reads the input."""

    notify: Notify
    letters_read: int

    @property
    def bytes_read(self) -> int: ...


def leave_when_unread() -> None:
    """End with the reader of standard output, such as `head`, even if no hit is to be written."""

    def watch(descriptor: int) -> None:
        poll = select.poll()
        poll.register(descriptor, 0)
        if poll.poll()[0][1] & select.POLLERR:
            leave(128 + signal.SIGPIPE)

    with suppress(OSError, AttributeError):
        if stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode):
            threading.Thread(target=watch, args=[sys.stdout.fileno()], daemon=True).start()


@contextmanager
def progress_bar(
    reader: Reading, paths: Sequence[str], sink: Sink, is_stdout: bool
) -> Iterator[Sink]:
    """Shows on standard error, if that is a terminal. Write through the sink that this gives."""
    if not (sys.stderr and sys.stderr.isatty()) or os.environ.get("TERM") == "dumb":
        yield sink
        return
    bar = _Bar(reader, paths, sink)
    notify, reader.notify = reader.notify, lambda message: bar.aside(notify, message)
    drawing = threading.Thread(target=bar.draw, daemon=True)
    drawing.start()
    try:
        yield bar if is_stdout else sink
    finally:
        bar.is_over.set()
        bar.aside(len, "")


class _Bar:
    """One line that is wiped before anything else is written, which may go to the same screen."""

    def __init__(self, reader: Reading, paths: Sequence[str], sink: Sink) -> None:
        self._reader, self._sink = reader, sink
        files = [Path(path) for path in paths if path != "-" and Path(path).is_file()]
        self._total = (
            sum(file.stat().st_size for file in files) if len(files) == len(paths) else None
        )
        self._screen, self._is_shown = threading.Lock(), False
        self.is_over, self._began = threading.Event(), monotonic()

    def write(self, data: bytes, /) -> None:
        self.aside(self._sink.write, data)

    def flush(self) -> None:
        self._sink.flush()

    def aside(self, action: Any, argument: Any) -> None:
        with self._screen:
            if self._is_shown:
                print("\r\x1b[K", end="", file=sys.stderr, flush=True)
                self._is_shown = False
            action(argument)

    def draw(self) -> None:
        if self.is_over.wait(QUIET_SECONDS):
            return
        from rich import progress
        from rich.console import Console

        console = Console(stderr=True)
        columns = progress.BarColumn(), "{task.description}", progress.TimeRemainingColumn()
        bar = progress.Progress("searching", *columns, console=console)
        task = bar.add_task("", total=self._total)
        while not self.is_over.wait(REDRAW_SECONDS):
            done = self._reader.letters_read / 1e6
            rate = f"{done:,.1f} Mnt at {done / (monotonic() - self._began):,.1f} Mnt/s"
            bar.update(task, completed=self._reader.bytes_read, description=rate)
            with console.capture() as line:
                console.print(bar.get_renderable(), width=console.width - 1)
            with self._screen:
                if not self.is_over.is_set():
                    text = line.get().partition("\n")[0]
                    print(f"\r{text}\x1b[K\r", end="", file=sys.stderr, flush=True)
                    self._is_shown = True


def prepare_plans(motifs: Sequence[Motif]) -> None:
    """Makes the plans of a library where the user can watch. A search finds them ready."""

    def track(plans: Iterable[T], count: int) -> Iterable[T]:
        note(f"preparing {count:,} motifs; later runs start at once")
        return tracked(plans, "Motifs", count)

    if len(banded := [motif for motif in motifs if motif.band]) >= MANY_MOTIFS:
        from rnamotif.scan.profile.library import can_be_cached, library_of

        if can_be_cached(banded):
            library_of(banded, track)
