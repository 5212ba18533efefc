"""Tables for the bundled motifs that have a target."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from statistics import mean

import rnamotif
from _accuracy import peers
from _accuracy.peers import Found
from _accuracy.setting import Row, Setting
from rnamotif.scan.chance.background import shuffled

SHUFFLES = 5


def yeast_guides(setting: Setting) -> Iterator[Row]:
    """Guide RNAs of yeast I to VIII"""
    with (setting.data / "yeast_chr1-8.genes.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    genome, target = setting.data / "yeast_chr1-8.fa.gz", setting.data / "yeast_rrna.fa"
    yield "motif", "known guides", "found with a right site", "other loci"
    for motif, kind in ("cd-snorna", "C/D"), ("haca-snorna", "H/ACA"):
        genes = {
            Found(it["seq_id"], int(it["start"]), int(it["end"]), it["strand"]): it["guides"]
            for it in rows
            if it["kind"] == kind
        }
        hits = list(rnamotif.search(motif, genome, target=target, report="best"))
        right = {
            gene
            for gene, sites in genes.items()
            for hit in hits
            if gene.overlap(peers.found(hit)) and hit.details["site"] in sites.split(",")
        }
        others = [it for it in _loci(hits) if not any(map(it.overlap, genes))]
        yield f"`{motif}`", sum(it != "." for it in genes.values()), len(right), len(others)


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
