"""The steps of an annotation, from a genome to its genes.

1. The tRNAs are found, and scored by the motifs of each domain of life.
2. Unless they show a prokaryote, the large rRNAs of all domains and organelles are searched for.
3. These two tell the organism, and which records are organelles.
4. The organism's other families are searched for.
5. Each record's findings are judged, now that the whole genome's copies have been counted.

No family is searched for twice, and those of other domains are not searched for at all.
"""

from collections.abc import Iterator
from contextlib import ExitStack

from rnamotif.annotation import trna
from rnamotif.annotation.families import (
    CELLULAR,
    DOMAIN_OF,
    ORGANELLES,
    Searches,
    belongs_to,
    organism_of,
)
from rnamotif.annotation.gene import Gene
from rnamotif.annotation.genome import ByRecord, Genome, Record
from rnamotif.annotation.judging import (
    DECAYED,
    LOOSE_PIECE,
    TRUNCATED,
    Copies,
    with_pieces_joined,
    without_rivals,
)
from rnamotif.annotation.organelles import genetic_code_of, organelle_genes
from rnamotif.annotation.organism import (
    SMALL_INPUT,
    Choice,
    Votes,
    named_organelle,
    organelle_by_rrna,
)
from rnamotif.annotation.settings import Settings
from rnamotif.annotation.summary import Counts, Tally

OF_ORGANELLES = "pieces of an organelle's or a bacterium's genome"
OF_OTHER_DOMAINS = "hits of families from other domains"
REPEATS = "repeats that descend from 7SL RNA, such as Alu"
_GIVEN = "as given"


