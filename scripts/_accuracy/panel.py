"""Tables for the library "rfam" on the test panel, whose genomes no constant was fitted to.

Infernal would take hours with every family on every genome. So large genomes are sampled, and the
families fall into two strata. Infernal searches for all those of which we have any hit, before
competition. Of the others a random sample is, and each of its loci counts for the whole stratum.
"""

import csv
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import rnamotif
from _accuracy import peers
from _accuracy.peers import Found
from _accuracy.setting import Records, Row, Setting, gc_share, is_short, read_fasta
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.loading import read_descriptor
from rnamotif.motif.features.ontology import term_of

EXAMPLES = Path("/usr/share/doc")
"""Where Debian's ragout-examples, abacas-examples and smalt-examples put their genomes."""


class Source(NamedTuple):
    path: Path
    """Absolute, or within the shared data."""
    trna_mode: str
    """tRNAscan-SE's option for it."""
    windows: int = 0
    """If not 0, only so many evenly spaced windows are searched."""
    skipped: int = 0
    """The letters at its start that tuning has used."""


PANEL = {
    "*H. pylori* G27": Source(EXAMPLES / "ragout/examples/H.Pylori/references/G27.fasta.gz", "-B"),
    "*S. suis* SC84": Source(EXAMPLES / "abacas-examples/SS_SC84.dna.gz", "-B"),
    "*M. ruminantium*": Source(Path("genomes/m_ruminantium.fa.gz"), "-A"),
    "*S. pombe*": Source(Path("genomes/s_pombe.fa.gz"), "-E"),
    "*P. falciparum*": Source(EXAMPLES / "smalt/test/data/genome_1.fa.gz", "-E", 30),
    "human X": Source(EXAMPLES / "smalt/test/data/hs37chrXtrunc.fa.gz", "-E", 30, 20_000_000),
    "tobacco plastid": Source(Path("genomes/tobacco_plastid.gb.gz"), "-B"),
}
WINDOW = 100_000
ONE_FAMILY_IN = 80
SLOW_FAMILY, ONE_WINDOW_IN = "Metazoa_SRP", 5
"""It resembles every Alu, so that Infernal is given only some of a sampled genome's windows."""
LOOSER = {"ungapped": 2, "word": 2, "gapped": 4, "least": 6}
"""The bits by which the looser search lowers each test of a seed."""
TOLERANCE = 5
"""A hit is unsupported if Infernal scores it more than so many bits below the threshold."""
SURE_TRNA = 50
MOST_NAMED = 8
KINDS = {
    **{name: name for name in ("tRNA", "rRNA", "snRNA", "snoRNA", "pre_miRNA", "SRP_RNA")},
    **dict.fromkeys(("riboswitch", "attenuator", "regulatory_region"), "cis-regulatory"),
}


def best_of_overlapping(hits: Iterable[Found]) -> list[Found]:
    kept: list[Found] = []
    for hit in sorted(hits, key=lambda hit: -hit.score):
        if not any(map(hit.overlap, kept)):
            kept.append(hit)
    return kept


