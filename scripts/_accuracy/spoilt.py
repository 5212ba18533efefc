"""Tables for genes that a contig's end cuts, for reads, and for genes with unknown letters."""

import random
from collections.abc import Iterator
from itertools import pairwise

from Bio import SeqIO
from Bio.Seq import reverse_complement

from _accuracy import peers
from _accuracy.setting import Records, Row, Setting, read_bed, read_fasta

FILES = "contig_ends.fa", "reads.fq", "iupac_trna.fa", "n_run.fa"
WITH_CUTS = "--rfam", "--cut_ga", "--nohmmonly"
GENES, FLANK, CONTIGS = 60, 100, 10_000
_TWO_BASES = {"A": "RMW", "C": "YMS", "G": "RKS", "T": "YKW"}


def _spoilt(setting: Setting) -> dict[str, Records]:
    """One gene each of some families of E. coli, spoilt in four ways."""
    ((_, genome),), chooser = read_fasta(setting.data / "ecoli_k12.fa.gz"), random.Random(0)
    by_family = {it.family: it for it in read_bed(setting.data / "ecoli_k12.rfam.bed")}
    sets: dict[str, Records] = {"cut": [], "reads": [], "two-base codes": [], "a run of N": []}
    for gene in chooser.sample([it for it in by_family.values() if it.length >= 70], GENES):
        letters = genome[gene.start - 1 - FLANK : gene.end + FLANK].upper()
        letters = letters if gene.strand == "+" else reverse_complement(letters)
        kept = FLANK + int(gene.length * chooser.choice([0.9, 0.75, 0.6, 0.4]))
        sets["cut"] += (gene.family + ".3", letters[:kept]), (gene.family + ".5", letters[-kept:])
        start = FLANK + chooser.randrange(-20, gene.length - 60)
        sets["reads"].append((gene.family, letters[start : start + 100]))
        coded = (chooser.choice(_TWO_BASES[it]) if chooser.random() < 0.1 else it for it in letters)
        sets["two-base codes"].append((gene.family, "".join(coded)))
        size = gene.length // 5
        start = FLANK + chooser.randrange(10, gene.length - size - 10)
        sets["a run of N"].append(
            (gene.family, letters[:start] + "N" * size + letters[start + size :])
        )
    return sets


def spoilt_genes(setting: Setting) -> Iterator[Row]:
    """Records with a hit, of the families that Infernal finds in E. coli"""
    known = {it.family for it in read_bed(setting.data / "ecoli_k12.rfam.bed")}
    models = [peers.model(setting.work, it) for it in setting.families if it.accession in known]
    folder = setting.data.parent / "reported/genes"
    sets = {
        name: [
            (it.id, str(it.seq))
            for it in SeqIO.parse(folder / name, "fastq" if name.endswith("q") else "fasta")
        ]
        for name in FILES
    }
    yield "set", "records", "Infernal", "rnamotif", "of Infernal's cut ones that we find, marked"
    for name, records in (sets | _spoilt(setting)).items():
        path = peers.fasta(setting.work, records)
        theirs = [it for cm in models for it in peers.cmsearch(cm, path, *WITH_CUTS)]
        ours = [hit for hit in setting.hits(path) if hit.model.accession in known]
        cut = {it.seq_id for it in theirs if it.is_cut} & {hit.seq_id for hit in ours}
        marked = cut & {hit.seq_id for hit in ours if hit.partial}
        counts = (len({it.seq_id for it in each}) for each in (theirs, ours))
        yield name, len(records), *counts, f"{len(marked)} of {len(cut)}"


def draft(setting: Setting) -> Iterator[Row]:
    """E. coli, cut at random into contigs"""
    ((name, genome),) = read_fasta(path := setting.data / "ecoli_k12.fa.gz")
    whole, cuts = (
        setting.annotated(path),
        random.Random(0).sample(range(1, len(genome)), CONTIGS - 1),
    )
    edges = [0, *sorted(cuts), len(genome)]
    contigs = [(str(a), genome[a:b]) for a, b in pairwise(edges)]
    found = [
        it._replace(seq_id=name, start=it.start + int(it.seq_id), end=it.end + int(it.seq_id))
        for it in setting.annotated(peers.fasta(setting.work, contigs))
    ]
    false = sum(not any(map(it.overlap, whole)) for it in found)
    still = sum(any(map(it.overlap, found)) for it in whole)
    yield "contigs", "loci of the whole genome", "still found", "false loci"
    yield CONTIGS, len(whole), still, f"{false} ({false / len(whole):.1%})"
