"""Which of a record's findings stand: rivals, pieces of one gene, and copies that do not work."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from rnamotif.annotation.gene import Gene
from rnamotif.annotation.genome import Genome, Record
from rnamotif.motif.model import Helix

LONGEST_INTRON = 6000
MOST_SKIPPED = 60
"""The pieces beside an intron may leave out, or share, so many positions of the motif."""
LEAST_COVERAGE = 0.75
"""A piece with less of its motif is a pseudogene, unless the assembly is what cuts it."""
FEWEST_COPIES = 5
"""A family with so many hits in a eukaryote may have retrocopies."""
NEAR_BEST = 0.9
"""A copy with this share of the best copy's score is a gene, whatever follows it."""
DECAYED_SCORE, DECAYED_PAIRS, FEWEST_PAIRS = 0.5, 0.77, 15
"""A copy has decayed if it has less than these shares of its motif's score and pairs. They were
fitted to Rfam's seeds of 7SL, 7SK, Y RNA, U4 and 5S, and to the first 20 Mnt of human X."""
REPEAT_COPIES, REPEAT_SCORE = 20, 0.3
"""Among so many copies, one with less than this share of the score is a repeat even with pairs."""
TAIL, LEAST_A, TAIL_REACH, MOST_AT = 20, 14, 5, 0.68
"""A retrocopy ends in a tail of 20 letters with 14 A, which starts within 5 letters of it. In a
genome with more A and T than this share, such a tail means nothing."""

LOOSE_PIECE = "pieces of other RNAs"
TRUNCATED = "only a piece of the RNA"
RETROCOPY = "a retrocopy, followed by a run of A"
DECAYED = "a decayed copy, with a low score"

_MIRRORED = "tRNA", "pre_miRNA"
_TRANSLATING = "tRNA", "rRNA", "tmRNA"
_ESSENTIAL = *_TRANSLATING, "snRNA", "SRP_RNA", "RNase_P_RNA", "RNase_MRP_RNA", "telomerase_RNA"


def without_rivals(genes: Sequence[Gene], circle: int | None) -> list[Gene]:
    """Keeps the best of the findings that claim the same letters, in the record's order."""
    kept: list[Gene] = []
    for cluster in _clusters(genes, circle):
        winners: list[Gene] = []
        for gene in sorted(cluster, key=_rank, reverse=True):
            if not any(are_rivals(gene, winner, circle) for winner in winners):
                winners.append(gene)
        kept += winners
    return sorted(kept, key=lambda gene: (gene.start, gene.end, gene.strand))


def are_rivals(one: Gene, other: Gene, circle: int | None) -> bool:
    """Says whether they share more than half of the shorter one, on one strand or as mirror images.

    The reverse complement of a hairpin or a cloverleaf folds much as it does, and so is found too.
    """
    is_mirror = one.family == other.family or (one.type == other.type and one.type in _MIRRORED)
    if one.strand != other.strand and not is_mirror:
        return False
    return 2 * shared_letters(one, other, circle) > min(len(one.sequence), len(other.sequence))


def shared_letters(one: Gene, other: Gene, circle: int | None) -> int:
    return sum(
        max(min(end, other_end + turn) - max(start, other_start + turn) + 1, 0)
        for start, end in one.exons
        for other_start, other_end in other.exons
        for turn in ((-circle, 0, circle) if circle else (0,))
    )


def _rank(gene: Gene) -> tuple[bool, float]:
    """Many families' seeds take in a neighbouring tRNA or a piece of rRNA, and must not win it."""
    return gene.type in _TRANSLATING and not gene.pseudo, gene.bits


def _clusters(genes: Sequence[Gene], circle: int | None) -> list[list[Gene]]:
    """Returns the runs of genes that overlap."""
    clusters: list[list[Gene]] = []
    reach = 0
    for gene in sorted(genes, key=lambda gene: gene.start):
        if gene.start > reach:
            clusters.append([])
        clusters[-1].append(gene)
        reach = max(reach, gene.end)
    while circle and clusters[1:] and clusters[0][0].start <= reach - circle:
        clusters[-1] += clusters.pop(0)
    return clusters


def with_pieces_joined(genome: Genome, record: Record, genes: Sequence[Gene]) -> list[Gene]:
    """Makes one gene of the pieces of an rRNA or a tmRNA that lie on either side of an intron."""
    joined: list[Gene] = []
    latest: dict[tuple[str, str], Gene] = {}
    for gene in genes:
        if gene.type in ("rRNA", "tmRNA") and gene.partial:
            left = latest.get((gene.family, gene.strand))
            if left and _join(genome, record, left, gene):
                continue
            latest[gene.family, gene.strand] = gene
        joined.append(gene)
    return joined


