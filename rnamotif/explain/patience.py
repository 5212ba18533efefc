"""A scanner that can be told to give up."""

import threading
from collections.abc import Iterable
from functools import cached_property
from time import process_time
from typing import Any, cast

from rnamotif.hit import Hit
from rnamotif.io.block import Block
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.workspace import Workspace

_POLL_SECONDS = 0.05


class ImpatientScanner(Scanner):
    """It takes one scan at a time."""

    @cached_property
    def _flags(self) -> list[Any]:
        """The flag that stops the current scan, once that has told a workspace of it."""
        return []

    def hits_within(self, blocks: Iterable[Block], seconds: float) -> list[Hit] | None:
        """None if they take more CPU time than that, which a busy machine does not change."""
        deadline, is_over, is_late = process_time() + seconds, threading.Event(), threading.Event()

        def watch() -> None:
            while not is_over.wait(_POLL_SECONDS):
                if process_time() > deadline and self._flags:
                    is_late.set()
                    self._flags[0][0] = True

        self._flags.clear()
        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            hits = list(self.hits(blocks))
        finally:
            is_over.set()
            watcher.join()
        return None if is_late.is_set() else hits

    def borrow_workspace(self) -> Workspace:
        workspace: Any = super().borrow_workspace()
        is_tapped = isinstance(workspace, _Tapped)
        return cast(Workspace, workspace if is_tapped else _Tapped(workspace, self._flags))


class _Tapped:
    """A workspace that passes on the flag that it listens to."""

    def __init__(self, workspace: Workspace, flags: list[Any]) -> None:
        self._workspace, self._flags = workspace, flags

    def __getattr__(self, name: str) -> Any:
        return getattr(self._workspace, name)

    def listen_to(self, cancelled: Any) -> None:
        self._flags[:] = [cancelled]
        self._workspace.listen_to(cancelled)
