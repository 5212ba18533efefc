"""Runs a scanner over its input and writes the output, for `search`, `batch` and Python alike."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import chain, count
from typing import TYPE_CHECKING

from rnamotif.errors import Notify
from rnamotif.formats.hits import tsv
from rnamotif.formats.hits.formats import DEFAULT_LOCUS_TAG, TSV_HEADER
from rnamotif.formats.hits.spreadsheets import FormulaWatch
from rnamotif.formats.hits.style import GENE_COLUMNS, TRANSCRIPT_COLUMNS, Style, detail_columns
from rnamotif.formats.hits.target import Sink
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.motif.translated import has_scores
from rnamotif.scan.chance.rates import Calibration, stated_rate
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner, scanner_for

if TYPE_CHECKING:
    from rnamotif.scan.context.genes import Annotation
    from rnamotif.scan.context.transcripts import Transcripts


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
    annotation: "Annotation | None" = None
    flank: int = 0
    transcripts: "Transcripts | None" = None
    """If there are any, these are searched in place of the genome."""


def extra_columns(motifs: Sequence[Motif], wanted: Wanted) -> tuple[str, ...]:
    extras = [name for name in ("evalue", "energy", "bits") if getattr(wanted, name)]
    extras += ["score"] * has_scores(motifs)
    extras += detail_columns(motifs) if wanted.details else ()
    extras += GENE_COLUMNS if wanted.annotation else ()
    if wanted.details and any(motif.band for motif in motifs):
        later = ["motif_range", "coverage"]
        later += ["intron_at"] * any(motif.pieces and motif.pieces.intron for motif in motifs)
        extras += (name for name in later if name not in extras)
    # Many programs take BED12 only if it has just its twelve columns.
    if wanted.transcripts and (wanted.format != "bed" or extras):
        extras += TRANSCRIPT_COLUMNS
    return tuple(extras)


def tsv_rows(scanner: Scanner, blocks: Iterable[Block]) -> Iterator[bytes]:
    """Returns a search's rows without a header. The kernels write them faster, where they can."""
    if not scanner.selects:
        return scanner.rows(blocks)
    texts = tsv.render(scanner.batches(blocks), Style(motifs=(), header=False))
    return (text.encode() for text in texts)


class Reporter:
    """Adds what is wanted to a scanner's hits, and writes them. Several threads may share one."""

    def __init__(self, scanner: Scanner, wanted: Wanted, has_many_genomes: bool = False) -> None:
        """With `has_many_genomes`, regions and annotation may well be for other inputs too."""
        self.scanner, self.wanted, self._has_many_genomes = scanner, wanted, has_many_genomes
        self._calibrated, self._inputs = cache(self._calibrate), count()
        self.options = scanner.options
        """As the user gave them. In a search of transcripts the scanner has others."""

    @classmethod
    def of(
        cls,
        motifs: Sequence[Motif],
        options: ScanOptions,
        wanted: Wanted,
        has_many_genomes: bool = False,
    ) -> "Reporter":
        """Makes a reporter with its scanner. A search of transcripts must be made so."""
        own = wanted.transcripts.scan_options(options) if wanted.transcripts else options
        reporter = cls(scanner_for(motifs, own), wanted, has_many_genomes)
        reporter.options = options
        return reporter

    @cached_property
    def style(self) -> Style:
        wanted, motifs = self.wanted, self.scanner.motifs
        return Style(
            *(motifs, wanted.header, extra_columns(motifs, wanted), wanted.color),
            is_circular=self.options.circular,
            locus_tag=wanted.locus_tag,
            chance_rate=self._chance_rate,
            ranks={motif.name: rank for rank, motif in enumerate(motifs)},
            is_annotated=bool(wanted.annotation),
        )

    def write(
        self,
        reader: Reader,
        paths: Sequence[str],
        sink: Sink,
        counts: bool = False,
        rows: Sink | None = None,
    ) -> Counter[str]:
        """Searches the files and writes the output. With `counts`, returns the hits by motif.

        `rows` gets the hits as TSV without a header, if the format is another.
        """
        wanted, style = self.wanted, self.style
        if wanted.format == "tsv" and not self._has_many_genomes:
            sink = FormulaWatch(sink, reader.notify, has_names=bool(style.extras))
        if wanted.format == "tsv" and not (style.extras or self.scanner.options.max_evalue):
            blocks = self._checked(reader.files(paths), reader.notify)
            blocks = sink.heeding(blocks) if isinstance(sink, FormulaWatch) else blocks
            return self._write_rows(tsv_rows(self.scanner, blocks), sink, counts)
        from rnamotif.formats.hits.lengths import measured_for
        from rnamotif.formats.hits.write import write_hits

        with ExitStack() as stack:
            if wanted.format == "genbank":
                from rnamotif.formats.sequences.originals import Originals

                style = style._replace(originals=(originals := stack.enter_context(Originals())))
                reader.copied = originals.copied
            blocks, lengths = measured_for(wanted.format, style.is_circular, reader.files(paths))
            batches = self.batches(blocks, reader.notify)
            if rows:
                batches = tsv.copied(batches, rows, style)
            return write_hits(batches, sink, wanted.format, style._replace(lengths=lengths))

    def batches(self, blocks: Iterable[Block], notify: Notify | None = None) -> Iterator[list[Hit]]:
        """Yields hits with all that is wanted. `notify` hears if options do not suit the input."""
        wanted, circular = self.wanted, self.options.circular
        blocks = self._checked(iter(blocks), notify) if notify else blocks
        search: Callable[[Iterable[Block]], Iterator[list[Hit]]]
        search = partial(self._found, notify=notify)
        if wanted.flank:
            from rnamotif.scan.context.surroundings import with_flanks

            search = partial(with_flanks, search, wanted.flank, self.scanner.options.circular)
        if wanted.transcripts:
            search = partial(wanted.transcripts.search, search, self.options)
        if wanted.annotation:
            from rnamotif.scan.context.surroundings import with_genes

            search = partial(with_genes, search, wanted.annotation, circular)
        batches = search(blocks)
        if any("tRNA" in motif.rna_type for motif in self.scanner.motifs):
            from rnamotif.scan.rescoring import with_isotypes

            batches = with_isotypes(batches)
        if wanted.energy:
            from rnamotif.formats.hits.energy import with_energies

            batches = with_energies(batches)
        return batches

    def _checked(self, blocks: Iterator[Block], notify: Notify) -> Iterator[Block]:
        options = self.options
        for tracks in options.regions, self.wanted.transcripts, self.wanted.annotation:
            if tracks:
                blocks = tracks.checked(blocks, notify, options.circular, self._has_many_genomes)
        return blocks

    def _found(self, blocks: Iterable[Block], notify: Notify | None) -> Iterator[list[Hit]]:
        if not (self.wanted.evalue or self.scanner.options.max_evalue):
            return self.scanner.batches(blocks)
        from rnamotif.scan.chance.evalue import scan_with_evalues

        # The note can cost a calibration, so a batch has it from its first genome only.
        notify = None if self._has_many_genomes and next(self._inputs) else notify
        return scan_with_evalues(self.scanner, blocks, self.wanted.evalue, notify)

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
            return stated_rate(motif, cost, self.scanner.options)
        return self._calibrated(motif.name).rate(cost)

    def _calibrate(self, name: str) -> Calibration:
        from rnamotif.scan.chance.calibration import calibrate

        options, motif = self.scanner.options, self.scanner.motifs[self.style.rank_of(name)]
        return calibrate(
            motif, strand=options.strand, threads=options.threads, targets=options.targets
        )
