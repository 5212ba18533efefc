"""The genes of an annotation, and the nearest one to each hit."""

import os
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

from rnamotif.formats.genes.feature_table import table_genes
from rnamotif.formats.genes.features import Feature, bed_features, gff_features, label_of, opened
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.stream import Fault
from rnamotif.motif.hit import Hit
from rnamotif.scan.context.tracks import Tracks, turned

Gene = tuple[int, int, str, str]
"""Its start, end, strand and name."""

_GENE_TYPE = re.compile(r"(?i).*(gene|gene_segment|RNA|transcript)|CDS")
_NAMES = "Name", "gene", "gene_name", "locus_tag", "ID", "gene_id", "product"


class Annotation(Tracks[Gene]):
    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "Annotation":
        """From GFF3, GTF, GenBank, EMBL or BED."""
        genes: dict[str, list[Gene]] = defaultdict(list)
        with opened(path := os.fspath(path)) as (format, lines):
            if format == "gff":
                features = _gff_genes(gff_features(lines))
            elif format == "bed":
                features = bed_features(lines, needs_strand=True)
            else:
                features = table_genes(lines, format)
            for seq_id, start, end, strand, kind, text in features:
                name = " ".join(text.split())
                name = visible(name) if name.strip(".") else f"{kind or 'gene'}:{start}..{end}"
                genes[seq_id].append((start, end, strand if strand in "+-" else ".", name))
            if not genes:
                raise Fault("there is no gene in it: no feature is a gene, a CDS or an RNA")
        return cls(label_of(path), genes)

    def annotate(self, hits: Iterable[Hit], length: Callable[[int], int] | None = None) -> None:
        """Fills in `gene`, `relation` and `distance`. `length` gives a circle's, by number."""
        self.annotator(length)(hits)

    def annotator(self, length: Callable[[int], int] | None) -> Callable[[Iterable[Hit]], None]:
        """The same for many lists of hits, which then share the work."""

        @lru_cache(256)
        def neighbours(name: str, circle: int) -> _Neighbours:
            genes = self.by_id[name]
            return _Neighbours(turned(genes, circle, (-1, 0, 1, 2)) if circle else genes)

        def annotate(hits: Iterable[Hit]) -> None:
            for hit in hits:
                if hit.seq_id in self.by_id:
                    neighbours(hit.seq_id, length(hit.record) if length else 0).name(hit)

        return annotate


def _gff_genes(features: Iterable[Feature]) -> Iterator[Feature]:
    """With their names for `text`. A CDS or an RNA stands for its gene if that is not there."""
    known: set[tuple[str, str]] = set()
    found = []
    for feature in features:
        if not _GENE_TYPE.fullmatch(feature.kind):
            continue
        said, seq_id = feature.attributes, feature.seq_id
        own, parents = said.get("ID"), said.get("Parent", "").split(",")
        # GTF has no ID and no Parent.
        if not own and feature.kind == "gene":
            own = said.get("gene_id")
        elif not own and "transcript_id" in said:
            own = said["transcript_id"] if feature.kind == "transcript" else None
            parents = [said.get("gene_id", ""), said["transcript_id"]]
        above = {(seq_id, parent) for parent in parents if parent != own}
        if known.isdisjoint(above):
            name = next(filter(None, map(said.get, _NAMES)), "")
            found.append((feature._replace(text=name), tuple(above)))
        if own:
            known.add((seq_id, own))
    return (feature for feature, above in found if known.isdisjoint(above))


class _Neighbours:
    def __init__(self, genes: Sequence[Gene]) -> None:
        self._genes = genes
        self._starts = [gene[0] for gene in genes]
        self._reaches = list(accumulate((gene[1] for gene in genes), max))

    def name(self, hit: Hit) -> None:
        if not self._genes:
            return
        # The nearest genes are among those that reach as far as the last to end before the hit,
        # and start no later than the first to start after it.
        after = bisect_right(self._starts, hit.end)
        reach = min(self._reaches[after - 1], hit.start) if after else 0
        stop = bisect_right(self._starts, self._starts[min(after, len(self._starts) - 1)])
        near = self._genes[bisect_left(self._reaches, reach) : stop]
        hit.distance, *_, hit.relation, hit.gene = min(_standing(hit, gene) for gene in near)


def _standing(hit: Hit, gene: Gene) -> tuple[int, bool, bool, int, str, str]:
    """Its distance, what decides between genes that are as near, its relation and the name."""
    start, end, strand, name = gene
    gap = max(start, hit.start) - min(end, hit.end)
    is_opposite = strand not in (hit.strand, ".")
    if gap <= 0:
        return 0, is_opposite, False, gap, "antisense" if is_opposite else "inside", name
    is_after = (hit.start > end) != (strand == "-")
    return gap, is_opposite, is_after, 0, "downstream" if is_after else "upstream", name