class Annotation(ExitStack):
    """One genome's annotation. `search` does steps 1 to 4, and `genes` does step 5."""

    def __init__(self, genome: Genome, settings: Settings, searches: Searches) -> None:
        super().__init__()
        self.genome, self._settings, self._searches = genome, settings, searches
        self._trnas = self.enter_context(ByRecord[trna.Candidate]())
        self._rrnas = self.enter_context(ByRecord[Gene]())
        self._others = self.enter_context(ByRecord[Gene]())
        self._votes, self._copies = Votes(), Copies(genome)
        self._organelles: dict[int, Counts] = {}
        self.tally = Tally(len(genome.records), genome.length, Counts("", "", None))

    def search(self) -> None:
        given, records = self._settings.organism, self.genome.records
        if given not in ORGANELLES:
            self._find_trnas(given)
        is_prokaryote = given in ("bacteria", "archaea") or (
            given == "auto" and self._votes.is_plainly_prokaryote(records)
        )
        if not is_prokaryote:
            self._find_large_rrnas()
            self._find_organelles()
        rest = [record for record in records if record.number not in self._organelles]
        if not records:
            self.tally.host = Counts("mixed" if given == "auto" else given, "it is empty", None)
            return
        if not rest and len({counts.organism for counts in self._organelles.values()}) == 1:
            self.tally.host = next(iter(self._organelles.values()))
            return
        self.tally.organelles = {
            n: (records[n].seq_id, each) for n, each in self._organelles.items()
        }
        choice = self._votes.choice(rest) if given == "auto" else Choice(given, _GIVEN)
        if rest:
            self._find_others(rest, choice.organism or "mixed", with_large_rrnas=is_prokaryote)
        organism, reason = choice if choice.organism else self._votes.choice(rest)
        self.tally.host = Counts(organism or "mixed", reason, self._settings.genetic_code)

    def genes(self) -> Iterator[tuple[Record, list[Gene]]]:
        """Yields every record with its genes in order, and counts them in `tally`."""
        for record in self.genome.records:
            genes = (
                self._organelle_genes(record)
                if record.number in self._organelles
                else self._genes(record)
            )
            for gene in genes:
                gene.circle = self._circle(record)
                self.tally.add(gene)
            yield record, genes

    def organelle_of(self, record: Record) -> str:
        counts = self._organelles.get(record.number)
        return counts.organism if counts else ""

    def _find_trnas(self, organism: str) -> None:
        domains = (DOMAIN_OF[organism],) if organism in ("bacteria", "archaea") else ()
        for record, hits in self.genome.hits(self._searches.trnas(), self.genome.records):
            candidates = trna.rescored(self.genome, hits, domains)
            self._votes.add_trnas(record, candidates)
            self._trnas.add(record, candidates)

    def _find_large_rrnas(self) -> None:
        for record, hits in self.genome.hits(self._searches.large_rrnas(), self.genome.records):
            genes = list(map(Gene.of, hits))
            self._votes.add_genes(record, without_rivals(genes, self._circle(record)), "rRNA")
            self._copies.count(genes)
            self._rrnas.add(record, genes)

    def _find_organelles(self) -> None:
        given, records, votes = self._settings.organism, self.genome.records, self._votes
        found = {}
        for record in records:
            choice = Choice(given, _GIVEN) if given in ORGANELLES else named_organelle(record)
            if not choice and not votes.has_nuclear_genes(record):
                choice = organelle_by_rrna(record, self._rrnas.of(record))
            if choice:
                found[record.number] = choice
        rest = [record for record in records if record.number not in found]
        host = votes.choice(rest).organism if given == "auto" else given
        kinds = {choice.organism for choice in found.values()}
        if given == "auto" and host == "bacteria" and self.genome.length > SMALL_INPUT:
            # The rRNAs of a cyanobacterium are much like a plastid's.
            found = {n: each for n, each in found.items() if named_organelle(records[n])}
        elif (
            given == "auto"
            and len(kinds) == 1
            and votes.are_organelle_like(rest, self.genome.length)
        ):
            found = dict.fromkeys(range(len(records)), next(iter(found.values()))) | found
        is_alone = len(found) == len(records)
        for number, (organelle, reason) in sorted(found.items()):
            # The pieces of one organelle's draft share its genetic code.
            sources = (
                records
                if is_alone and len(kinds) == 1 and len(records) < 1000
                else [records[number]]
            )
            rrnas = [gene for record in sources for gene in self._rrnas.of(record)]
            code = self._settings.genetic_code if is_alone else None
            code = code or genetic_code_of(organelle, records[number], rrnas)
            self._organelles[number] = Counts(organelle, reason, code)

    def _find_others(self, records: list[Record], organism: str, with_large_rrnas: bool) -> None:
        scanner = self._searches.others(organism, with_large_rrnas)
        for record, hits in self.genome.hits(scanner, records):
            genes = list(map(Gene.of, hits))
            self._copies.count(genes)
            self._votes.add_genes(record, genes, "other RNA")
            self._others.add(record, genes)

    def _organelle_genes(self, record: Record) -> list[Gene]:
        counts, rrnas = self._organelles[record.number], self._rrnas.of(record)
        code = counts.genetic_code or 1
        return organelle_genes(self.genome, record, self._searches, counts.organism, code, rrnas)

    def _genes(self, record: Record) -> list[Gene]:
        organism, circle = self.tally.host.organism, self._circle(record)
        rrnas = self._rrnas.of(record)
        if organism != "eukaryote":
            # Here an organelle's motif only repeats what a prokaryote's has found.
            rrnas = [gene for gene in rrnas if belongs_to(gene.hit.model, "mixed")]
        local = self._votes.organism_of(record) if organism == "mixed" else organism
        genes = [*rrnas, *self._others.of(record), *self._trna_genes(record, local)]
        genes = with_pieces_joined(self.genome, record, without_rivals(genes, circle))
        kept = []
        for gene in genes:
            if gene.type != "tRNA":
                is_nuclear = "eukaryote" in (organism, organism_of(gene.hit.model))
                gene.pseudo = self._copies.flaw(record, gene, is_nuclear)
            if reason := _why_left_out(gene, organism):
                self.tally.left_out[reason] += 1
            else:
                kept.append(gene)
        return kept

    def _trna_genes(self, record: Record, organism: str) -> Iterator[Gene]:
        candidates = self._trnas.of(record)
        if organism == "archaea":
            searched = self.genome.hits(self._searches.bundled("trna-archaeal-introns"), [record])
            spliced = [
                trna.spliced_archaeal(self.genome, hit) for _, hits in searched for hit in hits
            ]
            # Where both searches find a gene, the two compete later.
            candidates += filter(None, spliced)
        domain = CELLULAR.get(organism, "")
        return trna.genes_of(self.genome, record, candidates, domain, self._settings.genetic_code)

    def _circle(self, record: Record) -> int | None:
        return record.length if self.genome.is_circular else None


def _why_left_out(gene: Gene, organism: str) -> str:
    """Returns the reason if a finding is not even a pseudogene, and else an empty string."""
    if gene.pseudo in (trna.REMOTE, LOOSE_PIECE):
        return gene.pseudo
    if gene.type != "tRNA" and not belongs_to(gene.hit.model, organism):
        return OF_ORGANELLES if (gene.type, organism) == ("rRNA", "eukaryote") else OF_OTHER_DOMAINS
    is_repeat = gene.family == "Metazoa_SRP" and gene.pseudo in (TRUNCATED, DECAYED)
    return REPEATS if is_repeat else ""