def _windows(records: Records, source: Source) -> Records:
    if not source.windows:
        return records
    every = [
        (f"{name}:{start + 1}", letters[start : start + WINDOW])
        for name, letters in records
        for start in range(source.skipped, len(letters) - WINDOW + 1, WINDOW)
    ]
    return [every[index * len(every) // source.windows] for index in range(source.windows)]


@cache
def _looser_library(library: str, work: Path) -> Path:
    def lowered(found: re.Match[str]) -> str:
        return f"{found[1]}={max(float(found[2]) - LOOSER[found[1]], 0.25)}"

    text = re.sub(rf"\b({'|'.join(LOOSER)})=([\d.]+)", lowered, read_descriptor(library)[0])
    (path := work / "looser.des").write_text(text)
    return path


@dataclass
class Genome:
    name: str
    source: Source
    setting: Setting

    @cached_property
    def records(self) -> Records:
        return _windows(read_fasta(self.setting.data / self.source.path), self.source)

    @cached_property
    def path(self) -> Path:
        return peers.fasta(self.setting.work, self.records)

    @cached_property
    def all_hits(self) -> list[Found]:
        """The hits of every family, before they compete."""
        return peers.searched(self.setting.library, self.path)

    def peer_hits(self, family: Alignment) -> tuple[list[Found], int]:
        """Returns a family's hits at its threshold, and the number that each stands for."""
        work = self.setting.work
        if not is_short(family):
            return peers.nhmmer(work, family, self.path, "-T", str(family.gathering)), 1
        step = ONE_WINDOW_IN if family.name == SLOW_FAMILY and self.source.windows else 1
        path = self.path if step == 1 else peers.fasta(work, self.records[::step])
        return peers.cmsearch(peers.model(work, family), path, *peers.ANNOTATION), step

    @cached_property
    def infernal_loci(self) -> dict[Found, int]:
        """Infernal's loci, each with the number of loci that it stands for."""
        families, seen = self.setting.families, {hit.family for hit in self.all_hits}
        sample = random.Random(0).sample(families, len(families) // ONE_FAMILY_IN)
        shares = {family.accession: ONE_FAMILY_IN for family in sample} | dict.fromkeys(seen, 1)
        weights = {}
        for family in (family for family in families if family.accession in shares):
            hits, step = self.peer_hits(family)
            weights |= dict.fromkeys(hits, step * shares[family.accession])
        return {locus: weights[locus] for locus in best_of_overlapping(weights)}


_genomes: list[Genome] = []


def _panel(setting: Setting) -> list[Genome]:
    """Returns the panel's genomes, or those of --genome in their place."""
    if not _genomes:
        sources = {path.name: Source(path.absolute(), "-G") for path in setting.genomes} or PANEL
        _genomes.extend(Genome(name, source, setting) for name, source in sources.items())
    return _genomes


def _named(setting: Setting, accessions: Iterable[str]) -> str:
    counts = Counter(setting.names[accession] for accession in accessions)
    return ", ".join(f"{name} ({count})" for name, count in counts.most_common(MOST_NAMED))


def loci(setting: Setting) -> Iterator[Row]:
    """Infernal's loci"""
    yield "genome", "Mnt", "GC", "Infernal's loci", "found", "missed"
    for genome in _panel(setting):
        ours, weights = setting.annotated(genome.path), genome.infernal_loci
        missed = [locus for locus in weights if peers.coverage(locus, ours) < 0.5]
        total = sum(weights.values())
        yield (
            genome.name,
            f"{sum(len(letters) for _, letters in genome.records) / 1e6:.1f}",
            f"{gc_share(genome.records):.0%}",
            total,
            total - sum(weights[locus] for locus in missed),
            _named(setting, (locus.family for locus in missed)),
        )


def support(setting: Setting) -> Iterator[Row]:
    """Our hits, scored again by Infernal"""
    families = {family.accession: family for family in setting.families}
    yield "genome", "our hits", f"over {TOLERANCE} bits below the threshold", "which"
    for genome in _panel(setting):
        groups, weak = defaultdict(list), []
        for hit in (hits := setting.hits(genome.path)):
            groups[hit.model.accession, bool(hit.partial)].append(hit.sequence)
        for (accession, is_partial), sequences in groups.items():
            family, best = families[accession], [0.0] * len(sequences)
            path = peers.fasta(setting.work, ((str(n), each) for n, each in enumerate(sequences)))
            if is_short(family):
                options = *peers.RESCORING, *["--notrunc"] * (not is_partial)
                scored = peers.cmsearch(peers.model(setting.work, family), path, *options)
            else:
                scored = peers.nhmmer(setting.work, family, path, "-T", "0", "--watson")
            for found in scored:
                best[int(found.seq_id)] = max(best[int(found.seq_id)], found.score)
            weak += [accession] * sum(bits < (family.gathering or 0) - TOLERANCE for bits in best)
        yield genome.name, len(hits), len(weak), _named(setting, weak)


def seed_losses(setting: Setting) -> Iterator[Row]:
    """Loci that only much looser seeds find"""
    motifs = {motif.accession: motif for motif in rnamotif.load_motifs(setting.library)}
    totals, lost = Counter[str](), defaultdict(list)
    for genome in _panel(setting):
        looser = peers.searched(_looser_library(setting.library, setting.work), genome.path)
        for locus in best_of_overlapping(looser):
            totals[kind := KINDS.get(term_of(motifs[locus.family]).name, "other")] += 1
            lost[kind] += [locus.family] * (peers.coverage(locus, genome.all_hits) < 0.5)
    yield "kind", "loci with looser seeds", "lost", "which"
    for kind, count in totals.most_common():
        yield kind, count, len(lost[kind]), _named(setting, lost[kind])


def _trnascan(genome: Genome) -> list[Found]:
    """Returns tRNAscan-SE's genes. Those of S. pombe are in the shared data."""
    source = genome.setting.data / genome.source.path
    if not (table := source.with_name(source.name.partition(".")[0] + ".trna.tsv")).exists():
        return peers.trnascan(genome.path, genome.source.trna_mode)
    with table.open() as file:
        return [
            Found(
                row["seq_id"], int(row["start"]), int(row["end"]), row["strand"], float(row["bits"])
            )
            for row in csv.DictReader(file, delimiter="\t")
        ]


def trnas(setting: Setting) -> Iterator[Row]:
    """tRNAs that tRNAscan-SE scores at 50 bits or more"""
    yield "genome", "genes", "found", "missed"
    for genome in _panel(setting):
        genes = [gene for gene in _trnascan(genome) if gene.score >= SURE_TRNA]
        hits = setting.hits(genome.path)
        ours = [peers.found(hit) for hit in hits if term_of(hit.model).name == "tRNA"]
        missed = [gene for gene in genes if peers.coverage(gene, ours) < 0.5]
        places = ", ".join(f"{gene.seq_id}:{gene.start}-{gene.end}" for gene in missed)
        yield genome.name, len(genes), len(genes) - len(missed), places
