"""The changes to a motif that admit some sequences."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rnamotif.explain.limits import Limit, beyond, with_limits
from rnamotif.motif.limits import MAX_COST
from rnamotif.motif.model import Motif


@dataclass(frozen=True)
class Advice:
    limits: Mapping[Limit, int] = field(default_factory=dict)
    """The new value of each hard limit that has to move."""
    cost: int = 0
    """What `max-cost` has to allow then."""

    def __or__(self, other: "Advice") -> "Advice":
        """The advice that admits the sequences of both."""
        limits = {**other.limits, **self.limits, **beyond(other.limits, self.limits)}
        return Advice(limits, max(self.cost, other.cost))

    def applied_to(self, motif: Motif) -> Motif:
        max_cost = None if motif.max_cost is None else max(motif.max_cost, self.cost)
        if self.cost > MAX_COST:
            max_cost = None
        return replace(with_limits(motif, self.limits), max_cost=max_cost)