def _join(genome: Genome, record: Record, left: Gene, right: Gene) -> bool:
    """Adds the right piece to the left one, if one takes up the motif where the other ends."""
    five, three = (left, right) if left.strand == "+" else (right, left)
    if not (five.hit.motif_range and three.hit.motif_range):
        return False
    skipped = three.hit.motif_range[0] - five.hit.motif_range[1] - 1
    if abs(skipped) > MOST_SKIPPED or not MOST_SKIPPED < right.start - left.end <= LONGEST_INTRON:
        return False
    # What lies in a gap of the assembly is unknown.
    if "N" * 10 in genome.letters(record, left.end + 1, right.start - 1):
        return False
    partial = "&".join(["5'"] * ("5" in five.partial) + ["3'"] * ("3" in three.partial))
    covered = five.hit.motif_range[0], three.hit.motif_range[1]
    left.hit = replace(left.hit, bits=left.bits + right.bits, motif_range=covered)
    left.sequence, left.partial = five.sequence + three.sequence, partial
    left.exons += right.exons
    return True


def is_cut_by_assembly(genome: Genome, record: Record, gene: Gene) -> bool:
    """Says whether each of its missing ends lies at the end of the record, or at a gap."""
    ends = {"5": _flank(genome, record, gene, "5", 30), "3": _flank(genome, record, gene, "3", 30)}
    return all("NNNNN" in letters for end, letters in ends.items() if end in gene.partial)


def _flank(genome: Genome, record: Record, gene: Gene, end: str, size: int) -> str:
    if (end == "3") == (gene.strand == "+"):
        return genome.letters(record, gene.end + 1, gene.end + size, gene.strand)
    return genome.letters(record, gene.start - size, gene.start - 1, gene.strand)


@dataclass
class _Family:
    copies: int = 0
    best_bits: float = 0.0


class Copies:
    """Sees all hits of a genome, and then tells a family's genes from its dead copies."""

    def __init__(self, genome: Genome) -> None:
        self._genome = genome
        self._families: dict[str, _Family] = defaultdict(_Family)
        at, gc = sum(each.at for each in genome.records), sum(each.gc for each in genome.records)
        self._trusts_tails = at <= MOST_AT * (at + gc)

    def count(self, genes: Iterable[Gene]) -> None:
        for gene in genes:
            family = self._families[gene.family]
            family.copies, family.best_bits = family.copies + 1, max(family.best_bits, gene.bits)

    def flaw(self, record: Record, gene: Gene, is_nuclear: bool) -> str:
        """Returns why a finding other than a tRNA does not work, or an empty string."""
        genome, family = self._genome, self._families[gene.family]
        if gene.partial and is_cut_by_assembly(genome, record, gene):
            return ""
        if gene.partial and (gene.hit.coverage or 1) < LEAST_COVERAGE:
            if gene.type not in _ESSENTIAL:
                return LOOSE_PIECE
            # The only copy of an essential RNA is more likely remote from its motif than dead.
            # A prokaryote's rRNA may come in pieces and still work.
            if gene.bits < family.best_bits and (is_nuclear or gene.type not in _TRANSLATING):
                return TRUNCATED
        if not (is_nuclear and gene.is_gene) or family.copies < FEWEST_COPIES:
            return ""
        if _has_decayed(gene, family):
            return DECAYED
        if gene.bits >= NEAR_BEST * family.best_bits:
            return ""
        tail = _flank(genome, record, gene, "3", TAIL + TAIL_REACH)
        most_a = max(tail.count("A", start, start + TAIL) for start in range(TAIL_REACH))
        has_tail = most_a >= LEAST_A or re.search("A{10}", tail)
        return RETROCOPY if has_tail and self._trusts_tails else ""


def _has_decayed(gene: Gene, family: _Family) -> bool:
    motif = gene.hit.model
    if family.copies >= REPEAT_COPIES and gene.bits < REPEAT_SCORE * (motif.bits or 0):
        return True
    if gene.bits >= DECAYED_SCORE * (motif.bits or 0):
        return False
    pairs = sum(len(each.columns) for each in motif.elements if isinstance(each, Helix))
    paired = len(gene.hit.structure) - gene.hit.structure.count(".")
    return pairs >= FEWEST_PAIRS and paired / 2 < DECAYED_PAIRS * pairs
