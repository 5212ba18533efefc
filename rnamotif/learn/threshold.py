"""max-cost: as high as unseen family members need, and no higher than chance allows."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import ceil, sqrt

import numpy as np

from rnamotif.alphabet import BASES
from rnamotif.chance.calibration import MNT, calibrate
from rnamotif.chance.composition import Composition
from rnamotif.chance.placements import Placements, highest_cost, reported_cost
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.fit import Fitted
from rnamotif.learn.profile import UNITS_PER_BIT
from rnamotif.motif.model import Helix, Motif, Spacer, String
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

Fit = Callable[[Alignment], Fitted]

FOLDS = 5
MOST_HELD_OUT = 200
FLANK = 10
MARGIN = 5 * UNITS_PER_BIT
STEP = 50
EFFORT = 0.1
PER_LOCUS = 30
"""More placements than a rare chance locus has."""
BYTE = 254
"""The highest cost that the filter tells apart without rounding."""


@dataclass(frozen=True)
class Threshold:
    max_cost: int
    rate: float
    """Chance loci per Mnt at max-cost."""
    is_bound: bool
    """Whether `rate` is an upper bound, and no estimate."""
    held_out: int
    found: int
    """Of the rows held out in cross-validation."""


def choose_threshold(
    motif: Motif, alignment: Alignment, fit: Fit, rate: float, composition: Composition
) -> Threshold:
    """`motif` is what `fit` makes of `alignment`, and `rate` the most chance loci per Mnt."""
    placements = Placements(motif, [composition, composition.mirrored()], highest_cost(motif))
    costs = list(_cross_validate(alignment, fit, placements.cost_at(PER_LOCUS * rate / MNT)))
    found = [cost for cost in costs if cost is not None]
    max_cost = _needed(motif, found)
    # There are no more loci than placements, so where those are rare enough nothing is scanned.
    reached = MNT * placements.rate(max_cost)
    if not (is_bound := reached <= rate):
        calibration = calibrate(motif, composition, effort=EFFORT)
        max_cost = min(max_cost, calibration.max_cost_for(rate))
        reached = calibration.rate(max_cost)
    return Threshold(max_cost, reached, is_bound, len(costs), sum(c <= max_cost for c in found))


def _needed(motif: Motif, held_out: list[int]) -> int:
    typical, high = np.quantile(held_out or [0], [0.5, 0.98], method="higher")
    needed = max(high + max(MARGIN, (high - typical) / 3), _own_high_cost(motif))
    fits_a_byte = bool(held_out) and np.quantile(held_out, 0.9) <= BYTE
    return ceil(min(needed, BYTE) if fits_a_byte else needed)


def _own_high_cost(motif: Motif) -> float:
    """Three deviations above the mean of sequences drawn from the motif's own frequencies."""
    mean = variance = 0.0
    for costs in map(np.array, _choices(motif)):
        shares = np.exp2(-costs / UNITS_PER_BIT)
        own = np.average(costs, weights=shares)
        mean, variance = mean + own, variance + np.average((costs - own) ** 2, weights=shares)
    return mean + 3 * sqrt(variance)


def _choices(motif: Motif) -> Iterator[tuple[int, ...]]:
    for element in motif.elements:
        if isinstance(element, Spacer):
            yield tuple(map(element.length.cost, range(element.extent[0], element.extent[1] + 1)))
        elif isinstance(element, Helix | String):
            positions = element.columns if isinstance(element, Helix) else element.letters
            yield from (position.costs for position in positions if position.costs)


def _cross_validate(alignment: Alignment, fit: Fit, ceiling: int) -> Iterator[int | None]:
    """Each held-out row's cost under a motif that never saw it, or None for a miss."""
    chooser = random.Random(0)
    order = chooser.sample(range(len(alignment.rows)), len(alignment.rows))
    for fold in range(min(FOLDS, len(order)) if len(order) > 1 else 0):
        held = order[fold::FOLDS]
        motif = fit(alignment.subset(sorted(set(order) - set(held)))).motif
        sequences = alignment.subset(held[: MOST_HELD_OUT // FOLDS]).sequences
        # In a genome, the rest of the motif would find room beside a fragment.
        lacking = (max(motif.extent[0] - len(sequence), 0) for sequence in sequences)
        padded = [flanked(s, FLANK + n, chooser) for s, n in zip(sequences, lacking, strict=True)]
        yield from cheapest_costs(replace(motif, max_cost=ceiling), padded)


def flanked(sequence: str, flank: int, chooser: random.Random) -> str:
    left, right = ("".join(chooser.choices(BASES, k=flank)) for _ in range(2))
    return left + sequence + right


def cheapest_costs(motif: Motif, sequences: list[str]) -> list[int | None]:
    """Each sequence's cheapest hit on the plus strand, or None if it has none."""
    reader, highest = Reader(block_size=1 << 12), reported_cost(motif)
    costs: dict[str, int] = {}
    # The solver's work grows steeply with the room under its bound, so that rises in steps.
    for bound in (*range(STEP, min(highest, BYTE), STEP), highest):
        if left := set(sequences) - set(costs):
            scanner = Scanner([motif], ScanOptions(bound, strand="plus", top=1, threads=1))
            costs |= {each: hit.cost for each in left for hit in scanner.hits(reader.text(each))}
    return [*map(costs.get, sequences)]
