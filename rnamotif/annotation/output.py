"""Writes genes as GFF3, GenBank, NCBI's feature table, TSV or FASTA."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass

from rnamotif.annotation.gene import Gene, spell
from rnamotif.annotation.genome import Record
from rnamotif.annotation.pipeline import Annotation
from rnamotif.formats.hits.gff3 import escaped_id, escaped_value
from rnamotif.formats.hits.locus_tags import LocusTags
from rnamotif.formats.hits.tbl import table_of
from rnamotif.formats.sequences.originals import Originals
from rnamotif.motif.features.insdc import kind_of, rfam_accession
from rnamotif.motif.features.ontology import term_of

TSV_COLUMNS = (
    *("seq_id", "start", "end", "strand", "type", "product", "locus_tag", "family", "accession"),
    *("bits", "partial", "pseudo", "isotype", "anticodon", "exons", "organelle", "sequence"),
)
TSV_HEADER = "\t".join(TSV_COLUMNS) + "\n"


@dataclass
class Output:
    """What every format is written from."""

    annotation: Annotation
    locus_tag: str
    originals: Originals | None
    """A copy of the input's text, for GenBank."""
    collect: Callable[[list[Gene]], None]

    def __post_init__(self) -> None:
        self._tags = LocusTags(self.locus_tag)

    def tagged(self, genes: list[Gene], taken: Container[str] = ()) -> list[Gene]:
        """Numbers a record's genes, with tags that no gene of the input has `taken`."""
        for gene in genes:
            gene.locus_tag = self._tags.next(taken) if gene.is_gene else ""
        self.collect(genes)
        return genes

    def records(self) -> Iterator[tuple[Record, list[Gene]]]:
        """Yields the records that have genes."""
        return ((record, self.tagged(genes)) for record, genes in self.annotation.genes() if genes)


def render(output: Output, format: str) -> Iterator[str]:
    if format == "html":
        from rnamotif.annotation.report import render_report

        return render_report(output)
    return {"gff3": _gff3, "genbank": _genbank, "tbl": _tbl, "tsv": _tsv, "fasta": _fasta}[format](
        output
    )


def _gff3(output: Output) -> Iterator[str]:
    yield "##gff-version 3\n"
    count, described = 0, set()
    for record, genes in output.records():
        name = escaped_id(record.seq_id)
        if name not in described:
            described.add(name)
            yield f"##sequence-region {name} 1 {record.length}\n"
            if genes[0].circle or genes[0].organelle:
                facts = {"ID": record.seq_id, "Is_circular": "true" * bool(genes[0].circle)}
                facts["genome"] = genes[0].organelle
                yield f"{name}\trnamotif\tregion\t1\t{record.length}\t.\t+\t.\t"
                yield _attributes(facts) + "\n"
        for gene in genes:
            count += not gene.is_gene
            yield "".join(_gff3_rows(gene, gene.locus_tag or f"{output.locus_tag}_e{count:05}"))


def _gff3_rows(gene: Gene, tag: str) -> Iterator[str]:
    """Yields the row of a gene, that of its RNA, and those of the exons if it has an intron."""

    def row(kind: str, start: int, end: int, score: str, attributes: dict[str, str]) -> str:
        columns = escaped_id(gene.seq_id), "rnamotif", kind, start, end, score, gene.strand, "."
        return "\t".join(map(str, (*columns, _attributes(attributes)))) + "\n"

    motif = gene.hit.model
    at_start, at_end = (end in gene.partial for end in ("53" if gene.strand == "+" else "35"))
    shared = {
        "locus_tag": gene.locus_tag,
        "pseudo": "true" * bool(gene.pseudo),
        "partial": "true" * bool(gene.partial),
        "start_range": f".,{gene.start}" * at_start,
        "end_range": f"{gene.end},." * at_end,
    }
    name = f"tRNA-{gene.isotype}-{gene.anticodon or 'NNN'}" if gene.isotype else gene.family
    if gene.is_gene:
        biotype = gene.type + "_pseudogene" * bool(gene.pseudo)
        facts = {"ID": f"gene-{tag}", "Name": name, "gene_biotype": biotype}
        yield row("gene", gene.start, gene.end, ".", facts | shared)
    facts = {
        "ID": f"rna-{tag}",
        "Parent": f"gene-{tag}" * gene.is_gene,
        "Name": name,
        "product": gene.product,
        **(kind_of(motif)[1] if gene.is_gene or "intron" not in gene.type else {}),
        "isotype": gene.isotype,
        "anticodon": gene.anticodon_qualifier,
        "motif": gene.family,
        "Dbxref": f"RFAM:{motif.accession}" * bool(rfam_accession(motif)),
        "Ontology_term": term_of(motif).accession,
        "Note": gene.pseudo,
    }
    yield row(gene.type, gene.start, gene.end, f"{gene.bits:.1f}", facts | shared)
    for index, (start, end) in enumerate(gene.exons if gene.exons[1:] else ()):
        number = index + 1 if gene.strand == "+" else len(gene.exons) - index
        yield row("exon", start, end, ".", {"ID": f"exon-{tag}-{number}", "Parent": f"rna-{tag}"})


def _attributes(values: dict[str, str]) -> str:
    """A range is a list of two values, so its comma is not escaped."""
    return ";".join(
        f"{name}={text if name.endswith('_range') else escaped_value(text)}"
        for name, text in values.items()
        if text
    )


def _genbank(output: Output) -> Iterator[str]:
    from rnamotif.formats.hits.genbank import GenBankRecord

    assert output.originals
    annotation = output.annotation
    for original, (record, genes) in zip(
        output.originals.records(), annotation.genes(), strict=True
    ):
        entry = GenBankRecord(original, annotation.genome.is_circular)
        features = [
            each for gene in output.tagged(genes, entry.locus_tags) for each in gene.features()
        ]
        yield entry.text(features, annotation.organelle_of(record))


def _tbl(output: Output) -> Iterator[str]:
    for record, genes in output.records():
        yield from table_of(record.seq_id, (each for gene in genes for each in gene.features()))


def _tsv(output: Output) -> Iterator[str]:
    yield TSV_HEADER
    for _, genes in output.records():
        yield tsv_rows(genes)


def tsv_rows(genes: Sequence[Gene]) -> str:
    """Returns a line for each gene, in which a dot stands for no value."""

    def cell(gene: Gene, column: str) -> str:
        if column == "exons":
            return spell(gene.exons)
        if column == "bits":
            return f"{gene.bits:.1f}"
        return str(getattr(gene.hit.model if column == "accession" else gene, column) or ".")

    return "".join("\t".join(cell(gene, name) for name in TSV_COLUMNS) + "\n" for gene in genes)


def _fasta(output: Output) -> Iterator[str]:
    """Writes the spliced RNAs of the genes, without pseudogenes and elements."""
    for _, genes in output.records():
        for gene in (each for each in genes if each.is_gene and not each.pseudo):
            facts = {"location": f"{gene.seq_id}:{gene.location(gene.exons)}"}
            facts |= {"isotype": gene.isotype, "partial": gene.partial}
            notes = "".join(f" [{name}={text}]" for name, text in facts.items() if text)
            yield f">{gene.locus_tag} {gene.product}{notes}\n{gene.sequence}\n"
