"""Reads the intervals of BED, GFF3 and GTF files, and tells these from GenBank and EMBL."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from typing import Literal, NamedTuple
from urllib.parse import unquote

from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.detect import RELEASE_TITLE
from rnamotif.formats.sequences.encoding import decoded, narrowed, visible
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.stream import STDIN, Fault, Pieces, check_readable, read_pieces

Lines = Iterator[tuple[int, str]]
"""Each with its number."""
Format = Literal["bed", "gff", "genbank", "embl"]

_LONGEST_LINE = 1 << 24
_MOST_DIGITS = 15
_STRANDS = "+", "-", ".", "?"
_COLOURS = re.compile(rb"\x1b\[[\d;]*[mK]")
_BROWSER_LINE = re.compile(r"track\s+\w+=|track\s*$|browser\s+[a-z]")
_BED_HEADING = re.compile(r"(?i)chr(om(osome)?)?\s+(chrom)?start\s+(chrom)?(end|stop)\b")
_LANDMARKS = {"chromosome", "contig", "supercontig", "scaffold", "source", "databank_entry"}
_ATTRIBUTE = re.compile(r'([^\s=;"]+)(?:\s*=\s*([^;]*)|\s+"([^"]*)")')


class Feature(NamedTuple):
    """From 1, with both ends. Across a circle's origin it ends past the record's end."""

    seq_id: str
    start: int
    end: int
    strand: str
    kind: str
    """GFF's type. It is empty in BED, and "landmark" for a line that describes a whole record."""
    text: str
    """GFF's attributes, or BED's name."""

    @property
    def attributes(self) -> dict[str, str]:
        found = _ATTRIBUTE.findall(self.text)
        return {name: unquote(value.strip().strip('"')) or gtf for name, value, gtf in found}


def label_of(path: str) -> str:
    return "standard input" if path == STDIN else visible(path)


@contextmanager
def opened(path: str) -> Iterator[tuple[Format, Lines]]:
    """A `Fault` inside becomes an error that names the file."""
    try:
        check_readable(path)
        with closing(read_pieces(path)) as pieces:
            lines, head = _lines(narrowed(decompressed(pieces))), []
            for line in lines:
                head.append(line)
                if not _is_remark(line[1]):
                    break
            yield _format_of(head), chain(head, lines)
    except Fault as fault:
        raise fault.in_file(label_of(path)) from None


def _lines(pieces: Pieces) -> Lines:
    rest, number = b"", 0
    for piece in chain(pieces, [b"\n"]):
        if b"\0" in piece:
            raise Fault("this is binary data. Give it as text, which may be compressed")
        lines = (rest + piece).splitlines(keepends=True)
        # A carriage return may be half of a line's end.
        rest = lines.pop() if lines and not lines[-1].endswith(b"\n") else b""
        for line in lines:
            number += 1
            # `grep --color=always` leaves these around what it finds.
            text = decoded(_COLOURS.sub(b"", line) if b"\x1b" in line else line)
            yield number, text.lstrip("\ufeff").rstrip("\r\n\x1a")
        if len(rest) > _LONGEST_LINE:
            raise Fault("this line is too long for a table of features", number + 1)


def _is_remark(line: str) -> bool:
    line = line.lstrip()
    return not line or line.startswith(("#", '"#')) or bool(_BROWSER_LINE.match(line))


def _format_of(head: list[tuple[int, str]]) -> Format:
    number, line = head[-1]
    if re.match(r"LOCUS\s", line) or RELEASE_TITLE.decode() in line:
        return "genbank"
    if line.startswith("ID   "):
        return "embl"
    if any(text.startswith("##gff-version") for _, text in head):
        return "gff"
    if line.startswith(">"):
        raise Fault("this is FASTA, which has no features", number)
    if any(text.startswith("##fileformat=VCF") for _, text in head):
        raise Fault("this is VCF. Convert it to BED")
    fields = _fields(line, 9)
    # GFF's source and type may be anything, but BED has no strand in its seventh column.
    is_gff = len(fields) > 6 and fields[6] in _STRANDS and not fields[2].isdecimal()
    return "gff" if is_gff else "bed"


