"""Searching from Python."""

import os
from collections.abc import Iterable, Iterator
from typing import Any

from rnamotif.cores import usable_cores
from rnamotif.descriptors.load import Source, load_motifs, parse_motifs
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.readers.block import Block
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import Report, ScanOptions, Strand
from rnamotif.standin.scanners import scanner_for
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY, Consistency

Motifs = Motif | Source | Iterable[Motif | Source]
Sequences = str | os.PathLike[str] | Any

_NUCLEOTIDES = frozenset("ACGTURYSWKMBDHVN")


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
    skip_masked: bool = False,
    threads: int | None = None,
    filtered: bool = True,
    consistency: Consistency = DEFAULT_CONSISTENCY,
    chunk_size: int | None = None,
) -> Iterator[Hit]:
    """The hits, in the order and with the options of `rnamotif search`.

    `motif` is a motif, a descriptor's path or text, a bundled motif's name, or several of these.
    `sequences` is a path, a string of nucleotides, the text of a file, a Biopython `Seq` or
    `SeqRecord`, or an iterable of records or of pairs of an id and a sequence.
    """
    options = ScanOptions(
        *(max_cost, strand, report, top, circular, compete),
        threads=usable_cores() if threads is None else threads,
        filtered=filtered,
        consistency=consistency,
        chunk_size=chunk_size,
    )
    scanner = scanner_for(_motifs(motif), options)
    reader = Reader(options.block_size, skip_masked, note_circles=not circular)
    return scanner.hits(_blocks(reader, sequences))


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


def _blocks(reader: Reader, given: Sequences) -> Iterator[Block]:
    if isinstance(given, str) and _is_text(given):
        return reader.text(given)
    if isinstance(given, str | os.PathLike):
        return reader.files([given])
    if hasattr(given, "seq"):
        return reader.records([given])
    if hasattr(given, "reverse_complement"):
        return reader.text(str(given))
    return reader.records(given)


def _is_text(given: str) -> bool:
    """A word of nucleotides is a sequence, unless a file has that name."""
    if "\n" in given:
        return True
    return set(given.upper()) <= _NUCLEOTIDES and not os.path.isfile(given)  # noqa: PTH113
