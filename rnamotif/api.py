"""The commands as Python functions. They read their arguments, and leave the work to others."""

import io
import os
import warnings
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from rnamotif.arguments import (
    Alignments,
    File,
    Motifs,
    Sequences,
    composition_of,
    motifs_of,
    regions_of,
    targets_of,
    thread_count,
    transcripts_of,
)
from rnamotif.errors import SequenceError
from rnamotif.formats.hits.formats import TSV_HEADER, Part
from rnamotif.formats.hits.lengths import RecordLengths
from rnamotif.formats.hits.style import GENE_COLUMNS
from rnamotif.formats.sequences.given import blocks_of
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.runtime.cores import usable_cores
from rnamotif.scan.context.genes import Annotation
from rnamotif.scan.options import Report, ScanOptions, Strand
from rnamotif.scan.reporting import Reporter, Wanted
from rnamotif.scan.scanner import check_targets
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY, Consistency

if TYPE_CHECKING:
    from rnamotif.learn.aligning.aligned import Aligned
    from rnamotif.learn.growing.family import Family
    from rnamotif.scan.chance.rates import Calibration
    from rnamotif.scan.comparison.enrichment import Enrichment
    from rnamotif.scan.comparison.variants import Effect


def search(
    motif: Motifs,
    sequences: Sequences,
    *,
    max_cost: int | None = None,
    strand: Strand = "both",
    report: Report = "occurrences",
    top: int | None = None,
    circular: bool = False,
    compete: bool = False,
    clans: bool = False,
    min_bits: float | None = None,
    target: Sequences | None = None,
    all_targets: bool = False,
    transcripts: File | None = None,
    part: Part | None = None,
    regions: File | Iterable[Any] | None = None,
    stranded: bool = False,
    annotation: File | None = None,
    flank: int = 0,
    evalue: bool = False,
    max_evalue: float | None = None,
    energy: bool = False,
    skip_masked: bool = False,
    threads: int | None = None,
    filtered: bool = True,
    consistency: Consistency = DEFAULT_CONSISTENCY,
    chunk_size: int | None = None,
) -> Iterator[Hit]:
    """Yields the hits of motifs as they are found, in the order of `rnamotif search`.

    Args:
        motif: A `Motif`, a descriptor's path or text, a bundled name such as "trna" or "rfam:TPP",
            an IUPAC pattern, or a list of these.
        sequences: A path, a string of nucleotides, the text of a file, a Biopython `Seq` or
            `SeqRecord`, a dict or pandas `Series` of sequences by id, or an iterable of paths,
            strings, records or (id, sequence) pairs.
        max_cost: The highest cost of a hit, in place of the motif's own.
        strand: "plus", "minus" or "both".
        report: "occurrences" gives the best placement for each pair of ends, "all" gives every
            placement, and "best" gives one hit for each locus.
        top: Gives only so many of the best hits.
        circular: Also finds hits across each record's origin.
        compete: Of overlapping hits of any motifs, keeps the one with the best score.
        clans: The same, but only among the families of one clan.
        min_bits: Leaves out the hits of learned motifs that score less.
        target: The sequences that a motif's duplex may pair with, in any form of `sequences`.
        all_targets: Gives an occurrence once for each of its targets.
        transcripts: A gene table whose spliced transcripts are searched, each on its own strand.
        part: Narrows the transcripts to "utr5", "cds", "utr3" or "intron".
        regions: Searches only there. It is a gene table's path, or tuples of a record's id, a
            start and an end, and perhaps a strand. They count from 1, as hits do.
        stranded: Searches each region only on its own strand.
        annotation: A gene table, from which each hit gets its nearest gene.
        flank: Gives each hit so many letters on each side, in `flanks`.
        evalue: Fills in each hit's `evalue`.
        max_evalue: Leaves out the hits with a higher E-value.
        energy: Fills in each hit's `energy`, which needs ViennaRNA.
        skip_masked: Ignores lower-case letters.
        threads: The number of threads. The default is the usable cores.
        filtered, consistency, chunk_size: These change the time taken, and never the hits.

    Yields:
        A `Hit` for each occurrence, by record and then by start.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: A file cannot be read. A fault in the middle of the sequences is raised
            when the iteration reaches it.
        TypeError, ValueError: An argument is of the wrong kind, or out of range.

    Example:
        >>> [(hit.start, hit.strand) for hit in search("GGACU", "AAGGACTAA")]
        [(3, '+')]
    """
    options = {name: value for name, value in locals().items() if name != "sequences"}
    return Searcher(**options).search(sequences)


