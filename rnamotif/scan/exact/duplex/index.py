"""Looks a motif's placements up in its targets. One `Index` serves one thread."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from rnamotif.motif.model import Close, Letter, Motif, Part, Spacer, String
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import ints, point_at, struct_array, zeros
from rnamotif.scan.exact.duplex.structs import FROM_END, FROM_START, ON_TARGET, Lookup, Piece
from rnamotif.scan.exact.duplex.targets import INDEX_DEPTH, Targets
from rnamotif.scan.network.cost_tables import helix_cost, string_cost


class Walk(NamedTuple):
    """The parts of a motif's target that the index reads: from its first duplex on, up to its end
    or to a part that has several lengths."""

    first: int
    parts: tuple[Part, ...]
    anchors: dict[str, int]
    """By duplex, the boundary of the hit that the index must be given."""

    @classmethod
    def of(cls, motif: Motif) -> "Walk":
        target = motif.target
        first = stop = next(n for n, part in enumerate(target) if isinstance(part, Close))
        while stop < len(target) and _is_read(target[stop]):
            stop += 1
        parts = target[first:stop]
        # The last duplex can stop at any length. Another must end where the next part starts.
        closes = [part.name for part in parts if isinstance(part, Close)]
        return cls(first, parts, {it: motif.boundaries[it][it == closes[-1]] for it in closes})


def _is_read(part: Part) -> bool:
    is_fixed = part.extent[0] == part.extent[1] and not (isinstance(part, String) and part.indels)
    return isinstance(part, Close) or is_fixed


class Index:
    def __init__(self, motif: Motif, targets: Targets) -> None:
        walk = Walk.of(motif)
        pieces = [_piece(motif, part, walk) for part in walk.parts]
        self._lookup = Lookup(
            targets=point_at(targets.codes + bytes(INDEX_DEPTH)),
            suffixes=ints(targets.suffixes),
            suffix_count=len(targets.suffixes),
            pieces=struct_array(Piece, pieces),
            piece_count=len(pieces),
            stamps=zeros(len(targets.codes)),
            found=zeros(2 * len(targets.codes) + 2),
            found_capacity=len(targets.codes),
        )

    def partners(self, job: Any, ceiling: int, cancelled: Any) -> Iterator[tuple[int, int]]:
        """For the rows of a scan's job: a row, and where the walk's first part may start."""
        lookup: Any = self._lookup
        lookup.rows, lookup.row_size, lookup.row_count = job.rows, job.row_size, job.row_count
        lookup.plus, lookup.minus = job.strands[0].codes, job.strands[1].codes
        lookup.row, lookup.ceiling, lookup.cancelled = 0, ceiling, cancelled
        while lookup.row < lookup.row_count:
            found = lookup.found[: 2 * entry_point("duplex", "find_partners")(lookup)]
            yield from zip(found[::2], found[1::2], strict=True)


def _piece(motif: Motif, part: Part, walk: Walk) -> Piece:
    if isinstance(part, Close):
        # The target's 5' end pairs with the hit's 3' end.
        mirrored = replace(part.helix, columns=part.helix.columns[::-1])
        anchor, rows = walk.anchors[part.name], helix_cost(mirrored, (0, 1, 2, 3), (0, 0))
        kind = FROM_START if anchor == motif.boundaries[part.name][0] else FROM_END
        return Piece(kind, anchor, rows.build().aligner)
    if isinstance(part, Spacer):
        part = String(part.name, (Letter(),) * min(part.length.low, INDEX_DEPTH))
    assert isinstance(part, String)
    return Piece(ON_TARGET, 0, string_cost(part, (0, 1)).build().aligner)
