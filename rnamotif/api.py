"""The commands, as Python functions."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from rnamotif.errors import SequenceError
from rnamotif.formats.hits.lengths import RecordLengths
from rnamotif.formats.sequences.given import blocks_of
from rnamotif.formats.sequences.reader import Reader
from rnamotif.loading import Source, load_motifs, parse_motifs
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.runtime.cores import usable_cores
from rnamotif.scan.context.genes import Annotation
from rnamotif.scan.context.regions import Regions
from rnamotif.scan.options import Report, ScanOptions, Strand
from rnamotif.scan.reporting import Reporter, Wanted
from rnamotif.scan.scanner import check_targets, scanner_for
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY, Consistency

if TYPE_CHECKING:
    from rnamotif.learn.aligning.aligned import Aligned
    from rnamotif.learn.growing.family import Family
    from rnamotif.scan.chance.composition import Composition
    from rnamotif.scan.chance.rates import Calibration
    from rnamotif.scan.exact.duplex.targets import Targets

Motifs = Motif | Source | Iterable[Motif | Source]
Alignments = str | os.PathLike[str] | Any
Sequences = str | os.PathLike[str] | Any
File = str | os.PathLike[str]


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
    regions: File | None = None,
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
    """The hits, in the order and with the options of `rnamotif search`.

    `motif` is a motif, a descriptor's path or text, a bundled motif's name, or several of these.
    `sequences` is a path, a string of nucleotides, the text of a file, a Biopython `Seq` or
    `SeqRecord`, a dict of sequences by id, or an iterable of any of these or of pairs of an id
    and a sequence.
    """
    if not isinstance(flank, int) or flank < 0:
        raise ValueError(f"flank must be a whole number from 0 up, not {flank!r}")
    options = ScanOptions(
        *(max_cost, strand, report, top, circular, compete or clans, min_bits, clans),
        threads=usable_cores() if threads is None else threads,
        targets=_targets(target),
        all_targets=all_targets,
        regions=None if regions is None else Regions.read(regions),
        max_evalue=max_evalue,
        filtered=filtered,
        consistency=consistency,
        chunk_size=chunk_size,
    )
    scanner = scanner_for(_motifs(motif), options)
    reader = Reader(options.block_size, skip_masked, note_circles=not circular)
    genes = None if annotation is None else Annotation.read(annotation)
    reporter = Reporter(
        scanner, Wanted(evalue=evalue, energy=energy, annotation=genes, flank=flank)
    )
    blocks, lengths = blocks_of(reader, sequences), RecordLengths()
    batches = reporter.batches(lengths.measured(blocks) if circular else blocks, warnings.warn)
    return (_on_circle(lengths, hit) if circular else hit for batch in batches for hit in batch)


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
    """A motif for each family in an alignment, with the options of `rnamotif build`.

    `alignment` is a path, the text of a file, a Biopython alignment, or several of these.
    The first family that cannot be built is raised. `to_descriptor` gives a motif's text.
    """
    from rnamotif.formats.alignments.read import families_in, is_source
    from rnamotif.learn.building.build import DEFAULT_RATES, build_motif
    from rnamotif.learn.building.families import build_each, named, notes_on, prepared

    if threshold not in DEFAULT_RATES:
        raise ValueError(f"threshold must be one of {', '.join(DEFAULT_RATES)}")
    if rate is not None and not 0 < rate <= 1000:
        raise ValueError(f"rate must be above 0 and at most 1000, not {rate!r}")
    one = partial(build_motif, rate=rate, composition=_composition(genome), basis=threshold)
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
    """Each record's best placement, whatever it costs, with the options of `rnamotif align`."""
    from rnamotif.learn.aligning.align import one_alignment
    from rnamotif.learn.aligning.aligned import Aligned
    from rnamotif.learn.explaining.verdict import explain

    motifs, cores = _motifs(motif), usable_cores() if threads is None else threads
    options = ScanOptions(strand=strand, threads=cores, targets=_targets(target))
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
    regions: File | None = None,
    annotation: File | None = None,
    flank: int = 0,
    circular: bool = False,
    skip_masked: bool = False,
    threads: int | None = None,
) -> "Family":
    """A family, with the options of `rnamotif grow`. Files are written only if a folder is given.

    `examples` is an alignment as `build` takes one, or sequences as `search` takes them.
    """
    from rnamotif.learn.growing import grow as growing
    from rnamotif.learn.growing.examples import read_examples

    options = ScanOptions(
        circular=circular,
        threads=usable_cores() if threads is None else threads,
        regions=None if regions is None else Regions.read(regions),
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
    """One motif's chance rates, in uniform sequence or in sequence with a genome's dinucleotides.

    By default they count loci, as a search with `report="best"` gives them.
    """
    from rnamotif.motif.translated import refuse_chance_rates
    from rnamotif.scan.chance import calibration

    if len(motifs := _motifs(motif)) != 1:
        raise ValueError(f"calibrate takes one motif, not {len(motifs)}")
    refuse_chance_rates(motifs[0])
    check_targets(motifs, ScanOptions(targets=(targets := _targets(target))))
    return calibration.calibrate(
        motifs[0],
        _composition(genome),
        report=report,
        strand=strand,
        effort=effort,
        random_seed=seed,
        targets=targets,
        threads=threads,
    )


def _targets(given: Sequences | None) -> "Targets | None":
    from rnamotif.scan.exact.duplex.targets import Targets

    return None if given is None else Targets.of(blocks_of(Reader(), given), "the target")


def _composition(genome: Sequences | None) -> "Composition | None":
    from rnamotif.scan.chance.composition import Composition

    if genome is None:
        return None
    composition = Composition.of(blocks_of(Reader(), genome))
    if not composition.length:
        raise SequenceError("the genome has no A, C, G or T to take the composition from")
    return composition


def _motifs(given: Motifs) -> list[Motif]:
    if isinstance(given, Motif):
        return [given]
    if isinstance(given, str) and "\n" in given:
        return parse_motifs(given)
    if isinstance(given, str | os.PathLike):
        return load_motifs(given)
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        raise TypeError(f"a motif is a Motif, a path, a name or text, not {type(given).__name__}")
    return [motif for each in given for motif in _motifs(each)]
