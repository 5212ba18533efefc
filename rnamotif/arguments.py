"""Reads the arguments that several of the Python functions take, in any of their forms."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from rnamotif.errors import SequenceError
from rnamotif.formats.hits.formats import Part
from rnamotif.formats.sequences.given import blocks_of
from rnamotif.formats.sequences.reader import Reader
from rnamotif.loading import Source, load_motifs, parse_motifs
from rnamotif.motif.model import Motif
from rnamotif.runtime.cores import usable_cores
from rnamotif.scan.context.regions import Regions
from rnamotif.scan.context.transcripts import Transcripts

if TYPE_CHECKING:
    from rnamotif.scan.chance.composition import Composition
    from rnamotif.scan.exact.duplex.targets import Targets

Motifs = Motif | Source | Iterable[Motif | Source]
Alignments = str | os.PathLike[str] | Any
Sequences = str | os.PathLike[str] | Any
File = str | os.PathLike[str]


def thread_count(given: int | None) -> int:
    return usable_cores() if given is None else given


def regions_of(given: File | Iterable[Any] | None, stranded: bool) -> Regions | None:
    if given is None:
        if stranded:
            raise ValueError("stranded is for regions, which are missing")
        return None
    if isinstance(given, str | os.PathLike):
        return Regions.read(given, stranded=stranded)
    return Regions.of_tuples(given, stranded)


def transcripts_of(path: File | None, part: Part | None) -> Transcripts | None:
    if path is None and part is not None:
        raise ValueError("part narrows transcripts, which are missing")
    return None if path is None else Transcripts.read(path, part)


def targets_of(given: Sequences | None) -> "Targets | None":
    from rnamotif.scan.exact.duplex.targets import Targets

    return None if given is None else Targets.of(blocks_of(Reader(), given), "the target")


def composition_of(genome: Sequences | None) -> "Composition | None":
    from rnamotif.scan.chance.composition import Composition

    if genome is None:
        return None
    composition = Composition.of(blocks_of(Reader(), genome))
    if not composition.length:
        raise SequenceError("the genome has no A, C, G or T to take the composition from")
    return composition


def motifs_of(given: Motifs) -> list[Motif]:
    if isinstance(given, Motif):
        return [given]
    if isinstance(given, str) and "\n" in given:
        return parse_motifs(given)
    if isinstance(given, str | os.PathLike):
        return load_motifs(given)
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        raise TypeError(f"a motif is a Motif, a path, a name or text, not {type(given).__name__}")
    return [motif for each in given for motif in motifs_of(each)]
