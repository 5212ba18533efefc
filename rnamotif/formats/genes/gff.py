"""Puts the lines of GFF3 and GTF together, into genes and into transcripts.

Few files have the whole hierarchy of gene, transcript and exon. UCSC's GTF has only exons and CDS.
PomBase has no exons, and writes CDS for those of a non-coding RNA. A bacterium's CDS hangs on its
gene, or on nothing. So each line is given a role by its type, and what is missing is made up from
what is there. Transcripts come out as gffread makes and names them.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from functools import lru_cache
from urllib.parse import unquote

from rnamotif.formats.genes.features import Feature, merged

_Key = tuple[str, str]
"""A record's id and a feature's, since files that were joined repeat the latter."""

_NAMES = "Name", "gene", "gene_name", "locus_tag", "ID", "gene_id", "product"
_NAMES_ON_EXONS = "gene", "gene_name", "locus_tag", "gene_id", "Parent", "transcript_id", "ID"
_VALUE = r'(?:\s*=\s*([^;]*)|\s+"([^"]*)"|\s+([^\s;"=]+)\s*(?=;|$))'
"""An attribute's value in GFF3, in GTF, or in GTF without its quotes."""
_FINDERS = {
    # The name comes first in the pattern, which makes the search fast. What is before it follows.
    name: re.compile(rf'{name}(?<![^;\s]{name})(?<![^;\s"]\s{name}){_VALUE}').search
    for name in (*_NAMES, *_NAMES_ON_EXONS)
}
_BARE_ID = re.compile(r'\s*([^\s=;"]*[^\s=;".][^\s=;"]*);?\s*')
"""AUGUSTUS writes a gene's or a transcript's ID, and nothing else."""


class _Role(Enum):
    GENE = auto()
    TRANSCRIPT = auto()
    CDS = auto()
    CODON = auto()
    EXON = auto()
    OTHER = auto()


_GENE, _TRANSCRIPT, _CDS, _CODON, _EXON, _OTHER = _Role
_TYPES = {
    _GENE: r".*(gene|gene_segment)",
    _TRANSCRIPT: r".*(RNA|transcript)",
    _CDS: r"CDS",
    _CODON: r"(start|stop)_codon",
    _EXON: r"(\w+_)?exon|.*UTR|UTR[35]",
}


@lru_cache(1024)
def _role(kind: str) -> _Role:
    return next((role for role, types in _TYPES.items() if re.fullmatch(types, kind, re.I)), _OTHER)


@lru_cache(1024)
def _is_noncoding(kind: str) -> bool:
    return bool(re.fullmatch(r"(?i)(?!mRNA).*RNA|pseudogen.*", kind))


def _attribute(text: str, name: str) -> str:
    """Returns the value as it is written, or the empty string."""
    before, is_there, after = text.partition(name)
    if not is_there:
        return ""
    # The usual spellings are read faster without a pattern.
    if before[-1:] in ";" or before[-2:] == "; ":
        if after[:1] == "=":
            return after[1:].partition(";")[0].strip(' "')
        if after[:2] == ' "':
            return after[2:].partition('"')[0]
    found = _FINDERS[name](text)
    return found[found.lastindex or 0].strip(' "') if found else ""


def _own_id(text: str, role: _Role) -> str:
    found = _attribute(text, "ID")
    if not found and role in (_GENE, _TRANSCRIPT):
        found = _attribute(text, "gene_id" if role is _GENE else "transcript_id")
    return found or (bare[1] if (bare := _BARE_ID.fullmatch(text)) else "")


def _name(text: str, names: Iterable[str] = _NAMES) -> str:
    values = (_attribute(text, name) for name in names)
    return unquote(next(filter(None, values), "") or _own_id(text, _OTHER))


