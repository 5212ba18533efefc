"""A table for pieces of genes: beside a scaffold's gap, and joined straight to other DNA."""

import random
from collections.abc import Iterator
from typing import NamedTuple

from Bio.Seq import reverse_complement

from _accuracy import peers
from _accuracy.setting import Row, Setting, read_fasta
from rnamotif import Hit

FLANK, OTHER_DNA, CUTS_A_GENE = 200, 3500, 3
NEAR = 25
"""An end within this many letters of the join counts as right."""


class Piece(NamedTuple):
    """Its letters end where the gene is cut. Half of the pieces are of a gene's other strand."""

    family: str
    gene_length: int
    letters: str
    other: str
    """Unrelated letters, which follow it."""
    gap: int


def _pieces(genome: dict[str, str], genes: list[Hit]) -> Iterator[Piece]:
    chooser = random.Random(0)
    longest = max(genome.values(), key=len)
    for gene in genes * CUTS_A_GENE:
        letters = genome[gene.seq_id][max(gene.start - 1 - FLANK, 0) : gene.end + FLANK]
        letters = chooser.choice([letters, reverse_complement(letters)])
        kept = FLANK + int(len(gene.sequence) * chooser.uniform(0.2, 0.95))
        start = chooser.randrange(len(longest) - OTHER_DNA)
        other, gap = longest[start : start + OTHER_DNA], round(10 ** chooser.uniform(1, 3))
        yield Piece(gene.motif, len(gene.sequence), letters[:kept], other, gap)


def cut_genes(setting: Setting) -> Iterator[Row]:
    """Genes that are cut at random, and joined to other DNA"""
    yield (
        *("genome", "hits on the pieces", "the same after 10 to 1,000 N"),
        *("pieces of genes over 150 nt, joined with no N", f"of those, end within {NEAR} nt"),
    )
    for path in setting.genomes or [setting.e_coli]:
        genome = dict(read_fasta(path))
        genes = setting.hits(peers.fasta(setting.work, list(genome.items())))
        pieces = list(_pieces(genome, genes))

        def hits_on(records: list[str], pieces: list[Piece] = pieces) -> list[Hit]:
            named = [(str(number), letters) for number, letters in enumerate(records)]
            hits = setting.hits(peers.fasta(setting.work, named))
            return [hit for hit in hits if hit.start <= len(pieces[hit.record].letters)]

        alone, scaffolds = (
            {(hit.record, hit.start, hit.end, hit.strand, hit.partial) for hit in hits_on(records)}
            for records in (
                [piece.letters for piece in pieces],
                [piece.letters + "N" * piece.gap + piece.other for piece in pieces],
            )
        )
        errors = [
            abs(hit.end - len(piece.letters))
            for hit in hits_on([piece.letters + piece.other for piece in pieces])
            if hit.motif == (piece := pieces[hit.record]).family and piece.gene_length > 150
        ]
        same = len(alone & scaffolds) / max(len(alone), len(scaffolds))
        near = sum(error <= NEAR for error in errors) / len(errors)
        yield path.name, len(alone), f"{same:.1%}", len(errors), f"{near:.1%}"
