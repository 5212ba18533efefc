"""Reads the lines of BED, GFF3 and GTF files as features, and tells the formats apart."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import chain
from typing import Literal, NamedTuple
from urllib.parse import unquote

from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.detect import RELEASE_TITLE
from rnamotif.formats.sequences.encoding import decoded, narrowed, visible
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.sections import with_plain_line_ends
from rnamotif.formats.sequences.stream import STDIN, Fault, Pieces, check_readable, read_pieces

Lines = Iterator[tuple[int, str]]
"""The lines of a file, each after its number."""
Range = tuple[int, int]
"""A start and an end. Both are included, and count from 1."""
Format = Literal["bed", "gff", "genbank", "embl"]

_LONGEST_LINE = 1 << 24
_MOST_DIGITS = 15
_STRANDS = "+", "-", ".", "?"
_COLOURS = re.compile(rb"\x1b\[[\d;]*[mK]")
_BROWSER_LINE = re.compile(r"track\s+\w+=|track\s*$|browser\s+[a-z]")
_BED_HEADING = re.compile(r"(?i)chr(om(osome)?)?\s+(chrom)?start\s+(chrom)?(end|stop)\b")
_LANDMARKS = {"chromosome", "contig", "supercontig", "scaffold", "source", "databank_entry"}
_SO_TYPES = {
    1: "region", 147: "exon", 185: "primary_transcript", 203: "UTR", 204: "five_prime_UTR",
    205: "three_prime_UTR", 234: "mRNA", 252: "rRNA", 253: "tRNA", 274: "snRNA", 275: "snoRNA",
    276: "miRNA", 316: "CDS", 318: "start_codon", 319: "stop_codon", 336: "pseudogene",
    340: "chromosome", 516: "pseudogenic_transcript", 584: "tmRNA", 655: "ncRNA",
    673: "transcript", 704: "gene", 1217: "protein_coding_gene", 1263: "ncRNA_gene",
    1877: "lnc_RNA",
}  # fmt: skip
"""GFF3 may give a type as its accession in the Sequence Ontology."""


class Feature(NamedTuple):
    """One interval, from 1. Across a circle's origin it ends past the record's end."""

    seq_id: str
    start: int
    end: int
    strand: str
    kind: str
    """GFF's type. It is empty in BED, and "landmark" for a line that describes a whole record."""
    text: str
    """GFF's attributes, or else the feature's name."""
    blocks: tuple[Range, ...] = ()
    """The exons that BED12 or a GenBank location gives it, in ascending order."""
    coding: Range | None = None
    """From the start codon to the stop codon, for a transcript that has them."""


def merged(ranges: Iterable[Range]) -> tuple[Range, ...]:
    """Sorts ranges, and joins those that overlap or touch."""
    joined: list[Range] = []
    for start, end in sorted(ranges):
        if joined and start <= joined[-1][1] + 1:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return tuple(joined)


def label_of(path: str) -> str:
    return "standard input" if path == STDIN else visible(path)


@contextmanager
def opened_text(path: str) -> Iterator[Lines]:
    """Opens a text file that may be compressed. A `Fault` becomes an error that names the file."""
    try:
        check_readable(path)
        with closing(read_pieces(path)) as pieces:
            yield chain.from_iterable(_lines(narrowed(decompressed(pieces))))
    except Fault as fault:
        raise fault.in_file(label_of(path)) from None


@contextmanager
def opened(path: str) -> Iterator[tuple[Format, Lines]]:
    """Opens a gene table as `opened_text` does, and recognises its format."""
    with opened_text(path) as lines:
        head = []
        for line in lines:
            head.append(line)
            if not _is_remark(line[1]):
                break
        yield _format_of(head), chain(head, lines)


def _lines(pieces: Pieces) -> Iterator[Lines]:
    rest, number = b"", 1
    for piece in with_plain_line_ends(pieces):
        if b"\0" in piece:
            raise Fault("this is binary data. Give it as text, which may be compressed")
        whole, line_end, rest = (rest + piece).rpartition(b"\n")
        if line_end:
            # `grep --color=always` leaves colour codes around what it finds.
            whole = _COLOURS.sub(b"", whole) if b"\x1b" in whole else whole
            lines = decoded(whole).replace("\x1a", "").split("\n")
            yield enumerate(lines, number)
            number += len(lines)
        if len(rest) > _LONGEST_LINE:
            raise Fault("this line is too long for a table", number)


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
    fields = fields_of(line, 9)
    # GFF's source and type may be anything, but BED has no strand in its seventh column.
    is_gff = len(fields) > 6 and fields[6] in _STRANDS and not fields[2].isdecimal()
    return "gff" if is_gff else "bed"


def fields_of(line: str, most: int = 0) -> list[str]:
    """Splits a line. An editor may have put spaces for tabs, and a spreadsheet may add quotes."""
    fields = line.strip().split("\t") if "\t" in line.strip() else line.split(None, most - 1)
    return [_unquoted(f.strip()) for f in fields] if '"' in line else [*map(str.strip, fields)]


def _unquoted(field: str) -> str:
    is_quoted = len(field) > 1 and field[0] == field[-1] == '"'
    return field[1:-1].replace('""', '"') if is_quoted else field