class Searcher:
    """A search that is prepared once, and can then be run on many inputs, also by many threads.

    Args:
        motif: One or more motifs, in any form that `search` takes.
        options: Any options of `search`.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        TypeError, ValueError: An option is unknown, or out of range.

    Example:
        >>> searcher = Searcher("GGACU", strand="plus")
        >>> [len(list(searcher.search(rna))) for rna in ("GGACU", "AGUCC")]
        [1, 0]
    """

    def __init__(self, motif: Motifs, **options: Any) -> None:
        defaults = search.__kwdefaults__ or {}
        if unknown := options.keys() - defaults.keys():
            raise TypeError(f"a search has no option {min(unknown)!r}")
        given = SimpleNamespace(**defaults | options)
        if not isinstance(given.flank, int) or given.flank < 0:
            raise ValueError(f"flank must be a whole number from 0 up, not {given.flank!r}")
        shared = "max_cost strand report top circular min_bits clans all_targets max_evalue"
        shared += " filtered consistency chunk_size"
        scan_options = ScanOptions(
            **{name: getattr(given, name) for name in shared.split()},
            compete=given.compete or given.clans,
            threads=thread_count(given.threads),
            targets=targets_of(given.target),
            regions=regions_of(given.regions, given.stranded),
        )
        wanted = Wanted(
            evalue=given.evalue,
            energy=given.energy,
            annotation=None if given.annotation is None else Annotation.read(given.annotation),
            flank=given.flank,
            transcripts=transcripts_of(given.transcripts, given.part),
        )
        self._reporter = Reporter.of(motifs_of(motif), scan_options, wanted)
        self._skip_masked, self._idle_readers = given.skip_masked, list[Reader]()

    def search(self, sequences: Sequences) -> Generator[Hit, None, None]:
        """Yields the hits in sequences, which are given in any form that `search` takes."""
        options, lengths = self._reporter.options, RecordLengths()
        try:
            reader = self._idle_readers.pop()
        except IndexError:
            reader = Reader(
                options.block_size, self._skip_masked, note_circles=not options.circular
            )
        blocks = blocks_of(reader, sequences)
        blocks = lengths.measured(blocks) if options.circular else blocks
        batches = self._reporter.batches(blocks, warnings.warn)

        def hits() -> Generator[Hit, None, None]:
            for batch in batches:
                yield from map(partial(_on_circle, lengths), batch) if options.circular else batch
            self._idle_readers.append(reader)

        return hits()


def to_dataframe(hits: Iterable[Hit]) -> Any:
    """Returns hits as a pandas `DataFrame`, with a row for each.

    Args:
        hits: Any hits, such as those that `search` yields.

    Returns:
        A table with the columns of the TSV output. They are followed by each of `evalue`, `energy`,
        `bits`, `score`, `gene`, `relation`, `distance` and the columns of `--details` that some hit
        has a value for.

    Raises:
        ImportError: pandas is not installed.

    Example:
        >>> to_dataframe(search("GGACU", "AAGGACTAA")).start.tolist()
        [3]
    """
    import pandas

    columns, optional = TSV_HEADER.decode().split(), ("evalue", "energy", "bits", "score")
    rows = []
    for hit in hits:
        fields = ((name, getattr(hit, name)) for name in (*columns, *optional, *GENE_COLUMNS))
        row = {name: value for name, value in fields if value is not None}
        details = hit.details | ({"coverage": hit.coverage} if hit.motif_range else {})
        rows.append(row | {name: value for name, value in details.items() if name not in row})
    return pandas.DataFrame(rows, columns=None if rows else columns)


class Explanation(NamedTuple):
    """Why one record is a hit of one motif, or a miss. `explain` returns these.

    Example:
        >>> (miss,) = rnamotif.explain("GGACU", {"rna": "GGAGU"}, strand="plus")
        >>> miss.seq_id, miss.is_hit, miss.placement.sequence
        ('rna', False, 'GGAGT')
    """

    seq_id: str
    motif: str
    is_hit: bool
    placement: Hit | None
    """The best hit, or for a miss the nearest placement. None if there is neither."""
    faults: list[str]
    """For a miss, the elements that are beyond their limits, or else what loses it."""
    text: str
    """What `rnamotif explain` prints for the record."""


