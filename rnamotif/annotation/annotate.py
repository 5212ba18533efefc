"""Annotates one genome after another, for the command, for `batch` and for Python."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple

from rnamotif.annotation.families import Searches
from rnamotif.annotation.gene import Gene
from rnamotif.annotation.genome import Genome
from rnamotif.annotation.output import Output, render
from rnamotif.annotation.pipeline import Annotation
from rnamotif.annotation.settings import FORMATS, Settings
from rnamotif.errors import SequenceError
from rnamotif.formats.hits.formats import DEFAULT_LOCUS_TAG, format_from_name
from rnamotif.formats.hits.target import Sink, open_output
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.given import blocks_of, kind_of
from rnamotif.formats.sequences.originals import Originals
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.model import Motif
from rnamotif.runtime.cores import usable_cores
from rnamotif.scan.options import ScanOptions


class Annotated(NamedTuple):
    """A genome's RNA genes, and their counts. `annotate` returns one.

    Example:
        >>> genes, summary = rnamotif.annotate("ACGT" * 50, organism="bacteria")
        >>> genes, summary["length"]
        ([], 200)
    """

    genes: list[Gene]
    """Genes, pseudogenes and elements such as riboswitches, in the order of the output."""
    summary: dict[str, Any]
    """The counts, as `--summary` writes them."""


def annotate(
    genome: str | os.PathLike[str] | Any,
    *,
    organism: str = "auto",
    genetic_code: int | None = None,
    circular: bool = False,
    locus_tag: str = DEFAULT_LOCUS_TAG,
    output: str | os.PathLike[str] | None = None,
    format: str | None = None,
    threads: int | None = None,
) -> Annotated:
    """Finds the non-coding RNA genes of a genome, as `rnamotif annotate` does.

    Args:
        genome: A path, a string of nucleotides, a Biopython record, a dict of sequences by id, or
            a list of these. Together they are one assembly.
        organism: "bacteria", "archaea", "eukaryote", "mitochondrion", "plastid", or "mixed" for a
            metagenome. With "auto", the genome's own tRNAs and rRNAs decide.
        genetic_code: NCBI's number of the code by which anticodons are read, if it is unusual.
        circular: Whether every record is a circle.
        locus_tag: What the genes' tags start with.
        output: A file to write the annotation to.
        format: "gff3", "genbank", "tbl", "tsv", "fasta" or "html". By default the name of `output`
            decides, and else it is GFF3.
        threads: By default, one for each usable core.

    Returns:
        The genes, and a summary with the counts by class.

    Raises:
        SequenceError: If the genome cannot be read.
        OutputError: If the output cannot be written.
        ValueError: If an option has no such value.

    Example:
        >>> genes, summary = rnamotif.annotate("data/ecoli_k12.fa.gz", circular=True)
        >>> summary["organism"], summary["rrna"]["16S"]
        ('bacteria', {'whole': 7, 'partial': 0})
        >>> [gene.product for gene in genes if gene.isotype == "Ile2"]
        ['tRNA-Ile', 'tRNA-Ile']
    """
    cores = usable_cores() if threads is None else threads
    annotator = Annotator(Settings(organism, genetic_code, circular, locus_tag, cores))
    format = format or format_from_name(output or "") or "gff3"
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    reader, genes = Reader(notify=warnings.warn, note_circles=not circular), list[Gene]()
    with ExitStack() as stack:
        is_file = kind_of(genome) == "path"
        blocks = (
            blocks_of_files(reader, [os.fspath(genome)]) if is_file else blocks_of(reader, genome)
        )
        sink = None if output is None else stack.enter_context(open_output(os.fspath(output)))
        summary = annotator.write(reader, blocks, sink, format if sink else "tsv", genes.extend)
    return Annotated(genes, summary)


def blocks_of_files(reader: Reader, paths: Sequence[str]) -> Iterator[Block]:
    """Reads an assembly. One empty file is a genome without genes, as a pipeline's empty bin is."""
    blocks = reader.files(paths)

    def tolerant() -> Iterator[Block]:
        try:
            yield from blocks
        except SequenceError as error:
            if paths[1:] or not str(error).endswith("it is empty: there is no sequence in it"):
                raise
            reader.notify(f"warning: {error}")

    return tolerant()


class Annotator:
    """Keeps its scanners from one genome to the next. Several threads may use one at once."""

    def __init__(
        self, settings: Settings, prepare: Callable[[list[Motif]], None] = lambda _: None
    ) -> None:
        self._settings = settings
        options = ScanOptions(circular=settings.circular, threads=settings.threads)
        self._searches = Searches(options, prepare)

    def write(
        self,
        reader: Reader,
        blocks: Iterable[Block],
        sink: Sink | None,
        format: str,
        collect: Callable[[list[Gene]], None] = lambda _: None,
    ) -> dict[str, Any]:
        """Annotates what the reader gives as `blocks`, and returns the summary.

        `collect` sees the genes of each record, after they have their locus tags.
        """
        with ExitStack() as stack:
            originals = stack.enter_context(Originals()) if format == "genbank" else None
            if originals:
                reader.copied = originals.copied
            genome = stack.enter_context(Genome(self._settings.circular))
            genome.read(blocks)
            annotation = stack.enter_context(Annotation(genome, self._settings, self._searches))
            annotation.search()
            output = Output(annotation, self._settings.locus_tag, originals, collect)
            for text in render(output, format):
                if sink:
                    sink.write(text.encode(errors="replace"))
            return annotation.tally.as_dict()
