"""Tells what kind of genome the input is, and which of its records are organelles.

Each sound tRNA votes for the domain whose motif scores it best, and each large rRNA likewise. An
organelle's record is known by its name, or by rRNAs that an organelle's motif scores best.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from statistics import median
from typing import NamedTuple

from rnamotif.annotation.families import DOMAIN_OF, organelle_of, organism_of
from rnamotif.annotation.gene import Gene
from rnamotif.annotation.genome import Record
from rnamotif.annotation.trna import Candidate

VOTING_SHARE, VOTING_MARGIN = 0.57, 4
"""A tRNA votes if it has this share of its motif's highest score, and a lead of so many bits."""
RRNA_VOTES, VOTING_RRNA_BITS = 5, 250
MINORITY, FEWEST_IN_MINORITY = 0.2, 5
"""A second domain with this share of the votes, and so many of them, makes the input mixed."""
LONGEST_PROKARYOTE, MOST_VARIANTS = 20_000_000, 3
SINGLE_COPY = "GCA", "GTG", "CCA", "GTC", "GAA", "GTA"
"""One prokaryote has one or two different tRNAs for Cys, His, Trp, Asp, Phe and Tyr."""
MOST_GC_SPREAD, SHORTEST_FOR_GC = 0.05, 5000
"""The standard deviation of GC content among one prokaryote's long contigs is smaller than this."""
LONGEST_ORGANELLE = {"animal": 60_000, "fungal": 400_000, "plastid": 600_000, "plant": 12_000_000}
ORGANELLE_BITS = 80
REMOTE_SHARE = 0.33
"""A bacterium's rRNA has more than this share of the highest score of its motif."""
SMALL_INPUT = 1_000_000
"""An input up to this length may be nothing but an organelle."""

_NAMES = {
    "mitochondrion": r"(?i)^(chr_?)?(M|MT|mito|mitochondrial|mtDNA)( |$)|mitochondrion|mitogenome"
    r"|mitochondrial (DNA|genome)",
    "plastid": r"(?i)^(chr_?)?(Pt|Pltd)( |$)|plastome"
    r"|(chloroplast|plastid|apicoplast)($|,| DNA| genome)",
}


class Choice(NamedTuple):
    """A kind of genome, and the evidence for it in words."""

    organism: str
    reason: str


class Votes:
    """Counts the evidence for each kind of genome, record by record."""

    def __init__(self) -> None:
        self._by_record: dict[int, Counter[str]] = defaultdict(Counter)
        self._markers: dict[int, Counter[str]] = defaultdict(Counter)
        self._variants: dict[str, set[str]] = {anticodon: set() for anticodon in SINGLE_COPY}

    def add_trnas(self, record: Record, candidates: Iterable[Candidate]) -> None:
        for candidate in candidates:
            hit = candidate.best
            if not hit or (hit.bits or 0) < VOTING_SHARE * (hit.model.bits or 0):
                continue
            if organism := _origin(candidate):
                self._add(record, organism, "tRNA", 1)
            anticodon = hit.reported.get("anticodon")
            variants = self._variants.get(anticodon.sequence if anticodon else "")
            if variants is not None and organism != "eukaryote" and len(variants) < 100:
                variants.add(hit.sequence)

    def add_genes(self, record: Record, genes: Iterable[Gene], noun: str) -> None:
        """`noun` is "rRNA" for large rRNAs, which weigh more, and "other RNA" for the rest."""
        for gene in genes:
            organism = organelle_of(gene.hit.model) or organism_of(gene.hit.model)
            if organism and (noun != "rRNA" or gene.bits >= VOTING_RRNA_BITS):
                self._add(record, organism, noun, RRNA_VOTES if noun == "rRNA" else 1)

    def _add(self, record: Record, organism: str, noun: str, weight: int) -> None:
        self._by_record[record.number][organism] += weight
        self._markers[record.number][noun] += 1

    def has_nuclear_genes(self, record: Record) -> bool:
        votes = self._by_record.get(record.number, Counter())
        return 4 * votes["eukaryote"] > votes.total()

    def organism_of(self, record: Record) -> str:
        """Returns the domain of life that most of a record's RNAs are from, if it has any."""
        votes = self._by_record.get(record.number, Counter()).copy()
        # Nuclei are strewn with copies of their organelles, whose RNAs are like a bacterium's.
        if (
            self.has_nuclear_genes(record)
            and votes["eukaryote"] >= votes["archaea"] + votes["bacteria"]
        ):
            return "eukaryote"
        votes["bacteria"] += votes.pop("plastid", 0)
        del votes["mitochondrion"]
        return votes.most_common(1)[0][0] if votes.total() else ""

    def is_plainly_prokaryote(self, records: Sequence[Record]) -> bool:
        """Says whether there is no need to look for organelles."""
        votes = sum(
            (self._by_record.get(each.number, Counter()) for each in records), Counter[str]()
        )
        is_clear = max(votes["bacteria"], votes["archaea"]) >= max(0.6 * votes.total(), 10)
        is_clear &= votes["plastid"] <= 0.3 * votes.total()
        return is_clear and self.choice(records).organism in ("bacteria", "archaea")

    def are_organelle_like(self, records: Sequence[Record], total_length: int) -> bool:
        """Says whether these records may be further contigs of an organelle that stands alone."""
        votes = sum(
            (self._by_record.get(each.number, Counter()) for each in records), Counter[str]()
        )
        cellular = votes["bacteria"] + votes["archaea"] + votes["eukaryote"]
        has_room = sum(each.length for each in records) <= LONGEST_ORGANELLE["fungal"]
        return total_length <= SMALL_INPUT and has_room and 3 * cellular <= votes.total()

    def choice(self, records: Sequence[Record]) -> Choice:
        """Decides for these records together. The organism is empty if they have no evidence."""
        votes, markers = Counter[str](), defaultdict[str, Counter[str]](Counter)
        for record in records:
            if organism := self.organism_of(record):
                votes[organism] += self._by_record[record.number].total()
                markers[organism] += self._markers[record.number]
        if not votes:
            return Choice("", "no RNA in it tells a domain of life")
        (first, _), *others = votes.most_common()
        evidence = {each: _counted(markers[each]) for each in votes}
        for other, count in others:
            if count >= max(MINORITY * votes.total(), FEWEST_IN_MINORITY):
                return Choice(
                    "mixed", f"{evidence[first]} point to {first}, and {evidence[other]} to {other}"
                )
        if first != "eukaryote" and (reason := self._of_several_prokaryotes(records)):
            return Choice("mixed", reason)
        return Choice(first, f"by {evidence[first]}")

    def _of_several_prokaryotes(self, records: Sequence[Record]) -> str:
        if (length := sum(each.length for each in records)) > LONGEST_PROKARYOTE:
            return f"its RNAs are a prokaryote's, but none has {length / 1e6:,.0f} Mnt"
        variants = median(map(len, self._variants.values()))
        if variants > MOST_VARIANTS and records[1:]:
            return (
                f"it has about {variants:.0f} versions of the tRNAs of which a prokaryote has one"
            )
        if (spread := gc_spread(records)) > MOST_GC_SPREAD:
            return (
                f"the GC content of its records varies by {spread:.0%}, more than in one prokaryote"
            )
        return ""