def explain(
    motif: Motifs,
    sequences: Sequences,
    *,
    region: tuple[str, int, int] | None = None,
    max_cost: int | None = None,
    strand: Strand = "both",
    target: Sequences | None = None,
    threads: int | None = None,
) -> list[Explanation]:
    """Says why each record is a hit or a miss, as `rnamotif explain` does.

    Args:
        region: A record's id, a start and an end from 1. Only that stretch is looked at.
        The other arguments are those of `search`.

    Returns:
        An `Explanation` for each record and motif.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: The sequences cannot be read.

    Example:
        >>> [(each.is_hit, each.faults) for each in explain("GGACU", "GGAGU", strand="plus")]
        [(False, ['pattern'])]
    """
    from rnamotif.learn.explaining import report, stretches, verdict

    motifs = motifs_of(motif)
    options = ScanOptions(
        max_cost, strand, threads=thread_count(threads), targets=targets_of(target)
    )
    if max_cost is not None:
        motifs = [replace(each, max_cost=max_cost) for each in motifs]
    part = None if region is None else stretches.Region.parse("{}:{}-{}".format(*region))
    reports, found = {each.name: report.Report(each) for each in motifs}, []
    blocks = blocks_of(Reader(), sequences)
    for each in verdict.explain(motifs, blocks, replace(options, max_cost=None), part):
        wording = reports[each.motif.name]
        faults, text = wording.at_fault(each), wording.describe(each)
        found.append(
            Explanation(each.name, each.motif.name, each.is_hit, each.placement, faults, text)
        )
    if part and not found:
        raise SequenceError(f'there is no record "{part.seq_id}" with a position {part.start:,}')
    return found


def enrich(
    motif: Motifs,
    sequences: Sequences,
    *,
    control: Sequences | None = None,
    transcripts: File | None = None,
    part: Part | None = None,
    max_cost: int | None = None,
    strand: Strand = "both",
    target: Sequences | None = None,
    skip_masked: bool = False,
    seed: int = 0,
    threads: int | None = None,
) -> "list[Enrichment]":
    """Tests whether more records have a motif than chance would give, as `rnamotif enrich` does.

    Args:
        control: The sequences to compare with. The default is shuffles of each record.
        seed: The random seed of the shuffles.
        The other arguments are those of `search`.

    Returns:
        An `Enrichment` for each motif, the most significant first. It is a named tuple with the
        command's columns, so `pandas.DataFrame` takes the list.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: The sequences cannot be read.

    Example:
        >>> (row,) = enrich("GGACU", ["AGGACU", "CGGACU", "GGACUU"], control=["AGACGU", "CAGGCU"])
        >>> row.with_hit, row.control_with_hit, round(row.p, 3)
        (3, 0, 0.1)
    """
    from rnamotif.scan.comparison.enrichment import compare

    if not isinstance(seed, int) or seed < 0:
        raise ValueError(f"seed must be a whole number from 0 up, not {seed!r}")
    options = ScanOptions(
        max_cost, strand, threads=thread_count(threads), targets=targets_of(target)
    )
    reader, table = Reader(skip_masked=skip_masked), transcripts_of(transcripts, part)
    blocks = blocks_of(reader, sequences)
    others = None if control is None else blocks_of(reader, control)
    found = compare(motifs_of(motif), options, blocks, warnings.warn, others, table, seed)
    return [comparison.row for comparison in found]


