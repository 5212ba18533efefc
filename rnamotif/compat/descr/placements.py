"""Every placement of a descriptor, in RNAMotif's order.

The filter and the solver find the placements of the descriptor's motif. Each is then checked
against the descriptor itself, and those of a stretch are sorted.
"""

import ctypes
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from time import perf_counter, thread_time
from typing import Any

from rnamotif.compat.descr.language.model import Descriptor
from rnamotif.compat.descr.order import sort_key
from rnamotif.compat.descr.records import Records, whole_records
from rnamotif.compat.descr.shape import shape_struct
from rnamotif.compat.descr.splitting import Variant, Variants
from rnamotif.compat.descr.structs import Check
from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.runtime.jit.loader import entry_point, load
from rnamotif.runtime.jit.memory import ints, point_at
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.exact import structs
from rnamotif.scan.exact.query import WINDOW, MotifSearch
from rnamotif.scan.exact.structs import ROW_VALUES
from rnamotif.scan.exact.workspace import Workspace
from rnamotif.scan.options import NO_CEILING, ScanOptions
from rnamotif.scan.searcher import Demand, Searcher, Stretch, Worker
from rnamotif.scan.stats import Stats
from rnamotif.scan.stretch_size import StretchSizer

Placements = tuple[Records, bytearray]
"""For each placement, the edges of the hit's elements as indices of the records' codes."""

_NO_BLOCK = Block(bytearray(), array("q"), b"", array("q"))


class _CheckingWorkspace(Workspace):
    """Its motifs are a descriptor's variants, and can change between searches."""

    def __init__(
        self, descriptor: Descriptor, variants: Variants, options: ScanOptions, capacity: int
    ) -> None:
        first = variants.current[0]
        super().__init__([first.query], options, capacity, variants.span)
        self._shortest = descriptor.extent[0]
        self._structs: dict[Variant, tuple[MotifSearch, Any]] = {}
        self._owners = [first]
        key = sort_key(descriptor)
        self._edge_count = len(key)
        self._check = Check(
            shape=shape_struct(descriptor),
            first_value=ROW_VALUES,
            key_edges=ints(key),
            key_signs=ints(key.values()),
        )

    def use(self, variants: Sequence[Variant]) -> None:
        if self._owners == list(variants):
            return
        self._structs = {it: self._structs.get(it) or self._new_search(it) for it in variants}
        self._owners = list(variants)
        self._searches = [search for search, _ in self._structs.values()]

    def _new_search(self, variant: Variant) -> tuple[MotifSearch, Any]:
        struct, width = (structs.Query * 1)(), WINDOW + variant.query.motif.extent[1]
        return MotifSearch(variant.query, width, struct[0], None), struct

    def _seek(self, search: MotifSearch, stats: Stats) -> bool:
        job, own = self.job, Stats()
        variant = self._owners[job.query]
        if self._structs:
            job.queries, job.query = self._structs[variant][1], 0
            # Where nothing can move, neighbouring anchors have no work to share.
            job.window = 1 if variant.is_rigid else WINDOW
        is_finished = super()._seek(search, own)
        variant.stats.add(own)
        stats.add(own)
        return is_finished

    def placements(self, codes: bytearray, stats: Stats) -> bytearray:
        """Those of the last search that fit."""
        job, check, began = self.job, self._check, perf_counter()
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


class PlacementSearcher(Searcher):
    """Its chunks are groups of whole records, which are cut after `longest` letters, and its
    workers give `Placements`."""

    def __init__(
        self,
        descriptor: Descriptor,
        options: ScanOptions,
        strands: range,
        longest: int | None = None,
        notify: Notify = print,
    ) -> None:
        # The tracks hold both strands, and hits are selected only after they have been scored.
        self._listing = replace(
            options, max_cost=None, strand="plus", report="all", top=None, decomposed=False
        )
        self._variants = Variants(descriptor, self._listing)
        super().__init__((), options, self._variants.span)
        self.descriptor, self.strands = descriptor, strands
        self._longest, self._notify = longest, notify
        self._sizer = StretchSizer(self._listing, self.span)
        load("solver", "filter", "reader", "descr")

    def chunks(self, blocks: Iterable[Block]) -> Iterator[Records]:
        return whole_records(blocks, self.strands, self._longest, self._notify)

    def stretches(self, source: Iterable[Records]) -> Iterator[Stretch]:
        for group in source:
            yield from (Stretch(group, *it) for it in self._sizer.stretches(0, len(group.codes)))

    def new_worker(self) -> Worker:
        capacity = self._sizer.longest
        workspace = _CheckingWorkspace(self.descriptor, self._variants, self._listing, capacity)
        return partial(self._search, workspace)

    def _search(
        self, workspace: _CheckingWorkspace, stretch: Stretch, demand: Demand, stats: Stats
    ) -> Iterator[Placements]:
        group, first, end = stretch
        chunk = Chunk(group.codes, len(group.codes), _NO_BLOCK, b"", 0, 0)
        while first < end and not demand.stop.is_set():
            workspace.use(variants := self._variants.current)
            workspace.listen_to(demand.stop.flag)
            until, began = next(self._sizer.stretches(first, end))[1], perf_counter()
            spent = thread_time()
            if workspace.search(chunk, first, until, NO_CEILING, stats):
                self._variants.took(variants, until - first, thread_time() - spent)
                self._sizer.took(until - first, perf_counter() - began, workspace.fullness)
                yield group, workspace.placements(group.codes, stats)
                first = until
            else:
                self._sizer.overflowed(until - first)
