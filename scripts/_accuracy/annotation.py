"""Tables for the library "rfam" on whole genomes, beside Infernal's loci."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from _accuracy import peers
from _accuracy.learned import COVERED
from _accuracy.peers import Found
from _accuracy.setting import Row, Setting, gc_share, read_bed, read_fasta
from rnamotif.formats.alignments.alignment import Alignment

INSIDE_23S = "RF00002"
"""5.8S rRNA. In a bacterium Infernal finds it in 23S rRNA, which it does not search for here."""
MOST_NAMED = 8
CLEAR_MARGIN = 20
"""A miss that Infernal scores so many bits over its threshold is named."""
_EUKARYOTIC = {"snRNA", "tRNA", "rRNA", "miRNA", "lncRNA"}
_TOO_SLOW = "Metazoa_SRP"
"""It is like every Alu, and Infernal takes hours over those."""


def best_of_overlapping(hits: Iterable[Found]) -> list[Found]:
    kept: list[Found] = []
    for hit in sorted(hits, key=lambda hit: -hit.score):
        if not any(map(hit.overlap, kept)):
            kept.append(hit)
    return sorted(hit for hit in kept if hit.family != INSIDE_23S)


def write_bed(path: Path, loci: Iterable[Found]) -> None:
    rows = ((it.seq_id, it.start - 1, it.end, it.family, it.score, it.strand) for it in loci)
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))


def _matters_in_animals(family: Alignment) -> bool:
    types = family.rna_type.replace(";", " ").split()
    is_gene = types in (["Gene"], ["Gene", "ribozyme"]) or _EUKARYOTIC.intersection(types)
    return bool(is_gene) and family.name != _TOO_SLOW


def _reference(setting: Setting, genome: Path, families: list[Alignment]) -> list[Found]:
    """Infernal's loci. They take half an hour or more, and are then kept in the work folder."""
    if not (bed := setting.work / f"{genome.name}.rfam.bed").exists():
        path = peers.fasta(setting.work, read_fasta(genome))
        models = (peers.model(setting.work, family) for family in families)
        hits = (hit for cm in models for hit in peers.cmsearch(cm, path, *peers.ANNOTATION))
        write_bed(bed, best_of_overlapping(hits))
    return read_bed(bed)


def _comparisons(setting: Setting) -> Iterator[tuple[Path, list[Found], list[Found], list[Found]]]:
    """Each genome, Infernal's loci, ours, and ours of the families that Infernal was run with."""
    for genome in setting.data / "ecoli_k12.fa.gz", *setting.genomes, *setting.animals:
        families = setting.short_families
        if genome in setting.animals:
            families = [*filter(_matters_in_animals, families)]
        if genome.parent == setting.data:
            known = read_bed(setting.data / "ecoli_k12.rfam.bed")
        else:
            known = _reference(setting, genome, families)
        ours, shared = setting.annotated(genome), {it.accession for it in families} - {INSIDE_23S}
        yield genome, known, ours, [it for it in ours if it.family in shared]


def loci(setting: Setting) -> Iterator[Row]:
    """Annotation"""
    yield "genome", "GC", "loci", "found", "covered", "families", "found", "others", "missed most"
    for genome, known, ours, comparable in _comparisons(setting):
        shares = {locus: peers.coverage(locus, ours) for locus in known}
        found = [locus for locus in known if shares[locus] >= 0.5]
        families, seen = ({locus.family for locus in each} for each in (known, found))
        others = sum(not any(map(hit.overlap, known)) for hit in comparable)
        missed = Counter(setting.names[locus.family] for locus in known if shares[locus] < 0.5)
        yield (
            genome.name.partition(".")[0],
            f"{gc_share(read_fasta(genome)):.0%}",
            len(known),
            f"{len(found) / len(known):.1%}",
            f"{sum(shares[locus] >= COVERED for locus in found) / len(found):.1%}",
            len(families),
            f"{len(seen) / len(families):.1%}",
            f"{others} ({others / len(known):.0%})",
            ", ".join(f"{name} ({count})" for name, count in missed.most_common(MOST_NAMED)),
        )


def clear_misses(setting: Setting) -> Iterator[Row]:
    """Misses that Infernal scores well over its threshold"""
    thresholds = {family.accession: family.gathering or 0 for family in setting.families}
    yield "genome", "family", "place", "Infernal's bits", "threshold"
    for genome, known, ours, _ in _comparisons(setting):
        for it in known:
            if peers.coverage(it, ours) < 0.5 and it.score >= thresholds[it.family] + CLEAR_MARGIN:
                place = f"{it.seq_id}:{it.start}-{it.end}({it.strand})"
                yield genome.name, setting.names[it.family], place, it.score, thresholds[it.family]
