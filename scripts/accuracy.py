"""Measures the accuracy and speed of learned motifs beside Infernal, and prints Markdown tables.

The --shared folder holds, under data/, ecoli_k12 and yeast_chr1-8, each as .fa.gz and .trna.bed,
and the Rfam seeds in data/rfam/.
"""

import gzip
import random
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import _infernal as infernal
import click
from _infernal import Found, run
from build_library import FAMILIES

import rnamotif
from rnamotif.chance.background import shuffled
from rnamotif.chance.calibration import calibrate
from rnamotif.chance.composition import Composition
from rnamotif.cores import usable_cores
from rnamotif.descriptors.load import bundled, load_motif
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.build import build_motif
from rnamotif.learn.read import read_alignments
from rnamotif.learn.threshold import flanked
from rnamotif.motif.model import Motif
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

Row = Sequence[object]

GENOMES = {"ecoli_k12": "*E. coli*", "yeast_chr1-8": "yeast I to VIII"}
TRNA_BITS = 29
"""Rfam's gathering threshold for the family."""
LOWEST_BITS = 10
FLANK = 200
RANDOM_MNT = 30
CHANCE_HITS = RANDOM_MNT // 10
TIMED_MNT = 100
FEWEST_EXPECTED, MOST_EXPECTED = 20, 500


@dataclass(frozen=True)
class Setting:
    data: Path
    work: Path
    seed: int
    trna_model: Path

    def seed_file(self, accession: str) -> Path:
        return self.data / "rfam" / f"{accession}.sto"

    def halves(self, accession: str) -> tuple[Alignment, Alignment]:
        """The rows to learn from, and those held out."""
        rows = read_alignments(str(self.seed_file(accession)))[0]
        chooser = random.Random(f"{self.seed} {accession}")
        order = chooser.sample(range(len(rows.ids)), len(rows.ids))
        return rows.subset(sorted(order[::2])), rows.subset(order[1::2])

    def model(self, accession: str) -> Path:
        return infernal.model(self.seed_file(accession), self.halves(accession)[0], self.work)

    def fasta(self, name: str, records: Iterable[tuple[str, str]]) -> Path:
        with (path := self.work / f"{name}.fa").open("w") as file:
            for seq_id, letters in records:
                lines = (letters[start : start + 80] for start in range(0, len(letters), 80))
                print(f">{seq_id}", *lines, sep="\n", file=file)
        return path

    def records(self, genome: str) -> list[tuple[str, str]]:
        return read_fasta(self.data / f"{genome}.fa.gz")

    def genes(self, genome: str) -> list[Found]:
        rows = map(str.split, (self.data / f"{genome}.trna.bed").read_text().splitlines())
        return [Found(row[0], int(row[1]) + 1, int(row[2]), row[5]) for row in rows]


@cache
def read_fasta(path: Path) -> list[tuple[str, str]]:
    records = gzip.decompress(path.read_bytes()).decode().split(">")[1:]
    return [(text.split()[0], "".join(text.splitlines()[1:])) for text in records]


def search(motif: Motif, sequences: Path) -> list[Found]:
    hits = rnamotif.search(motif, sequences, report="best")
    return [Found(hit.seq_id, hit.start, hit.end, hit.strand, -hit.cost) for hit in hits]


def count_found(genes: list[Found], hits: list[Found]) -> int:
    """A gene is found when a hit on its strand covers half of it."""
    return sum(any(2 * gene.overlap(hit) > gene.end - gene.start for hit in hits) for gene in genes)


def seconds(*command: str | Path) -> float:
    start = time.perf_counter()
    run(*command)
    return time.perf_counter() - start


def search_seconds(motif: str, sequences: Path) -> float:
    return seconds(
        sys.executable, "-m", "rnamotif", "search", motif, sequences, "--best", "--threads", "1"
    )


def in_parallel(measure: Callable[[str], object]) -> list:
    with ThreadPoolExecutor(usable_cores()) as pool:
        return list(pool.map(measure, FAMILIES))


