"""A motif with a band, as the plain bytes that the kernels read."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import floor
from typing import NamedTuple

from rnamotif.motif.alphabet import BASES, BASES_OF, UNKNOWN
from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Close, Helix, Length, Motif, Pairs, Spacer, String
from rnamotif.motif.outcomes import allowed_costs
from rnamotif.motif.seed import PER_BIT, Seed
from rnamotif.motif.seed_scores import SeedPosition, has_fixed_positions, seed_positions, worth_of
from rnamotif.motif.stored import StoredMotif, digest_of
from rnamotif.motif.unknown import Costs, costs_with_unknown
from rnamotif.runtime.cores import usable_cores
from rnamotif.scan.profile.steps import Steps
from rnamotif.scan.profile.structs import (
    BARRED,
    INFINITE,
    NO_SEED_GAP,
    NONE,
    WORD_REACH,
    Part,
    Plan,
)
from rnamotif.wcsp.structs import TOP, Distance

FEWEST_FOR_PROCESSES = 200
_UNSCORED = SeedPosition((0,) * 4)


class BandPlan(NamedTuple):
    """The pieces of a library's arrays."""

    plan: bytes
    parts: bytes
    steps: bytes
    data: bytes
    ungapped_scores: bytes
    gapped_scores: bytes
    base_scores: bytes
    """Of one position after another."""


def _paired_ceiling(motif: Motif) -> int:
    if not motif.corridor or motif.corridor.paired is None or motif.bits is None:
        return NONE
    return max(floor(PER_BIT * motif.bits) - motif.corridor.paired + 1, 0)


def band_plan(motif: Motif) -> BandPlan:
    assert motif.band, "only a motif with a band has such a plan"
    steps, length = Steps(motif), motif.consensus_offsets[-1]
    parts = _Parts(motif, steps)
    positions = [*seed_positions(motif), *[_UNSCORED] * (WORD_REACH + length % 2)]
    # Positions are taken two by two, which leaves out an odd one.
    paired = [*positions[: length & ~1], *positions[length:], *[_UNSCORED] * (length % 2)]
    least = motif.corridor and motif.corridor.least
    is_exact = not (motif.spans or motif.sites or steps.loose or _is_shortened(motif))
    is_exact &= BARRED - 1 not in parts.data
    plan = Plan(
        length=length,
        band=motif.band,
        bias=NONE if motif.bias is None else motif.bias,
        cut_cost=NONE if motif.partial is None else motif.partial,
        piece_cost=motif.pieces.cost if motif.pieces and motif.has_pieces else NONE,
        read_least=NONE if motif.read_cutoff is None else motif.read_cutoff,
        missing_cost=sum(parts.missing_costs.values()),
        is_exact=is_exact,
        has_seed=motif.seed is not None,
        slack=motif.corridor.slack if motif.corridor else NONE,
        least=-TOP if least is None else least,
        paired_ceiling=_paired_ceiling(motif) if is_exact else NONE,
        part_count=len(motif.parts),
        step_count=len(steps.steps),
        knot_count=len(steps.knots),
        **(motif.seed or Seed(0, 0))._asdict(),
    )
    return BandPlan(
        plan=bytes(plan),
        parts=b"".join(map(bytes, [*map(parts.part, range(plan.part_count)), Part(offset=length)])),
        steps=b"".join(map(bytes, steps.steps)),
        data=bytes(parts.data),
        ungapped_scores=b"".join(
            _by_dinucleotide(a.scores, b.scores)
            for a, b in zip(paired[::2], paired[1::2], strict=True)
        ),
        gapped_scores=b"".join(_gapped_scores(it, motif.partial is not None) for it in positions),
        base_scores=bytes([score & 255 for it in paired for score in it.scores]),
    )


def _is_shortened(motif: Motif) -> bool:
    """Whether a `longer` forbids insertions that the band allows."""
    patterns = (it for it in motif.elements if isinstance(it, String | Helix))
    return any(it.gaps and it.longer < 2 * (motif.band or 0) for it in patterns)


@lru_cache(1 << 14)
def _by_dinucleotide(first: Sequence[int], second: Sequence[int]) -> bytes:
    return bytes([(a + b) & 255 for a in first for b in second])


@lru_cache(1 << 14)
def _gapped_scores(position: SeedPosition, has_unknown: bool) -> bytes:
    by_code = [
        0
        if has_unknown and bases[1:]
        else min(map(position.scores.__getitem__, bases), default=-128)
        for bases in BASES_OF
    ]
    gaps = (cost for gap in position[1:] for cost in gap or Gap(NO_SEED_GAP, NO_SEED_GAP))
    return bytes([it & 255 for it in (*by_code, *(-min(cost, NO_SEED_GAP) for cost in gaps))])


def _as_bytes(costs: Sequence[int | None]) -> bytes:
    return bytes([BARRED if it is None else it if it < BARRED else BARRED - 1 for it in costs])


