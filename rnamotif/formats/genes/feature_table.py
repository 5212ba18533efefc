"""Turns the feature tables of GenBank and EMBL records into genes, transcripts and regions."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from rnamotif.formats.genes.features import Feature, merged
from rnamotif.formats.sequences.flatfile import FlatRecord, TableEntry
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.stream import Fault

_RNAS = "mRNA", "tRNA", "rRNA", "tmRNA", "ncRNA", "misc_RNA", "precursor_RNA"
_LABELS = "gene", "locus_tag"
_NAMES = *_LABELS, "label", "standard_name", "product"
_IDS = "transcript_id", "locus_tag", "gene", "protein_id", "label", "standard_name", "product"
_TOKEN = re.compile(
    r"(complement|join|order)\(|([\w.]+:)?[<>]?(\d{1,15})(?:(?:\.\.?|\^)[<>]?(\d{1,15}))?|[,)]"
)

_Piece = tuple[int, int, str]
"""A start, an end and a strand."""


def table_regions(record: FlatRecord) -> Iterator[Feature]:
    """Yields every feature, from its first exon to its last."""
    seq_id = record.finish()
    for entry in record.parts[2]:
        kind = "landmark" if entry.key == "source" else entry.key
        yield from (_feature(seq_id, kind, "", run) for run in _runs(entry))


def table_genes(record: FlatRecord) -> Iterator[Feature]:
    """Yields the genes, with their names as `text`. A CDS or an RNA stands for a missing gene."""
    seq_id, keys = record.finish(), ("gene", "CDS", *_RNAS)
    wanted = [(entry, entry.qualifiers) for entry in record.parts[2] if entry.key in keys]
    known = {said.get(name) for entry, said in wanted if entry.key == "gene" for name in _LABELS}
    for entry, said in wanted:
        label = said.get("locus_tag") or said.get("gene")
        if entry.key == "gene" or not label or label not in known:
            name = next(filter(None, map(said.get, _NAMES)), "")
            yield from (_feature(seq_id, entry.key, name, run) for run in _runs(entry))


def table_transcripts(record: FlatRecord) -> Iterator[Feature]:
    """Yields each RNA, with the CDS that fits its exons, and each CDS that fits no mRNA."""
    seq_id = record.finish()
    length = record.length or record.head.length or 0
    genes: dict[str, list[Feature]] = defaultdict(list)
    for entry in record.parts[2]:
        if entry.key == "CDS" or entry.key in _RNAS:
            said = entry.qualifiers
            name = next(filter(None, map(said.get, _IDS)), "")
            for run in _runs(entry, length):
                feature = _feature(seq_id, entry.key, name, run)
                # The ribosome skips a letter or two there, but the RNA has them.
                if "ribosomal_slippage" in said:
                    widened = merged((start, end + 2) for start, end in feature.blocks)
                    feature = feature._replace(blocks=tuple((a, b - 2) for a, b in widened))
                genes[said.get("locus_tag") or said.get("gene", "")].append(feature)
    features = [feature for gene in genes.values() for feature in gene]
    if (
        re.search(r"\smRNA[\s;]", record.parts[0])
        and length
        and all(f.kind == "CDS" for f in features)
    ):
        # Such a record, as RefSeq has for each mRNA, is itself the transcript.
        genes = {"": [_feature(seq_id, "mRNA", seq_id, [(1, length, "+")]), *features]}
    names: Counter[str] = Counter()
    for gene in genes.values():
        for found in _with_coding_ranges(gene):
            names[found.text] += 1
            is_repeat = found.text and names[found.text] > 1
            yield found._replace(text=f"{found.text}-{names[found.text]}") if is_repeat else found


def _with_coding_ranges(gene: list[Feature]) -> Iterator[Feature]:
    """An mRNA takes the first CDS that fits it, and prefers one that no other has taken."""
    coding = [feature for feature in gene if feature.kind == "CDS"]
    taken: set[Feature] = set()
    for rna in gene:
        fitting = [cds for cds in coding if _fits(cds, rna)] if rna.kind == "mRNA" else []
        if fitting:
            taken.add(cds := min(fitting, key=taken.__contains__))
            yield rna._replace(coding=(cds.start, cds.end))
        elif rna.kind != "CDS":
            yield rna
    yield from (cds._replace(coding=(cds.start, cds.end)) for cds in coding if cds not in taken)


def _fits(cds: Feature, rna: Feature) -> bool:
    if cds.strand != rna.strand or cds.start < rna.start or cds.end > rna.end:
        return False
    clipped = ((max(start, cds.start), min(end, cds.end)) for start, end in rna.blocks)
    return cds.blocks == tuple((start, end) for start, end in clipped if start <= end)


def _feature(seq_id: str, kind: str, name: str, run: list[_Piece]) -> Feature:
    blocks = merged(piece[:2] for piece in run)
    return Feature(seq_id, blocks[0][0], blocks[-1][1], run[0][2], kind, name, blocks)


def _runs(entry: TableEntry, circle: int = 0) -> list[list[_Piece]]:
    """Divides a location into runs of exons that follow each other on one strand.

    A step back is one across the origin. It ends a run unless the length of the circle is given.
    Each exon of a trans-spliced gene is a run by itself.
    """
    runs: list[list[_Piece]] = []
    is_trans_spliced = "/trans_splicing" in entry.text
    for start, end, strand in _pieces(entry):
        if not runs or is_trans_spliced or strand != runs[-1][-1][2]:
            runs.append([(start, end, strand)])
            continue
        first, last, _ = runs[-1][-1]
        if start >= first if strand == "+" else end <= last:
            runs[-1].append((start, end, strand))
        elif not circle:
            runs.append([(start, end, strand)])
        elif strand == "+":
            runs[-1].append((start + circle, end + circle, strand))
        else:
            runs[-1] = [*((a + circle, b + circle, "-") for a, b, _ in runs[-1]), (start, end, "-")]
    return runs


def _pieces(entry: TableEntry) -> list[_Piece]:
    """Reads a location, 5' to 3'. Pieces that lie on other records are left out."""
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