def variants(
    motif: Motifs,
    genome: Sequences,
    vcf: File,
    *,
    transcripts: File | None = None,
    part: Part | None = None,
    max_cost: int | None = None,
    strand: Strand = "both",
    target: Sequences | None = None,
    threads: int | None = None,
) -> "Iterator[Effect]":
    """Yields what each allele does to the hits that it touches, as `rnamotif variants` does.

    Args:
        genome: The reference, in any form that `search` takes.
        vcf: The path of a VCF file, which may be compressed.
        The other arguments are those of `search`.

    Yields:
        An `Effect` for each allele, motif and strand. It is a named tuple with the command's
        columns, so `pandas.DataFrame` takes them.

    Raises:
        SequenceError: A line cannot be read, or its REF differs from the genome.

    Example:
        >>> with open("calls.vcf", "w") as file:
        ...     print("chr1", 5, "rs1", "A", "T", sep="\\t", file=file)
        >>> effects = variants("GGACU", {"chr1": "AAGGACTAA"}, "calls.vcf")
        >>> [(each.id, each.effect) for each in effects]
        [('rs1', 'lost')]
    """
    from rnamotif.scan.comparison.variants import VariantScorer

    options = ScanOptions(
        max_cost, strand, threads=thread_count(threads), targets=targets_of(target)
    )
    scorer = VariantScorer(motifs_of(motif), options, transcripts_of(transcripts, part))
    batches = scorer.effects(blocks_of(Reader(), genome), os.fspath(vcf), warnings.warn)
    return (effect for batch in batches for effect in batch)


def _on_circle(lengths: RecordLengths, hit: Hit) -> Hit:
    # A length is not final while its record is read, but no hit ends past it before then.
    if hit.end > lengths[hit.record]:
        hit.circle = lengths[hit.record]
    return hit


def build(
    alignment: Alignments,
    *,
    name: str | None = None,
    fold: bool = False,
    ignore_rf: bool = False,
    rate: float | None = None,
    threshold: Literal["chance", "members"] = "chance",
    genome: Sequences | None = None,
    threads: int | None = None,
) -> list[Motif]:
    """Learns a motif from each family of an alignment, as `rnamotif build` does.

    Args:
        alignment: A path, the text of a file, a Biopython alignment, or a list of these.
        name: The motif's name, in place of the alignment's ID or its file's name.
        fold: Predicts a missing structure, with ViennaRNA.
        ignore_rf: Chooses the motif's positions, whatever an RF line marks.
        rate: The most chance loci in a million nucleotides that the motif's max-cost may allow.
        threshold: "chance" finds all that this rate allows, and "members" only what scores like
            the known members.
        genome: Sequences for whose composition chance is estimated.
        threads: The number of threads. The default is the usable cores.

    Returns:
        A `Motif` for each family. `to_descriptor` gives its text.

    Raises:
        SequenceError: For the first family that cannot be read or built.
        ValueError: `rate` or `threshold` is out of range.

    Example:
        >>> rna, fold = "GGCGCAGUGGGCUAGCGCCACUCAAAAGGCCCAU", "(((((..[[[[[[.)))))........]]]]]]."
        >>> (motif,) = build(f">knot\\n{rna}\\n{fold}\\n")
        >>> [(hit.motif, hit.start) for hit in search(motif, "AAAAA" + rna, report="best")]
        [('knot', 6)]
    """
    from rnamotif.constants import DEFAULT_RATES
    from rnamotif.formats.alignments.read import families_in, is_source
    from rnamotif.learn.building.build import build_motif
    from rnamotif.learn.building.families import build_each, named, notes_on, prepared

    if threshold not in DEFAULT_RATES:
        raise ValueError(f"threshold must be one of {', '.join(DEFAULT_RATES)}")
    if rate is not None and not 0 < rate <= 1000:
        raise ValueError(f"rate must be above 0 and at most 1000, not {rate!r}")
    one = partial(build_motif, rate=rate, composition=composition_of(genome), basis=threshold)
    is_one = is_source(alignment) or isinstance(alignment, bytes | io.IOBase)
    sources = list(alignment) if isinstance(alignment, Iterable) and not is_one else [alignment]
    families = prepared(named(families_in(sources, warnings.warn), name), ignore_rf, fold)
    motifs = []
    for built in build_each(families, one, threads or usable_cores()):
        if isinstance(built, SequenceError):
            raise built
        for note in notes_on(built.alignment):
            warnings.warn(note, stacklevel=2)
        motifs.append(built.motif)
    return motifs


