"""The changes to a motif that admit some sequences."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rnamotif.learn.explaining.limits import Limit, beyond, with_limits
from rnamotif.motif.limits import MAX_COST
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import Corridor, Seed


class Shortcuts(NamedTuple):
    """The lines by which a motif with a band can lose a member."""

    band: int
    seed: Seed | None
    corridor: Corridor | None

    @classmethod
    def of(cls, motif: Motif) -> "Shortcuts":
        return cls(motif.band or 0, motif.seed, motif.corridor)

    def loosest(self, other: "Shortcuts") -> "Shortcuts":
        seed = self.seed and other.seed and Seed(*map(min, self.seed, other.seed))
        corridor = self.corridor
        if corridor and other.corridor:
            scores = zip(corridor[1:], other.corridor[1:], strict=True)
            least, paired = (None if a is None or b is None else min(a, b) for a, b in scores)
            corridor = Corridor(max(corridor.slack, other.corridor.slack), least, paired)
        return Shortcuts(max(self.band, other.band), seed, corridor)

    def applied_to(self, motif: Motif) -> Motif:
        return replace(motif.with_band(self.band), seed=self.seed, corridor=self.corridor)


@dataclass(frozen=True)
class Advice:
    limits: Mapping[Limit, int] = field(default_factory=dict)
    """The new value of each hard limit that has to move."""
    cost: int = 0
    """What `max-cost` has to allow then."""
    shortcuts: Shortcuts | None = None

    def __or__(self, other: "Advice") -> "Advice":
        """The advice that admits the sequences of both."""
        limits = {**other.limits, **self.limits, **beyond(other.limits, self.limits)}
        shortcuts = self.shortcuts or other.shortcuts
        if self.shortcuts and other.shortcuts:
            shortcuts = self.shortcuts.loosest(other.shortcuts)
        return Advice(limits, max(self.cost, other.cost), shortcuts)

    def applied_to(self, motif: Motif) -> Motif:
        max_cost = None if motif.max_cost is None else max(motif.max_cost, self.cost)
        if self.cost > MAX_COST:
            max_cost = None
        motif = replace(with_limits(motif, self.limits), max_cost=max_cost)
        return self.shortcuts.applied_to(motif) if self.shortcuts else motif
