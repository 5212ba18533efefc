"""Lists placements by plain backtracking, which pays where they are many or easy to find."""

import ctypes
from typing import Any

from rnamotif.descriptors.descr.model import Descriptor
from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import ints, point_at, struct_array, zeroed, zeros
from rnamotif.scan.stats import Stats
from rnamotif.standin import structs
from rnamotif.standin.order import sort_key
from rnamotif.standin.probes import Probe, Side, are_exact
from rnamotif.standin.records import Records
from rnamotif.standin.shape import shape_struct
from rnamotif.standin.steps import Limit, Step, Steps
from rnamotif.standin.structs import BATCH, INTERRUPTED, NO_ROOM, WORDS

ROOM = 1 << 21
"""For the edges of the placements that wait to be scored."""
NODES = 1 << 20
"""After so many it reports back, even from within a batch."""


class Lister:
    """It serves one thread."""

    def __init__(self, descriptor: Descriptor, steps: Steps) -> None:
        self._descriptor, self._steps, key = descriptor, steps, sort_key(descriptor)
        self._lister = structs.Lister(
            shape=shape_struct(descriptor),
            is_exact=are_exact(descriptor),
            steps=struct_array(structs.Step, [*map(self._step, steps.steps)]),
            step_count=len(steps.steps),
            values=zeros(steps.variable_count),
            edge_count=len(key),
            window=descriptor.number("windowsize"),
            key_edges=ints(key),
            key_signs=ints(key.values()),
            batch=BATCH,
            lane_numbers=point_at(bytes(range(BATCH))),
            most_nodes=NODES,
            places=zeros(BATCH),
        )
        self._group: Records | None = None
        self._allocate(ROOM // len(key))

    def advance(
        self, group: Records, first: int, stop: int, cancelled: Any, stats: Stats
    ) -> tuple[int, bytearray]:
        """How far it came, which may be nowhere, and the placements that start before that."""
        lister = self._lister
        if group is not self._group or first < lister.first:
            self._group, lister.track = group, 0
            lister.shape.codes, lister.tracks = point_at(group.codes), group.tracks
        lister.first, lister.stop, lister.cancelled = first, stop, cancelled
        status = entry_point("descr", "list_batches")(lister)
        found = bytearray(memoryview(self._placements)[: 8 * lister.edge_count * lister.count])
        if status == NO_ROOM and lister.batch > 1:
            lister.batch = max(lister.batch // 4, 1)
        elif status == NO_ROOM:
            self._allocate(4 * lister.capacity)
        elif status == INTERRUPTED and lister.first - first < 8 * lister.batch:
            # The unfinished batch is lost, so it must be a small part of the work.
            lister.most_nodes *= 4
        elif 8 * lister.count < lister.capacity:
            lister.batch = min(2 * lister.batch, BATCH)
        stats.positions += lister.first - first
        stats.nodes += lister.nodes
        stats.found += lister.count
        return lister.first, found

    def _allocate(self, count: int) -> None:
        lister = self._lister
        self._placements = zeroed(8 * count * lister.edge_count)
        lister.placements, lister.capacity = point_at(self._placements, ctypes.c_int64), count
        lister.leaves = zeros((count + 1) * (WORDS + lister.edge_count))
        lister.order, lister.spare = zeros(count), zeros(count)

    def _step(self, step: Step) -> structs.Step:
        moved = {link.edge for link in step.links}
        monotone = [
            it
            for it in step.probes
            if it.helix and self._steps.length_of[it.helix] == step.variable
            if it.helix.pair_fraction is None and moved.isdisjoint(it.edges)
        ]
        probes = monotone + [it for it in step.probes if it not in monotone]
        return structs.Step(
            variable=step.variable,
            least=step.least,
            most=step.most,
            limits=struct_array(structs.Limit, [*map(_limit, step.limits)]),
            limit_count=len(step.limits),
            links=struct_array(structs.Link, [structs.Link(**it._asdict()) for it in step.links]),
            link_count=len(step.links),
            starts=zeros(BATCH, ctypes.c_uint8),
            probes=struct_array(structs.Probe, [*map(self._probe, probes)]),
            probe_count=len(step.probes),
            monotone_count=len(monotone),
        )

    def _probe(self, probe: Probe) -> structs.Probe:
        helix, descriptor = probe.helix, self._descriptor
        struct = structs.Probe(
            one=_side(probe.one),
            other=_side(probe.other),
            columns=probe.columns,
            errors=probe.errors,
            length=-1,
            slides_to=probe.slides_to,
        )
        if helix:
            most = min(descriptor.elements[helix.strands[0]].most, descriptor.number("windowsize"))
            struct.length = self._steps.length_of[helix]
            struct.allowed = ints(map(helix.allowed_mispairs, range(most + 1)))
            struct.skipped = 0 if probe.errors else probe.columns
        return struct


def _side(side: Side) -> structs.Side:
    return structs.Side(
        edge=side.edge,
        offset=side.offset,
        direction=side.direction,
        table=point_at(side.table),
        stride=16 * (len(side.table) > 16),
    )


def _limit(limit: Limit) -> structs.Limit:
    return structs.Limit(
        terms=ints(number for term in limit.terms.items() for number in term),
        term_count=len(limit.terms),
        times=limit.times,
        least=limit.least,
        most=limit.most,
    )
