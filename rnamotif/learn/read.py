"""Reads Stockholm alignments, and single sequences with a dot-bracket structure."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from rnamotif.alphabet import CODES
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
    """Every alignment in a file; "-" is standard input."""
    try:
        check_readable(path)
        text = decoded(b"".join(narrowed(decompressed(read_pieces(path)))))
        return _parse(text, "motif" if path == STDIN else PurePath(path).name.partition(".")[0])
    except Fault as fault:
        raise fault.in_file("standard input" if path == STDIN else visible(path)) from None


def single_sequence(sequence: str, structure: str) -> Alignment:
    try:
        rows = {"sequence": [_Line(0, "".join(sequence.split()))]}
        return _checked("motif", rows, [_Line(0, "".join(structure.split()))])
    except Fault as fault:
        raise fault.in_file("--sequence and --structure") from None


def _parse(text: str, name: str) -> list[Alignment]:
    if "\0" in text:
        raise Fault("this is binary data, not an alignment")
    numbered = enumerate(re.split(r"\r\n?|\n", text.replace("\ufeff", "")), 1)
    # Rfam's files have no final newline, so `cat` joins one's end to the next one's start.
    parted = ((n, part.strip()) for n, line in numbered for part in _JOINT.split(line))
    lines = [_Line(number, line) for number, line in parted if line]
    if any(re.match(r"#\s*STOCKHOLM|#=G[CFRS]\s", line.text) for line in lines):
        found = [_stockholm(record, name) for record in _stockholm_records(lines)]
    else:
        found = [_dot_bracket(record, name) for record in _fasta_records(lines)]
    if not found:
        raise Fault("it is empty: there is no alignment in it")
    return found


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
    return _checked(
        " ".join(facts["ID"]) or name,
        rows,
        structure,
        description=" ".join(facts["DE"]),
        accession=" ".join(facts["AC"]),
        authors=tuple(author.partition(";")[0] for author in facts["AU"]),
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
    return _checked(name, {name: lines[:first]}, lines[first:], description=description)


def _checked(
    name: str,
    rows: dict[str, list[_Line]],
    structure: list[_Line],
    description: str = "",
    accession: str = "",
    authors: tuple[str, ...] = (),
) -> Alignment:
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
    pairs = _pairs(structure)
    return Alignment(
        name, tuple(joined), tuple(joined.values()), pairs, description, accession, authors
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
