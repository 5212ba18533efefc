"""Tables for the library "rfam" on whole genomes."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from _accuracy import peers
from _accuracy.learned import COVERED
from _accuracy.peers import Found
from _accuracy.setting import Row, Setting, gc_share, read_bed, read_fasta

INSIDE_23S = "RF00002"
"""5.8S rRNA. In a bacterium both programs find it in 23S rRNA, which neither searches for."""
MOST_NAMED = 8


def best_of_overlapping(hits: Iterable[Found]) -> list[Found]:
    kept: list[Found] = []
    for hit in sorted(hits, key=lambda hit: -hit.score):
        if not any(map(hit.overlap, kept)):
            kept.append(hit)
    return sorted(hit for hit in kept if hit.family != INSIDE_23S)


def write_bed(path: Path, loci: Iterable[Found]) -> None:
    rows = ((it.seq_id, it.start - 1, it.end, it.family, it.score, it.strand) for it in loci)
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))


def _reference(setting: Setting, genome: Path) -> list[Found]:
    """Infernal's loci. They take half an hour or more, and are then kept in the work folder."""
    if not (bed := setting.work / f"{genome.name}.rfam.bed").exists():
        path = peers.fasta(setting.work, read_fasta(genome))
        models = (peers.model(setting.work, family) for family in setting.short_families)
        hits = (hit for cm in models for hit in peers.cmsearch(cm, path, *peers.ANNOTATION))
        write_bed(bed, best_of_overlapping(hits))
    return read_bed(bed)


def loci(setting: Setting) -> Iterator[Row]:
    """Annotation"""
    references = {setting.data / "ecoli_k12.fa.gz": read_bed(setting.data / "ecoli_k12.rfam.bed")}
    references |= {genome: _reference(setting, genome) for genome in setting.genomes}
    yield (
        "genome",
        "GC",
        "loci",
        "found",
        "covered",
        "families",
        "found",
        "other loci",
        "missed most",
    )
    for genome, known in references.items():
        ours = [
            it for it in peers.searched("rfam", genome, compete=True) if it.family != INSIDE_23S
        ]
        shares = {locus: peers.coverage(locus, ours) for locus in known}
        found = [locus for locus in known if shares[locus] >= 0.5]
        families, seen = ({locus.family for locus in each} for each in (known, found))
        others = sum(not any(map(hit.overlap, known)) for hit in ours)
        missed = Counter(locus.family for locus in known if shares[locus] < 0.5)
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


def speed(setting: Setting) -> Iterator[Row]:
    """Time to annotate E. coli"""
    short = peers.fasta(setting.work, [("short", "ACGGT" * 60)])
    peers.our_seconds("rfam", short)
    ours = [peers.our_seconds("rfam", each, "--compete") for each in (short, setting.e_coli)]
    sampled = sum(
        peers.seconds("cmsearch", "--cpu", "0", *peers.ANNOTATION, cm, setting.e_coli)
        for cm in [peers.model(setting.work, family) for family in setting.sample]
    )
    theirs = sampled * len(setting.short_families) / len(setting.sample)
    yield "one short record, s", "E. coli, s", f"`cmsearch`, s, from {len(setting.sample)}", "ratio"
    yield f"{ours[0]:.2f}", f"{ours[1]:.1f}", f"{theirs:.0f}", f"{theirs / ours[1]:.0f}"
