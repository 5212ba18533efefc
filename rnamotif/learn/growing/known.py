"""Finds the hits that lie on an Rfam family which is not the examples' own."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

from rnamotif.descriptors import rfam
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.growing.genomes import Genomes
from rnamotif.motif.hit import Hit
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

FLANK = 400
"""Enough of a long RNA for the library to know it by."""
NEARLY_BEST = 0.75
"""An example's own families score at least this share of its best one."""
ON, SAME = 0.3, 0.6
"""The share of a hit that a family covers, to lie on it or to be the same gene."""

Overlaps = list[tuple[str, float, bool]]
"""The best first: a family at a hit's place, its bits, and whether it is the same gene."""


class KnownFamilies:
    def __init__(self, genomes: Genomes, threads: int) -> None:
        self._options = ScanOptions(report="best", threads=threads, caches_plans=True)
        self._genomes, self._library = genomes, rfam.families()
        self._scanner = lru_cache(self._new_scanner)

    def of_examples(self, sequences: Sequence[str]) -> set[str]:
        own = set()
        for hits in self._search(None, sequences).values():
            best = max(it.bits or 0 for it in hits)
            own |= {it.motif for it in hits if (it.bits or 0) >= NEARLY_BEST * best}
        return own

    def on(self, hits: Sequence[Hit], own: Collection[str]) -> list[Overlaps]:
        """Most hits are of the own families, which need no flanks and none of the others."""
        found = self._overlaps(frozenset(own), hits, 0) if own else [[] for _ in hits]
        rest = [hit for hit, it in zip(hits, found, strict=True) if not it]
        others = iter(self._overlaps(None, rest, FLANK))
        return [it or next(others) for it in found]

    def _overlaps(
        self, names: frozenset[str] | None, hits: Sequence[Hit], flank: int
    ) -> list[Overlaps]:
        flanks = [self._genomes.flanks(hit, flank) for hit in hits]
        loci = [it.five + hit.sequence + it.three for hit, it in zip(hits, flanks, strict=True)]
        found, families = self._search(names, loci), []
        for hit, (five, *_), locus in zip(hits, flanks, loci, strict=True):
            start, end, there = len(five) + 1, len(five) + len(hit.sequence), []
            for other in sorted(found[locus], key=lambda it: -(it.bits or 0)):
                shared = min(end, other.end) - max(start, other.start) + 1
                if shared >= ON * min(sizes := (len(hit.sequence), len(other.sequence))):
                    is_same = other.strand == "+" and shared >= SAME * max(sizes)
                    there.append((other.motif, other.bits or 0, is_same))
            families.append(there)
        return families

    def _search(
        self, names: frozenset[str] | None, sequences: Iterable[str]
    ) -> dict[str, list[Hit]]:
        """By sequence."""
        found, distinct = defaultdict(list), list(dict.fromkeys(sequences))
        blocks = Reader(notify=lambda _: None).records(("locus", it) for it in distinct)
        for hit in self._scanner(names).hits(blocks) if distinct else ():
            found[distinct[hit.record]].append(hit)
        return found

    def _new_scanner(self, names: frozenset[str] | None) -> Scanner:
        motifs = [it for it in self._library if names is None or it.name in names]
        return Scanner(motifs, self._options)
