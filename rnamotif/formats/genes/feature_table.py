"""Reads the genes of GenBank and EMBL records."""

import re
from collections.abc import Iterator

from rnamotif.formats.genes.features import Feature, Lines
from rnamotif.formats.sequences.flatfile import TableEntry, flat_records
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.stream import Fault

_PRODUCTS = "CDS", "mRNA", "tRNA", "rRNA", "tmRNA", "ncRNA", "misc_RNA", "precursor_RNA"
_LABELS = "gene", "locus_tag"
_NAMES = *_LABELS, "label", "standard_name", "product"
_TOKEN = re.compile(
    r"(complement|join|order)\(|([\w.]+:)?[<>]?(\d{1,15})(?:(?:\.\.?|\^)[<>]?(\d{1,15}))?|[,)]"
)

_Piece = tuple[int, int, str]


def table_genes(lines: Lines, format: str) -> Iterator[Feature]:
    """Each one's `text` is its name, and its record has the id that a search gives it."""
    for record in flat_records((f"{line}\n".encode() for _, line in lines), format):
        yield from _genes(record.finish(), record.parts[2])


def _genes(seq_id: str, entries: list[TableEntry]) -> Iterator[Feature]:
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


def _pieces(entry: TableEntry) -> list[_Piece]:
    """5' to 3', without those that lie on other records."""
    text = entry.location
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
