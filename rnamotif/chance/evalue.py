"""E-values: the hits as cheap as this one that chance alone would put in the searched input."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from rnamotif.chance.calibration import calibrate
from rnamotif.chance.composition import Composition
from rnamotif.chance.placements import reported_cost
from rnamotif.chance.rates import MNT, Calibration
from rnamotif.chance.spool import Spool
from rnamotif.descriptors.descr.motif import refuse_chance_rates
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.readers.block import Block
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner


def scan_with_evalues(scanner: Scanner, blocks: Iterable[Block]) -> Iterator[list[Hit]]:
    """An E-value depends on the whole input, which is read first into a temporary file."""
    for motif in scanner.motifs:
        refuse_chance_rates(motif)
    with Spool() as spool:
        composition = Composition.of(spool.kept(blocks))
        batches = scanner.batches(spool.replayed())
        yield from with_evalues(batches, scanner.motifs, scanner.options, composition)


def with_evalues(
    batches: Iterable[list[Hit]],
    motifs: Sequence[Motif],
    options: ScanOptions,
    composition: Composition,
) -> Iterator[list[Hit]]:
    """Fills in `Hit.evalue`. A motif is calibrated when it first has a hit."""
    by_name = {motif.name: motif for motif in motifs}

    @cache
    def calibrated(name: str) -> tuple[Calibration, float]:
        motif = by_name[name]
        calibration = calibrate(
            motif,
            composition,
            report=options.report,
            strand=options.strand,
            up_to=reported_cost(motif, options.max_cost),
            threads=options.threads,
            targets=options.targets,
        )
        return calibration, composition.positions(1 if options.circular else motif.extent[0])

    @cache
    def evalue(name: str, cost: int) -> float:
        calibration, positions = calibrated(name)
        return calibration.rate(cost) * positions / MNT

    for batch in batches:
        for hit in batch:
            hit.evalue = evalue(hit.motif, hit.cost)
        yield batch
