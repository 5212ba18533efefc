"""The expected number of placements at each cost in random sequence, computed without a scan.

Elements cover different letters, so the distribution of the total cost is the convolution of
theirs. Within an element, neighbouring letters follow the composition's dinucleotides. The count
is of alignments, several of which may be one occurrence, and spans and sites are taken as
independent of the rest. So it gives the shape of a rate, far into the tail, and scanning gives its
height.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import groupby
from math import prod

import numpy as np

from rnamotif.motif.alphabet import ANY, BASES_OF
from rnamotif.motif.duplex import joined
from rnamotif.motif.gaps import Gap
from rnamotif.motif.model import (
    Close,
    Element,
    Helix,
    Length,
    Motif,
    Multiplex,
    Site,
    Spacer,
    Span,
    Strand,
    String,
)
from rnamotif.motif.outcomes import (
    Outcome,
    allowed_costs,
    column_outcomes,
    layer_outcomes,
    letter_outcomes,
    site_outcomes,
)
from rnamotif.scan.chance.composition import Composition, Floats

_LEVELS = 4096
"""Past this ceiling, costs are rounded down to coarser steps."""


class Placements:
    """Placements for each nucleotide searched, summed over the `strands`, up to `ceiling`.

    A motif with a duplex has so many `partners` to choose from, which are taken as random too.
    """

    def __init__(
        self, motif: Motif, strands: Sequence[Composition], ceiling: int, partners: int = 1
    ) -> None:
        self.ceiling = ceiling
        self._unit = ceiling // _LEVELS + 1
        levels = ceiling // self._unit + 1
        counts = [_Strand(strand, self._unit, levels).of_motif(joined(motif)) for strand in strands]
        self._cumulative = partners * np.sum(counts, axis=0).cumsum()

    def rate(self, cost: int) -> float:
        """At or below `cost`."""
        return float(self._cumulative[min(cost, self.ceiling) // self._unit]) if cost >= 0 else 0.0

    def cost_at(self, rate: float) -> int:
        """The lowest cost that reaches `rate`, or else the lowest that reaches all there is."""
        level = np.searchsorted(self._cumulative, min(rate, self._cumulative[-1]))
        return min((int(level) + 1) * self._unit - 1, self.ceiling)

    def costs(self) -> list[int]:
        """Those at which the rate rises."""
        levels = np.flatnonzero(np.diff(self._cumulative, prepend=0)).tolist()
        return [min((level + 1) * self._unit - 1, self.ceiling) for level in levels]


def _joint(each: Sequence[Floats]) -> Floats:
    """The chances of independent letters taken together, in alphabetical order."""
    return reduce(lambda one, other: np.asarray(np.kron(one, other), np.float64), each)


def highest_cost(motif: Motif) -> int:
    """No placement costs more, its bias aside."""
    motif = joined(motif)
    spans = sum(span.length.highest_cost for span in motif.spans)
    sites = sum(site.highest_cost for site in motif.sites)
    arms = sum(it.optional or 0 for it in motif.elements if isinstance(it, Helix))
    return spans + sites + arms + sum(map(_highest_cost, motif.elements))


def reported_cost(motif: Motif, override: int | None = None) -> int:
    """The highest cost that a search reports."""
    bound = motif.max_cost if override is None else override
    return highest_cost(motif) if bound is None else bound


def _highest_cost(element: Element) -> int:
    if not isinstance(element, String | Helix):
        return _highest_with_counted_errors(element)
    skipped = element.skip.cost if element.skip else 0
    if not element.gaps:
        return max(_highest_with_counted_errors(element), skipped)
    positions = sum(
        max(*(cost or 0 for cost in costs), gaps.delete.open if gaps.delete else 0)
        for costs, gaps in zip(allowed_costs(element), element.gaps, strict=True)
    )
    openings = [gap.open for it in element.gaps for gap in (it.insert, it.insert3) if gap]
    inserted = (element.longer + len(element.gaps)) * (1 + isinstance(element, Helix))
    return max(positions + inserted * max(openings, default=0), skipped)


def _highest_with_counted_errors(element: Element) -> int:
    if isinstance(element, Spacer):
        return element.length.highest_cost
    if isinstance(element, String):
        letters = sum(max(letter.costs or [0]) for letter in element.letters)
        mismatches = min(element.mismatches, len(element.letters)) * element.mismatch_cost
        return letters + mismatches + element.indels * element.indel_cost
    if isinstance(element, Multiplex):
        mispairs = min(element.mispairs, element.length.high) * element.mispair_cost
        layers = sum(max(costs or [0]) for costs in element.costs)
        return mispairs + layers + element.length.highest_cost
    pairs = len(element.columns)
    return (
        sum(max(column.costs or [0]) + element.wobble_cost for column in element.columns)
        + min(element.mismatches, 2 * pairs) * element.mismatch_cost
        + min(element.mispairs, pairs) * element.mispair_cost
        + min(element.bulges, pairs) * element.bulge_cost
        + element.length.highest_cost
    )


def _add_shifted(total: Floats, part: Floats, *shifts: int) -> None:
    """Adds `part`, moved up along its last axes. What passes the end of an axis is dropped."""
    shifts = (0,) * (part.ndim - len(shifts)) + shifts
    kept = (slice(max(size - shift, 0)) for size, shift in zip(part.shape, shifts, strict=True))
    total[tuple(slice(shift, None) for shift in shifts)] += part[tuple(kept)]


class _Alignments:
    """The weight of one element's alignments so far.

    The axes are the last base or pair, then mismatches, mispairs, gaps and cost.
    """

    def __init__(self, start: Floats, limits: Sequence[int | None], levels: int, unit: int):
        """A limit of None cannot be passed, so those errors are not counted."""
        self._start, self._unit = start, unit
        self._counted = [limit is not None for limit in limits]
        self.weights = np.zeros((len(start), *((limit or 0) + 1 for limit in limits), levels))
        self.weights[:, 0, 0, 0, 0] = start

    def extend(self, transitions: Floats, outcomes: Sequence[Outcome]) -> None:
        arriving = np.tensordot(transitions, self.weights, (0, 0))
        self.weights = np.zeros_like(arriving)
        for state, (wrong, unpaired, cost) in enumerate(outcomes):
            errors = wrong * self._counted[0], unpaired * self._counted[1], 0
            _add_shifted(self.weights[state], arriving[state], *errors, cost // self._unit)

    def add_gap(self, before: Floats, cost: int) -> None:
        _add_shifted(self.weights, before, 1, cost // self._unit)

    def forget_last(self) -> None:
        self.weights = np.multiply.outer(self._start, self.weights.sum(axis=0))

    def by_cost(self) -> Floats:
        weights: Floats = self.weights.sum(axis=(0, 1, 2, 3))
        return weights


class _Strand:
    def __init__(self, composition: Composition, unit: int, levels: int) -> None:
        self._bases, self._forward = composition.frequencies, composition.transitions
        joint = self._bases[:, None] * self._forward
        self._backward = (joint / joint.sum(axis=0)).T
        self._unit, self._levels = unit, levels

    def of_motif(self, motif: Motif) -> Floats:
        spans = (self._of_span(motif, span) for span in motif.spans)
        sites = map(self._of_site, motif.sites)
        return self._together(self._of_parts(motif, 0, len(motif.parts)), *spans, *sites)

    def _together(self, *each: Floats) -> Floats:
        total = np.zeros(self._levels)
        total[0] = 1
        for weights in each:
            total = np.convolve(total, weights)[: self._levels]
        return total

    def _of_parts(self, motif: Motif, index: int, stop: int) -> Floats:
        """Of the elements whose first strands lie from `index` up to `stop`."""
        each = []
        while index < stop:
            part, index = motif.parts[index], index + 1
            if isinstance(part, Helix) and part.optional is not None:
                first, index = index, motif.boundaries[part.name][-1]
                arm = self._together(self._of_element(part), self._of_parts(motif, first, index))
                arm[part.optional // self._unit :][:1] += 1
                each.append(arm)
            elif not isinstance(part, Close | Strand):
                each.append(self._of_element(part))
        return self._together(*each)

    def _of_element(self, element: Element) -> Floats:
        if isinstance(element, Spacer):
            low, high = element.extent
            return self._of_lengths(element.length, low, np.ones(high - low + 1))
        levels = min(self._levels, _highest_cost(element) // self._unit + 1)
        if isinstance(element, Multiplex):
            return self._of_multiplex(element, levels)
        if element.gaps:
            total = self._with_priced_gaps(element, levels)
        elif isinstance(element, String):
            total = self._of_string(element, levels)
        else:
            total = self._of_helix(element, levels)
        if element.skip and (level := element.skip.cost // self._unit) < levels:
            total[level] += (element.skip.longest + 1) ** (1 + isinstance(element, Helix))
        return total

    def _with_priced_gaps(self, element: String | Helix, levels: int) -> Floats:
        """Its letters are taken as independent."""
        chances = _joint([self._bases] * (1 + isinstance(element, Helix)))
        matched, deleted = np.zeros(levels), np.zeros(levels)
        matched[0] = 1
        for costs, gaps in zip(allowed_costs(element), element.gaps, strict=True):
            before, deleted_before = matched, deleted
            matched, deleted = np.zeros(levels), np.zeros(levels)
            for chance, cost in zip(chances, costs, strict=True):
                _add_shifted(matched, chance * (before + deleted_before), (cost or 0) // self._unit)
            if gaps.delete:
                _add_shifted(deleted, before, gaps.delete.open // self._unit)
                _add_shifted(deleted, deleted_before, gaps.delete.extend // self._unit)
            for gap in filter(None, (gaps.insert, gaps.insert3)):
                self._add_insertions(matched, matched + deleted, gap, element.longer)
        return matched + deleted

    def _add_insertions(self, total: Floats, before: Floats, gap: Gap, most: int) -> None:
        for further in range(max(most, 1)):
            if (level := (gap.open + further * gap.extend) // self._unit) >= len(total):
                break
            _add_shifted(total, before, level)

    def _of_site(self, site: Site) -> Floats:
        total = np.zeros(min(self._levels, site.highest_cost // self._unit + 1))
        chances = _joint([self._bases] * len(site.positions))
        for chance, (_, mispairs, cost) in zip(chances, site_outcomes(site), strict=True):
            if mispairs <= site.mispairs and cost // self._unit < len(total):
                total[cost // self._unit] += chance
        return total

    def _of_multiplex(self, multiplex: Multiplex, levels: int) -> Floats:
        mispairs = multiplex.mispairs if multiplex.mispairs < multiplex.length.high else None
        start = _joint([self._bases] * multiplex.strands)
        found = _Alignments(start, (None, mispairs, 0), levels, self._unit)
        steps = (self._backward if each else self._forward for each in multiplex.backward)
        onwards, layers = _joint(list(steps)), layer_outcomes(multiplex)
        total = np.zeros(levels)
        for count in range(len(layers) + 1):
            if count:
                found.extend(onwards, layers[count - 1])
            if count >= multiplex.length.low:
                _add_shifted(total, found.by_cost(), multiplex.length.cost(count) // self._unit)
        return total

    def _of_lengths(self, length: Length, first: int, weights: Floats) -> Floats:
        """`weights` are those of the lengths from `first` up."""
        total = np.zeros(min(self._levels, length.highest_cost // self._unit + 1))
        for size, weight in enumerate(weights.tolist(), first):
            level = length.cost(size) // self._unit
            if length.low <= size <= length.high and level < len(total):
                total[level] += weight
        return total

    def _of_span(self, motif: Motif, span: Span) -> Floats:
        first, last = motif.span_boundaries(span)
        shares, shortest = np.ones(1), 0
        for low, high in (part.extent for part in motif.parts[first:last]):
            shares = np.convolve(shares, np.full(high - low + 1, 1 / (high - low + 1)))
            shortest += low
        return self._of_lengths(span.length, shortest, shares)

    def _of_string(self, string: String, levels: int) -> Floats:
        fixed = sum(letter.code != ANY for letter in string.letters)
        limits = string.mismatches if string.mismatches < fixed else None, 0, string.indels
        found = _Alignments(self._bases, limits, levels, self._unit)
        for index, letter in enumerate(string.letters):
            if letter.optional:
                found.forget_last()
                continue
            if index and string.indels:
                inserted = found.weights * self._chance_of(string.inserted)
                found.add_gap(inserted, string.indel_cost)
            before = found.weights
            found.extend(self._forward, letter_outcomes(string, letter))
            if string.deletions and string.indels:
                found.add_gap(before, string.indel_cost)
        # Optional letters with nothing but N between them are one choice of length.
        runs = groupby(string.letters, lambda letter: letter.code == ANY and not letter.costs)
        return found.by_cost() * prod(1.0 + sum(x.optional for x in run) for _, run in runs)

    def _of_helix(self, helix: Helix, levels: int) -> Floats:
        fixed = sum((column.five != ANY) + (column.three != ANY) for column in helix.columns)
        limits = (
            helix.mismatches if helix.mismatches < fixed else None,
            helix.mispairs if helix.mispairs < len(helix.columns) else None,
            min(helix.bulges, len(helix.columns)),
        )
        found = _Alignments(np.outer(self._bases, self._bases).ravel(), limits, levels, self._unit)
        inwards = np.kron(self._forward, self._backward).astype(np.float64)
        total = np.zeros(levels)
        columns = sorted(helix.columns, key=lambda column: column.optional)
        for pairs in range(len(columns) + 1):
            if pairs > 1 and helix.bulges:
                found.add_gap(found.weights * 2 * self._chance_of(helix.bulged), helix.bulge_cost)
            if pairs:
                found.extend(inwards, column_outcomes(helix, columns[pairs - 1]))
            if pairs >= helix.length.low:
                _add_shifted(total, found.by_cost(), helix.length.cost(pairs) // self._unit)
        return total

    def _chance_of(self, code: int) -> float:
        return float(self._bases[list(BASES_OF[code])].sum())
