"""Compares `rnamotif annotate` with tRNAscan-SE, with curated organelles, and with a search.

Each command prints a Markdown table for docs/method/accuracy.md.
"""

import csv
import gzip
import lzma
import os
import random
import re
import subprocess
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import click
from Bio import SeqIO

import rnamotif
from rnamotif.annotation.gene import Gene

CONFIDENT_BITS, FLANK = 50, 25
PLANTED, PLANTED_EACH = ("RF00017", "RF00026", "RF00019"), 20
"""The families of 7SL, U6 and Y RNA."""
MODES = {"bacteria": "-B", "archaea": "-A", "eukaryote": "-E"}
COLUMNS = "seq_id", "start", "end", "strand", "isotype", "anticodon", "intron", "bits", "note"


class Call(NamedTuple):
    """A tRNA that tRNAscan-SE reports."""

    seq_id: str
    start: int
    end: int
    strand: str
    isotype: str
    bits: float
    is_pseudo: bool


def records_of(path: Path, format: str = "fasta") -> Iterator[Any]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        yield from SeqIO.parse(file, format)


def row(*cells: object) -> None:
    click.echo(f"| {' | '.join(map(str, cells))} |")


def overlap(gene: Gene, start: int, end: int, strand: str) -> bool:
    shared = min(gene.end, end) - max(gene.start, start)
    return gene.strand == strand and 2 * shared > min(gene.end - gene.start, end - start)


def candidate_windows(genome: Path, plain: Path) -> Iterator[tuple[str, int, int]]:
    """Yields the places that Rfam's tRNA motifs or ARAGORN propose, merged and with flanks."""
    found = [
        (hit.seq_id, hit.start, hit.end)
        for hit in rnamotif.search("rfam:tRNA,RF01852", genome, compete=True, threads=1)
    ]
    text = subprocess.run(
        ["aragorn", "-t", "-l", "-w", "-i100", plain], check=True, capture_output=True, text=True
    ).stdout
    for entry in text.split(">")[1:]:
        found += [
            (entry.split()[0], int(a), int(b)) for a, b in re.findall(r"\[(\d+),(\d+)]", entry)
        ]
    merged: list[tuple[str, int, int]] = []
    for name, start, end in sorted(found):
        if merged and merged[-1][0] == name and start - FLANK <= merged[-1][2]:
            merged[-1] = name, merged[-1][1], max(merged[-1][2], end + FLANK)
        else:
            merged.append((name, max(start - FLANK, 1), end + FLANK))
    yield from merged


def run_trnascan(genome: Path, organism: str, table: Path, program: str) -> None:
    """It is too slow for whole genomes, so it gets the windows around the candidates."""
    letters = {record.id: str(record.seq).upper() for record in records_of(genome)}
    with TemporaryDirectory() as folder:
        plain, windows, out = (Path(folder) / name for name in ("genome.fa", "windows.fa", "out"))
        plain.write_text("".join(f">{name}\n{text}\n" for name, text in letters.items()))
        places = list(candidate_windows(genome, plain))
        texts = (letters[name][start - 1 : end] for name, start, end in places)
        windows.write_text("".join(f">{number}\n{text}\n" for number, text in enumerate(texts)))
        options = MODES[organism], "-q", "--brief", "--thread", "0", "-o", out
        subprocess.run([program, *options, windows], check=True, capture_output=True)
        lines = ["\t".join(COLUMNS)]
        for fields in map(str.split, out.read_text().splitlines()):
            name, offset, _ = places[int(fields[0])]
            five, three = (int(each) + offset - 1 for each in fields[2:4])
            place = name, min(five, three), max(five, three), "+" if five < three else "-"
            note = " ".join(fields[9:]) or "."
            lines.append("\t".join(map(str, (*place, *fields[4:6], ".", fields[8], note))))
    table.write_text("\n".join(lines) + "\n")


def read_calls(table: Path) -> list[Call]:
    with table.open() as file:
        return [
            Call(
                *(each["seq_id"], int(each["start"]), int(each["end"]), each["strand"]),
                *(each["isotype"], float(each["bits"]), "pseudo" in each["note"]),
            )
            for each in csv.DictReader(file, delimiter="\t")
        ]


@click.group(help=__doc__)
def main() -> None:
    warnings.simplefilter("ignore")


@main.command()
@click.argument("genomes", nargs=-1, metavar="ORGANISM=FASTA...")
@click.option("--calls", type=Path, required=True, help="A folder that keeps tRNAscan-SE's calls.")
@click.option("--trnascan", default="tRNAscan-SE", help="Its path.")
@click.option("--peer-only", is_flag=True, help="Only make the missing tables of calls.")
def trnas(genomes: tuple[str, ...], calls: Path, trnascan: str, peer_only: bool) -> None:
    """tRNAs against tRNAscan-SE. ORGANISM is for it alone, and `annotate` gets no option."""
    row("genome", "auto", "confident", "found", "same isotype", "weaker", "further")
    for organism, path in (each.split("=", 1) for each in genomes):
        genome = Path(path)
        if not (table := calls / f"{genome.name.split('.')[0]}.trna.tsv").exists():
            run_trnascan(genome, organism, table, trnascan)
        if peer_only:
            continue
        genes, summary = rnamotif.annotate(genome, threads=1)
        ours = [gene for gene in genes if gene.isotype and not gene.organelle]
        organelles = {each["seq_id"] for each in summary["organelles"]}
        sound = [
            call
            for call in read_calls(table)
            if not call.is_pseudo and call.seq_id not in organelles
        ]
        working = [gene for gene in ours if not gene.pseudo]
        confident = [call for call in sound if call.bits >= CONFIDENT_BITS]
        partners = {
            call: gene
            for call in sound
            for gene in working
            if gene.seq_id == call.seq_id and overlap(gene, call.start, call.end, call.strand)
        }
        found = [call for call in confident if call in partners]
        same = [call for call in found if partners[call].isotype == call.isotype]
        further = [gene for gene in working if all(gene is not each for each in partners.values())]
        counts = map(len, (confident, found, same))
        row(genome.name, summary["organism"], *counts, len(partners) - len(found), len(further))
        for call in set(confident) - set(same):
            near = [gene for gene in ours if overlap(gene, call.start, call.end, call.strand)]
            click.echo(f"    differs: {call} {near}", err=True)
        for gene in further:
            click.echo(f"    further: {gene} {gene.bits}", err=True)


