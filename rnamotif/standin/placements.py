"""Every placement of a descriptor, in RNAMotif's order."""

import threading
from collections.abc import Iterable, Iterator
from dataclasses import replace
from time import perf_counter, thread_time
from typing import TYPE_CHECKING

from rnamotif.descriptors.descr.model import Descriptor
from rnamotif.jit.loader import load
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.pipeline import in_order
from rnamotif.scan.stats import Stats
from rnamotif.scan.stop import Stop
from rnamotif.scan.stretch_size import StretchSizer
from rnamotif.standin.choice import Choice
from rnamotif.standin.lister import Lister
from rnamotif.standin.records import Placements, Records
from rnamotif.standin.steps import Steps

if TYPE_CHECKING:
    from rnamotif.scan.query import Query
    from rnamotif.standin.solving import CheckingWorkspace


class PlacementFinder:
    """It can be used again, and by several threads at once. Without the filter it only solves."""

    def __init__(self, descriptor: Descriptor, options: ScanOptions) -> None:
        # The tracks hold both strands, and hits are selected only after they have been scored.
        self._options = options = replace(
            options, max_cost=None, strand="plus", report="all", top=None, decomposed=False
        )
        self._descriptor, self._steps, self._choice = descriptor, Steps(descriptor), Choice()
        self.span = min(descriptor.extent[1], descriptor.number("windowsize"))
        self.stats = Stats()
        self._sizer = StretchSizer(options, self.span)
        self._lock = threading.Lock()
        self._query: Query | None = None
        self._listers: list[Lister] = []
        self._workspaces: list[CheckingWorkspace] = []
        load("reader", "descr")

    def find(self, groups: Iterable[Records], stop: Stop) -> Iterator[Placements]:
        stretches = (
            (group, *stretch) for group in groups for stretch in self._sizer.stretches(1, group.end)
        )
        return in_order(
            stretches, lambda it: self._search(*it, stop), self._options.threads, stop.set
        )

    def _search(self, group: Records, first: int, end: int, stop: Stop) -> Iterator[Placements]:
        size, seconds = end - first, 0.0
        while first < end and not stop.is_set():
            began = perf_counter()
            first, found = self._advance(group, first, end, stop)
            seconds += perf_counter() - began
            if found:
                yield group, found
        self._sizer.took(size, seconds, 0)

    def _advance(self, group: Records, first: int, end: int, stop: Stop) -> tuple[int, bytearray]:
        stats = Stats()
        if size := self._choice.for_solver(group.end - first) if self._options.filtered else end:
            workspace, began = self._workspace(), thread_time()
            until, found = workspace.advance(group, first, min(first + size, end), stop.flag, stats)
            self._workspaces.append(workspace)
        else:
            lister, began = self._lister(), thread_time()
            until, found = lister.advance(group, first, end, stop.flag, stats)
            self._listers.append(lister)
            stats.solving = thread_time() - began
        self._choice.took(size > 0, until - first, stats.found, thread_time() - began)
        with self._lock:
            self.stats.add(stats)
        return until, found

    def _lister(self) -> Lister:
        with self._lock:
            return self._listers.pop() if self._listers else Lister(self._descriptor, self._steps)

    def _workspace(self) -> "CheckingWorkspace":
        from rnamotif.standin.solving import CheckingWorkspace, query_for

        with self._lock:
            self._query = self._query or query_for(self._descriptor, self._options)
            if self._workspaces:
                return self._workspaces.pop()
            return CheckingWorkspace(self._descriptor, self._query)
