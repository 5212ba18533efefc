"""The changes to a motif that admit some sequences."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rnamotif.explain.limits import Limit, beyond, with_limits
from rnamotif.motif.limits import MAX_COST
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import Seed


@dataclass(frozen=True)
class Advice:
    limits: Mapping[Limit, int] = field(default_factory=dict)
    """The new value of each hard limit that has to move."""
    cost: int = 0
    """What `max-cost` has to allow then."""
    seed: Seed | None = None
    """A seed that admits them, for a motif that has one."""

    def __or__(self, other: "Advice") -> "Advice":
        """The advice that admits the sequences of both."""
        limits = {**other.limits, **self.limits, **beyond(other.limits, self.limits)}
        seeds = [seed for seed in (self.seed, other.seed) if seed]
        seed = Seed(*map(min, zip(*seeds, strict=True))) if seeds else None
        return Advice(limits, max(self.cost, other.cost), seed)

    def applied_to(self, motif: Motif) -> Motif:
        max_cost = None if motif.max_cost is None else max(motif.max_cost, self.cost)
        if self.cost > MAX_COST:
            max_cost = None
        return replace(
            with_limits(motif, self.limits), max_cost=max_cost, seed=self.seed or motif.seed
        )