@main.command()
@click.argument("genome", type=Path)
@click.argument("seeds", type=Path)
def repeats(genome: Path, seeds: Path) -> None:
    """Plants members of Rfam's SEEDS in a mammal's GENOME, and counts those that stay genes."""
    records = {record.id: str(record.seq) for record in records_of(genome)}
    text = (lzma.open if seeds.suffix == ".xz" else open)(seeds, "rt", encoding="latin-1").read()
    rng, host = random.Random(0), max(records.values(), key=len).upper().replace("N", "")
    for accession in PLANTED:
        entry = re.split(rf"AC +{accession}", text)[1].partition("\n//")[0]
        rows = [line.split()[1] for line in entry.splitlines() if line and line[0] != "#"]
        for number, letters in enumerate(rng.sample(rows, PLANTED_EACH)):
            at = rng.randrange(len(host) - 400)
            gene = re.sub("[-.]", "", letters)
            records[f"{accession}.{number}"] = (
                host[at : at + 200] + gene + host[at + 200 : at + 400]
            )
    genes, summary = rnamotif.annotate(records, threads=1)
    row("family", "planted", "unflagged", "flagged", "genome's own, unflagged", "flagged")
    for accession in PLANTED:
        own = [gene for gene in genes if gene.hit.model.accession == accession]
        counts = Counter((gene.seq_id.startswith(accession), not gene.pseudo) for gene in own)
        kinds = (True, True), (True, False), (False, True), (False, False)
        row(accession, PLANTED_EACH, *(counts[kind] for kind in kinds))
    for gene in (each for each in genes if each.pseudo and each.seq_id.startswith(PLANTED)):
        click.echo(f"    flagged: {gene} {gene.bits}", err=True)
    foreign = [
        gene for gene in genes if not gene.isotype and "eukaryota" not in gene.hit.model.domains
    ]
    click.echo(
        f"{summary['organism']}; of other domains: {foreign}; left out: {summary['left_out']}"
    )


@main.command()
@click.argument("records", nargs=-1, type=Path)
def organelles(records: tuple[Path, ...]) -> None:
    """Organelles against their GenBank annotation. `annotate` gets only the bare sequence."""
    row(
        "genome",
        "auto",
        "tRNAs",
        "found",
        "same amino acid",
        "rRNAs",
        "found",
        "worst end",
        "further",
    )
    for path in records:
        [record] = records_of(path, "genbank")
        genes, summary = rnamotif.annotate({"x": str(record.seq)}, circular=True, threads=1)
        left = [gene for gene in genes if gene.is_gene and not gene.pseudo]
        counts, same, worst = {"tRNA": [0, 0], "rRNA": [0, 0]}, 0, 0
        for feature in (each for each in record.features if each.type in counts):
            start, end = int(feature.location.start) + 1, int(feature.location.end)
            strand = "+" if feature.location.strand > 0 else "-"
            near = [
                gene
                for gene in left
                if gene.type == feature.type and overlap(gene, start, end, strand)
            ]
            counts[feature.type][0] += 1
            for gene in near[:1]:
                counts[feature.type][1] += 1
                left.remove(gene)
                if gene.type == "rRNA":
                    worst = max(worst, abs(gene.start - start), abs(gene.end - end))
                else:
                    same += gene.product[5:] in feature.qualifiers.get("product", [""])[0]
        name = record.annotations["organism"]
        row(name, summary["organism"], *counts["tRNA"], same, *counts["rRNA"], worst, len(left))


@main.command()
@click.argument("genomes", nargs=-1, type=Path)
def speed(genomes: tuple[Path, ...]) -> None:
    """CPU seconds and peak memory beside `search rfam --compete`, on one thread and warm caches."""
    row("genome", "search, s", "annotate, s", "ratio", "search, MB", "annotate, MB")
    for genome in genomes:
        commands = ["search", "rfam", genome, "--compete", "-f", "gff3"], ["annotate", genome]
        (search, search_memory), (annotate, memory) = (_measured(each) for each in commands)
        row(
            genome.name,
            f"{search:.1f}",
            f"{annotate:.1f}",
            f"{annotate / search:.2f}",
            search_memory,
            memory,
        )


def _measured(arguments: list[str | Path]) -> tuple[float, int]:
    """Runs a command twice, since the first run may have to prepare its motifs."""
    command = [sys.executable, "-m", "rnamotif", *arguments, "--threads", "1"]
    usages = []
    for _ in range(2):
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise click.ClickException(f"this failed: {' '.join(map(str, command))}")
        usages.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024))
    return min(usages)


if __name__ == "__main__":
    main()
