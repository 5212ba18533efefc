"""Tables for tRNA and rRNA genes, beside the annotation of their genomes."""

import csv
import gzip
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO

import rnamotif
from _accuracy import peers
from _accuracy.peers import Found
from _accuracy.setting import Row, Setting, read_bed, read_fasta
from rnamotif import Hit

TRNA_ENDS = 3
LARGE_RRNAS = "RF00177", "RF01959", "RF01960", "RF02540", "RF02541", "RF02542", "RF02543"
_ARAGORN_ROW = re.compile(r"tRNA-\S+ +(c?)\[(\d+),(\d+)\]\s+\d+\s+\((\w+)\)")


class Gene(NamedTuple):
    place: Found
    anticodon: str = ""
    intron: str = ""


def _listed(path: Path) -> list[Gene]:
    with path.open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["kind"] == "tRNA"]
    return [
        Gene(
            Found(row["seq_id"], int(row["start"]), int(row["end"]), row["strand"]),
            row["anticodon"].strip("."),
            row["intron"].strip("."),
        )
        for row in rows
    ]


def _of_genbank(path: Path) -> list[Gene]:
    with gzip.open(path, "rt") as file:
        record = SeqIO.read(file, "genbank")
    places = (it.location for it in record.features if it.type == "tRNA")
    return [
        Gene(
            Found(record.id, int(it.start) + 1, int(it.end), "+" if it.strand > 0 else "-"),
            intron="?" * (len(it.parts) > 1),
        )
        for it in places
    ]


def _by_aragorn(setting: Setting, genome: Path) -> list[Gene]:
    """For a genome of one record."""
    ((name, _),) = records = read_fasta(genome)
    text = peers.run("aragorn", "-t", "-i", "-l", "-w", peers.fasta(setting.work, records))
    return [
        Gene(Found(name, int(start), int(end), "-" if minus else "+"), anticodon.upper())
        for minus, start, end, anticodon in _ARAGORN_ROW.findall(text)
    ]


def _match(gene: Found, hits: list[Hit]) -> Hit | None:
    return next((it for it in hits if 2 * gene.overlap(peers.found(it)) >= gene.length), None)


def _off_by(gene: Found, hit: Hit) -> int:
    return max(abs(gene.start - hit.start), abs(gene.end - hit.end))


def trna_genes(setting: Setting) -> Iterator[Row]:
    """tRNA genes"""
    data, genomes = setting.data, setting.data / "genomes"
    e_coli, archaeon = data / "ecoli_k12.fa.gz", genomes / "m_ruminantium.fa.gz"
    named = _by_aragorn(setting, e_coli)
    annotated = {
        e_coli: [
            Gene(place, next((it.anticodon for it in named if place.overlap(it.place)), ""))
            for place in read_bed(data / "ecoli_k12.trna.bed")
        ],
        data / "yeast_chr1-8.fa.gz": _listed(data / "yeast_chr1-8.genes.tsv"),
        genomes / "p_furiosus.fa.gz": _listed(genomes / "p_furiosus.genes.tsv"),
        archaeon: _by_aragorn(setting, archaeon),
        genomes / "tobacco_plastid.gb.gz": _of_genbank(genomes / "tobacco_plastid.gb.gz"),
    }
    yield "genome", "genes", "found", "ends within 3", "anticodons", "exact introns", "others"
    for genome, genes in annotated.items():
        hits = [
            hit for hit in setting.hits(genome) if hit.model.ontology == "SO:0000253" or hit.isotype
        ]
        pairs = [(gene, hit) for gene in genes if (hit := _match(gene.place, hits))]
        anticodons = [
            it.anticodon == hit.details.get("anticodon") for it, hit in pairs if it.anticodon
        ]
        introns = [it.intron == hit.details.get("intron_at") for it, hit in pairs if it.intron]
        yield (
            genome.name.partition(".")[0],
            len(genes),
            len(pairs),
            sum(_off_by(gene.place, hit) <= TRNA_ENDS for gene, hit in pairs),
            f"{sum(anticodons)} of {len(anticodons)}",
            f"{sum(introns)} of {sum(bool(gene.intron) for gene in genes)}",
            len(hits) - len(pairs),
        )


def rrna_genes(setting: Setting) -> Iterator[Row]:
    """Large rRNA genes, beside Infernal's best hit of each"""
    families = [family for family in setting.families if family.accession in LARGE_RRNAS]
    yield "genome", "family", "Infernal's genes", "as one hit of that family", "furthest end"
    for genome in (
        setting.data / "ecoli_k12.fa.gz",
        *(setting.data / f"genomes/{name}.fa.gz" for name in ("p_furiosus", "m_ruminantium")),
        setting.data.parent / "reported/genes/rdna_unit.fa",
        *setting.genomes,
    ):
        path, hits = peers.fasta(setting.work, read_fasta(genome)), setting.hits(genome)
        models = (peers.model(setting.work, family) for family in families)
        theirs = [it for cm in models for it in peers.cmsearch(cm, path, *peers.ANNOTATION)]
        theirs = [
            it for it in theirs if it == max(filter(it.overlap, theirs), key=lambda x: x.score)
        ]
        for family in sorted({it.family for it in theirs if it.length > 1000}):
            genes = [it for it in theirs if it.family == family and it.length > 1000]
            own = [hit for hit in hits if hit.model.accession == family]
            ends = [_off_by(it, hit) for it in genes if (hit := _match(it, own))]
            name = genome.name.partition(".")[0]
            yield name, setting.names[family], len(genes), len(ends), max(ends, default="")


def mitochondria(setting: Setting) -> Iterator[Row]:
    """`mito-trna --compete --circular`"""
    yield "genome", "genes", "found", "other loci"
    for name in "human_mito", "worm_mito":
        genes = _of_genbank(path := setting.data / f"genomes/{name}.gb.gz")
        hits = list(rnamotif.search("mito-trna", path, compete=True, circular=True))
        others = sum(not any(it.place.overlap(peers.found(hit)) for it in genes) for hit in hits)
        yield name, len(genes), sum(bool(_match(it.place, hits)) for it in genes), others
