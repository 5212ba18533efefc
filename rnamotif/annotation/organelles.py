"""The genes of a mitochondrion's or a plastid's record."""

from collections.abc import Sequence

from rnamotif.annotation import trna
from rnamotif.annotation.families import Searches, belongs_to, is_large_rrna
from rnamotif.annotation.gene import Gene
from rnamotif.annotation.genome import Genome, Record
from rnamotif.annotation.judging import (
    TRUNCATED,
    is_cut_by_assembly,
    shared_letters,
    with_pieces_joined,
    without_rivals,
)
from rnamotif.annotation.organism import LONGEST_ORGANELLE
from rnamotif.motif.hit import Hit

ANIMAL_CODES = 2, 5, 9, 13, 14, 21, 24, 33
"""NCBI's genetic codes of the mitochondria whose tRNAs may lack an arm."""
MOST_SHARED = 15
"""Neighbouring genes of an animal's mitochondrion overlap by no more than this."""
SECOND_COPY_BITS = 28
"""An animal's mitochondrion has each tRNA once. A second one needs more than chance gives."""
NEIGHBOUR_REACH = 100
"""An animal's rRNA ends at a tRNA that is within this distance of where its motif would end."""


def genetic_code_of(organelle: str, record: Record, rrnas: Sequence[Gene]) -> int:
    """Returns the code that the motif of its best rRNA states."""
    if organelle == "plastid":
        return 11
    stated = [
        gene
        for gene in rrnas
        if belongs_to(gene.hit.model, organelle) and gene.hit.model.genetic_code
    ]
    if best := max(stated, key=lambda gene: gene.bits, default=None):
        return best.hit.model.genetic_code or 1
    return 5 if record.length <= LONGEST_ORGANELLE["animal"] else 4


def organelle_genes(
    genome: Genome, record: Record, searches: Searches, organelle: str, code: int, rrnas: list[Gene]
) -> list[Gene]:
    """`rrnas` are the hits of all motifs of large rRNAs in this record."""
    circle = record.length if genome.is_circular else None

    def search(name: str, *domains: str) -> list[Hit]:
        scanner = searches.bundled(name, domains)
        return [hit for _, hits in genome.hits(scanner, [record]) for hit in hits]

    genes = [gene for gene in rrnas if belongs_to(gene.hit.model, organelle)]
    if organelle == "mitochondrion" and code in ANIMAL_CODES:
        hits = search("mito-trna")
        hits += (hit for hit in search("mito-trna-serine") if hit.isotype == "Ser")
        genes = _best_of_each_size(without_rivals(genes, circle))
        trnas = _one_of_each([trna.gene_of(hit, code) for hit in hits], genes, circle)
        genes = [_ended_at_trnas(genome, record, gene, trnas) for gene in genes] + trnas
    else:
        others = genome.hits(searches.others(organelle, with_large_rrnas=False), [record])
        genes += [Gene.of(hit) for _, hits in others for hit in hits]
        hits = search("trna-domains", "plastids") + search("plastid-trna-introns")
        candidates = trna.rescored(genome, hits, ("plastids",))
        judged = trna.genes_of(genome, record, candidates, "plastids", code)
        # These motifs' threshold is that of chance, so their weak hits are no pseudogenes either.
        genes += (gene for gene in judged if not gene.pseudo)
    genes = with_pieces_joined(genome, record, without_rivals(genes, circle))
    whole_rrnas = sum(is_large_rrna(gene.hit.model) and not gene.partial for gene in genes)
    for gene in genes:
        gene.organelle = organelle
        if gene.partial and whole_rrnas > 1 and not is_cut_by_assembly(genome, record, gene):
            gene.pseudo = TRUNCATED
        if organelle == "mitochondrion" and gene.family[:3] in ("SSU", "LSU"):
            # A bacterial motif has found it, but its size is not a bacterium's.
            gene.product = f"{'small' if gene.family[0] == 'S' else 'large'} subunit ribosomal RNA"
    return genes


def _best_of_each_size(rrnas: list[Gene]) -> list[Gene]:
    """Drops the weak hits that AT-rich sequence gives, where a far better one is the gene."""
    best = {gene.product: gene.bits for gene in sorted(rrnas, key=lambda gene: gene.bits)}
    return [gene for gene in rrnas if gene.partial or 2 * gene.bits >= best[gene.product]]


def _one_of_each(trnas: list[Gene], rrnas: list[Gene], circle: int | None) -> list[Gene]:
    """Chooses the best tRNA of each of the 22 kinds, and then any convincing second copies.

    These tRNAs score little more than chance does, and their mirror images nearly as much as they.
    """

    def is_free(gene: Gene) -> bool:
        if any(shared_letters(gene, other, circle) > MOST_SHARED for other in chosen.values()):
            return False
        inside = any(shared_letters(gene, rrna, circle) == len(gene.sequence) for rrna in rrnas)
        return not inside or gene.bits >= SECOND_COPY_BITS - 6

    chosen: dict[object, Gene] = {}
    ranked = sorted(trnas, key=lambda gene: -gene.bits)
    for gene in ranked:
        # Leucine and serine have two tRNAs each, which differ in the anticodon's last letter.
        kind = gene.isotype, gene.anticodon[2:]
        if kind not in chosen and gene.isotype not in ("Sup", "Undet") and is_free(gene):
            chosen[kind] = gene
    for gene in ranked:
        if gene.bits >= SECOND_COPY_BITS and is_free(gene):
            chosen[id(gene)] = gene
    return list(chosen.values())


def _ended_at_trnas(genome: Genome, record: Record, rrna: Gene, trnas: list[Gene]) -> Gene:
    """Moves an rRNA's ends to the neighbouring tRNAs, which is where the transcript is cut.

    The ends of these rRNAs are too little conserved for a motif to place them.
    """
    first, last = rrna.hit.motif_range or (1, 1)
    missing = [first - 1, (rrna.hit.motif_length or 1) - last][:: 1 if rrna.strand == "+" else -1]
    turns = (-record.length, 0, record.length) if genome.is_circular else (0,)
    starts = [each.end + 1 + turn for each in trnas for turn in turns]
    ends = [each.start - 1 + turn for each in trnas for turn in turns]
    starts = [
        at for at in starts if -NEIGHBOUR_REACH <= rrna.start - at <= NEIGHBOUR_REACH + missing[0]
    ]
    ends = [at for at in ends if -NEIGHBOUR_REACH <= at - rrna.end <= NEIGHBOUR_REACH + missing[1]]
    start, end = max(starts, default=rrna.start), min(ends, default=rrna.end)
    if end <= start:
        return rrna
    turn = (start - 1) // record.length * record.length
    rrna.exons = [(start - turn, end - turn)]
    rrna.sequence = genome.letters(record, start, end, rrna.strand)
    is_settled = [bool(starts), bool(ends)][:: 1 if rrna.strand == "+" else -1]
    cut = zip(("5'", "3'"), is_settled, strict=True)
    rrna.partial = "&".join(name for name, settled in cut if name in rrna.partial and not settled)
    return rrna
