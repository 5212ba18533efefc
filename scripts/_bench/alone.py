"""How rnamotif's time and memory follow the motif, the input and the machine."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from _bench.corpus import SHORT, Corpus
from _bench.measure import (
    RNAMOTIF,
    SEVEN,
    SHAPES,
    Command,
    Rows,
    Run,
    kept,
    run,
    search,
    table,
    timed,
)
from _bench.peers import CLOVERLEAF, Peers, warm_seconds
from rnamotif.runtime.cores import usable_cores

REPEAT_SIZE = 10**6
WIDTHS = 100, 1_000, 10_000
WIDE = {
    "two words": "string a GAATTCAG[{}]AAGCTTGC",
    "a helix of 18 Watson-Crick pairs": "helix a 18 pairs=wc\nspacer b 0..{}\nclose a",
    "a helix of 24 pairs, with wobbles": "helix a 24\nspacer b 0..{}\nclose a",
}


def shapes(corpus: Corpus, _: Peers) -> None:
    """motifs of other shapes, on one and two threads and without AVX-512"""
    genomes, older = corpus.genomes(), {"RNAMOTIF_DISABLE_CPU_FEATURES": "avx512"}
    run(search("ire", corpus.ecoli()), older)

    def rows() -> Rows:
        for motif in [CLOVERLEAF, *SHAPES, *map(Path, ["trna", "5s-rrna", "tpp"])]:
            one, two = (timed(search(motif, genomes, threads=count), 3) for count in (1, 2))
            narrow = timed(search(motif, genomes), 3, older)
            if (narrow.size, narrow.tail) != (one.size, one.tail) or two.size != one.size:
                sys.exit(f"The hits of {motif.stem} depend on the threads or the CPU.")
            gain = one.seconds / two.seconds
            yield f"`{motif.stem}`", one.lines, one.seconds, two.seconds, gain, narrow.seconds

    heads = "hits", "1 thread, s", "2 threads, s", "gain", "without AVX-512, s"
    table("Other shapes", ["motif", *heads], rows())


def spacers(corpus: Corpus, _: Peers) -> None:
    """wide spacers, on E. coli"""

    def rows() -> Rows:
        for name, text in WIDE.items():
            paths = (corpus.stored(".des", text.format(width).encode()) for width in WIDTHS)
            runs = [timed(search(path, corpus.ecoli(), "--best"), 3) for path in paths]
            yield name, *(it.seconds for it in runs), round(max(it.megabytes for it in runs))

    table("Wide spacers", ["motif", *(f"{width:,} nt, s" for width in WIDTHS), "peak MB"], rows())


def startup(corpus: Corpus, peers: Peers) -> None:
    """a short record; the first search and the first annotation of E. coli, also by --earlier"""
    short, genome, cores = corpus.short(), corpus.ecoli(), usable_cores()
    commands = {
        '`python -c "import click"`': [sys.executable, "-c", "import click"],
        "`search trna`": search("trna", short),
        "`search rfam --compete`": search("rfam", short, "--compete"),
    }
    for command in commands.values():
        run(command)
    rows = ([name, timed(command, 21).seconds] for name, command in commands.items())
    table(f"Start-up, with a record of {SHORT} nt", ["command", "s"], rows)

    def first_runs() -> Rows:
        searching = partial(search, sequences=genome, threads=cores)
        programs = {"rnamotif": [searching("trna"), [*RNAMOTIF, "annotate", genome]]}
        if peers.have("earlier"):
            earlier = partial(searching, program=peers.earlier)
            programs["earlier"] = [earlier("trna"), [*earlier("rfam"), "--compete"]]
        for name, own in programs.items():
            runs = kept([*own[0], "from an empty cache"], partial(_from_empty, own))
            yield name, *(each.seconds for each in runs)

    heads = "program", "the first search, s", "then the first annotation, s"
    table(f"From an empty cache, with {cores} cores", heads, first_runs())


def _from_empty(commands: list[Command]) -> list[Run]:
    with tempfile.TemporaryDirectory() as empty:
        return [run(command, {"RNAMOTIF_CACHE_DIR": empty}) for command in commands]


def inputs(corpus: Corpus, _: Peers) -> None:
    """forms and sizes of input"""
    files = {
        "the genomes": corpus.genomes(),
        "the same, gzipped": corpus.compressed(),
        "as records of 100 nt": corpus.reads(100),
        "as one record": corpus.one_record(1),
        "ten times over, as one record": corpus.one_record(10),
    }

    def rows() -> Rows:
        for name, path in files.items():
            one, two = (timed(search(CLOVERLEAF, path, threads=count)) for count in (1, 2))
            memory = round(max(one.megabytes, two.megabytes))
            yield name, warm_seconds(path), one.seconds, two.seconds, memory

    heads = "read and encode alone, s", "1 thread, s", "2 threads, s", "peak MB"
    table("Inputs, with `cloverleaf`", ["input", *heads], rows())


def repeats(corpus: Corpus, _: Peers) -> None:
    """N, poly-A, (AT)n and (GC)n"""

    def rows() -> Rows:
        for unit in "N", "A", "AT", "GC":
            whole, tenth = (corpus.repeat(unit, REPEAT_SIZE // part) for part in (1, 10))
            runs = {
                it: timed(search(it, whole), 1) for it in [*SEVEN, Path("trna"), Path("terminator")]
            }
            slowest = max(runs, key=lambda motif: runs[motif].seconds)
            rest = max(it.seconds for motif, it in runs.items() if motif != slowest)
            memory = round(max(it.megabytes for it in runs.values()))
            its = (
                runs[slowest].lines,
                timed(search(slowest, tenth), 1).seconds,
                runs[slowest].seconds,
            )
            yield unit, f"`{slowest.stem}`", *its, rest, memory

    heads = "slowest motif", "its hits", "100 knt, s", "1 Mnt, s", "next slowest, s", "peak MB"
    table("Repeats, one thread", ["unit", *heads], rows())
