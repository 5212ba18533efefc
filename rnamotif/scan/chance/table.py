"""Chance rates as text."""

from rnamotif.motif.model import Motif
from rnamotif.scan.chance.rates import MNT, Calibration
from rnamotif.scan.chance.survey import COMMON

HEADER = "motif\tcost\toccurrences_per_mnt\tloci_per_mnt\tbasis\n"


def figure(rate: float) -> str:
    """Three significant digits, or the whole number."""
    return f"{rate:.0f}" if rate >= 100 else f"{rate:.3g}"


def rate_table(
    motif: Motif, occurrences: Calibration, loci: Calibration, target: float, last: int | None
) -> str:
    """Rows under HEADER, up to the cost `last`, then the suggestion as a comment."""
    suggested = loci.max_cost_for(target)
    if last is None:
        last = max(motif.max_cost or 0, suggested, loci.cost_reaching(COMMON * MNT))
    rows = [
        f"{motif.name}\t{cost}\t{figure(occurrences.rate(cost))}\t"
        f"{figure(loci.rate(cost))}\t{_basis(cost, loci)}\n"
        for cost in loci.costs()
        if cost <= last
    ]
    return f"{''.join(rows)}# {motif.name}: {_advice(loci, suggested, target)}\n"


def loci_in_words(loci: Calibration, cost: int) -> str:
    return f"{figure(loci.rate(cost))} chance loci per Mnt ({_basis(cost, loci)})"


def _basis(cost: int, loci: Calibration) -> str:
    return "extrapolated" if loci.is_extrapolated(cost) else "counted"


def _advice(loci: Calibration, suggested: int, target: float) -> str:
    if not loci.rate(suggested) and loci.costs():
        suggested = loci.costs()[0]
    if loci.rate(suggested) <= target:
        return f"suggested max-cost {suggested}, with {loci_in_words(loci, suggested)}"
    return (
        f"no max-cost keeps chance loci within {target:g} per Mnt; "
        f"max-cost {suggested} has {loci_in_words(loci, suggested)}"
    )