def trna_genes(setting: Setting) -> Iterator[Row]:
    """tRNA genes"""
    yield "genome", "genes", "`trna` finds", "other loci", "Infernal finds", "other loci"
    for genome, label in GENOMES.items():
        genes, path = setting.genes(genome), setting.fasta(genome, setting.records(genome))
        row = [label, len(genes)]
        for hits in (
            search(load_motif("trna"), path),
            infernal.search(setting.trna_model, path, TRNA_BITS),
        ):
            row += count_found(genes, hits), sum(not any(map(hit.overlap, genes)) for hit in hits)
        yield row


def trna_speed(setting: Setting) -> Iterator[Row]:
    """tRNA speed"""
    records = [record for genome in GENOMES for record in setting.records(genome)]
    size = sum(len(letters) for _, letters in records)
    copies = -(-TIMED_MNT * 10**6 // size)
    path = setting.fasta("timed", ((f"{i}.{n}", s) for n in range(copies) for i, s in records))
    search_seconds("trna", setting.fasta("warm", [("warm", "ACGT")]))
    ours, theirs = search_seconds("trna", path), seconds("aragorn", "-t", "-w", path)
    yield "Mnt", "`trna`, s", "`aragorn -t`, s"
    yield f"{copies * size / 1e6:.0f}", f"{ours:.1f}", f"{theirs:.1f}"
    path.unlink()


def held_out(setting: Setting) -> Iterator[Row]:
    """Held-out family members"""
    chooser = random.Random(setting.seed)
    noise = ((f"random{n}", "".join(chooser.choices("ACGT", k=10**6))) for n in range(RANDOM_MNT))
    results = in_parallel(partial(family_result, setting, setting.fasta("random", noise)))
    yield "family", "held out", "max-cost", "chance hits", "rnamotif finds", "Infernal finds"
    for (name, _), (*facts, ours, theirs) in zip(FAMILIES.values(), results, strict=True):
        yield f"`{name}`", *facts, f"{ours:.0%}", f"{theirs:.0%}"
    yield "median", "", "", "", *(f"{median(r[i] for r in results):.0%}" for i in (-2, -1))


def family_result(
    setting: Setting, noise: Path, accession: str
) -> tuple[int, int, int, float, float]:
    training, others = setting.halves(accession)
    held, chooser = others.sequences, random.Random(f"{setting.seed} {accession} flanks")
    members = [Found(str(n), FLANK + 1, FLANK + len(s), "+") for n, s in enumerate(held)]
    path = setting.fasta(
        accession, ((str(n), flanked(s, FLANK, chooser)) for n, s in enumerate(held))
    )

    def sensitivity(hits: list[Found], by_chance: list[Found]) -> float:
        scores = sorted((hit.score for hit in by_chance), reverse=True)
        cut = scores[CHANCE_HITS] if len(scores) > CHANCE_HITS else float("-inf")
        return count_found(members, [hit for hit in hits if hit.score > cut]) / len(members)

    motif, cm = build_motif(training).motif, setting.model(accession)
    ours = search(motif, path), search(motif, noise)
    theirs = infernal.search(cm, path, LOWEST_BITS), infernal.search(cm, noise, LOWEST_BITS)
    return len(held), motif.max_cost or 0, len(ours[1]), sensitivity(*ours), sensitivity(*theirs)


def chance_rates(setting: Setting) -> Iterator[Row]:
    """Chance rates"""
    [(_, genome)] = setting.records("ecoli_k12")
    composition, fresh = Composition.of(Reader().text(genome)), shuffled(genome, setting.seed)
    yield "motif", "costs compared", "loci expected", "counted / expected"
    for name in bundled():
        motif = load_motif(name)
        calibration = calibrate(motif, composition)
        expected = {c: calibration.rate(c) * len(genome) / 1e6 for c in calibration.costs()}
        enough = [cost for cost in expected if expected[cost] >= FEWEST_EXPECTED]
        costs = [cost for cost in enough if expected[cost] <= MOST_EXPECTED] or enough[:1]
        if not costs:
            yield f"`{name}`", "none", f"under {FEWEST_EXPECTED} at any cost", ""
            continue
        scanner = Scanner([motif], ScanOptions(report="best", max_cost=costs[-1]))
        counts = scanner.count_costs(Reader().text(fresh))
        ratios = [
            sum(n for (_, c), n in counts.items() if c <= cost) / expected[cost] for cost in costs
        ]
        yield (
            f"`{name}`",
            f"{costs[0]} to {costs[-1]}",
            f"{expected[costs[0]]:.0f} to {expected[costs[-1]]:.0f}",
            f"{min(ratios):.2f} to {max(ratios):.2f}",
        )


def library_speed(setting: Setting) -> Iterator[Row]:
    """Time to scan E. coli"""
    models = dict(zip(FAMILIES, in_parallel(setting.model), strict=True))
    path = setting.fasta("ecoli_k12", setting.records("ecoli_k12"))
    peers = {
        FAMILIES[a][0]: seconds("cmsearch", "--cpu", "0", cm, path) for a, cm in models.items()
    }
    peers |= {"ire": peers["ire-1"], "trna-tight": peers["trna"], "trna-loose": peers["trna"]}
    search_seconds("trna", setting.fasta("warm", [("warm", "ACGT")]))
    yield "motif", "rnamotif, s", "`cmsearch`, s"
    for name in bundled():
        peer = f"{peers[name]:.2f}" if name in peers else "no model"
        yield f"`{name}`", f"{search_seconds(name, path):.2f}", peer


ITEMS = {
    "trna": (trna_genes, infernal.PROGRAMS),
    "trna-speed": (trna_speed, ("aragorn",)),
    "families": (held_out, infernal.PROGRAMS),
    "chance": (chance_rates, ()),
    "speed": (library_speed, infernal.PROGRAMS),
}


def print_table(title: str | None, rows: Iterator[Row]) -> None:
    print(f"### {title}\n")
    for number, row in enumerate(rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if not number:
            print("|---" * len(row) + "|")
    print()


@click.command(help=__doc__)
@click.option(
    "--shared",
    default=Path(__file__).parent.parent.parent / "shared",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The reference data.  [default: ../shared]",
)
@click.option("--trna-model", default=infernal.TRNA_MODEL, type=Path, show_default=True)
@click.option("--items", default=",".join(ITEMS), show_default=True, help="The tables to make.")
@click.option("--seed", default=2026, show_default=True, help="Of splits and random sequence.")
@click.option("--work", type=Path, help="Keep Infernal's models here, for the next run.")
def main(shared: Path, trna_model: Path, items: str, seed: int, work: Path | None) -> None:
    chosen = items.split(",")
    if unknown := set(chosen) - set(ITEMS):
        raise click.UsageError(f"no item {', '.join(unknown)}: choose from {', '.join(ITEMS)}")
    if missing := {p for item in chosen for p in ITEMS[item][1] if not shutil.which(p)}:
        raise click.ClickException(f"not on PATH: {', '.join(sorted(missing))}")
    needed = [shared / "data" / "rfam" / f"{accession}.sto" for accession in FAMILIES]
    needed += [shared / "data" / f"{g}.{end}" for g in GENOMES for end in ("fa.gz", "trna.bed")]
    for path in [*needed, *[trna_model] * ("trna" in chosen)]:
        if not path.is_file():
            raise click.ClickException(f"{path} is missing")
    with TemporaryDirectory() as scratch:
        setting = Setting(shared / "data", work or Path(scratch), seed, trna_model)
        setting.work.mkdir(parents=True, exist_ok=True)
        for measure, _ in map(ITEMS.__getitem__, chosen):
            print_table(measure.__doc__, measure(setting))


if __name__ == "__main__":
    main()