def gff_genes(features: Iterable[Feature]) -> Iterator[Feature]:
    """Yields the genes, with their names as `text`.

    An RNA stands for its gene if the file lacks that. So do exons and CDS lines without an RNA,
    from the first to the last.
    """
    known: set[_Key] = set()
    others: set[_Key] = set()
    gene_of: dict[_Key, str] = {}
    found: list[tuple[Feature, str, list[str]]] = []
    for feature in features:
        seq_id, text, role = feature.seq_id, feature.text, _role(feature.kind)
        own = _own_id(text, role)
        if role is _OTHER:
            others.add((seq_id, own))
            continue
        parents = _attribute(text, "Parent").split(",")
        if not parents[0] and role is not _GENE:
            parents = [_attribute(text, "transcript_id"), _attribute(text, "gene_id")]
            gene_of[seq_id, parents[0]] = parents[1] if parents[0] else ""
        parents = [parent for parent in parents if parent and parent != own]
        if not any((seq_id, parent) in known for parent in parents):
            found.append((feature, own, parents))
        if own and role in (_GENE, _TRANSCRIPT):
            known.add((seq_id, own))
    orphans: dict[object, list[Feature]] = defaultdict(list)
    for feature, own, parents in found:
        seq_id, role = feature.seq_id, _role(feature.kind)
        if role is _TRANSCRIPT and (gene := gene_of.get((seq_id, own), own)) != own:
            parents.append(gene)
        if any((seq_id, parent) in known for parent in parents):
            continue
        if role in (_GENE, _TRANSCRIPT):
            yield feature._replace(text=_name(feature.text))
        elif parents or role is _CDS:
            # A parent such as an operon has several genes in it.
            shared = parents[0] if parents and (seq_id, parents[0]) not in others else own
            orphans[seq_id, feature.strand, shared or feature].append(feature)
    for parts in orphans.values():
        coding = [part for part in parts if _role(part.kind) is _CDS]
        name = _name(coding[0].text) if coding else _name(parts[0].text, _NAMES_ON_EXONS)
        start, end = min(part.start for part in parts), max(part.end for part in parts)
        yield (coding or parts)[0]._replace(start=start, end=end, text=name)


def gff_transcripts(features: Iterable[Feature]) -> Iterator[Feature]:
    """Yields the transcripts, with their IDs as `text`, their exons and their coding ranges.

    Whatever has exons, UTRs or CDS lines is a transcript, and so is an RNA that has none.
    """
    rnas: dict[_Key, list[Feature]] = defaultdict(list)
    parts: dict[_Key, list[tuple[int, int, str, bool]]] = defaultdict(list)
    trans_spliced: set[_Key] = set()
    for feature in features:
        seq_id, start, end, strand, kind, text, _, _ = feature
        if (role := _role(kind)) is _TRANSCRIPT:
            rnas[seq_id, _own_id(text, role)].append(feature)
        elif role is not _GENE and role is not _OTHER:
            parents = _attribute(text, "Parent") or _attribute(text, "transcript_id")
            if not (parents := parents or _attribute(text, "gene_id") or _own_id(text, role)):
                coding = (start, end) if role is _CDS else None
                yield feature._replace(text=_name(text), blocks=((start, end),), coding=coding)
                continue
            for parent in parents.split(","):
                parts[seq_id, parent].append((start, end, strand, role is not _EXON))
            if "trans-splicing" in text:
                trans_spliced.update((seq_id, parent) for parent in parents.split(","))
    for key, lines in rnas.items():
        for rna in lines if key not in parts else ():
            yield rna._replace(text=key[1] or _name(rna.text), blocks=((rna.start, rna.end),))
    for key, found in parts.items():
        rna_line = rnas[key][0] if key in rnas else None
        kind = rna_line.kind if rna_line else "transcript"
        for strand, group in _molecules(found, key in trans_spliced):
            exons = merged([part[:2] for part in group])
            cds = [part for part in group if part[3]] if not _is_noncoding(kind) else []
            coding = (min(cds)[0], max([part[1] for part in cds])) if cds else None
            strand = rna_line.strand if rna_line and strand in ".?" else strand
            yield Feature(key[0], exons[0][0], exons[-1][1], strand, kind, key[1], exons, coding)


def _molecules(
    parts: list[tuple[int, int, str, bool]], is_trans_spliced: bool
) -> list[tuple[str, list[tuple[int, int, str, bool]]]]:
    """Groups a transcript's lines by strand. Each exon of a trans-spliced one is by itself."""
    strands = {part[2] for part in parts}
    if len(strands) == 1 and not is_trans_spliced:
        return [(parts[0][2], parts)]
    if not is_trans_spliced and not {"+", "-"} <= strands:
        return [(min(strands), parts)]
    return [
        (strand, [part for part in parts if part[2] == strand and start <= part[0] <= end])
        for strand in sorted(strands)
        for start, end in merged(part[:2] for part in parts if part[2] == strand)
    ]
