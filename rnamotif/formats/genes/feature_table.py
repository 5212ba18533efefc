"""Reads the genes of GenBank and EMBL records.

Biopython would want a first line that keeps to the columns, and skips a location that it cannot
read with no more than a warning.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rnamotif.formats.genes.features import Feature, Lines
from rnamotif.formats.sequences.flatfile import DIALECTS
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.stream import Fault

_PRODUCTS = "CDS", "mRNA", "tRNA", "rRNA", "tmRNA", "ncRNA", "misc_RNA", "precursor_RNA"
_LABELS = "gene", "locus_tag"
_NAMES = *_LABELS, "label", "standard_name", "product"
_KEY = re.compile(r"(?: {1,10}|\t)([\w'*-]+)\s+(\S.*)")
_TOKEN = re.compile(
    r"(complement|join|order)\(|([\w.]+:)?[<>]?(\d{1,15})(?:(?:\.\.?|\^)[<>]?(\d{1,15}))?|[,)]"
)

_Piece = tuple[int, int, str]


@dataclass
class _Entry:
    key: str
    line: int
    location: str
    lines: list[str] = field(default_factory=list)

    @property
    def qualifiers(self) -> dict[str, str]:
        found = re.findall(r'(?m)^/(\w+)(?:=("[^"]*"|.*))?', "\n".join(self.lines))
        return {name: " ".join(value.strip('"').split()) for name, value in reversed(found)}


def table_genes(lines: Lines, format: str) -> Iterator[Feature]:
    """Each one's `text` is its name, and its record has the id that a search gives it."""
    dialect = DIALECTS[format]
    opening = re.compile(dialect.first_line.decode())
    head: list[str] = []
    entries: list[_Entry] = []
    start, section, letters = 0, "", 0
    for number, line in lines:
        if line.startswith("//") and start:
            header = dialect.read_head("\n".join(head)).header(letters)
            yield from _genes(header.partition(" ")[0], entries)
            start, line = 0, line[2:]
        if opening.match(line):
            if start:
                break
            start, section, letters, head, entries = number, "", 0, [], []
        if line.startswith("FT"):
            section, line = "FEATURES", "  " + line[2:]
        elif line[:1].isalpha():
            section = line.split()[0]
        if section in ("ORIGIN", "SQ") and not line[:1].isalpha():
            letters += len("".join(line.split()).lstrip("0123456789"))
        elif section != "FEATURES":
            head.append(line)
        elif line[:1].isspace():
            _add(line, number, entries)
    if start:
        raise Fault(f"the {dialect.name} record that starts here is truncated", start)


def _add(line: str, number: int, entries: list[_Entry]) -> None:
    if key := _KEY.fullmatch(line):
        entries.append(_Entry(key[1], number, key[2]))
    elif entries and (entries[-1].lines or line.lstrip().startswith("/")):
        entries[-1].lines.append(line.strip())
    elif entries:
        entries[-1].location += line


def _genes(seq_id: str, entries: list[_Entry]) -> Iterator[Feature]:
    """A product stands for its gene where that has no feature."""
    wanted = [(it, it.qualifiers) for it in entries if it.key in ("gene", *_PRODUCTS)]
    known = {said.get(name) for it, said in wanted if it.key == "gene" for name in _LABELS}
    for entry, said in wanted:
        label = said.get("locus_tag") or said.get("gene")
        if entry.key == "gene" or not label or label not in known:
            name = next(filter(None, map(said.get, _NAMES)), "")
            pieces = _pieces(entry)
            for start, end, strand in pieces if "trans_splicing" in said else _spliced(pieces):
                yield Feature(seq_id, start, end, strand, entry.key, name)


def _pieces(entry: _Entry) -> list[_Piece]:
    """5' to 3', without those that lie on other records."""
    text = "".join(entry.location.split())
    fault = Fault(f"cannot read the location {quoted(text.encode())}", entry.line)
    if _TOKEN.sub("", text) or text.endswith(","):
        raise fault
    nested: list[tuple[str, list[_Piece]]] = [("", [])]
    for token in _TOKEN.finditer(text):
        operator, elsewhere, first, last = token.groups()
        if operator:
            nested.append((operator, []))
        elif token[0] == ")":
            operator, inner = nested.pop()
            if not nested:
                raise fault
            if operator == "complement":
                inner = [(a, b, "+" if strand == "-" else "-") for a, b, strand in inner[::-1]]
            nested[-1][1].extend(inner)
        elif first and not elsewhere:
            if not 0 < int(first) <= int(last or first):
                advice = "Across an origin it is written as join(901..1000,1..50)"
                raise Fault(f"{fault}. {advice}", entry.line)
            nested[-1][1].append((int(first), int(last or first), "+"))
    if nested[1:]:
        raise fault
    return nested[0][1]


def _spliced(pieces: list[_Piece]) -> list[_Piece]:
    """With their introns. A step back is one across the origin."""
    joined = pieces[:1]
    for start, end, strand in pieces[1:]:
        first, last, before = joined[-1]
        if strand == before and (start >= first if strand == "+" else end <= last):
            joined[-1] = min(first, start), max(last, end), strand
        else:
            joined.append((start, end, strand))
    return joined