def _fields(line: str, most: int = 0) -> list[str]:
    """An editor may have put spaces for tabs, and a spreadsheet quotes."""
    fields = line.strip().split("\t") if "\t" in line.strip() else line.split(None, most - 1)
    return [_unquoted(it.strip()) for it in fields] if '"' in line else [*map(str.strip, fields)]


def _unquoted(field: str) -> str:
    is_quoted = len(field) > 1 and field[0] == field[-1] == '"'
    return field[1:-1].replace('""', '"') if is_quoted else field


def _position(text: str, what: str, number: int) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) <= _MOST_DIGITS):
        raise Fault(f"the {what} must be a whole number in digits, not {_shown(text)}", number)
    return int(text)


def _ends(start: str, end: str, number: int) -> tuple[int, int]:
    first, last = _position(start, "start", number), _position(end, "end", number)
    if first > last:
        advice = "Give the lower first; across a circle's origin, add the length to the end"
        raise Fault(f"the start, {first}, is after the end, {last}. {advice}", number)
    return first, last


def _check_strand(text: str, number: int) -> None:
    if text not in _STRANDS:
        raise Fault(f"the strand must be +, - or a dot, not {_shown(text)}", number)


def _shown(text: str) -> str:
    return quoted(text.encode())


def _id(text: str, number: int) -> str:
    """As in a FASTA header, it ends at the first space."""
    if not text.strip():
        raise Fault("the record's name is missing", number)
    return text.split()[0]


def bed_features(lines: Lines, needs_strand: bool = False) -> Iterator[Feature]:
    for number, line in lines:
        if _is_remark(line) or _BED_HEADING.match(line):
            continue
        fields = _fields(line)
        if len(fields) < 3:
            wanted = "a record's name, a start and an end, with tabs between them"
            raise Fault(f"expected BED ({wanted}) or GFF3, not {_shown(line)}", number)
        if fields[:2] == ["seq_id", "start"] or (fields[7:] and _is_hit_row(fields)):
            cause = "this is a table of hits, which counts from 1. Write them with --format bed"
            raise Fault(cause, number)
        start, end = _ends(fields[1], fields[2], number)
        name, _, strand = [*fields[3:], ".", ".", "."][:3]
        if needs_strand:
            _check_strand(strand, number)
        if start < end:
            yield Feature(_id(fields[0], number), start + 1, end, strand, "", name)


def _is_hit_row(fields: list[str]) -> bool:
    return fields[3] in ("+", "-") and fields[5].isdecimal() and fields[6].isalpha()


def gff_features(lines: Lines) -> Iterator[Feature]:
    lengths: dict[str, str] = {}
    in_fasta = False
    for number, line in lines:
        if line.startswith("##sequence-region") and len(words := line.split()) == 4:
            lengths[words[1]] = words[3]
        # Files that were joined have annotation and sequence in turns.
        in_fasta = line.startswith(">") or (in_fasta and line.count("\t") < 7)
        if in_fasta or _is_remark(line):
            continue
        fields = _fields(line, 9)
        if len(fields) < 8:
            cause = f"GFF3 has 9 columns with tabs between them, and this has {len(fields)}"
            raise Fault(f"{cause}: {_shown(line)}", number)
        name, _, kind, first, last, _, strand, _, text = [*fields, ""][:9]
        start, end = _ends(first, last, number)
        if not start:
            raise Fault("the start is 0, but GFF3 counts from 1", number)
        _check_strand(strand, number)
        is_whole = lengths.get(name) == last or "Is_circular=" in text or "gbkey=Src" in text
        if start == 1 and (kind in _LANDMARKS or (kind == "region" and is_whole)):
            kind = "landmark"
        yield Feature(_id(unquote(name), number), start, end, strand, kind or ".", text)