def position_of(text: str, what: str, number: int) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) <= _MOST_DIGITS):
        raise Fault(f"the {what} must be a whole number in digits, not {_shown(text)}", number)
    return int(text)


def _ends(start: str, end: str, number: int) -> tuple[int, int]:
    first, last = position_of(start, "start", number), position_of(end, "end", number)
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
    """Returns a record's id, which ends at the first space as in a FASTA header."""
    if not text.strip():
        raise Fault("the record's name is missing", number)
    return text.split()[0]


def bed_features(
    lines: Lines, needs_strand: bool = False, needs_blocks: bool = False
) -> Iterator[Feature]:
    """Columns after the third may hold anything, unless their strand or blocks are needed."""
    for number, line in lines:
        if _is_remark(line) or _BED_HEADING.match(line):
            continue
        fields = fields_of(line)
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
        if start == end:
            continue
        feature = Feature(_id(fields[0], number), start + 1, end, strand, "", name)
        try:
            feature = _with_blocks(feature, fields, number)
        except Fault:
            if needs_blocks:
                raise
        yield feature


def _with_blocks(feature: Feature, fields: list[str], number: int) -> Feature:
    """Adds what BED12 says. Other columns there, as narrowPeak has, are left alone."""
    has_thick = fields[7:] and fields[6].isdecimal() and fields[7].isdecimal()
    has_blocks = fields[10:] and (has_thick or fields[9].isdecimal() or "," in fields[10])
    if has_thick or (has_blocks and fields[6:8] != [".", "."]):
        first, last = (position_of(text, "thick part", number) for text in fields[6:8])
        if feature.start - 1 <= first < last <= feature.end:
            feature = feature._replace(coding=(first + 1, last))
    if not has_blocks:
        return feature
    count = position_of(fields[9], "number of blocks", number)
    sizes, starts = (
        [position_of(value.strip(), what, number) for value in text.rstrip(",").split(",") if text]
        for text, what in zip([*fields[10:], ""], ("block's size", "block's start"), strict=False)
    )
    if not count == len(sizes) == len(starts):
        found = f"{len(sizes)} sizes and {len(starts)} starts"
        raise Fault(f"the number of blocks is {count}, but there are {found}", number)
    origin = feature.start
    blocks = merged(
        (origin + a, origin + a + n - 1) for a, n in zip(starts, sizes, strict=True) if n
    )
    if not blocks or (blocks[0][0], blocks[-1][1]) != (origin, feature.end):
        advice = "A block's start counts from the feature's, so the first is 0"
        raise Fault(f"the blocks do not run from the feature's start to its end. {advice}", number)
    return feature._replace(blocks=blocks)


def _is_hit_row(fields: list[str]) -> bool:
    return fields[3] in ("+", "-") and fields[5].isdecimal() and fields[6].isalpha()


def gff_features(lines: Lines) -> Iterator[Feature]:
    """Yields a feature for each line of GFF3 or GTF."""
    lengths: dict[str, str] = {}
    in_fasta, plain = False, set[str]()
    for number, line in lines:
        fields = line.split("\t")
        # Nearly every line has a name and a type that needed no cleaning before. This is the
        # short way for them, which also spares the call of Feature's constructor.
        if len(fields) == 9:
            name, _, kind, first, last, _, strand, _, text = fields
            is_plain = name in plain and kind in plain and strand in _STRANDS and text[:1] != '"'
            if is_plain and first.isdecimal() and last.isdecimal() and len(first + last) < 25:
                start, end, in_fasta = int(first), int(last), False
                if 1 < start <= end:
                    yield tuple.__new__(Feature, (name, start, end, strand, kind, text, (), None))
                    continue
        if line.startswith("##sequence-region") and len(words := line.split()) == 4:
            lengths[words[1]] = words[3]
        # Files that were joined have annotation and sequence in turns.
        in_fasta = line.startswith(">") or (in_fasta and len(fields) < 8)
        if not (in_fasta or _is_remark(line)):
            yield (feature := _gff_feature(line, number, lengths))
            plain.update(word for word in (feature.seq_id, feature.kind) if "%" not in word)


def _gff_feature(line: str, number: int, lengths: dict[str, str]) -> Feature:
    fields = fields_of(line, 9)
    if len(fields) < 8:
        cause = f"GFF3 has 9 columns with tabs between them, and this has {len(fields)}"
        raise Fault(f"{cause}: {_shown(line)}", number)
    name, _, kind, first, last, _, strand, _, text = [*fields, ""][:9]
    start, end = _ends(first, last, number)
    if not start:
        raise Fault("the start is 0, but GFF3 counts from 1", number)
    _check_strand(strand, number)
    if re.fullmatch(r"SO:\d{7}", kind):
        kind = _SO_TYPES.get(int(kind[3:]), kind)
    is_whole = lengths.get(name) == last or "Is_circular=" in text or "gbkey=Src" in text
    if start == 1 and (kind in _LANDMARKS or (kind == "region" and is_whole)):
        kind = "landmark"
    return Feature(_id(unquote(name), number), start, end, strand, kind or ".", text)
