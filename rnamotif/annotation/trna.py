"""From the hits of tRNA motifs to tRNA genes: their ends, introns, isotypes and soundness.

Rfam's general motif finds the candidates. Each is scored again by the motifs of `trna-domains`,
which know one domain of life each, and so tell both where a tRNA is from and how sound it is.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from rnamotif.annotation.gene import Gene, Range, as_ranges
from rnamotif.annotation.genome import Genome, Record
from rnamotif.motif.features.isotypes import OTHER, amino_acid, isotype
from rnamotif.motif.hit import Hit
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.rescoring import best_hit, bundled_motifs, cau_isotype, hits_in, rescorer
from rnamotif.scan.scanner import Scanner

FLANK = 12
"""A candidate is scored again with this many letters on each side, so that its ends can move."""
SOUND = {"eukaryota": 0.455, "bacteria": 0.36, "archaea": 0.36, "plastids": 0.33}
"""A tRNA that has less than this share of its motif's highest score is a pseudogene.

The share for eukaryotes was fitted to GtRNAdb's human, mouse, worm and Arabidopsis tRNAs, to keep
those that tRNAscan-SE scores at 50 bits. The others lie below every gene of the training genomes.
"""
BEYOND_DOUBT, MOST_BROKEN_PAIRS = 0.57, 2
"""A eukaryote's tRNA below this share must also have its stems. A SINE keeps the letters that
polymerase III reads, and loses the pairs."""
FOREIGN_BITS = 10
"""A nuclear tRNA that a bacterium's or an organelle's motif scores so much higher is not native."""
SHORTEST_INTRON, LONGEST_UNSPLICED = 6, 230
INTRON_FLANK, MOST_SPLICES = 45, 6
"""How far around an archaeal tRNA splice sites are looked for, and how many an intron tries."""
INTRON_BITS, NO_BULGES = 3, 10
"""What each archaeal intron costs, and what it costs more if no bulge-helix-bulge marks its ends.
Without the first, a long variable arm or a neighbouring gene would pass for an intron."""

REMOTE = "pieces or remote copies of tRNAs"
WEAK = "scores too low for a working tRNA"
UNPAIRED = "scores low, and its stems are broken"
FOREIGN = "a copy of an organelle's or a bacterium's tRNA"


class Stretch(NamedTuple):
    """Letters of one strand, from which introns may have been cut, and the position of each."""

    letters: str
    positions: Sequence[int]

    @classmethod
    def around(cls, genome: Genome, hit: Hit, ranges: Sequence[Range], flank: int) -> "Stretch":
        record, step = genome.records[hit.record], 1 if hit.strand == "+" else -1
        ranges = [(ranges[0][0] - flank, ranges[0][1]), *ranges[1:]]
        ranges = [*ranges[:-1], (ranges[-1][0], ranges[-1][1] + flank)]
        letters = (genome.letters(record, *each, hit.strand) for each in ranges[::step])
        positions = [place for start, end in ranges for place in range(start, end + 1)]
        return cls("".join(letters), positions[::step])

    def without(self, introns: Iterable[range]) -> "Stretch":
        """Cuts out these ranges of its letters."""
        cut = {index for intron in introns for index in intron}
        kept = [index for index in range(len(self.letters)) if index not in cut]
        return Stretch("".join(self.letters[i] for i in kept), [self.positions[i] for i in kept])


class Candidate(NamedTuple):
    """A place that may hold a tRNA gene."""

    found: Hit
    """The hit in the genome."""
    stretch: Stretch
    by_domain: dict[str, Hit]
    """The best hit in the stretch of each domain's motifs."""

    @property
    def best(self) -> Hit | None:
        return best_hit(self.by_domain.values())


def rescored(genome: Genome, hits: Sequence[Hit], domains: tuple[str, ...] = ()) -> list[Candidate]:
    """Scores hits by the motifs of these domains, or of all. Long introns are cut out first."""
    stretches = [Stretch.around(genome, hit, _without_long_introns(hit), FLANK) for hit in hits]
    found = hits_in(rescorer("trna-domains", domains), [each.letters for each in stretches])
    return [
        Candidate(hit, stretch, {each.model.domains[0]: each for each in own[::-1]})
        for hit, stretch, own in zip(hits, stretches, found, strict=True)
    ]


