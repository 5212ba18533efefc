"""Finds placements with the filter and the solver, which pay where they are rare and hard to find.

Each placement of the descriptor's motif is checked against the descriptor itself, and those of a
stretch are sorted.
"""

import ctypes
from array import array
from time import perf_counter
from typing import Any

from rnamotif.descriptors.descr.model import Descriptor
from rnamotif.descriptors.descr.translate import translate
from rnamotif.jit.loader import entry_point, load
from rnamotif.jit.memory import ints, point_at
from rnamotif.readers.block import Block
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.query import NO_CEILING, Query
from rnamotif.scan.stats import Stats
from rnamotif.scan.stretch_size import StretchSizer
from rnamotif.scan.structs import ROW_VALUES
from rnamotif.scan.workspace import Workspace
from rnamotif.standin.order import sort_key
from rnamotif.standin.records import Records
from rnamotif.standin.shape import shape_struct
from rnamotif.standin.structs import Check

_NO_BLOCK = Block(bytearray(), array("q"), b"", array("q"))


def query_for(descriptor: Descriptor, options: ScanOptions) -> Query:
    load("solver", "filter")
    query = Query(translate(descriptor, "descr", for_search=True), options)
    if options.filtered:
        query.plan(query.ceiling)
    return query


class CheckingWorkspace(Workspace):
    def __init__(self, descriptor: Descriptor, query: Query) -> None:
        span, key = query.motif.extent[1], sort_key(descriptor)
        self._sizer = StretchSizer(query.options, span)
        super().__init__([query], query.options, self._sizer.longest, span)
        self._shortest = descriptor.extent[0]
        self._edge_count = len(key)
        self._check = Check(
            shape=shape_struct(descriptor),
            first_value=ROW_VALUES,
            key_edges=ints(key),
            key_signs=ints(key.values()),
        )

    def advance(
        self, group: Records, first: int, stop: int, cancelled: Any, stats: Stats
    ) -> tuple[int, bytearray]:
        """How far it came, which may be nowhere, and the placements that start before that."""
        chunk = Chunk(group.codes, len(group.codes), _NO_BLOCK, b"", 0, 0)
        until, began = next(self._sizer.stretches(first, stop))[1], perf_counter()
        self.listen_to(cancelled)
        if not self.search(chunk, first, until, NO_CEILING, stats):
            self._sizer.overflowed(until - first)
            return first, bytearray()
        self._sizer.took(until - first, perf_counter() - began, self.fullness)
        return until, self._placements(group.codes, stats)

    def _placements(self, codes: bytearray, stats: Stats) -> bytearray:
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