def align(
    motif: Motifs,
    sequences: Sequences,
    *,
    with_alignment: Alignments | None = None,
    strand: Strand = "both",
    target: Sequences | None = None,
    threads: int | None = None,
) -> "Aligned":
    """Aligns each record to a motif, whatever that costs, as `rnamotif align` does.

    Args:
        with_alignment: An alignment of the family, to which the records are added.
        The other arguments are those of `search`.

    Returns:
        An `Aligned`, with the text `stockholm`, `to_biopython()`, and each record's `placements`.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: The sequences cannot be read.

    Example:
        >>> aligned = align("GGACU", {"a": "GGACU", "b": "GGAGU"}, strand="plus")
        >>> [(each.seq_id, each.is_hit) for each in aligned.placements]
        [('a', True), ('b', False)]
    """
    from rnamotif.learn.aligning.align import one_alignment
    from rnamotif.learn.aligning.aligned import Aligned
    from rnamotif.learn.explaining.verdict import explain

    motifs, cores = motifs_of(motif), thread_count(threads)
    options = ScanOptions(strand=strand, threads=cores, targets=targets_of(target))
    curated = None if with_alignment is None else one_alignment(with_alignment)
    return Aligned(motifs, explain(motifs, blocks_of(Reader(), sequences), options), curated)


def grow(
    examples: Alignments | Sequences,
    genomes: Sequences,
    folder: File | None = None,
    *,
    name: str | None = None,
    max_evalue: float | None = None,
    rounds: int | None = None,
    fold: bool | None = None,
    regions: File | Iterable[Any] | None = None,
    stranded: bool = False,
    annotation: File | None = None,
    flank: int = 0,
    circular: bool = False,
    skip_masked: bool = False,
    threads: int | None = None,
) -> "Family":
    """Builds a motif from examples, searches, adds the hits and repeats, as `rnamotif grow` does.

    Args:
        examples: An alignment as `build` takes one, or sequences as `search` takes them.
        genomes: The sequences to search.
        folder: Where the command's files are written. Without it, none are.
        name: The family's name.
        max_evalue: The highest E-value of a hit that joins the family.
        rounds: The most rounds of building and searching.
        fold: Whether a missing structure is predicted, with ViennaRNA.
        The other arguments are those of `search`.

    Returns:
        A `Family`, with `hits`, `motif`, `rounds`, and the texts `descriptor` and `stockholm`.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: The sequences cannot be read.

    Example:
        >>> genome = "data/yeast_chr4_1m.fa.gz"
        >>> examples = [hit.sequence for hit in search("trna-tight", genome, report="best", top=3)]
        >>> len(grow(examples, genome, rounds=1, fold=False).hits) >= 3
        True
    """
    from rnamotif.learn.growing import grow as growing
    from rnamotif.learn.growing.examples import read_examples

    options = ScanOptions(
        circular=circular,
        threads=thread_count(threads),
        regions=regions_of(regions, stranded),
    )
    genes = None if annotation is None else Annotation.read(annotation)
    growth = growing.Growth.of(
        options, max_evalue=max_evalue, rounds=rounds, fold=fold, annotation=genes, flank=flank
    )
    own = read_examples(examples, name, warnings.warn)
    blocks = blocks_of(Reader(options.block_size, skip_masked, note_circles=not circular), genomes)
    return growing.grow(
        own, blocks, None if folder is None else Path(folder), growth, warnings.warn
    )


def calibrate(
    motif: Motifs,
    genome: Sequences | None = None,
    *,
    report: Report = "best",
    strand: Strand = "both",
    effort: float = 1,
    seed: int = 0,
    target: Sequences | None = None,
    threads: int | None = None,
) -> "Calibration":
    """Estimates how often one motif occurs by chance, as `rnamotif calibrate` does.

    Args:
        genome: Sequences whose dinucleotides the random sequence has. By default it is uniform.
        report: What is counted. The default counts loci, as a search with "best" gives them.
        effort: Multiplies the amount of random sequence.
        seed: The random seed.
        The other arguments are those of `search`.

    Returns:
        A `Calibration`, whose `rate(cost)` is in loci per million nucleotides.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: The sequences cannot be read.

    Example:
        >>> calibrate("ire").max_cost_for(5)
        1
    """
    from rnamotif.motif.translated import refuse_chance_rates
    from rnamotif.scan.chance import calibration

    if len(motifs := motifs_of(motif)) != 1:
        raise ValueError(f"calibrate takes one motif, not {len(motifs)}")
    refuse_chance_rates(motifs[0])
    check_targets(motifs, ScanOptions(targets=(targets := targets_of(target))))
    return calibration.calibrate(
        motifs[0],
        composition_of(genome),
        report=report,
        strand=strand,
        effort=effort,
        random_seed=seed,
        targets=targets,
        threads=threads,
    )