def _without_long_introns(hit: Hit) -> list[Range]:
    """A short intron stays, since the domain's motif places it better than a general one."""
    return hit.exons if len(hit.sequence) > LONGEST_UNSPLICED else [(hit.start, hit.end)]


def spliced_archaeal(genome: Genome, hit: Hit) -> Candidate | None:
    """Takes a hit of `trna-archaeal-introns`, and cuts its introns at their bulge-helix-bulges.

    The hit shows each intron only roughly, as a long insertion. Every bulge-helix-bulge near one is
    tried in its place, and the splicing that leaves the best tRNA is kept, if that is sound.
    """
    scanner, introns = rescorer("trna-domains", ("archaea",)), _insertions(hit)
    stretch = Stretch.around(
        genome, hit, [(hit.start, hit.end)], INTRON_FLANK if introns else FLANK
    )
    sites = _splice_sites(stretch.letters) if introns else {}
    choices = []
    for found in introns:
        rough = range(found.start + INTRON_FLANK, found.stop + INTRON_FLANK)
        near = [
            site
            for site in sites
            if 2 * len(set(site) & set(rough)) >= max(len(site) - 8, len(rough))
        ]
        near.sort(key=lambda site: sites[site] + abs(len(site) - len(rough)) / 2)
        choices.append(
            {rough: float(NO_BULGES)} | {site: sites[site] for site in near[:MOST_SPLICES]}
        )
    splicings = list(product(*choices[:3]))
    stretches = [stretch.without(splicing) for splicing in splicings]
    best, best_bits = Candidate(hit, stretch, {}), 0.0
    found_in = hits_in(scanner, [each.letters for each in stretches])
    for splicing, spliced, hits in zip(splicings, stretches, found_in, strict=True):
        price = sum(
            INTRON_BITS + prices[site] for prices, site in zip(choices, splicing, strict=False)
        )
        if hits and (bits := (hits[0].bits or 0) - price) > best_bits:
            priced = replace(hits[0], bits=bits)
            best, best_bits = Candidate(hit, spliced, {"archaea": priced}), bits
    return best if best.best and not _flaw(best.best, best) else None


def _insertions(hit: Hit) -> list[range]:
    """Returns the ranges of a hit's letters that are long insertions, or its motif's intron."""
    marks = list(hit.marks)
    for index, part in enumerate(hit.model.parts):
        if part.name.endswith("intron") and part.name != "after-intron":
            first, stop = hit.boundaries[index : index + 2]
            marks[first:stop] = "+" * (stop - first)
    return [range(*run.span()) for run in re.finditer(rf"\+{{{SHORTEST_INTRON},}}", "".join(marks))]


@cache
def _bulge_scanner() -> Scanner:
    options = ScanOptions(strand="plus", threads=1)
    return Scanner(bundled_motifs("bulge-helix-bulge"), options)


def _splice_sites(letters: str) -> dict[range, float]:
    """Returns the introns that the splicing endonuclease could cut, with their cost in bits."""
    sites: dict[range, float] = {}
    for hit in hits_in(_bulge_scanner(), [letters])[0]:
        intron = hit.reported["intron"]
        sites.setdefault(range(intron.start - 1, intron.end), hit.cost)
    return sites


def genes_of(
    genome: Genome, record: Record, candidates: Iterable[Candidate], domain: str, code: int | None
) -> Iterator[Gene]:
    """Judges the candidates as tRNAs of a domain, or else each of the one that it fits best.

    `code` is the number of the genetic code, if that is known.
    """
    for candidate in candidates:
        found, hit = candidate.found, candidate.by_domain.get(domain) if domain else candidate.best
        is_selenocysteine = found.isotype == "Sec" and found.model.name != "tRNA"
        if is_selenocysteine or hit is None:
            gene = gene_of(found, code)
            gene.pseudo = "" if is_selenocysteine else REMOTE
            yield _with_cca(genome, record, gene, domain)
            continue
        gene = _placed(hit, candidate.stretch, found, code, record)
        own = hit.model.domains[0]
        gene.pseudo = _flaw(hit, candidate)
        if gene.isotype == "Met":
            rivals = ("bacteria", "plastids") if own in ("bacteria", "plastids") else (own,)
            name(gene, cau_isotype(gene.sequence, rivals))
        elif gene.anticodon == "TCA" and own == "eukaryota" and code is None:
            name(gene, "Sup")
        yield _with_cca(genome, record, gene, own)


