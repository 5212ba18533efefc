"""Reads Stockholm alignments, and single sequences with a dot-bracket structure."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from rnamotif.alphabet import CODES
from rnamotif.errors import SequenceError
from rnamotif.learn.alignment import GAPS, Alignment
from rnamotif.motif.model import BRACKETS
from rnamotif.readers.compression import decompressed
from rnamotif.readers.encoding import decoded, narrowed, visible
from rnamotif.readers.stream import STDIN, Fault, check_readable, read_pieces

UNPAIRED = ".,:_-~"
_NOT_A_LETTER = re.compile(f"[^{''.join(CODES)}X{re.escape(GAPS)}]", re.IGNORECASE | re.ASCII)
_ENERGY = re.compile(r"\s+\(\s*[-+]?\d+\.\d+\)$")
"""RNAfold ends its structure line with this."""
_JOINT = re.compile(r"(?<=^//)(?=#\s*STOCKHOLM)")


class _Line(NamedTuple):
    number: int
    text: str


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
        rows = {"sequence": [_Line(0, "".join(sequence.split()))]}
        return _checked("motif", rows, [_Line(0, "".join(structure.split()))])
    except Fault as fault:
        raise fault.in_file("--sequence and --structure") from None


def _parse(text: str, name: str) -> Iterator[Alignment | Fault]:
    if "\0" in text:
        raise Fault("this is binary data, not an alignment")
    numbered = enumerate(re.split(r"\r\n?|\n", text.replace("\ufeff", "")), 1)
    # Rfam's files have no final newline, so `cat` joins one's end to the next one's start.
    parted = ((n, part.strip()) for n, line in numbered for part in _parts(line))
    lines = [_Line(number, line) for number, line in parted if line]
    if any(re.match(r"#\s*STOCKHOLM|#=G[CFRS]\s", line.text) for line in lines):
        records, read = list(_stockholm_records(lines)), _stockholm
    else:
        records, read = _fasta_records(lines), _dot_bracket
    if not records:
        raise Fault("it is empty: there is no alignment in it")
    for number, record in enumerate(records, 1):
        try:
            yield read(record, name)
        except Fault as fault:
            family = _family_name(record) or f"number {number}"
            yield Fault(f"in family {family}, {fault}", fault.line) if len(records) > 1 else fault


def _parts(line: str) -> list[str]:
    return _JOINT.split(line) if line.startswith("//") else [line]


def _family_name(record: list[_Line]) -> str:
    names = (re.match(r"(?:#=GF\s+ID\s+|>\s*)(\w\S*)", line.text) for line in record)
    return next((f"'{visible(name[1])}'" for name in names if name), "")


def _stockholm_records(lines: Iterable[_Line]) -> Iterator[list[_Line]]:
    record: list[_Line] = []
    for line in lines:
        if re.match(r"#\s*STOCKHOLM", line.text) and _has_rows(record):
            raise Fault("a new alignment starts, but no '//' ends the one before", line.number)
        record.append(line)
        if line.text == "//":
            yield record
            record = []
    if _has_rows(record) or any(re.match(r"#\s*STOCKHOLM|#=", line.text) for line in record):
        raise Fault("no '//' ends the alignment: is the file cut short?", record[-1].number)


def _has_rows(lines: Iterable[_Line]) -> bool:
    return any(not line.text.startswith("#") for line in lines)


def _stockholm(record: list[_Line], name: str) -> Alignment:
    rows: dict[str, list[_Line]] = defaultdict(list)
    facts: dict[str, list[str]] = defaultdict(list)
    consensus, own = [], []
    for number, text in record[:-1]:
        match text.split():
            case ["#=GF", tag, *words]:
                facts[tag].append(visible(" ".join(words)))
            case ["#=GC", "SS_cons", *words]:
                consensus.append(_Line(number, "".join(words)))
            case ["#=GR", _, "SS", *words]:
                own.append(_Line(number, "".join(words)))
            case _ if text.startswith("#"):
                pass
            case [row_id, letters]:
                rows[row_id].append(_Line(number, letters))
            case _:
                raise Fault("expected a name and its aligned letters, as two words", number)
    if not rows:
        raise Fault("the alignment has no sequences", record[-1].number)
    structure = consensus or (own if len(rows) == 1 else [])
    if not structure:
        raise Fault(
            "the alignment that ends here has no structure. Add a '#=GC SS_cons' line; "
            "RNAalifold can predict one",
            record[-1].number,
        )
    for row_id, pieces in rows.items():
        if len(pieces) > len(structure) and _width(pieces) >= 2 * _width(structure):
            raise Fault(f"two sequences are named '{visible(row_id)}'", pieces[-1].number)
    gathering = re.match(r"[-+]?\d+(\.\d*)?", " ".join(facts["GA"]))
    terms = (re.match(r"SO[;:]\s*(?:SO:)?\d+\s*;\s*([^;]+)", link) for link in facts["DR"])
    return replace(
        _checked(" ".join(facts["ID"]) or name, rows, structure),
        description=" ".join(facts["DE"]),
        accession=" ".join(facts["AC"]),
        authors=tuple(author.partition(";")[0] for author in facts["AU"]),
        rna_type=" ".join(facts["TP"]).rstrip("; "),
        gathering=float(gathering[0]) if gathering else None,
        ontology=next((term[1].strip() for term in terms if term), ""),
    )


def _fasta_records(lines: Iterable[_Line]) -> list[list[_Line]]:
    records: list[list[_Line]] = []
    for line in lines:
        if line.text.startswith(("#", ";")):
            continue
        # A structure that is wrapped may go on with a '>'.
        if not records or re.match(r">(?![][(){}<>.,:_~-]*$)|>$", line.text):
            records.append([])
        records[-1].append(line)
    return records


def _dot_bracket(record: list[_Line], name: str) -> Alignment:
    start, description = record[0].number, ""
    if record[0].text.startswith(">"):
        named, _, description = visible(" ".join(record[0].text[1:].split())).partition(" ")
        name, record = named or name, record[1:]
    lines = [_Line(number, "".join(_ENERGY.sub("", text).split())) for number, text in record]
    is_structure = re.compile(r"[][(){}<>]|^[^A-Za-z]*\.[^A-Za-z]*$").search
    first = next((i for i, line in enumerate(lines) if is_structure(line.text)), None)
    if not first:
        raise Fault(
            "expected a Stockholm alignment with '#=GC SS_cons', "
            "or a sequence with its dot-bracket structure on the next line",
            start,
        )
    return replace(_checked(name, {name: lines[:first]}, lines[first:]), description=description)


def _checked(name: str, rows: dict[str, list[_Line]], structure: list[_Line]) -> Alignment:
    width = _width(structure)
    joined = {}
    for row_id, pieces in rows.items():
        for number, text in pieces:
            if wrong := _NOT_A_LETTER.search(text):
                letter = visible(wrong[0])
                raise Fault(f"'{letter}' in '{visible(row_id)}' is no nucleotide or gap", number)
        # Older alignments write X for an unknown base.
        row = "".join(piece.text for piece in pieces).upper().replace("X", "N")
        if len(row) != width:
            differing = (
                a for a, b in zip(pieces, structure, strict=False) if len(a.text) != len(b.text)
            )
            raise Fault(
                f"'{visible(row_id)}' has {len(row)} columns, but the structure "
                f"{f'on line {structure[0].number} ' if structure[0].number else ''}has {width}",
                next(differing, pieces[-1]).number,
            )
        if row.strip(GAPS):
            joined[row_id] = row
    if not joined:
        raise Fault("there is not one nucleotide in the sequences", structure[0].number)
    return Alignment(
        name=name, ids=tuple(joined), rows=tuple(joined.values()), pairs=_pairs(structure)
    )


def _width(pieces: list[_Line]) -> int:
    return sum(len(piece.text) for piece in pieces)


def _pairs(structure: list[_Line]) -> tuple[tuple[int, int], ...]:
    """Each kind of bracket, and each pseudoknot letter, nests on its own."""
    opener = {closing: opening for opening, closing in map(tuple, BRACKETS)}
    waiting: dict[str, list[int]] = {opening: [] for opening in opener.values()}
    marks = [(line.number, mark) for line in structure for mark in line.text]

    def fault(column: int, cause: str) -> Fault:
        number, mark = marks[column]
        return Fault(f"'{visible(mark)}' in column {column + 1} of the structure {cause}", number)

    pairs = []
    for column, (_, mark) in enumerate(marks):
        if mark in waiting:
            waiting[mark].append(column)
        elif mark in opener:
            if not waiting[opener[mark]]:
                raise fault(column, f"is unbalanced: no '{opener[mark]}' opens it")
            pairs.append((waiting[opener[mark]].pop(), column))
        elif mark not in UNPAIRED:
            raise fault(column, f"is no bracket, pseudoknot letter or one of {UNPAIRED}")
    if unclosed := [column for columns in waiting.values() for column in columns]:
        raise fault(min(unclosed), "is unbalanced: nothing closes it")
    return tuple(sorted(pairs))
