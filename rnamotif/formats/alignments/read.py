"""Reads alignments and single structures, in whichever format the content shows."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from types import ModuleType
from typing import Any

from rnamotif.errors import Notify, SequenceError
from rnamotif.formats.alignments import (
    biopython,
    bprna,
    brackets,
    clustal,
    fasta,
    foreign,
    pair_table,
    stockholm,
)
from rnamotif.formats.alignments.alignment import NO_STRUCTURE, Alignment
from rnamotif.formats.alignments.rows import Line, Record, checked, unpaired
from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.encoding import decoded, narrowed, visible
from rnamotif.formats.sequences.stream import STDIN, Fault, check_readable, read_pieces

Source = str | os.PathLike[str] | Any
"""A path, the text of a file, or a Biopython alignment. The path "-" is standard input."""

_JOINT = re.compile(r"(?<=^//)(?=#\s*STOCKHOLM)")


class EmptyInput(SequenceError):
    """A file with no family in it, such as the hits of a genome that has none."""


def read_alignments(source: Source, text: str | None = None) -> list[Alignment]:
    """Every alignment in it. The first bad one is raised. `text` is its own, if that is read."""
    alignments = []
    for found in each_alignment(source, text):
        if isinstance(found, SequenceError):
            raise found
        alignments.append(found)
    return alignments


def families_in(sources: Sequence[Source], notify: Notify) -> list[Alignment | SequenceError]:
    """Among several sources, the empty ones are skipped."""
    families, empty = list[Alignment | SequenceError](), []
    for source in sources:
        try:
            families += each_alignment(source)
        except EmptyInput:
            if len(sources) == 1:
                raise
            empty.append(label_of(source))
    listed = ", ".join(empty[:3]) + ", ..." * bool(empty[3:])
    if empty and not families:
        raise EmptyInput(f"all {len(empty):,} files are empty: {listed}")
    if empty:
        notify(f"skipped {len(empty):,} of {len(sources):,} files, which are empty: {listed}")
    return families


def text_of(source: Source) -> str:
    """Of a file, or the text itself."""
    if isinstance(source, str) and _is_text(source):
        return source
    try:
        check_readable(path := os.fspath(source))
        return decoded(b"".join(narrowed(decompressed(read_pieces(path)))))
    except Fault as fault:
        raise fault.in_file(label_of(source)) from None


def name_of(source: Source) -> str:
    """For a family that states none."""
    is_file = isinstance(source, os.PathLike) or (isinstance(source, str) and not _is_text(source))
    return PurePath(source).name.partition(".")[0] if is_file and source != STDIN else "motif"


def each_alignment(source: Source, text: str | None = None) -> Iterator[Alignment | SequenceError]:
    """Each family in turn, or why it cannot be read. A fault of the whole file is raised."""
    label, name = label_of(source), name_of(source)
    try:
        if biopython.is_alignment(source):
            yield stockholm.alignment(biopython.as_stockholm(source), name)
            return
        format, lines = _recognised(_lines(text_of(source) if text is None else text))
        if not (records := list(format.records(lines))):
            raise EmptyInput(f"{label}: it is empty: there is no alignment in it")
        for found in _families(format, records, name):
            yield found.in_file(label) if isinstance(found, Fault) else found
    except Fault as fault:
        raise fault.in_file(label) from None


def single_sequence(sequence: str, structure: str | None) -> Alignment:
    rows = {"sequence": [Line(0, "".join(sequence.split()))]}
    try:
        if structure is None:
            return checked("motif", rows, unpaired(rows))
        return checked("motif", rows, brackets.parsed([Line(0, "".join(structure.split()))]))
    except Fault as fault:
        raise fault.in_file("--sequence" + " and --structure" * (structure is not None)) from None


def is_source(given: object) -> bool:
    return isinstance(given, str | os.PathLike) or biopython.is_alignment(given)


def _is_text(source: str) -> bool:
    return bool(re.search("[\r\n]", source)) and not os.path.exists(source)  # noqa: PTH110


def label_of(source: Source) -> str:
    if not is_source(source):
        kind = type(source).__name__
        raise TypeError(f"an alignment is a path, text or a Biopython alignment, not {kind}")
    if biopython.is_alignment(source):
        return "the alignment"
    if isinstance(source, str) and _is_text(source):
        return "the text"
    return "standard input" if (path := os.fspath(source)) == STDIN else visible(path)


def _lines(text: str) -> list[Line]:
    if "\0" in text:
        raise Fault("this is binary data, not an alignment")
    numbered = enumerate(re.split(r"\r\n?|\n", text.replace("\ufeff", "").rstrip("\x1a")), 1)
    # Rfam's files have no final newline, so `cat` joins one's end to the next one's start.
    parted = ((n, part.strip()) for n, line in numbered for part in _parts(line))
    return [Line(number, line) for number, line in parted if line]


def _parts(line: str) -> list[str]:
    return _JOINT.split(line) if line.startswith("//") else [line]


def _recognised(lines: list[Line]) -> tuple[ModuleType, list[Line]]:
    for format in clustal, stockholm, pair_table:
        if format.is_in(lines):
            return format, lines
    foreign.refuse(lines)
    if clustal.has_other_header(lines):
        return clustal, lines
    return fasta, list(bprna.as_fasta(lines))


def _families(format: ModuleType, records: list[Record], name: str) -> Iterator[Alignment | Fault]:
    for number, (lines, notes, needs_structure) in enumerate(records, 1):
        try:
            family = format.alignment(lines, name)
            if needs_structure and NO_STRUCTURE in family.notes:
                raise Fault("expected a line of structure, as the others have", lines[0].number)
            yield replace(family, notes=(*family.notes, *notes))
        except Fault as fault:
            which = _family_name(lines) or f"number {number}"
            yield Fault(f"in family {which}, {fault}", fault.line) if len(records) > 1 else fault


def _family_name(record: Iterable[Line]) -> str:
    names = (re.match(r"(?:#=GF\s+ID\s+|>\s*)(\w\S*)", line.text) for line in record)
    return next((f"'{visible(name[1])}'" for name in names if name), "")
