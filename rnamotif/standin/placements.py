"""Every placement of a descriptor, in RNAMotif's order.

The filter and the solver find the placements of the descriptor's motif. Each is then checked
against the descriptor itself, and those of a stretch are sorted.
"""

import ctypes
import threading
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import replace
from time import perf_counter

from rnamotif.descriptors.descr.model import Descriptor
from rnamotif.descriptors.descr.translate import translate
from rnamotif.jit.loader import entry_point, load
from rnamotif.jit.memory import ints, point_at
from rnamotif.readers.block import Block
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.pipeline import in_order
from rnamotif.scan.query import NO_CEILING, Query
from rnamotif.scan.stats import Stats
from rnamotif.scan.stop import Stop
from rnamotif.scan.stretch_size import StretchSizer
from rnamotif.scan.structs import ROW_VALUES
from rnamotif.scan.workspace import Workspace
from rnamotif.standin.order import sort_key
from rnamotif.standin.records import Records
from rnamotif.standin.shape import shape_struct
from rnamotif.standin.structs import Check

Placements = tuple[Records, bytearray]
"""For each placement, the edges of the hit's elements as indices of the records' codes."""

_NO_BLOCK = Block(bytearray(), array("q"), b"", array("q"))


class _CheckingWorkspace(Workspace):
    def prepare(self, descriptor: Descriptor) -> "_CheckingWorkspace":
        key = sort_key(descriptor)
        self._edge_count = len(key)
        self._check = Check(
            shape=shape_struct(descriptor),
            first_value=ROW_VALUES,
            key_edges=ints(key),
            key_signs=ints(key.values()),
        )
        return self

    def placements(self, codes: bytearray, stats: Stats) -> bytearray:
        """Those of the last search that fit."""
        job, check, began = self._job, self._check, perf_counter()
        if not job.row_count:
            return bytearray()
        check.shape.codes, check.shift = point_at(codes), job.first - 1
        check.rows, check.row_size, check.row_count = job.rows, job.row_size, job.row_count
        job.row_count = check.row_count = entry_point("descr", "check_rows")(check)
        stats.found += entry_point("solver", "sort_rows")(job)
        found = bytearray(8 * self._edge_count * check.row_count)
        check.order, check.placements = job.order, point_at(found, ctypes.c_int64)
        entry_point("descr", "list_placements")(check)
        stats.rendering += perf_counter() - began
        return found


class PlacementFinder:
    """It can be used again, and by several threads at once."""

    def __init__(self, descriptor: Descriptor, options: ScanOptions) -> None:
        # The tracks hold both strands, and hits are selected only after they have been scored.
        self._options = options = replace(
            options, max_cost=None, strand="plus", report="all", top=None, circular=False
        )
        self._descriptor, motifs = descriptor, [translate(descriptor, "descr", for_search=True)]
        self._queries = [Query(motif, options) for motif in motifs]
        self.span = max(motif.extent[1] for motif in motifs)
        self.stats = Stats()
        self._sizer = StretchSizer(options, self.span)
        self._lock = threading.Lock()
        self._idle = [self._new_workspace()]
        load("solver", "filter", "reader", "descr")

    def find(self, groups: Iterable[Records], stop: Stop) -> Iterator[Placements]:
        stretches = (
            (group, *stretch)
            for group in groups
            for stretch in self._sizer.stretches(0, len(group.codes))
        )
        return in_order(
            stretches, lambda it: self._search(*it, stop), self._options.threads, stop.set
        )

    def _new_workspace(self) -> _CheckingWorkspace:
        sizes = self._sizer.longest, self.span
        return _CheckingWorkspace(self._queries, self._options, *sizes).prepare(self._descriptor)

    def _search(self, group: Records, first: int, end: int, stop: Stop) -> Iterator[Placements]:
        with self._lock:
            workspace = self._idle.pop() if self._idle else self._new_workspace()
        workspace.listen_to(stop.flag)
        chunk, stats = Chunk(group.codes, len(group.codes), _NO_BLOCK, b"", 0, 0), Stats()
        try:
            while first < end and not stop.is_set():
                until, began = next(self._sizer.stretches(first, end))[1], perf_counter()
                if workspace.search(chunk, first, until, NO_CEILING, stats):
                    self._sizer.took(until - first, perf_counter() - began, workspace.fullness)
                    yield group, workspace.placements(group.codes, stats)
                    first = until
                else:
                    self._sizer.overflowed(until - first)
        finally:
            with self._lock:
                self._idle.append(workspace)
                self.stats.add(stats)
