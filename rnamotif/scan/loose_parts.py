"""What a band's tables leave out of a motif, and how to branch until it is accounted for.

The tables hold letters, pairs and priced gaps. A span, a site, a counted error or a helix of
several lengths is *loose*: they take it as free. Within a box of ranges for the boundaries, a
placement costs at least the tables' optimum and each loose function's minimum together. If the
tables' placement pays only those minima, it is the best in the box. If it pays more for some
function, the box is cut in two across one of that function's boundaries.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rnamotif.banded.plan import loose_parts
from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import ints, zeros
from rnamotif.motif.model import Motif
from rnamotif.scan import structs
from rnamotif.wcsp.functions import BiasCost
from rnamotif.wcsp.solver_memory import SolverMemory


class Box(NamedTuple):
    low: list[int]
    high: list[int]
    minima: list[int]
    """Of the loose functions."""

    def holds(self, values: Sequence[int]) -> bool:
        return all(a <= x <= b for a, x, b in zip(self.low, values, self.high, strict=True))


class LooseFunctions:
    """`slots` are those of `MotifNetwork`. The solver must be set to the window."""

    def __init__(self, motif: Motif, memory: SolverMemory, slots: Mapping[int, int]) -> None:
        loose, self._links = loose_parts(motif), motif.links
        indices = [
            index
            for index, it in enumerate(memory.functions)
            if (slots[id(it)] in loose or slots[id(it)] >= len(motif.parts))
            and not isinstance(it, BiasCost)
        ]
        self._scopes = [memory.functions[index].scope for index in indices]
        self._request = structs.Minima(
            solver=memory.pointer,
            count=len(indices),
            functions=ints(indices),
            minima=zeros(len(indices)),
        )

    def box(self, low: Sequence[int], high: Sequence[int]) -> Box | None:
        """As narrow as the limits on distances make it. None if they leave nothing."""
        request: Any = self._request
        request.low, request.high = ints(low), ints(high)
        if not entry_point("solver", "find_minima")(request):
            return None
        size = len(low)
        return Box(request.low[:size], request.high[:size], request.minima[: request.count])

    def underpriced(self, box: Box, values: Sequence[int]) -> Sequence[int]:
        """The boundaries of a function for which this placement pays more than the minimum."""
        for left, right, least, most in self._links:
            if not least <= values[right] - values[left] <= most:
                return left, right
        point = self.box(values, values)
        assert point, "the placement keeps every limit on a distance"
        excesses = [paid - least for paid, least in zip(point.minima, box.minima, strict=True)]
        return self._scopes[excesses.index(max(excesses))] if any(excesses) else ()

    def halves(self, box: Box, boundaries: Sequence[int]) -> Iterator[Box]:
        x = max(boundaries, key=lambda x: box.high[x] - box.low[x])
        middle = (box.low[x] + box.high[x]) // 2
        for first, last in (box.low[x], middle), (middle + 1, box.high[x]):
            low, high = box.low.copy(), box.high.copy()
            low[x], high[x] = first, last
            if half := self.box(low, high):
                yield half
