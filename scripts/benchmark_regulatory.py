#!/usr/bin/env python3
"""Measure --transcripts, --annotation, variants and enrich, and print Markdown.

`speed` times whole processes on one thread. `nulls` counts the small p-values of sets in which
nothing is enriched, and `power` tests sets in which something is.
"""

import argparse
import gzip
import random
import shlex
import subprocess
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from _bench import measure
from _bench.corpus import ECOLI, RAGOUT, SHARED
from _bench.measure import RNAMOTIF, Rows, machine, run, search, table, timed

POMBE = SHARED / "genomes/s_pombe.fa.gz"
PYLORI = RAGOUT / "H.Pylori/references/G27.fasta.gz"
NULL_MOTIFS = {
    "ire": "ire",
    "terminator": "terminator",
    "a word": "motif word\nmax-cost 2\nstring word UGUACAUAG mismatches=2\n",
    "a hairpin": "motif hairpin\nmax-cost 3\nhelix stem 5..7 ideal=7 short=1 mispairs=1\n"
    "string loop GNRA\nclose stem\n",
}
IRE = "TTGCTTCAACAGTGTTTGGACGG"
COMPLEMENTS = str.maketrans("ACGT", "TGCA")


def first_record(path: Path) -> tuple[str, str]:
    with gzip.open(path, "rt") as file:
        header, _, letters = file.read().split(">")[1].partition("\n")
    return header.split()[0], letters.replace("\n", "").upper()


