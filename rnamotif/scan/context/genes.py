"""The genes of an annotation, and the nearest one to each hit."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache

from rnamotif.formats.genes.features import label_of
from rnamotif.formats.genes.table import read_table
from rnamotif.motif.hit import Hit
from rnamotif.scan.context.tracks import IntervalIndex, Tracks, turned

Gene = tuple[int, int, str, str]
"""A gene's start, end, strand and name."""


class Annotation(Tracks[Gene]):
    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "Annotation":
        """Reads the genes of a GFF3, GTF, GenBank, EMBL or BED file."""
        genes: dict[str, list[Gene]] = defaultdict(list)
        for seq_id, start, end, strand, _, name, *_ in read_table(path := os.fspath(path), "genes"):
            genes[seq_id].append((start, end, strand if strand in "+-" else ".", name))
        return cls(label_of(path), genes)

    def annotate(self, hits: Iterable[Hit], length: Callable[[int], int] | None = None) -> None:
        """Fills in `gene`, `relation` and `distance`. `length` gives a circle's, by number."""
        self.annotator(length)(hits)

    def annotator(self, length: Callable[[int], int] | None) -> Callable[[Iterable[Hit]], None]:
        """Returns a function that does the same, and keeps its indexes from call to call."""

        @lru_cache(256)
        def neighbours(name: str, circle: int) -> IntervalIndex[Gene]:
            genes = self.by_id[name]
            return IntervalIndex(turned(genes, circle, (-1, 0, 1, 2)) if circle else genes)

        def annotate(hits: Iterable[Hit]) -> None:
            for hit in hits:
                if hit.seq_id in self.by_id:
                    index = neighbours(hit.seq_id, length(hit.record) if length else 0)
                    if near := [_standing(hit, gene) for gene in index.near(hit.start, hit.end)]:
                        hit.distance, *_, hit.relation, hit.gene = min(near)

        return annotate


def _standing(hit: Hit, gene: Gene) -> tuple[int, bool, bool, int, str, str]:
    """Returns the distance, three values that break ties, the relation and the gene's name."""
    start, end, strand, name = gene
    gap = max(start, hit.start) - min(end, hit.end)
    is_opposite = strand not in (hit.strand, ".")
    if gap <= 0:
        return 0, is_opposite, False, gap, "antisense" if is_opposite else "inside", name
    is_after = (hit.start > end) != (strand == "-")
    return gap, is_opposite, is_after, 0, "downstream" if is_after else "upstream", name
