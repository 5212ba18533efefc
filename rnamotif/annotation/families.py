"""Which motifs are searched for in which kind of genome.

A motif's `domains` line says where its family is found. The tRNAs and the two large rRNAs are
searched for apart from the other families, because they tell which kind of genome it is.
"""

import hashlib
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import cache

from rnamotif.descriptors import rfam
from rnamotif.descriptors.bundled import bundled_folder
from rnamotif.motif.features.ontology import term_of
from rnamotif.motif.model import Motif
from rnamotif.runtime.jit.loader import loading
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.rescoring import bundled_motifs
from rnamotif.scan.scanner import Scanner

CELLULAR = {"bacteria": "bacteria", "archaea": "archaea", "eukaryote": "eukaryota"}
ORGANELLES = {"mitochondrion": "mitochondria", "plastid": "plastids"}
DOMAIN_OF = CELLULAR | ORGANELLES
"""For each kind of genome, the word that a `domains` line has for it."""

_SUBUNITS = "SSU", "LSU", "12S", "16S", "23S"


def is_large_rrna(motif: Motif) -> bool:
    words = motif.name.replace("-", "_").split("_")
    return term_of(motif).name == "rRNA" and any(word in _SUBUNITS for word in words)


def organelle_of(motif: Motif) -> str:
    """Returns "mitochondrion" or "plastid" for a family that only this organelle has."""
    domains = set(motif.domains)
    # Rfam's taxonomy counts the members of a mitochondrial family as eukaryotic too.
    if domains == {"eukaryota", "mitochondria"} or motif.name.startswith("mtDNA"):
        return "mitochondrion"
    return next((name for name, domain in ORGANELLES.items() if domains == {domain}), "")


def belongs_to(motif: Motif, organism: str) -> bool:
    """Says whether a hit of this motif can be a gene in that kind of genome."""
    if organism == "mixed":
        return any(belongs_to(motif, each) for each in CELLULAR)
    if organelle := organelle_of(motif):
        return organelle == organism
    return not motif.domains or DOMAIN_OF[organism] in motif.domains


def organism_of(motif: Motif) -> str:
    """Returns the one domain of life that has this family, or "" if there are several."""
    having = [organism for organism in CELLULAR if belongs_to(motif, organism)]
    return having[0] if len(having) == 1 else ""


@cache
def _library() -> list[Motif]:
    return [*rfam.families()]


def digest_of_motifs() -> str:
    """Returns a checksum of all that an annotation may search for."""
    folder, digest = bundled_folder(), hashlib.sha256()
    for path in folder / rfam.FILE, folder / "mito-trna.des", *sorted(folder.glob("annotation/*")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class Searches:
    """Makes each scanner when it is first needed. Several threads may use one at once."""

    def __init__(self, options: ScanOptions, prepare: Callable[[list[Motif]], None]) -> None:
        """`prepare` sees each list of motifs first, and may show the progress of a slow start."""
        self._options, self._prepare = options, prepare
        self._scanners: dict[object, Scanner] = {}

    def trnas(self) -> Scanner:
        """Finds the candidates for tRNA genes in any genome."""
        return self._scanner("tRNA", lambda: filter(_is_trna, _library()), compete=True)

    def large_rrnas(self) -> Scanner:
        """Finds each motif's own best hits. They compete once the kind of genome is known."""
        return self._scanner("rRNA", lambda: filter(is_large_rrna, _with_organelles()), False)

    def others(self, organism: str, with_large_rrnas: bool) -> Scanner:
        """Finds the rest of the RNAs that a kind of genome can have."""

        def is_wanted(motif: Motif) -> bool:
            if _is_trna(motif) or (is_large_rrna(motif) and not with_large_rrnas):
                return False
            # The families of self-splicing introns describe only a part of one, and organelles
            # have dozens. Nuclei have no group II introns.
            kind = term_of(motif).name
            if "intron" in kind and organism in ORGANELLES:
                return False
            return belongs_to(motif, organism) and (kind, organism) != (
                "group_II_intron",
                "eukaryote",
            )

        motifs = _with_organelles if organism in ORGANELLES else _library
        return self._scanner(
            (organism, with_large_rrnas), lambda: filter(is_wanted, motifs()), True
        )

    def bundled(self, name: str, domains: Collection[str] = (), compete: bool = True) -> Scanner:
        """Finds the motifs of a bundled descriptor, or those of them that are for these domains."""

        def chosen() -> Iterable[Motif]:
            return (
                each for each in bundled_motifs(name) if not domains or each.domains[0] in domains
            )

        return self._scanner((name, *domains), chosen, compete)

    def prepare_for(self, organism: str) -> None:
        """Makes the large scanners that this kind of genome may need, which fills the cache."""
        self.trnas()
        self.large_rrnas()
        self.others(organism, with_large_rrnas=False)
        if organism in ("bacteria", "archaea"):
            self.others(organism, with_large_rrnas=True)

    def _scanner(
        self, key: object, choose: Callable[[], Iterable[Motif]], compete: bool
    ) -> Scanner:
        if key not in self._scanners:
            # On a first run, the kernels are compiled while the library is read.
            with loading("banded"):
                motifs = list(choose())
            self._prepare(motifs)
            # A short contig is no read, so its hits must reach the usual cutoff.
            options = replace(self._options, compete=compete, report="best", has_reads=False)
            self._scanners[key] = Scanner(motifs, options)
        return self._scanners[key]


def _is_trna(motif: Motif) -> bool:
    return term_of(motif).name == "tRNA"


def _with_organelles() -> list[Motif]:
    return [*_library(), *bundled_motifs("mito-rrna"), *bundled_motifs("plastid-rrna")]
