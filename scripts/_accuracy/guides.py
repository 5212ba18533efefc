"""Tables for the bundled motifs that have a target."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from Bio import SeqIO

import rnamotif
from _accuracy import peers
from _accuracy.peers import Found
from _accuracy.setting import Row, Setting
from rnamotif.scan.chance.background import shuffled

SHUFFLES = 5
SGD_GENES = "rna_coding.fasta"
"""The Saccharomyces Genome Database's file of RNA genes, whose headers name the sites."""


def yeast_guides(setting: Setting) -> Iterator[Row]:
    """Guide RNAs of yeast IX to XVI, and other loci in I to VIII, on which the motifs were tuned"""
    with (setting.data / "yeast_chr1-8.genes.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    genome, target = setting.data / "yeast_chr1-8.fa.gz", setting.data / "yeast_rrna.fa"
    yield "motif", "held-out guides", "found with a right site", "other loci"
    for motif, kind in ("cd-snorna", "C/D"), ("haca-snorna", "H/ACA"):
        genes = [
            Found(row["seq_id"], int(row["start"]), int(row["end"]), row["strand"])
            for row in rows
            if row["kind"] == kind
        ]
        hits = list(rnamotif.search(motif, genome, target=target, report="best"))
        others = [locus for locus in _loci(hits) if not any(map(locus.overlap, genes))]
        yield f"`{motif}`", *held_out(motif, kind, setting.data / SGD_GENES, target), len(others)


def held_out(motif: str, kind: str, genes: Path, target: Path) -> tuple[object, object]:
    """Counts the guides of chromosomes IX to XVI, and those whose gene gives a right site."""
    if not genes.is_file():
        return f"needs SGD's {genes.name}", ""
    searcher = rnamotif.Searcher(motif, target=target, report="best", strand="plus")
    known = right = 0
    for record in SeqIO.parse(genes, "fasta"):
        is_held_out = re.search(r"Chr (IX|X[IV]*) from", record.description)
        if is_held_out and kind in record.description and (sites := _sites(record.description)):
            # A box may end with its gene, and the motif has a few letters beyond it.
            hits = searcher.search(f"NNN{record.seq}NNN")
            known, right = known + 1, right + any(hit.details["site"] in sites for hit in hits)
    return known, right


def _sites(description: str) -> set[str]:
    """Reads the modified letters from SGD's description, as "25S:649"."""
    _, *clauses = re.split(r"\((LSU|SSU)\) rRNA", description.partition("guide")[2])
    return {
        f"{'25S' if subunit == 'LSU' else '18S'}:{position}"
        for subunit, clause in zip(clauses[::2], clauses[1::2], strict=True)
        for position in re.findall(r"\b[ACGU]?(\d{2,4})\b", clause.partition(";")[0])
    }


def unseen_guides(setting: Setting) -> Iterator[Row]:
    """Seed sequences of the families that are named for yeast's snoRNAs, which no cost is from"""
    target = setting.data / "yeast_rrna.fa"
    yield "motif", "families", "sequences with their family's commonest site"
    for motif, kind in ("cd-snorna", "CD-box"), ("haca-snorna", "HACA-box"):
        shares = []
        for family in setting.families:
            if kind in family.rna_type and re.search(r"snR\d|\dY$", family.name):
                members = [f"NNN{it}NNN" for it in dict.fromkeys(family.sequences)]
                hits = rnamotif.search(motif, members, target=target, report="best", strand="plus")
                sites = Counter(
                    site for _, site in {(it.record, it.details["site"]) for it in hits}
                )
                shares.append(max(sites.values(), default=0) / len(members))
        yield f"`{motif}`", len(shares), f"{mean(shares):.0%}"


def archaeal_guides(setting: Setting) -> Iterator[Row]:
    """`cd-srna` in P. furiosus, with the rRNAs that the library finds there as targets"""
    genome = setting.data / "genomes" / "p_furiosus.fa.gz"
    annotation = setting.hits(genome)
    rrnas = [(it.motif, it.sequence) for it in annotation if "rRNA" in it.model.rna_type]
    known = [peers.found(it) for it in annotation if "CD-box" in it.model.rna_type]
    yield "targets", "loci", f"of the library's {len(known)} C/D loci"
    for seed in range(SHUFFLES + 1):
        targets = [(name, shuffled(letters, seed) if seed else letters) for name, letters in rrnas]
        loci = _loci(list(rnamotif.search("cd-srna", genome, target=targets, report="best")))
        shared = sum(any(map(gene.overlap, loci)) for gene in known)
        yield f"shuffle {seed}" if seed else "rRNAs", len(loci), shared


def _loci(hits: list[rnamotif.Hit]) -> list[Found]:
    """A gene with two guides has two hits."""
    places = [*map(peers.found, hits)]
    return [it for at, it in enumerate(places) if not any(map(it.overlap, places[:at]))]
