"""A motif's chance rate at each cost: counted in random sequence, and extrapolated beyond."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from rnamotif.motif.model import Motif
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.chance.placements import Placements, highest_cost
from rnamotif.scan.chance.rates import MNT, Calibration
from rnamotif.scan.chance.sampler import Sampler
from rnamotif.scan.chance.survey import COMMON, Survey, Tally
from rnamotif.scan.chance.tail import TailSampler
from rnamotif.scan.exact.duplex.targets import Targets
from rnamotif.scan.options import Report, ScanOptions, Strand
from rnamotif.scan.scanner import check_targets

_FIRST_CEILING = 255


@dataclass(frozen=True)
class CountedCalibration(Calibration):
    """Counts in random sequence, extrapolated along the computed rate of placements."""

    placements: Placements
    tally: Tally
    measured: range
    """The costs whose rate is a count."""
    saturation: float
    """Per nucleotide, the most hits that there can be."""

    def rate(self, cost: int) -> float:
        if cost in self.measured:
            return MNT * self.tally.rate(cost)
        return MNT * min(self.placements.rate(cost) * self._share(cost), self._cap)

    def is_extrapolated(self, cost: int) -> bool:
        return cost not in self.measured

    def costs(self) -> list[int]:
        return sorted({*self.placements.costs(), *self.tally.counts})

    @property
    def _cap(self) -> float:
        return max(self.saturation, self.tally.rate(self.tally.bound))

    def _share(self, cost: int) -> float:
        """Hits for each computed placement."""
        if not self.measured:
            # Few hits or none: with one more of each, this tends to 1 as the evidence thins.
            expected = self.tally.expected(self.placements)
            return (self.tally.hits(self.tally.bound) + 1) / (expected + 1)
        if cost > self.measured[-1]:
            return self._measured_share(self.measured[-1])
        return self._measured_share(self.measured[0])

    def _measured_share(self, cost: int) -> float:
        computed = self.placements.rate(cost)
        return self.tally.rate(cost) / computed if computed else 1.0


class Calibrations(NamedTuple):
    """From the same samples."""

    hits: Calibration
    loci: Calibration


def calibrate(
    motif: Motif,
    composition: Composition | None = None,
    *,
    report: Report = "best",
    strand: Strand = "both",
    up_to: int | None = None,
    random_seed: int = 0,
    effort: float = 1.0,
    threads: int | None = None,
    targets: Targets | None = None,
) -> Calibration:
    """By default for loci on both strands of uniform sequence.

    Costs are covered until loci are common, and at least `up_to` (default: the motif's
    max-cost). `effort` scales the amount scanned. The result does not depend on `threads`.
    """
    options = ScanOptions(strand=strand, report=report, targets=targets)
    options = replace(options, threads=threads or options.threads)
    both = calibrate_both(motif, composition or Composition(), options, up_to, random_seed, effort)
    return both.loci if report == "best" else both.hits


def calibrate_both(
    motif: Motif,
    composition: Composition,
    options: ScanOptions,
    up_to: int | None,
    random_seed: int,
    effort: float,
) -> Calibrations:
    """For the occurrences or placements that `options` reports, and for their loci."""
    up_to = (motif.max_cost or 0) if up_to is None else up_to
    strands = [composition] * (options.strand != "minus")
    strands += [composition.mirrored()] * (options.strand != "plus")
    if motif.band:
        return Calibrations(*TailSampler(motif, random_seed).sample(strands, up_to, effort))
    up_to = min(up_to, highest_cost(motif))
    if motif.target:
        check_targets([motif], options)
    partners = options.targets.length if motif.target and options.targets else 1
    placements = _placements(motif, strands, up_to, partners)
    sampler = Sampler(motif, composition, options, random_seed)
    survey = Survey(sampler, placements, effort)
    survey.climb(up_to)
    survey.descend()
    measured = _measured(survey.loci)
    return Calibrations(
        CountedCalibration(placements, survey.hits, measured, sampler.most_hits),
        CountedCalibration(placements, survey.loci, measured, sampler.most_loci),
    )


def _measured(loci: Tally) -> range:
    """From the lowest cost to the highest whose own samples are large enough."""
    costs = sorted({*loci.counts, *loci.scanned})
    trusted = [*filter(loci.is_trusted, costs)]
    return range(trusted[0], trusted[-1] + 1) if trusted else range(0)


def _placements(motif: Motif, strands: list[Composition], up_to: int, partners: int) -> Placements:
    """Computed up to a cost where there are many for each nucleotide, if there is one."""
    highest = highest_cost(motif)
    ceiling = max(up_to, _FIRST_CEILING)
    while True:
        placements = Placements(motif, strands, min(ceiling, highest), partners)
        if ceiling >= highest or placements.rate(ceiling) > 1 / COMMON:
            return placements
        ceiling *= 4
