"""Tables for the small bundled motifs."""

from collections.abc import Iterator

from _accuracy import peers
from _accuracy.setting import Row, Setting, read_bed, read_fasta
from rnamotif.descriptors.bundled import bundled
from rnamotif.formats.sequences.reader import Reader
from rnamotif.loading import load_motifs
from rnamotif.scan.chance.background import shuffled
from rnamotif.scan.chance.calibration import calibrate
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

GENOMES = {"ecoli_k12": "*E. coli*", "yeast_chr1-8": "yeast I to VIII"}
TRNA_BITS = "29"
"""Rfam's gathering threshold for the family."""
FEWEST_EXPECTED, MOST_EXPECTED = 20, 500


def trna_genes(setting: Setting) -> Iterator[Row]:
    """tRNA genes"""
    (cm := setting.work / "trna.cm").write_bytes(peers.CALIBRATED.read_bytes())
    yield "genome", "genes", "`trna` finds", "other loci", "Infernal finds", "other loci"
    for genome, label in GENOMES.items():
        genes = read_bed(setting.data / f"{genome}.trna.bed")
        path = peers.fasta(setting.work, read_fasta(setting.data / f"{genome}.fa.gz"))
        row: list[object] = [label, len(genes)]
        theirs = peers.cmsearch(cm, path, "-Z", peers.GENOME_MB, "-T", TRNA_BITS)
        for hits in peers.searched("trna", path), theirs:
            row.append(sum(peers.coverage(gene, hits) >= 0.5 for gene in genes))
            row.append(sum(not any(map(hit.overlap, genes)) for hit in hits))
        yield row


def chance_rates(setting: Setting) -> Iterator[Row]:
    """Chance rates"""
    [(_, genome)] = read_fasta(setting.e_coli)
    composition, fresh = Composition.of(Reader().text(genome)), shuffled(genome, 2026)
    yield "motif", "costs compared", "loci expected", "counted / expected"
    for name in bundled():
        if (motif := load_motifs(name)[0]).target:
            continue
        calibration = calibrate(motif, composition)
        expected = {c: calibration.rate(c) * len(genome) / 1e6 for c in calibration.costs()}
        enough = [cost for cost in expected if expected[cost] >= FEWEST_EXPECTED]
        costs = [cost for cost in enough if expected[cost] <= MOST_EXPECTED] or enough[:1]
        if not costs:
            yield f"`{name}`", "none", f"under {FEWEST_EXPECTED} at any cost", ""
            continue
        scanner = Scanner([motif], ScanOptions(report="best", max_cost=costs[-1]))
        counts = scanner.count_costs(Reader().text(fresh))
        ratios = [
            sum(n for (_, c), n in counts.items() if c <= cost) / expected[cost] for cost in costs
        ]
        yield (
            f"`{name}`",
            f"{costs[0]} to {costs[-1]}",
            f"{expected[costs[0]]:.0f} to {expected[costs[-1]]:.0f}",
            f"{min(ratios):.2f} to {max(ratios):.2f}",
        )
