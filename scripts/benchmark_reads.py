#!/usr/bin/env python3
"""Measure `rnamotif grep` beside SortMeRNA and RiboDetector, and print Markdown.

`prepare` writes the simulated reads and SortMeRNA's index into the folder, and must come first.
`peers` sorts the simulated reads with each program, and `real` the real ones, on one thread.
`threads` times one thread against two, and `grep` against `search`. `memory` sorts ten million
gzipped pairs.
"""

import argparse
import gzip
import shutil
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from _bench import measure
from _bench.corpus import SHARED
from _bench.measure import RNAMOTIF, Command, Rows, Run, machine, run, search, table, timed

LENGTHS = [100, 150]
SIMULATED = 200_000
KINDS = "SSU", "LSU", "mito"
REAL = {"metatranscriptome": 100, "human": 63}
"""The real samples, with the length of their reads."""


def ids_in(path: Path) -> Iterator[str]:
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        yield from (line.split()[0] for line in islice(file, 0, None, 4))


def first_reads(path: Path, count: int, copy: Path) -> Path:
    with gzip.open(path) as file, copy.open("wb") as output:
        output.writelines(islice(file, 4 * count))
    return copy


def grep(motif: str, *arguments: str | Path, threads: int = 1) -> Command:
    return [*RNAMOTIF, "grep", motif, *arguments, "--threads", threads]


def sortmerna(given: argparse.Namespace, reads: Path, *flags: str | int) -> Command:
    work = given.folder / "sortmerna"
    shutil.rmtree(work, ignore_errors=True)
    files = "--ref", given.folder / "seeds.fa", "--reads", reads, "--workdir", work
    return [given.sortmerna, *files, "--idx-dir", given.folder / "index", "--threads", 1, *flags]


def sortings(
    given: argparse.Namespace, path: Path, length: int
) -> Iterator[tuple[str, list[str], list[str], Run]]:
    """Yields for each program its name, the ids that it was given and that it kept, and its run."""
    reads = first_reads(path, given.reads, given.folder / "reads.fq")
    kept = given.folder / "kept.fq"
    # The first run of a search makes its plan, as `prepare` made SortMeRNA's index.
    run(grep(given.motif, first_reads(path, 1, given.folder / "one.fq")))
    done = run(grep(given.motif, reads, "-o", kept))
    yield "rnamotif", [*ids_in(reads)], [*ids_in(kept)], done
    if given.sortmerna:
        # Any alignment will do for sorting, which is SortMeRNA's fastest setting.
        done = run(sortmerna(given, reads, "--fastx", "--no-best", "--num_alignments", 1))
        aligned = given.folder / "sortmerna/out/aligned.fq"
        yield "SortMeRNA", [*ids_in(reads)], [*ids_in(aligned)], done
    if given.ribodetector:
        reads = first_reads(path, min(given.reads, given.ribodetector_reads), reads)
        files = "-i", reads, "-o", given.folder / "rest.fq", "-r", kept
        done = run([given.ribodetector, "-t", 1, "-l", length, *files], cwd=given.folder)
        yield "RiboDetector", [*ids_in(reads)], [*ids_in(kept)], done


def peers(given: argparse.Namespace) -> Rows:
    for length in LENGTHS:
        path = given.folder / f"{length}_R1.fq.gz"
        for program, ids, kept_ids, done in sortings(given, path, length):
            total, kept = (Counter(id.split("_")[1] for id in each) for each in (ids, kept_ids))
            rrna = sum(kept[kind] for kind in KINDS) / sum(total[kind] for kind in KINDS)
            shares = [rrna, *(kept[kind] / max(total[kind], 1) for kind in KINDS)]
            yield (
                f"{program}, {length} nt",
                len(ids) / done.seconds,
                *(f"{share:.2%}" for share in shares),
                f"{kept['other']:,} of {total['other']:,}",
                done.megabytes,
            )


def real(given: argparse.Namespace) -> Rows:
    for sample, length in REAL.items():
        results = list(sortings(given, SHARED / f"reads/{sample}_R1.fq.gz", length))
        for program, ids, kept, _ in results:
            also_ours = len(set(kept) & set(results[0][2]))
            yield f"{program}, {sample}", len(ids), len(kept), also_ours


def repeated_pairs(folder: Path, copies: int) -> list[Path]:
    """Returns two files that hold the simulated pairs of 100 nt so many times over."""
    paths = [folder / f"{copies}_copies_R{mate}.fq.gz" for mate in (1, 2)]
    for mate, path in enumerate(paths, 1):
        if not path.exists():
            packed = (folder / f"100_R{mate}.fq.gz").read_bytes()
            with path.open("wb") as file:
                file.writelines([packed] * copies)
    return paths


def cleaning(given: argparse.Namespace, copies: int, threads: int) -> Command:
    outputs = "-o", given.folder / "clean_R1.fq.gz", "-p", given.folder / "clean_R2.fq.gz"
    return grep(given.motif, "-v", *repeated_pairs(given.folder, copies), *outputs, threads=threads)


def threads(given: argparse.Namespace) -> Rows:
    one, two = (run(cleaning(given, 3, count)).seconds for count in (1, 2))
    yield f"{given.motif}, gzip in and out: one thread, two threads", one, two, one / two
    reads = repeated_pairs(given.folder, 3)[0]
    searching, sorting = (
        timed(each).seconds for each in (search("ire", reads), grep("ire", reads))
    )
    yield "ire: search, grep", searching, sorting, searching / sorting


def memory(given: argparse.Namespace) -> Rows:
    for copies in 1, 50:
        done = run(cleaning(given, copies, 2))
        yield copies * SIMULATED, done.seconds, done.megabytes


def prepare(given: argparse.Namespace) -> None:
    from _bench.reads import write_inputs

    given.folder.mkdir(parents=True, exist_ok=True)
    write_inputs(given.folder, SIMULATED, LENGTHS)
    if given.sortmerna:
        run(sortmerna(given, given.folder / "100_R1.fq.gz", "--index", 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda name: Path(name).resolve())
    parser.add_argument(
        "sections", nargs="+", choices=["prepare", "peers", "real", "threads", "memory"]
    )
    parser.add_argument("--sortmerna", metavar="PATH")
    parser.add_argument("--ribodetector", metavar="PATH", help="The program ribodetector_cpu.")
    parser.add_argument("--motif", default="rfam:rRNA")
    parser.add_argument("--reads", type=int, default=SIMULATED, help="Sort only the first so many.")
    parser.add_argument("--ribodetector-reads", type=int, default=10_000)
    parser.add_argument("--cpu-time", action="store_true", help="For a busy machine.")
    given = parser.parse_args()
    measure.USES_CPU_TIME = given.cpu_time
    if "prepare" in given.sections:
        if given.sections[1:]:
            parser.error("run prepare on its own: its memory would count as that of the programs")
        return prepare(given)
    print(machine())
    if "peers" in given.sections:
        heads = "", "reads a second", "rRNA found", *KINDS, "others kept", "MB"
        table("Simulated reads", heads, peers(given))
    if "real" in given.sections:
        table("Real reads", ["", "reads", "kept", "also kept by rnamotif"], real(given))
    if "threads" in given.sections:
        table("Times", ["", "first, s", "second, s", "ratio"], threads(given))
    if "memory" in given.sections:
        table(f"{given.motif} on two threads", ["pairs", "s", "MB"], memory(given))


if __name__ == "__main__":
    main()