def _origin(candidate: Candidate) -> str:
    """Returns the kind of genome whose motif clearly scores a tRNA best, or an empty string."""
    bits = {
        organism: hit.bits or 0 if (hit := candidate.by_domain.get(domain)) else 0
        for organism, domain in DOMAIN_OF.items()
    }
    # Plastids are bacteria by descent, so their motif speaks for both.
    plastid, bacterial = bits.pop("plastid"), bits["bacteria"]
    bits["bacteria"] = max(plastid, bacterial)
    first, second, *_ = sorted(bits, key=bits.__getitem__, reverse=True)
    if bits[first] < bits[second] + VOTING_MARGIN:
        return ""
    return "plastid" if first == "bacteria" and plastid >= bacterial + VOTING_MARGIN else first


def _counted(markers: Counter[str]) -> str:
    return " and ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in markers.items())


def gc_spread(records: Sequence[Record]) -> float:
    """Returns the standard deviation of the long records' GC content, weighted by their length."""
    sizes = [
        (each.gc, each.gc + each.at) for each in records if each.gc + each.at >= SHORTEST_FOR_GC
    ]
    if not (total := sum(size for _, size in sizes)):
        return 0.0
    mean = sum(gc for gc, _ in sizes) / total
    return float((sum(size * (gc / size - mean) ** 2 for gc, size in sizes) / total) ** 0.5)


def named_organelle(record: Record) -> Choice | None:
    """Recognises the names that assemblies and databases give to an organelle's record."""
    for organelle, pattern in _NAMES.items():
        if record.length <= LONGEST_ORGANELLE["plant"] and re.search(pattern, record.header):
            return Choice(organelle, "by its name")
    return None


def organelle_by_rrna(record: Record, rrnas: Sequence[Gene]) -> Choice | None:
    """Recognises a short record whose best large rRNA is an organelle's."""
    best = max(rrnas, key=lambda gene: gene.bits, default=None)
    if not best or best.bits < ORGANELLE_BITS:
        return None
    motif = best.hit.model
    if organelle := organelle_of(motif):
        groups = {1: "plant", 2: "animal", 5: "animal", 11: "plastid"}
        longest = LONGEST_ORGANELLE[groups.get(motif.genetic_code or 0, "fungal")]
        return (
            Choice(organelle, f"by its {motif.description}") if record.length <= longest else None
        )
    # No motif is made for the mitochondria of sponges or protists, but no bacterium is so remote.
    is_remote = best.bits < REMOTE_SHARE * (motif.bits or 0) and not best.partial
    if (
        is_remote
        and organism_of(motif) == "bacteria"
        and record.length <= LONGEST_ORGANELLE["animal"]
    ):
        return Choice("mitochondrion", "by a whole rRNA that is only remotely like a bacterium's")
    return None