def gene_of(hit: Hit, code: int | None) -> Gene:
    """Takes a tRNA's hit as it stands."""
    gene = Gene.of(hit)
    if (anticodon := hit.reported.get("anticodon")) and len(anticodon.sequence) == 3:
        gene.anticodon, gene.anticodon_at = anticodon.sequence, [(anticodon.start, anticodon.end)]
    name(gene, _isotype(gene, code))
    return gene


def name(gene: Gene, called: str) -> None:
    gene.isotype, gene.product = called, f"tRNA-{amino_acid(called)}"


def _isotype(gene: Gene, code: int | None) -> str:
    if not re.fullmatch("[ACGT]{3}", gene.anticodon):
        return "Undet"
    found = isotype(gene.anticodon, code, len(gene.sequence))
    # In these codes UGA is a stop codon, and a tRNA for it cannot be tryptophan's own.
    if gene.anticodon == "TCA" and found == "Trp" and code in (1, 11):
        return "Sup"
    return {"Sec": "SeC", OTHER: "Sup"}.get(found, found)


def _placed(hit: Hit, stretch: Stretch, found: Hit, code: int | None, record: Record) -> Gene:
    """Makes a gene of a hit in a stretch, with the genome's coordinates."""
    gene = gene_of(hit, code)
    exons, anticodon = (
        [stretch.positions[place - 1] for start, end in ranges for place in range(start, end + 1)]
        for ranges in (gene.exons, gene.anticodon_at)
    )
    # On a circle, the gene's start may have moved across the origin.
    turn = (min(exons) - 1) // record.length * record.length
    gene.exons, gene.anticodon_at = (
        as_ranges(at - turn for at in each) for each in (exons, anticodon)
    )
    gene.seq_id, gene.strand = found.seq_id, found.strand
    place = {name: getattr(found, name) for name in ("seq_id", "strand", "record", "description")}
    gene.hit = replace(hit, start=gene.start, end=gene.end, **place)
    return gene


def _flaw(hit: Hit, candidate: Candidate) -> str:
    """Returns why a tRNA is a pseudogene, or an empty string."""
    domain, bits = hit.model.domains[0], hit.bits or 0
    share = bits / ((hit.model.bits or 0) * (hit.coverage or 1 if hit.partial else 1))
    if (
        domain == "eukaryota"
        and (best := candidate.best)
        and (best.bits or 0) > bits + FOREIGN_BITS
    ):
        return FOREIGN
    if share < SOUND[domain]:
        return WEAK
    is_in_doubt = domain == "eukaryota" and share < BEYOND_DOUBT and not hit.partial
    return UNPAIRED if is_in_doubt and broken_pairs(hit) > MOST_BROKEN_PAIRS else ""


def broken_pairs(hit: Hit) -> int:
    """Counts the missing pairs of the acceptor, anticodon and T stems, which every tRNA has."""
    stems = [each for each in hit.elements if each.kind == "helix"]
    missing = 0
    for stem in stems[0], stems[2], stems[-1]:
        index = hit.model.boundaries[stem.name][0]
        pairs = hit.structure[hit.boundaries[index] : hit.boundaries[index + 1]].count("(")
        missing += (
            hit.model.consensus_offsets[index + 1] - hit.model.consensus_offsets[index] - pairs
        )
    return missing


def _with_cca(genome: Genome, record: Record, gene: Gene, domain: str) -> Gene:
    """Many prokaryotes' genes encode the CCA at the 3' end, which others add to the transcript."""
    is_forward = gene.strand == "+"
    start, end = (gene.end + 1, gene.end + 3) if is_forward else (gene.start - 3, gene.start - 1)
    is_prokaryote = domain in ("bacteria", "archaea")
    if is_prokaryote and start > 0 and genome.letters(record, start, end, gene.strand) == "CCA":
        gene.sequence += "CCA"
        if is_forward:
            gene.exons[-1] = gene.exons[-1][0], end
        else:
            gene.exons[0] = start, gene.exons[0][1]
    return gene
