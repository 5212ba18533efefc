"""Reads alignments and single structures, in whichever format the content shows."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from rnamotif.errors import SequenceError
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.formats import brackets, clustal, fasta, pair_table, stockholm
from rnamotif.learn.formats.rows import Line, checked
from rnamotif.readers.compression import decompressed
from rnamotif.readers.encoding import decoded, narrowed, visible
from rnamotif.readers.stream import STDIN, Fault, check_readable, read_pieces

_JOINT = re.compile(r"(?<=^//)(?=#\s*STOCKHOLM)")


def read_alignments(path: str) -> list[Alignment]:
    """Every alignment in a file; "-" is standard input. The first bad one is raised."""
    alignments = []
    for found in each_alignment(path):
        if isinstance(found, SequenceError):
            raise found
        alignments.append(found)
    return alignments


def each_alignment(path: str) -> Iterator[Alignment | SequenceError]:
    """Each family in turn, or why it cannot be read. A fault of the whole file is raised."""
    label = "standard input" if path == STDIN else visible(path)
    try:
        check_readable(path)
        text = decoded(b"".join(narrowed(decompressed(read_pieces(path)))))
        name = "motif" if path == STDIN else PurePath(path).name.partition(".")[0]
        for found in _parse(text, name):
            yield found.in_file(label) if isinstance(found, Fault) else found
    except Fault as fault:
        raise fault.in_file(label) from None


def single_sequence(sequence: str, structure: str) -> Alignment:
    try:
        rows = {"sequence": [Line(0, "".join(sequence.split()))]}
        return checked("motif", rows, brackets.parsed([Line(0, "".join(structure.split()))]))
    except Fault as fault:
        raise fault.in_file("--sequence and --structure") from None


def _parse(text: str, name: str) -> Iterator[Alignment | Fault]:
    if "\0" in text:
        raise Fault("this is binary data, not an alignment")
    numbered = enumerate(re.split(r"\r\n?|\n", text.replace("\ufeff", "")), 1)
    # Rfam's files have no final newline, so `cat` joins one's end to the next one's start.
    parted = ((n, part.strip()) for n, line in numbered for part in _parts(line))
    lines = [Line(number, line) for number, line in parted if line]
    format = next((each for each in (clustal, stockholm, pair_table) if each.is_in(lines)), fasta)
    if not (records := list(format.records(lines))):
        raise Fault("it is empty: there is no alignment in it")
    for number, record in enumerate(records, 1):
        try:
            yield format.alignment(record, name)
        except Fault as fault:
            family = _family_name(record) or f"number {number}"
            yield Fault(f"in family {family}, {fault}", fault.line) if len(records) > 1 else fault


def _parts(line: str) -> list[str]:
    return _JOINT.split(line) if line.startswith("//") else [line]


def _family_name(record: list[Line]) -> str:
    names = (re.match(r"(?:#=GF\s+ID\s+|>\s*)(\w\S*)", line.text) for line in record)
    return next((f"'{visible(name[1])}'" for name in names if name), "")
