"""Runs jobs on threads, and hands their outputs over in the order of the jobs.

A thread that needs a job takes it from the iterator itself, so reading and decompression overlap
the search without a thread of their own. Few jobs, and few outputs of each, wait at any time.
"""

import atexit
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeVar

Job = TypeVar("Job")
Output = TypeVar("Output")

WAITING_OUTPUTS = 2
PATIENCE = 0.2
"""Seconds to wait for a thread to end. One that waits for input may never do so."""

_unfinished: set[Callable[[], None]] = set()
"""For each pipeline that is running, what ends it."""


class _Slot(Generic[Output]):
    def __init__(self) -> None:
        self.outputs: deque[Output] = deque()
        self.error: BaseException | None = None
        self.is_done = False


class _Pipeline(Generic[Job, Output]):
    def __init__(self, jobs: Iterator[Job], work: Callable[[Job], Iterable[Output]], room: int):
        self._jobs, self._work, self._room = jobs, work, room
        self._slots: deque[_Slot[Output]] = deque()
        self._taking = threading.Lock()
        self._changed = threading.Condition()
        self._is_exhausted = self._is_stopped = False

    def outputs(self) -> Iterator[Output]:
        slots = self._slots
        while True:
            with self._changed:
                while not (slots and (slots[0].outputs or slots[0].is_done)):
                    if not slots and self._is_exhausted:
                        return
                    self._changed.wait()
                outputs, slots[0].outputs = slots[0].outputs, deque()
                error = slots.popleft().error if slots[0].is_done else None
                self._changed.notify_all()
            while outputs:
                yield outputs.popleft()
            if error:
                raise error

    def serve(self) -> None:
        while not self._is_exhausted:
            slot: _Slot[Output] = _Slot()
            try:
                job = self._take(slot)
                for output in () if job is None else self._work(job):
                    if not self._put(slot, output):
                        return
            except BaseException as error:
                slot.error, self._is_exhausted = error, True
            with self._changed:
                slot.is_done = True
                self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            self._is_exhausted = self._is_stopped = True
            self._changed.notify_all()

    def _take(self, slot: _Slot[Output]) -> Job | None:
        with self._taking:
            with self._changed:
                self._changed.wait_for(lambda: len(self._slots) < self._room or self._is_stopped)
                if self._is_exhausted:
                    return None
                self._slots.append(slot)
            job = next(self._jobs, None)
            self._is_exhausted |= job is None
            return job

    def _put(self, slot: _Slot[Output], output: Output) -> bool:
        with self._changed:
            self._changed.wait_for(lambda: len(slot.outputs) < WAITING_OUTPUTS or self._is_stopped)
            slot.outputs.append(output)
            self._changed.notify_all()
            return not self._is_stopped


def in_order(
    jobs: Iterator[Job],
    work: Callable[[Job], Iterable[Output]],
    threads: int,
    cancel: Callable[[], None],
) -> Iterator[Output]:
    """`cancel` is called if the outputs are left unfinished, and should make all work return."""
    # The main thread stays out of kernels, where it could not hear Ctrl-C.
    if threads == 1 and threading.current_thread() is not threading.main_thread():
        for job in jobs:
            yield from work(job)
        return
    pipeline = _Pipeline(jobs, work, room=2 * threads + 1)
    workers = [threading.Thread(target=pipeline.serve, daemon=True) for _ in range(threads)]

    def halt() -> None:
        pipeline.stop()
        deadline = time.monotonic() + PATIENCE
        for worker in filter(threading.Thread.is_alive, workers):
            worker.join(deadline - time.monotonic())

    def abandon() -> None:
        cancel()
        halt()

    # If whoever takes the outputs fails, the traceback keeps this generator open to the very end.
    _unfinished.add(abandon)
    try:
        for worker in workers:
            worker.start()
        yield from pipeline.outputs()
    except BaseException:
        cancel()
        raise
    finally:
        if abandon in _unfinished:
            _unfinished.discard(abandon)
            halt()


@atexit.register
def _abandon_all() -> None:
    """Gets the threads out of their kernels before the interpreter is taken apart."""
    while _unfinished:
        _unfinished.pop()()
