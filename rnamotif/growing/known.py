"""Finds the hits that lie on an Rfam family which is not the examples' own."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from rnamotif.descriptors.load import load_motifs
from rnamotif.growing.genomes import Genomes
from rnamotif.hit import Hit
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

FLANK = 400
"""Enough of a long RNA for the library to know it by."""
NEARLY_BEST = 0.75
"""An example's own families score at least this share of its best one."""
ON, SAME = 0.3, 0.6
"""The share of a hit that a family covers, to lie on it or to be the same gene."""


class KnownFamilies:
    def __init__(self, genomes: Genomes, threads: int) -> None:
        options = ScanOptions(report="best", threads=threads, caches_plans=True)
        self._genomes, self._scanner = genomes, Scanner(load_motifs("rfam"), options)

    def of_examples(self, sequences: Sequence[str]) -> set[str]:
        own = set()
        for hits in self._search(sequences).values():
            best = max(it.bits or 0 for it in hits)
            own |= {it.motif for it in hits if (it.bits or 0) >= NEARLY_BEST * best}
        return own

    def on(self, hits: Sequence[Hit]) -> list[list[tuple[str, float, bool]]]:
        """For each hit, best first: a family there, its bits, and whether it is the same gene."""
        flanks = [self._genomes.flanks(hit, FLANK) for hit in hits]
        loci = (it.five + hit.sequence + it.three for hit, it in zip(hits, flanks, strict=True))
        found, families = self._search(loci), []
        for number, (hit, (five, *_)) in enumerate(zip(hits, flanks, strict=True)):
            start, end, there = len(five) + 1, len(five) + len(hit.sequence), []
            for other in sorted(found[number], key=lambda it: -(it.bits or 0)):
                shared = min(end, other.end) - max(start, other.start) + 1
                if shared >= ON * min(sizes := (len(hit.sequence), len(other.sequence))):
                    is_same = other.strand == "+" and shared >= SAME * max(sizes)
                    there.append((other.motif, other.bits or 0, is_same))
            families.append(there)
        return families

    def _search(self, sequences: Iterable[str]) -> dict[int, list[Hit]]:
        found, records = defaultdict(list), [("locus", it) for it in sequences]
        blocks = Reader(notify=lambda _: None).records(records)
        for hit in self._scanner.hits(blocks) if records else ():
            found[hit.record].append(hit)
        return found
