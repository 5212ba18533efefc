"""Finds the hits that lie on an Rfam family which is not the examples' own."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

from rnamotif.constants import FAMILY_FLANK, ON_FAMILY_SHARE, OWN_FAMILY_SHARE, SAME_GENE_SHARE
from rnamotif.descriptors import rfam
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.growing.genomes import Genomes
from rnamotif.motif.hit import Hit
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

Overlaps = list[tuple[str, float, bool]]
"""The families at a hit's place, best first: name, bits, and whether it is the same gene."""


class KnownFamilies:
    def __init__(self, genomes: Genomes, threads: int) -> None:
        self._options = ScanOptions(
            report="best", threads=threads, caches_plans=True, has_reads=False
        )
        self._genomes, self._library = genomes, rfam.families()
        self._scanner = lru_cache(self._new_scanner)

    def of_examples(self, sequences: Sequence[str]) -> set[str]:
        """Returns the names of the families that the examples belong to."""
        own = set()
        for hits in self._search(None, sequences).values():
            best = max(hit.bits or 0 for hit in hits)
            own |= {hit.motif for hit in hits if (hit.bits or 0) >= OWN_FAMILY_SHARE * best}
        return own

    def on(self, hits: Sequence[Hit], own: Collection[str]) -> list[Overlaps]:
        """Returns the families at each hit. The examples' own are tried first, as the likeliest."""
        found = self._overlaps(frozenset(own), hits, 0) if own else [[] for _ in hits]
        rest = [hit for hit, own_there in zip(hits, found, strict=True) if not own_there]
        others = iter(self._overlaps(None, rest, FAMILY_FLANK))
        return [overlaps or next(others) for overlaps in found]

    def _overlaps(
        self, names: frozenset[str] | None, hits: Sequence[Hit], flank: int
    ) -> list[Overlaps]:
        flanks = [self._genomes.flanks(hit, flank) for hit in hits]
        loci = [
            sides.five + hit.sequence + sides.three for hit, sides in zip(hits, flanks, strict=True)
        ]
        found, families = self._search(names, loci), []
        for hit, (five, *_), locus in zip(hits, flanks, loci, strict=True):
            start, end, there = len(five) + 1, len(five) + len(hit.sequence), []
            for other in sorted(found[locus], key=lambda rival: -(rival.bits or 0)):
                shared = min(end, other.end) - max(start, other.start) + 1
                if shared >= ON_FAMILY_SHARE * min(
                    sizes := (len(hit.sequence), len(other.sequence))
                ):
                    is_same = other.strand == "+" and shared >= SAME_GENE_SHARE * max(sizes)
                    there.append((other.motif, other.bits or 0, is_same))
            families.append(there)
        return families

    def _search(
        self, names: frozenset[str] | None, sequences: Iterable[str]
    ) -> dict[str, list[Hit]]:
        """Returns the hits of the named families, or of all, by sequence."""
        found, distinct = defaultdict(list), list(dict.fromkeys(sequences))
        blocks = Reader(notify=lambda _: None).records(("locus", letters) for letters in distinct)
        for hit in self._scanner(names).hits(blocks) if distinct else ():
            found[distinct[hit.record]].append(hit)
        return found

    def _new_scanner(self, names: frozenset[str] | None) -> Scanner:
        motifs = [motif for motif in self._library if names is None or motif.name in names]
        return Scanner(motifs, self._options)
