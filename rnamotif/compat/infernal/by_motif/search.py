"""A search with the thresholds and the order of cmscan or cmsearch."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from math import floor
from operator import attrgetter

from rnamotif.compat.infernal.by_motif.ranking import Row
from rnamotif.errors import DescriptorError
from rnamotif.formats.hits.lengths import RecordLengths
from rnamotif.formats.hits.tblout import gc_of
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.motif.significance import Chance
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner


@dataclass(frozen=True)
class Thresholds:
    cutoff: str | None = None
    """One of ga, tc and nc. It decides alone, and so does `bits` before `evalue`."""
    bits: float | None = None
    evalue: float = 10
    included_bits: float | None = None
    included_evalue: float = 0.01
    megabases: float | None = None
    """The size of the search for E-values, in which each strand counts."""
    clans: Mapping[str, str] = field(default_factory=dict)
    """By the model's name."""


class ModelSearch:
    def __init__(
        self, motifs: Sequence[Motif], options: ScanOptions, thresholds: Thresholds
    ) -> None:
        self._thresholds, self._lengths = thresholds, RecordLengths()
        self._strands = 1 + (options.strand == "both")
        self._ranks = {motif.name: rank for rank, motif in enumerate(motifs)}
        self._chances = {motif.name: self._chance(motif) for motif in motifs}
        max_costs = {motif.name: self._max_cost(motif) for motif in motifs}
        self._scanner = Scanner(motifs, replace(options, report="best", max_costs=max_costs))
        self.included: list[Hit] | None = None
        """Make it a list to have the significant hits kept in it."""

    def by_sequence(self, blocks: Iterator[Block]) -> Iterator[list[Row]]:
        """As cmscan, which sizes each sequence's search by its length and the number of models."""
        for record, hits in groupby(self._hits(blocks), attrgetter("record")):
            held = list(hits)
            yield self._ranked(held, self._lengths[record] * len(self._ranks))

    def by_model(self, blocks: Iterator[Block]) -> Iterator[list[Row]]:
        """As cmsearch, which sizes the search by all the sequences."""
        held = sorted(self._hits(blocks), key=lambda hit: self._ranks[hit.motif])
        for _, hits in groupby(held, attrgetter("motif")):
            yield self._ranked(list(hits), self._lengths.total())

    def _hits(self, blocks: Iterator[Block]) -> Iterator[Hit]:
        hits = self._scanner.hits(self._lengths.measured(blocks))
        return (hit for hit in hits if self._scanner.options.cuts or not hit.partial)

    def _chance(self, motif: Motif) -> Chance:
        if motif.bits is None or not motif.chance:
            raise DescriptorError(
                f"{motif.name} has no bits and chance lines, as a model or a learned motif has.\n"
                'Search for it with "rnamotif search".'
            )
        return motif.chance

    def _max_cost(self, motif: Motif) -> int:
        assert motif.bits is not None
        given = self._thresholds
        least = given.bits
        if given.cutoff:
            least = getattr(motif.cutoffs, given.cutoff, None)
            if least is None:
                raise DescriptorError(
                    f"the model {motif.name} has no {given.cutoff.upper()} cutoff."
                )
        elif least is None and given.megabases:
            least = max(self._chances[motif.name].bits_at(2 * given.evalue / given.megabases), 0)
        return max(floor(PER_BIT * (motif.bits - (least or 0))), -1)

    def _ranked(self, hits: list[Hit], letters: int) -> list[Row]:
        given, rows = self._thresholds, []
        megabases = given.megabases or letters * self._strands / 1e6
        for hit in hits:
            assert hit.bits is not None
            evalue = self._chances[hit.motif].rate(hit.bits) * megabases / 2
            if not (given.cutoff or given.bits is not None or evalue <= given.evalue):
                continue
            is_included = bool(given.cutoff) or evalue <= given.included_evalue
            if given.included_bits is not None:
                is_included = hit.bits >= given.included_bits
            if is_included and self.included is not None:
                self.included.append(hit)
            rows.append(self._row(hit, hit.bits, evalue, is_included))
        return sorted(rows, key=lambda row: (row.evalue, -row.bits))

    def _row(self, hit: Hit, bits: float, evalue: float, is_included: bool) -> Row:
        five, three = (hit.start, hit.end) if hit.strand == "+" else (hit.end, hit.start)
        first, last = hit.motif_range or (1, hit.model.consensus_offsets[-1])
        return Row(
            model=hit.motif,
            accession="_".join(hit.model.accession.split()),
            model_description=hit.model.description,
            sequence=hit.seq_id,
            description=hit.description,
            clan=self._thresholds.clans.get(hit.motif, ""),
            model_length=hit.model.consensus_offsets[-1],
            sequence_length=self._lengths[hit.record],
            model_from=first,
            model_to=last,
            five=five,
            three=three,
            strand=hit.strand,
            cut=hit.partial,
            gc=gc_of(hit),
            bits=bits,
            evalue=evalue,
            is_included=is_included,
        )
