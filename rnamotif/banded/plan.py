"""A motif with a band, as the steps and tables that the kernels read.

The steps follow the motif's nesting. For `a ( b ) c` they are: nothing; c; nothing; b; the helix
around b; that joined to c; a. What they cannot hold exactly, such as a span or an element
that counts its errors, they leave out or take as a free spacer, so their costs are never too high.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from rnamotif.alphabet import ANY, BASES_OF
from rnamotif.banded import structs
from rnamotif.banded.structs import FORBIDDEN, INFINITE, NO_STEP, Step
from rnamotif.motif import nesting
from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Close, Helix, Length, Motif, Spacer, String
from rnamotif.motif.outcomes import allowed_costs
from rnamotif.motif.seed import Seed
from rnamotif.motif.seed_scores import has_fixed_positions, seed_positions

_LOWEST_BYTE = 128


class BandPlan(NamedTuple):
    """Plain data, so that it can be cached on disk."""

    length: int
    band: int
    bias: int | None
    seed: Seed | None
    steps: bytes
    knot_count: int
    longest_element: int
    data: bytes
    ungapped_scores: bytes
    gapped_scores: bytes
    is_exact: bool
    """Whether the tables give every placement its true cost."""


def band_plan(motif: Motif) -> BandPlan:
    assert motif.band, "only a motif with a band has such a plan"
    steps, positions = _Steps(motif), list(seed_positions(motif))
    pairs = zip(positions[::2], positions[1::2], strict=False)
    return BandPlan(
        length=motif.consensus_offsets[-1],
        band=motif.band,
        bias=motif.bias,
        seed=motif.seed,
        steps=b"".join(map(bytes, steps.steps)),
        knot_count=len(steps.knots),
        longest_element=max(
            it.size * (it.kind in (structs.STRING, structs.HELIX)) for it in steps.steps
        ),
        data=bytes(steps.data),
        ungapped_scores=b"".join(_by_dinucleotide(a.scores, b.scores) for a, b in pairs),
        gapped_scores=b"".join(
            _by_code(it.scores) + _gap_scores(it.insert) + _gap_scores(it.delete)
            for it in positions
        ),
        is_exact=not (motif.spans or motif.sites or loose_parts(motif) or _is_shortened(motif))
        and FORBIDDEN - 1 not in steps.data,
    )


def loose_parts(motif: Motif) -> set[int]:
    """The indices of those that the tables take as free spacers, though they are none."""
    nested = _nested_helices(motif)

    def is_held(element: object) -> bool:
        if isinstance(element, Helix) and element.gaps:
            return element.name in nested
        return isinstance(element, Spacer) or _is_priced_by_position(element)

    elements = (part.helix if isinstance(part, Close) else part for part in motif.parts)
    return {index for index, element in enumerate(elements) if not is_held(element)}


def _is_priced_by_position(element: object) -> bool:
    """Whether each position of a string or helix costs as its worst reading does, by itself.

    A limit on errors is shared by all positions. And where a position has several kinds of cost,
    an ambiguous letter pays the worst of each kind.
    """
    if not (isinstance(element, String | Helix) and has_fixed_positions(element)):
        return False
    if element.gaps:
        return True
    costs = [element.mismatches * element.mismatch_cost]
    if isinstance(element, String):
        costs.append(any(it.costs for it in element.letters))
        is_counted = 0 < element.mismatches < sum(it.code != ANY for it in element.letters)
    else:
        costs += element.mispairs * element.mispair_cost, any(it.costs for it in element.columns)
        is_counted = bool(element.mismatches or element.wobble_cost)
        is_counted |= 0 < element.mispairs < len(element.columns)
    return not is_counted and sum(map(bool, costs)) < 2


def _is_shortened(motif: Motif) -> bool:
    """Whether a `longer` forbids insertions that the band allows."""
    patterns = (it for it in motif.elements if isinstance(it, String | Helix))
    return any(it.gaps and it.longer < 2 * (motif.band or 0) for it in patterns)


def _by_dinucleotide(first: Sequence[int], second: Sequence[int]) -> bytes:
    return bytes([(a + b) & 255 for a in first for b in second])


@lru_cache(1 << 12)
def _by_code(scores: tuple[int, ...]) -> bytes:
    worst = (min((scores[base] for base in bases), default=-_LOWEST_BYTE) for bases in BASES_OF)
    return bytes(score & 255 for score in worst)


@lru_cache(1 << 12)
def _gap_scores(gap: Gap | None) -> bytes:
    return bytes(-min(cost, _LOWEST_BYTE) & 255 for cost in gap or (_LOWEST_BYTE,) * 2)


def _as_bytes(costs: Sequence[int | None]) -> bytes:
    return bytes(
        [FORBIDDEN if it is None else it if it < FORBIDDEN else FORBIDDEN - 1 for it in costs]
    )


@lru_cache(1 << 12)
def _gap_costs(gaps: Gaps) -> bytes:
    return _as_bytes([cost for gap in gaps for cost in gap or (None, None)])


def _nested_helices(motif: Motif) -> list[str]:
    """Helices that do not cross each other. Those with gaps come first: no knot can have any."""
    helices = [it for it in motif.elements if isinstance(it, Helix) and _is_priced_by_position(it)]
    helices.sort(key=lambda it: (not it.gaps, -len(it.columns)))
    levels = nesting.levels({it.name: motif.interval(it.name) for it in helices})
    return [name for name, level in levels.items() if not level]


class _Steps:
    def __init__(self, motif: Motif) -> None:
        self._motif, self._nested = motif, set(_nested_helices(motif))
        self._loose = loose_parts(motif)
        self.steps: list[Step] = []
        self.data = bytearray()
        self.knots: dict[str, int] = {}
        """By name, the step of a crossing helix's 3' strand."""
        self._stretch(0, len(motif.parts))

    def _add(self, kind: int, first: int, last: int, **fields: int) -> int:
        offsets = self._motif.consensus_offsets
        fields = {"inner": NO_STEP, "knot": -1, "skip_longest": -1, **fields}
        self.steps.append(
            Step(
                kind=kind,
                first=first,
                last=last,
                left=offsets[first],
                right=offsets[last],
                **fields,
            )
        )
        return len(self.steps) - 1

    def _stretch(self, first: int, last: int) -> int:
        """The step for the parts between two boundaries. It grows from the right."""
        parts, offsets = self._motif.parts, self._motif.consensus_offsets
        rest, edge = NO_STEP, last
        while edge > first:
            part = parts[edge - 1]
            if isinstance(part, Close) and part.name in self._nested:
                opening = self._motif.boundaries[part.name][0]
                inner = self._stretch(opening + 1, edge - 1)
                arm = self._add(
                    structs.HELIX, opening, edge, inner=inner, **self._fields(part.helix)
                )
                if rest != NO_STEP:
                    size = offsets[edge] - offsets[opening]
                    arm = self._add(structs.JOIN, opening, last, inner=arm, other=rest, size=size)
                rest, edge = arm, opening
            else:
                inner = self._add(structs.EMPTY, last, last) if rest == NO_STEP else rest
                rest, edge = self._single(edge - 1, last, inner), edge - 1
        return self._add(structs.EMPTY, last, last) if rest == NO_STEP else rest

    def _single(self, index: int, last: int, inner: int) -> int:
        """The step that adds one part on the left."""
        part = self._motif.parts[index]
        element = part.helix if isinstance(part, Close) else part
        if index in self._loose or not isinstance(element, String | Helix):
            return self._add(structs.SPACER, index, last, inner=inner, **self._spacer_fields(index))
        if isinstance(element, String):
            return self._add(structs.STRING, index, last, inner=inner, **self._fields(element))
        is_close = isinstance(part, Close)
        fields = self._fields(element)
        fields["skip_cost"] = (fields.get("skip_cost", 0) + is_close) // 2
        fields["other"] = self.knots.setdefault(part.name, len(self.steps))
        kind, knot = (
            structs.KNOT_CLOSE if is_close else structs.KNOT_OPEN,
            [*self.knots].index(part.name),
        )
        return self._add(kind, index, last, inner=inner, knot=knot, **fields)

    def _fields(self, element: String | Helix) -> dict[str, int]:
        costs = allowed_costs(element)
        fields = {"size": len(costs), "data": len(self.data)}
        for each, gaps in zip(costs, element.gaps or [Gaps()] * len(costs), strict=True):
            self.data += _gap_costs(gaps) + _as_bytes(each)
        if element.skip:
            fields["skip_cost"] = min(element.skip.cost, INFINITE)
            fields["skip_longest"] = element.skip.longest
        return fields

    def _spacer_fields(self, index: int) -> dict[str, int]:
        part, offsets = self._motif.parts[index], self._motif.consensus_offsets
        length = part.length if isinstance(part, Spacer) else Length.free(*part.extent)
        size, most = offsets[index + 1] - offsets[index], 2 * (self._motif.band or 0)
        shortest, longest = max(length.low, size - most), min(length.high, size + most)
        fields = {"size": size, "data": len(self.data), "shortest": shortest, "longest": longest}
        self.data += _as_bytes([length.cost(each) for each in range(shortest, longest + 1)])
        return fields