def unpacked(path: Path, folder: Path) -> Path:
    (copy := folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
    return copy


def transcript_times(folder: Path, gffread: str) -> Rows:
    genome, genes = unpacked(POMBE, folder), unpacked(POMBE.with_name("s_pombe.gff3.gz"), folder)
    for motif in "ire", "terminator", "rfam:tRNA":
        extract = shlex.join(map(str, [gffread, "-w", "-", "-g", genome, genes]))
        scan = shlex.join(map(str, search(motif, Path("-"), "--strand", "plus")))
        pipe = ["sh", "-c", f"{extract} | {scan}"]
        # The first run makes gffread's index of the genome, and our plan of the search.
        run(pipe)
        theirs, ours = timed(pipe), timed(search(motif, genome, "--transcripts", genes))
        yield (
            motif,
            ours.lines,
            theirs.lines,
            ours.seconds,
            theirs.seconds,
            ours.seconds / theirs.seconds,
        )


def annotation_times(folder: Path) -> Rows:
    name, letters = first_record(ECOLI)
    genes = [
        f"{name}\t{at}\t{at + 900}\tg{at}\t0\t+\n" for at in range(0, len(letters) - 900, 1000)
    ]
    for title, whole in (
        ("genes", ""),
        ("and one as long as the record", f"{name}\t0\t{len(letters)}\tall\t0\t+\n"),
    ):
        (path := folder / f"{len(whole)}.bed").write_text(whole + "".join(genes))
        done = timed(search("GGACU", ECOLI, "--annotation", path))
        yield title, done.lines, done.seconds


def variant_times(folder: Path) -> Rows:
    """Of the variants, one in ten is an indel."""
    name, letters = first_record(ECOLI)
    for motif, count in ("ire", 100_000), ("ire", 1_000_000), ("rfam:tRNA", 100_000):
        draw, step = random.Random(count), (len(letters) - 9) // count
        with (path := folder / f"{count}.vcf").open("w") as file:
            for at in range(0, count * step, step):
                ref, alt = letters[at], draw.choice("ACGT".replace(letters[at], ""))
                if draw.random() < 0.1:
                    ref, alt = draw.choice([(ref, ref + alt), (letters[at : at + 3], ref)])
                file.write(f"{name}\t{at + 1}\t.\t{ref}\t{alt}\t.\t.\t.\n")
        done = run([*RNAMOTIF, "variants", motif, ECOLI, path, "--threads", 1])
        yield motif, count, done.lines - 1, done.seconds, done.megabytes


def stretches(draw: random.Random, genome: str, lengths: list[int]) -> list[str]:
    """Draws stretches of a genome that do not overlap, or else random ones of varied G+C."""
    if not genome:
        shares = [draw.uniform(0.3, 0.6) for _ in lengths]
        weights = ([1 - gc, gc, gc, 1 - gc] for gc in shares)
        return [
            "".join(draw.choices("ACGT", w, k=n)) for w, n in zip(weights, lengths, strict=True)
        ]
    starts = draw.sample(range(0, len(genome) - max(lengths), max(lengths)), len(lengths))
    return [genome[at : at + length] for at, length in zip(starts, lengths, strict=True)]


def null_rates(sets: int) -> Rows:
    import rnamotif

    genomes = {
        "random": "",
        "*H. pylori*": first_record(PYLORI)[1],
        "*S. pombe*": first_record(POMBE)[1],
    }
    motifs = [rnamotif.parse_motifs(x)[0] if "\n" in x else x for x in NULL_MOTIFS.values()]
    controls = {"shuffles": 0, "as long": 1, "3 times as long": 3, "a third as long": 1 / 3}
    for source, genome in genomes.items():
        for control, factor in controls.items():
            small: Counter[str] = Counter()
            for seed in range(sets):
                draw = random.Random(f"{source} {control} {seed}")
                lengths = [draw.randint(100, 500) for _ in range(200 if factor else 60)]
                others = [round(factor * draw.randint(100, 500)) for _ in range(400 * bool(factor))]
                drawn = stretches(draw, genome, lengths + others)
                own, rest = drawn[: len(lengths)], drawn[len(lengths) :] or None
                rows = rnamotif.enrich(motifs, own, control=rest, seed=seed, threads=1)
                small.update(row.motif for row in rows if row.p < 0.05)
            yield source, control, *(f"{small[x.split()[-1]] / sets:.1%}" for x in NULL_MOTIFS)


def after_genes(prodigal: str) -> Iterator[tuple[str, str]]:
    """Yields the 80 letters after each of E. coli's genes, and 80 from its middle."""
    name, letters = first_record(ECOLI)
    command = [prodigal, "-q", "-f", "sco"]
    done = subprocess.run(
        command, input=f">{name}\n{letters}\n", capture_output=True, text=True, check=True
    )
    for line in done.stdout.splitlines():
        if line.startswith(">"):
            _, first, last, strand = line.split("_")
            start, end = int(first) - 1, int(last)
            places = end if strand == "+" else start - 80, (start + end) // 2 - 40
            after, middle = (letters[max(at, 0) : at + 80] for at in places)
            if strand == "-":
                after, middle = (x[::-1].translate(COMPLEMENTS) for x in (after, middle))
            yield after, middle


def power(prodigal: str) -> Rows:
    import rnamotif

    draw = random.Random(1)
    plain = stretches(draw, "", [200] * 1000)
    planted = [x[:90] + IRE + x[90 + len(IRE) :] for x in plain[:25]] + plain[25:500]
    after, middles = zip(*after_genes(prodigal), strict=True)
    for title, motif, own, control in (
        ("planted in 5%, against shuffles", "ire", planted, None),
        ("against other random records", "ire", planted, plain[500:]),
        ("after genes, against shuffles", "terminator", after, None),
        ("against the genes' middles", "terminator", after, middles),
    ):
        (row,) = rnamotif.enrich(motif, own, control=control, strand="plus", threads=1)
        yield title, motif, row.records, row.with_hit, row.expected, row.ratio, f"{row.p:.2g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["speed", "nulls", "power"])
    parser.add_argument("--gffread", default="gffread", help="the peer's path")
    parser.add_argument("--prodigal", default="prodigal", help="it finds E. coli's genes")
    parser.add_argument("--sets", type=int, default=200, help="the null sets of each kind")
    parser.add_argument("--cpu-time", action="store_true", help="for a machine that is busy")
    given = parser.parse_args()
    measure.USES_CPU_TIME = given.cpu_time
    warnings.simplefilter("ignore")
    print(machine())
    if given.what == "nulls":
        table("Sets with p below 0.05", ["set", "control", *NULL_MOTIFS], null_rates(given.sets))
    elif given.what == "power":
        heads = "set", "motif", "records", "with a hit", "expected", "ratio", "p"
        table("Enriched sets", heads, power(given.prodigal))
    else:
        with tempfile.TemporaryDirectory() as name:
            heads = "motif", "hits", "the pipe's", "seconds", "the pipe's", "ratio"
            table("Transcripts of S. pombe", heads, transcript_times(Path(name), given.gffread))
            table("--annotation", ["table", "hits", "seconds"], annotation_times(Path(name)))
            heads = "motif", "variants", "rows", "seconds", "MB"
            table("Variants of E. coli", heads, variant_times(Path(name)))


if __name__ == "__main__":
    main()