@lru_cache(1 << 12)
def _gap_costs(gaps: Gaps) -> bytes:
    return _as_bytes([cost for gap in gaps for cost in gap or (None, None)])


@lru_cache(16)
def _partners(pairs: Pairs) -> bytes:
    return bytes(sum(1 << n for n, b in enumerate(BASES) if a + b in pairs) for a in BASES)


@lru_cache(1 << 14)
def _costs(known: tuple[int | None, ...], graded: Costs) -> bytes:
    """`graded` has those of unknown letters too, if they have any. Such a letter is barred where
    one of its readings is, and pays for the errors of the worst."""
    width = len(known) // 4
    readings = [*([base] for base in range(4)), range(4)]
    threes = readings if width > 1 else [[0]]
    costs: list[int | None] = []
    for five in readings:
        for three in threes:
            each = [known[width * a + b] for a in five for b in three]
            worst = None if None in each else max(it or 0 for it in each)
            is_graded = each[1:] and any(graded) and worst is not None
            costs.append(graded[len(costs)] if is_graded else worst)
    return _as_bytes(costs)


def _distance(length: Length) -> Distance:
    ranges = length.low, length.high, length.ideal_low, length.ideal_high
    return Distance(*ranges, length.short, length.long, TOP if length.cap is None else length.cap)


class _Parts:
    def __init__(self, motif: Motif, steps: Steps) -> None:
        self._motif, self._steps = motif, steps
        self.data = bytearray()
        self._starts: dict[str, int] = {}
        self.missing_costs: dict[str, int] = {}
        with_unknown = {} if motif.partial is None else costs_with_unknown(motif)
        for element in motif.elements:
            if isinstance(element, String | Helix) and element.name not in steps.loose:
                self._starts[element.name] = len(self.data)
                self._add_positions(element, with_unknown.get(element.name))

    def part(self, index: int) -> Part:
        motif, own = self._motif, self._motif.parts[index]
        element, edges = own.helix if isinstance(own, Close) else own, motif.boundaries[own.name]
        length = own.length if isinstance(own, Spacer) else Length.free(*own.extent)
        is_loose = own.name in self._steps.loose
        part = Part(
            kind=self._steps.kind_of(index),
            offset=motif.consensus_offsets[index],
            partner=edges[0] + edges[2] - index if isinstance(element, Helix) else NONE,
            data=self._starts.get(own.name, 0),
            missing_cost=self.missing_costs.get(own.name, 0),
            skip_longest=NONE,
            optional=NONE,
            knot=self._steps.knots.index(own.name) if own.name in self._steps.knots else NONE,
            bracket=ord(motif.symbols[index]),
            length=_distance(Length.free(*motif.part_extent(index)) if is_loose else length),
            rough_length=Distance(high=NONE) if has_fixed_positions(element) else _distance(length),
        )
        if isinstance(element, String | Helix):
            opens = [gap.open for gaps in element.gaps for gap in gaps if gap]
            part.cheapest_gap = min(opens, default=INFINITE)
            if skip := element.skip:
                part.skip_cost, part.skip_longest = min(skip.cost, INFINITE), skip.longest
                part.rough_skip_cost = max(skip.cost - worth_of(element), 0)
        if isinstance(element, Helix) and element.optional is not None:
            worth = sum(map(worth_of, motif.parts[edges[0] : edges[-1]]))
            part.optional = min(element.optional, INFINITE)
            part.rough_optional = max(element.optional - worth, 0)
        return part

    def _add_positions(self, element: String | Helix, with_unknown: Sequence[Costs] | None) -> None:
        costs = allowed_costs(element)
        if isinstance(element, String):
            patterns = [bytes([it.code]) + bytes(1 + UNKNOWN) for it in element.letters]
        else:
            partners = _partners(element.pairs)
            patterns = [bytes([it.five, it.three]) + partners for it in element.columns]
        gaps, graded = element.gaps or [Gaps()] * len(costs), with_unknown or [()] * len(costs)
        missing = 0
        for each in zip(gaps, patterns, costs, graded, strict=True):
            self.data += _gap_costs(each[0]) + each[1] + _costs(*each[2:])
            # The cost of an unknown letter or pair comes last.
            missing += INFINITE if self.data[-1] == BARRED else self.data[-1]
        if element.skip and element.skip.longest >= len(costs):
            missing = min(missing, element.skip.cost)
        self.missing_costs[element.name] = missing


def band_plans(motifs: Sequence[Motif]) -> Iterable[BandPlan]:
    """Those of a large file are made on all cores."""
    if len(motifs) < FEWEST_FOR_PROCESSES or not all(map(digest_of, motifs)):
        return map(_plan_of, motifs)
    from rnamotif.runtime.processes import map_in_processes

    return map_in_processes(_plan_of, motifs, usable_cores())


def _plan_of(motif: Motif) -> BandPlan:
    """A stored motif is parsed without keeping what that gives."""
    return band_plan(motif.parsed() if isinstance(motif, StoredMotif) and motif.digest else motif)
