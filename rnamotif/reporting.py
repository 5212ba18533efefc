"""From a scanner and its input to the bytes of an output, for `search` and `batch` alike."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from typing import TYPE_CHECKING

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.readers.block import Block
from rnamotif.readers.reader import Reader
from rnamotif.scan.scanner import Scanner
from rnamotif.standin.scanners import has_scores
from rnamotif.writers import tsv
from rnamotif.writers.formats import DEFAULT_LOCUS_TAG, TSV_HEADER
from rnamotif.writers.style import Style, detail_columns
from rnamotif.writers.target import Sink

if TYPE_CHECKING:
    from rnamotif.chance.rates import Calibration


@dataclass(frozen=True)
class Wanted:
    """What an output holds."""

    format: str = "tsv"
    header: bool = True
    color: bool = False
    evalue: bool = False
    energy: bool = False
    bits: bool = False
    details: bool = False
    locus_tag: str = DEFAULT_LOCUS_TAG


class Reporter:
    """Several threads may use one at once."""

    def __init__(self, scanner: Scanner, wanted: Wanted) -> None:
        self.scanner, self.wanted = scanner, wanted
        self._calibrated = cache(self._calibrate)

    @cached_property
    def style(self) -> Style:
        wanted, motifs = self.wanted, self.scanner.motifs
        extras = [name for name in ("evalue", "energy", "bits") if getattr(wanted, name)]
        extras += ["score"] * has_scores(motifs)
        extras += detail_columns(motifs) if wanted.details else ()
        return Style(
            *(motifs, wanted.header, tuple(extras), wanted.color),
            is_circular=self.scanner.options.circular,
            locus_tag=wanted.locus_tag,
            chance_rate=self._chance_rate,
            ranks={motif.name: rank for rank, motif in enumerate(motifs)},
        )

    def write(
        self, reader: Reader, paths: Sequence[str], sink: Sink, counts: bool = False
    ) -> Counter[str]:
        """With `counts`, returns the number of hits by motif."""
        wanted, style = self.wanted, self.style
        if wanted.format == "tsv" and not style.extras:
            return self._write_rows(tsv.rows(self.scanner, reader.files(paths)), sink, counts)
        from rnamotif.writers.lengths import measured_for
        from rnamotif.writers.write import write_hits

        with ExitStack() as stack:
            if wanted.format == "genbank":
                from rnamotif.readers.originals import Originals

                style = style._replace(originals=(originals := stack.enter_context(Originals())))
                reader.copied = originals.copied
            blocks, lengths = measured_for(wanted.format, style.is_circular, reader.files(paths))
            return write_hits(
                self.batches(blocks), sink, wanted.format, style._replace(lengths=lengths)
            )

    def batches(self, blocks: Iterator[Block]) -> Iterator[list[Hit]]:
        """With what is wanted filled in."""
        if self.wanted.evalue:
            from rnamotif.chance.evalue import scan_with_evalues

            batches = scan_with_evalues(self.scanner, blocks)
        else:
            batches = self.scanner.batches(blocks)
        if self.wanted.energy:
            from rnamotif.writers.energy import with_energies

            batches = with_energies(batches)
        return batches

    def _write_rows(self, pieces: Iterator[bytes], sink: Sink, counts: bool) -> Counter[str]:
        found: Counter[str] = Counter()
        # Input that is refused at once leaves no header behind.
        for rows in chain([TSV_HEADER * self.wanted.header + next(pieces, b"")], pieces):
            sink.write(rows)
            sink.flush()
            found.update(
                tsv.motif_counts(rows.removeprefix(TSV_HEADER), self.scanner.motifs)
                if counts
                else ()
            )
        return found

    def _chance_rate(self, motif: Motif, cost: int) -> float:
        if motif.chance:
            strands = 1 + (self.scanner.options.strand == "both")
            return motif.chance.rate(motif.bits_of(cost) or 0) * strands / 2
        return self._calibrated(motif.name).rate(cost)

    def _calibrate(self, name: str) -> "Calibration":
        from rnamotif.chance.calibration import calibrate

        options, motif = self.scanner.options, self.scanner.motifs[self.style.rank_of(name)]
        return calibrate(
            motif, strand=options.strand, threads=options.threads, targets=options.targets
        )
