"""A motif's filter as plain data, which threads share and the cache stores."""

from collections.abc import Sequence
from math import expm1
from typing import NamedTuple

from rnamotif.runtime.jit.sizes import LANES


class Code(NamedTuple):
    """Arrays for the kernels, as `structs` describes them."""

    layouts: bytes
    steps: bytes
    tables: bytes
    numbers: bytes


class Estimate(NamedTuple):
    is_dense: bool
    is_whole: bool
    """Whether no stage could rule out more."""
    cycles: float
    """For each anchor that reaches the stage."""
    rate: float
    """The share of all positions that pass it, in random sequence."""


class Plan(NamedTuple):
    code: Code
    estimates: Sequence[Estimate]
    """By stage: the dense ones, then the sparse ones, each from weak to strong."""
    boundary: int
    """The boundary of the motif whose place the anchor tells best."""
    offsets: tuple[int, int]
    """Where it lies, from the anchor."""
    solver_cycles: float
    """For each anchor."""

    def cascade(self, rates: Sequence[float], size: int) -> list[int]:
        """The stages that take the least work, at these pass rates, for `size` positions a call."""
        sparse = [index for index, it in enumerate(self.estimates) if not it.is_dense]
        # From the last stage back: the least work that is left after each, and by which stages.
        onwards: dict[int, tuple[float, list[int]]] = {}
        for index in reversed(range(len(rates))):
            anchors = rates[index] * size
            # A few anchors take as long as a full vector.
            lanes = anchors - expm1(-anchors) * LANES / 2
            choices = [
                (lanes * self.estimates[later].cycles + work, [later, *stages])
                for later, (work, stages) in onwards.items()
                if later in sparse and (rates[later] < rates[index] or later == sparse[-1])
            ]
            # Real sequence has repeats, so the solver never comes before the strongest stage.
            if not choices or self.estimates[index].is_whole:
                choices.append((anchors * self.solver_cycles, []))
            onwards[index] = min(choices)
        return min(
            (size * it.cycles + onwards[index][0], [index, *onwards[index][1]])
            for index, it in enumerate(self.estimates)
            if it.is_dense
        )[1]
