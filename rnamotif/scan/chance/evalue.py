"""E-values: the hits as cheap as this one that chance alone would put in the searched input."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.motif.translated import refuse_chance_rates
from rnamotif.scan.chance.calibration import calibrate
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.chance.estimate import matches_nearly_everywhere
from rnamotif.scan.chance.placements import highest_cost, reported_cost
from rnamotif.scan.chance.rates import MNT, Calibration, stated_rate
from rnamotif.scan.chance.spool import Spool
from rnamotif.scan.options import NO_CEILING, ScanOptions
from rnamotif.scan.scanner import Scanner

MOST_CALIBRATED = 20
"""More motifs than this go by their `chance` lines: a library would take minutes a genome."""
_WORTH_A_NOTE = 2
"""The limit is at least this many times the E-value at a motif's max-cost."""


def scan_with_evalues(
    scanner: Scanner, blocks: Iterable[Block], fills_in: bool = True, notify: Notify | None = None
) -> Iterator[list[Hit]]:
    """Applies `max_evalue`, and with `fills_in` sets `Hit.evalue`.

    An E-value depends on the whole input, which is read first into a temporary file.
    """
    options = scanner.options
    for motif in scanner.motifs:
        refuse_chance_rates(motif)
    with Spool() as spool:
        composition = searched_composition(spool.kept(blocks), options)
        evalues = _Evalues(scanner.motifs, options, composition)
        tests = [evalues.passes] if options.max_evalue else []
        for batch in scanner.batches(spool.replayed(), ceiling=evalues.ceiling(), tests=tests):
            for hit in batch if fills_in else ():
                hit.evalue = evalues.of(hit.motif, hit.cost)
            yield batch
        if notify and options.max_evalue and (note := evalues.note_on_stricter()):
            notify(note)


def searched_composition(blocks: Iterable[Block], options: ScanOptions) -> Composition:
    if options.regions:
        from rnamotif.scan.context.confinement import Confinement

        blocks = Confinement(options.regions, options.circular).blocks(blocks)
    return Composition.of(blocks)


class _Evalues:
    """A motif is calibrated when that is first needed."""

    def __init__(
        self, motifs: Sequence[Motif], options: ScanOptions, composition: Composition
    ) -> None:
        self._motifs = {motif.name: motif for motif in motifs}
        self._options, self._composition = options, composition
        self._limit = options.max_evalue or 0
        # A region that keeps to its strand has half the room for chance hits.
        strands = {"plus": "+", "minus": "-", "both": "+-"}[options.strand]
        self._share = options.regions.searched_share(strands) if options.regions else 1
        self._calibrated, self._positions = cache(self._calibrate), cache(composition.positions)
        self.of = cache(self._evalue)

    def passes(self, hit: Hit) -> bool:
        return self.of(hit.motif, hit.cost) <= self._limit

    def ceiling(self) -> int:
        """Saves finding the countless hits of a loose motif, only to drop them."""
        (name, motif), *others = self._motifs.items()
        max_cost = self._options.max_cost
        if not self._limit or others or not matches_nearly_everywhere(motif, max_cost):
            return NO_CEILING
        ceiling = NO_CEILING
        for cost in reversed(self._calibrated(name).costs()):
            if self.of(name, cost) <= self._limit:
                break
            ceiling = cost
        return ceiling

    def note_on_stricter(self) -> str:
        """Empty unless the user may have hoped for more hits."""
        stricter = [name for name, motif in self._motifs.items() if self._is_stricter(motif)]
        if not stricter:
            return ""
        count = len(self._motifs)
        which = f"{len(stricter):,} of {count:,} motifs" if count > 1 else stricter[0]
        return f"--max-evalue only takes hits away, and the max-cost of {which} is stricter than it"

    def _is_stricter(self, motif: Motif) -> bool:
        if motif.max_cost is None or self._options.max_cost is not None:
            return False
        if motif.chance:
            # Its own length would count for little, and a library's motif is parsed to tell that.
            mnt = self._composition.length / MNT
            evalue = stated_rate(motif, motif.max_cost, self._options) * mnt
        elif len(self._motifs) <= MOST_CALIBRATED and motif.max_cost < highest_cost(motif):
            evalue = self.of(motif.name, motif.max_cost)
        else:
            return False
        return evalue * _WORTH_A_NOTE <= self._limit

    def _evalue(self, name: str, cost: int) -> float:
        if self._motifs[name].chance and len(self._motifs) > MOST_CALIBRATED:
            return stated_rate(self._motifs[name], cost, self._options) * self._mnt(name)
        return self._calibrated(name).rate(cost) * self._mnt(name)

    def _mnt(self, name: str) -> float:
        span = 1 if self._options.circular else self._motifs[name].extent[0]
        return self._positions(span) / MNT * self._share

    def _calibrate(self, name: str) -> Calibration:
        motif, options = self._motifs[name], self._options
        return calibrate(
            motif,
            self._composition,
            report=options.report,
            strand=options.strand,
            up_to=reported_cost(motif, options.max_cost),
            threads=options.threads,
            targets=options.targets,
        )
